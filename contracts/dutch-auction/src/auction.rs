//! The auction's rules.

use dutch_auction_io::*;
use gearkit_program::Call;
use gearkit_settlement::{NonFungible, Plan, Response, Settlement, Settles, Then};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};

/// The program has one place for an NFT, and one operation at a time may change what is in it.
const SLOT: u128 = 0;

pub struct Auction {
    info: AuctionInfo,
    /// How many auctions have started.
    number: u64,
    settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Create { seller: ActorId, config: CreateConfig, duration: u64 },
    Buy { price: u128 },
    Return,
}

impl Settles for Auction {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(match action {
            Action::Create(config) => self.create(call, config)?.into(),
            Action::Buy => self.buy(call)?.into(),
            Action::ForceStop => self.stop(call)?.into(),
            Action::Reward => Response::Reply(self.reward(call)?),
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query, call.now))),
        })
    }

    fn commit(&mut self, deal: &mut Deal, _: U256, now: u64) -> Result<Then<Event>, Error> {
        let event = match *deal {
            Deal::Create { seller, ref config, duration } => {
                self.start(seller, config, now, duration)
            }
            Deal::Buy { price } => {
                self.info.current_price = price;
                self.info.status = Status::Purchased { price };
                Event::Bought { price }
            }
            Deal::Return => unreachable!("it has no steps"),
        };
        Ok(Then::Done(event, Vec::new()))
    }

    fn epoch(&self, action: &Action) -> u64 {
        // Each goes by a count that it does not move itself: of auctions ended, or of those started.
        let is_create = matches!(action, Action::Create(_));
        self.number - u64::from(is_create && self.info.status == Status::IsRunning)
    }
}

impl Auction {
    pub fn new(auction_owner: ActorId) -> Self {
        Self {
            info: AuctionInfo { auction_owner, ..Default::default() },
            number: 0,
            settlement: Settlement::default(),
        }
    }

    fn create(&mut self, call: &Call, config: CreateConfig) -> Result<Plan<Self>, Error> {
        if self.info.status == Status::IsRunning {
            return Err(Error::AlreadyRunning);
        }
        let duration = config.duration.in_milliseconds().filter(|duration| *duration > 0);
        let duration = duration.ok_or(Error::InvalidDuration)?;
        let discount = config.discount_rate.checked_mul(duration.into());
        if discount.is_none_or(|discount| discount > config.starting_price) {
            return Err(Error::PriceFallsBelowZero);
        }
        let (seller, nft) = (call.caller, config.nft_contract_actor_id);
        let token_id = config.token_id.try_into().ok().filter(|_| !nft.is_zero());
        let escrow = NonFungible(nft).collect(seller, token_id.ok_or(Error::InvalidToken)?);
        self.require_free(SLOT, call.now)?;
        Ok(Plan::new(seller, Deal::Create { seller, config, duration }, [escrow]).locking(SLOT))
    }

    /// The clock starts only now that the NFT is in escrow.
    fn start(&mut self, seller: ActorId, config: &CreateConfig, now: u64, duration: u64) -> Event {
        if let Status::Purchased { price } = self.info.status {
            self.settlement.pay(self.info.token_owner, price);
            gearkit_program::emit(&Event::Rewarded { price });
        }
        self.number += 1;
        self.info = AuctionInfo {
            nft_contract_actor_id: config.nft_contract_actor_id,
            token_id: config.token_id,
            token_owner: seller,
            auction_owner: self.info.auction_owner,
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

    fn buy(&mut self, call: &Call) -> Result<Plan<Self>, Error> {
        let AuctionInfo { status, current_price: price, .. } = self.info.clone().as_of(call.now);
        match status {
            Status::IsRunning if call.value < price => return Err(Error::NotEnoughValue { price }),
            Status::IsRunning => self.require_free(SLOT, call.now)?,
            Status::Expired => return Err(Error::AuctionExpired),
            _ => return Err(Error::NotRunning),
        }
        let delivery = self.nft().deliver(call.caller, self.info.token_id.low_u128());
        Ok(Plan::new(call.caller, Deal::Buy { price }, [delivery.into()])
            .locking(SLOT)
            .charging(price))
    }

    /// The NFT is owed from here on, so an NFT program that refuses cannot hold the slot.
    fn stop(&mut self, call: &Call) -> Result<Plan<Self>, Error> {
        let AuctionInfo { status, token_owner, token_id, auction_owner, expires_at, .. } =
            self.info;
        if status != Status::IsRunning {
            return Err(Error::NotRunning);
        }
        if call.now < expires_at && call.caller != token_owner && call.caller != auction_owner {
            return Err(Error::NotAllowed);
        }
        self.require_free(SLOT, call.now)?;
        self.info.status = Status::Stopped;
        let back = self.nft().deliver(token_owner, token_id.low_u128());
        Ok(Plan::paying(
            call.caller,
            Deal::Return,
            Event::AuctionStopped { token_owner, token_id },
            [back],
        ))
    }

    fn reward(&mut self, call: &mut Call) -> Result<Event, Error> {
        let Status::Purchased { price } = self.info.status else {
            return Err(Error::NothingToReward);
        };
        self.info.status = Status::Rewarded { price };
        self.settlement.pay_in(call, self.info.token_owner, price);
        Ok(Event::Rewarded { price })
    }

    fn nft(&self) -> NonFungible {
        NonFungible(self.info.nft_contract_actor_id)
    }

    pub fn state(&self, now: u64) -> AuctionInfo {
        AuctionInfo {
            operations: self.settlement.first_operations(),
            ..self.info.clone().as_of(now)
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state(now)),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
        }
    }
}
