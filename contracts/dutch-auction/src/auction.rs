//! The auction's rules.

use dutch_auction_io::*;
use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_settlement::{NonFungible, Plan, Response, Settlement, Settles, Then};
use gearkit_terms::{Notice, check_recipient, same};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::PATIENCE;

pub struct Auction {
    info: AuctionInfo,
    /// How many auctions have started. It is also the lock that a purchase holds.
    number: u64,
    owner: Owner,
    sellers: Option<Vec<ActorId>>,
    notice: Notice,
    /// Lots that were stopped under a purchase which then failed.
    unsold: Vec<Lot>,
    settlement: Settlement,
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Lot {
    nft: ActorId,
    token_id: u128,
    seller: ActorId,
}

impl Lot {
    fn is(&self, asset: &Asset) -> bool {
        *asset == Asset::Nft { token: self.nft, token_id: self.token_id }
    }
}

#[derive(Encode, Decode)]
pub enum Deal {
    Create { seller: ActorId, config: CreateConfig, duration: u64 },
    Buy { price: u128, number: u64, lot: Lot },
    Return,
}

impl Settles for Auction {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(match action {
            Action::Create(config) => self.create(call, config)?.into(),
            Action::Buy => self.buy(call, None)?.into(),
            Action::BuyLot { nft_contract_actor_id, token_id } => {
                self.buy(call, Some((nft_contract_actor_id, token_id)))?.into()
            }
            Action::ForceStop => self.stop(call)?.into(),
            Action::Reward => Response::Reply(self.reward(call)?),
            Action::Resume(id) => Response::Resume(id),
            Action::Cancel(id) => Response::Cancel(id),
            Action::SetSellers { sellers } => Response::Reply(self.set_sellers(call, sellers)?),
            Action::ReturnNft { nft_contract_actor_id: token, token_id, to } => {
                let token_id = token_id.try_into().or(Err(Error::InvalidToken))?;
                self.send_back(call, Asset::Nft { token, token_id }, to)?
            }
            Action::Return { asset, to } => self.send_back(call, asset, to)?,
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.owner.hand_over(call.caller, step)?))
            }
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query, call.now))),
        })
    }

    fn commit(&mut self, deal: &mut Deal, _: U256, now: u64) -> Result<Then<Event>, Error> {
        let event = match *deal {
            Deal::Create { seller, ref config, duration } => {
                self.require_room_for(seller)?;
                self.start(seller, config, now, duration)
            }
            Deal::Buy { price, number, lot } => {
                if self.is_running(number) {
                    self.notice.conclude();
                    self.info.status = Status::Purchased { price };
                    self.info.current_price = price;
                } else {
                    self.settlement.pay(lot.seller, price);
                }
                Event::Bought { price }
            }
            Deal::Return => unreachable!("it has no steps"),
        };
        Ok(Then::Done(event, Vec::new()))
    }

    fn release(&mut self, deal: &Deal, _: &Error) {
        if let Deal::Buy { number, lot, .. } = *deal
            && !self.is_running(number)
        {
            self.unsold.push(lot);
        }
    }

    fn owes(&self, asset: &Asset) -> U256 {
        match (asset, self.info.status) {
            (Asset::Native { .. }, Status::Purchased { price }) => price.into(),
            (_, Status::IsRunning) if self.lot().is(asset) => U256::one(),
            _ => u8::from(self.unsold.iter().any(|lot| lot.is(asset))).into(),
        }
    }

    fn epoch(&self, action: &Action) -> u64 {
        // Each goes by a count that it does not move itself: of auctions ended, or of those started.
        match action {
            Action::Create(_) => self.number - u64::from(self.info.status == Status::IsRunning),
            Action::Buy | Action::BuyLot { .. } | Action::ForceStop => self.number,
            _ => 0,
        }
    }
}

impl Auction {
    pub fn new(owner: ActorId) -> Self {
        Self {
            info: AuctionInfo::default(),
            number: 0,
            owner: Owner::new(owner),
            sellers: None,
            notice: Notice::default(),
            unsold: Vec::new(),
            settlement: Settlement::default(),
        }
    }

    /// It takes no lock, or a listing that never arrives would hold the slot for free.
    fn create(&mut self, call: &Call, config: CreateConfig) -> Result<Plan<Self>, Error> {
        self.require_room_for(call.caller)?;
        let duration = config.duration.in_milliseconds();
        let duration = duration.filter(|duration| (1..=MAX_DURATION).contains(duration));
        let duration = duration.ok_or(Error::InvalidDuration)?;
        let discount = config.discount_rate.checked_mul(duration.into());
        if discount.is_none_or(|discount| discount > config.starting_price) {
            return Err(Error::PriceFallsBelowZero);
        }
        let (seller, nft) = (call.caller, config.nft_contract_actor_id);
        let token_id =
            config.token_id.try_into().ok().filter(|_| check_recipient(nft, &[]).is_ok());
        let escrow = NonFungible(nft).collect(seller, token_id.ok_or(Error::InvalidToken)?);
        Ok(Plan::new(seller, Deal::Create { seller, config, duration }, [escrow]))
    }

    fn require_room_for(&self, seller: ActorId) -> Result<(), Error> {
        if self.info.status == Status::IsRunning {
            return Err(Error::AlreadyRunning);
        }
        let is_listed = self.sellers.as_ref().is_none_or(|sellers| sellers.contains(&seller));
        (is_listed || self.owner.is(seller)).then_some(()).ok_or(Error::NotSeller)
    }

    /// The clock starts only now that the NFT is in escrow.
    fn start(&mut self, seller: ActorId, config: &CreateConfig, now: u64, duration: u64) -> Event {
        if let Status::Purchased { price } = self.info.status {
            self.settlement.pay(self.info.token_owner, price);
            gearkit_program::emit(&Event::Rewarded { price });
        }
        let is_same_lot = (config.nft_contract_actor_id, config.token_id) == self.lot_name();
        self.notice.show(now, !is_same_lot || config.starting_price > self.info.starting_price);
        self.number += 1;
        self.info = AuctionInfo {
            nft_contract_actor_id: config.nft_contract_actor_id,
            token_id: config.token_id,
            token_owner: seller,
            starting_price: config.starting_price,
            discount_rate: config.discount_rate,
            started_at: now,
            expires_at: now.saturating_add(duration),
            status: Status::IsRunning,
            ..Default::default()
        };
        Event::AuctionStarted {
            token_owner: seller,
            price: config.starting_price,
            token_id: config.token_id,
        }
    }

    fn buy(&mut self, call: &Call, named: Option<(ActorId, U256)>) -> Result<Plan<Self>, Error> {
        let (status, price) = self.info.quote(call.now);
        match (status, named) {
            (Status::IsRunning, Some(named)) => same(named, self.lot_name())?,
            (Status::IsRunning, None) => self.notice.check(call.now)?,
            (Status::Expired, _) => return Err(Error::AuctionExpired),
            _ => return Err(Error::NotRunning),
        }
        if call.value < price {
            return Err(Error::NotEnoughValue { price });
        }
        let (lot, number) = (self.lot(), self.number);
        self.require_free(number.into(), call.now)?;
        let deal = Deal::Buy { price, number, lot };
        let delivery = NonFungible(lot.nft).deliver(call.caller, lot.token_id);
        Ok(Plan::new(call.caller, deal, [delivery.into()]).locking(number.into()).charging(price))
    }

    /// The NFT is owed from here on, so an NFT program that refuses cannot hold the slot. Nor can
    /// one that leaves a purchase open: the lot then stays with that purchase.
    fn stop(&mut self, call: &Call) -> Result<Plan<Self>, Error> {
        let AuctionInfo { token_owner, token_id, .. } = self.info;
        let (status, _) = self.info.quote(call.now);
        match status {
            Status::IsRunning if call.caller == token_owner || self.owner.is(call.caller) => {}
            Status::IsRunning => return Err(Error::NotAllowed),
            Status::Expired => {}
            _ => return Err(Error::NotRunning),
        }
        let lot = self.lot();
        let back = match self.require_free(self.number.into(), call.now) {
            Ok(()) => Vec::from([NonFungible(lot.nft).deliver(token_owner, lot.token_id)]),
            Err(Error::Busy { operation }) if self.is_overdue(operation, call.now) => Vec::new(),
            Err(error) => return Err(error),
        };
        self.info.status = Status::Stopped;
        match status {
            Status::Expired => self.notice.conclude(),
            _ => self.notice.withdraw(call.now),
        }
        let event = Event::AuctionStopped { token_owner, token_id };
        Ok(Plan::paying(call.caller, Deal::Return, event, back))
    }

    fn is_overdue(&self, operation: OperationId, now: u64) -> bool {
        self.settlement.operation(operation).is_some_and(|open| now - open.started_at >= PATIENCE)
    }

    fn set_sellers(&mut self, call: &Call, sellers: Option<Vec<ActorId>>) -> Result<Event, Error> {
        if !self.owner.is(call.caller) {
            return Err(Error::NotAllowed);
        }
        if sellers.as_ref().is_some_and(|sellers| sellers.len() > MAX_SELLERS as usize) {
            return Err(Error::TooManySellers { max: MAX_SELLERS });
        }
        self.sellers = sellers.clone();
        Ok(Event::SellersSet { sellers })
    }

    fn send_back(
        &mut self,
        call: &Call,
        asset: Asset,
        to: ActorId,
    ) -> Result<Response<Self>, Error> {
        check_recipient(to, asset.token().as_slice())?;
        match self.unsold.iter().position(|lot| lot.is(&asset) && lot.seller == call.caller) {
            Some(index) => {
                let lot = self.unsold.swap_remove(index);
                let back = NonFungible(lot.nft).deliver(to, lot.token_id);
                Ok(Plan::paying(call.caller, Deal::Return, Event::Returned { asset, to }, [back])
                    .into())
            }
            None if self.owner.is(call.caller) => Ok(Response::Return(asset, to)),
            None => Err(Error::NotAllowed),
        }
    }

    fn reward(&mut self, call: &mut Call) -> Result<Event, Error> {
        let Status::Purchased { price } = self.info.status else {
            return Err(Error::NothingToReward);
        };
        self.info.status = Status::Rewarded { price };
        self.settlement.pay_in(call, self.info.token_owner, price);
        Ok(Event::Rewarded { price })
    }

    fn is_running(&self, number: u64) -> bool {
        self.number == number && self.info.status == Status::IsRunning
    }

    fn lot_name(&self) -> (ActorId, U256) {
        (self.info.nft_contract_actor_id, self.info.token_id)
    }

    fn lot(&self) -> Lot {
        let (nft, token_id) = self.lot_name();
        Lot { nft, token_id: token_id.low_u128(), seller: self.info.token_owner }
    }

    pub fn state(&self, now: u64) -> AuctionInfo {
        AuctionInfo {
            auction_owner: self.owner.get(),
            operations: self.settlement.first_operations(),
            ..self.info
        }
        .as_of(now)
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state(now)),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Sellers => StateReply::Sellers(self.sellers.clone()),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }
}
