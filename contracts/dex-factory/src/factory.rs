//! The factory's rules.

use dex_factory_io::{FactoryAction as Action, FactoryEvent as Event, *};
use dex_pair_io::InitPair;
use gearkit_io::U256;
use gearkit_program::{
    Call,
    query::{Budget, collect, page},
};
use gearkit_roles::Owner;
use gearkit_settlement::{Plan, Response, Settlement, Settles, Then, address_in, create_program};
use gearkit_storage::PagedMap;
use gearkit_terms::check_recipient;
use gearkit_transactions::short_hash;
use gstd::{Vec, exec};
use parity_scale_codec::Encode;

pub struct Factory {
    owner_id: ActorId,
    fee_to: ActorId,
    fee_to_setter: Owner,
    pair_code_hash: [u8; 32],
    pairs: PagedMap<(TokenId, TokenId), ActorId, 192>,
    pair_addresses: PagedMap<ActorId, (), 64>,
    pairs_length: u32,
    settlement: Settlement,
}

impl Settles for Factory {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    /// The tokens of the pair that is being created.
    type Deal = (TokenId, TokenId);

    const FAILED: Option<fn(Error) -> Event> = Some(Event::Failed);

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(Response::Reply(match action {
            Action::CreatePair(a, b) => return Ok(self.create(call, sorted(a, b))?.into()),
            Action::Resume(id) => return Ok(Response::Resume(id)),
            Action::Cancel(id) => return Ok(Response::Cancel(id)),
            Action::Return { asset, to } => {
                self.require_setter(call.caller)?;
                return Ok(Response::Return(asset, self.outsider(to)?));
            }
            Action::Handover(step) => {
                Event::Handover(self.fee_to_setter.hand_over(call.caller, step)?)
            }
            Action::SetFeeTo(account) => self.set_fee_to(call.caller, self.outsider(account)?)?,
            Action::ClearFeeTo => self.set_fee_to(call.caller, ActorId::zero())?,
            Action::SetFeeToSetter(account) => {
                self.require_setter(call.caller)?;
                self.fee_to_setter.set(self.outsider(account)?);
                Event::FeeToSetterSet(account)
            }
            Action::FeeTo => Event::FeeTo(self.fee_to),
            Action::Withdraw => Event::Withdrawn { amount: self.settlement.withdraw(call)? },
            Action::Query(query) => Event::Answer(self.answer(query)),
        }))
    }

    fn commit(
        &mut self,
        tokens: &mut Self::Deal,
        result: U256,
        _: u64,
    ) -> Result<Then<Event>, Error> {
        let ((token_a, token_b), pair_address) = (*tokens, address_in(result));
        self.pairs.insert(*tokens, pair_address);
        self.pair_addresses.insert(pair_address, ());
        self.pairs_length += 1;
        Ok(Then::Done(
            Event::PairCreated { token_a, token_b, pair_address, pairs_length: self.pairs_length },
            Vec::new(),
        ))
    }

    /// A deposit is its operation's until the pair has it, and the factory takes nothing else.
    fn owes(&self, _: &Asset) -> U256 {
        U256::zero()
    }
}

impl Factory {
    pub fn new(owner_id: ActorId, init: InitFactory) -> Result<Self, Error> {
        check_recipient(init.fee_to_setter, &[])?;
        Ok(Self {
            owner_id,
            fee_to: ActorId::zero(),
            fee_to_setter: Owner::new(init.fee_to_setter),
            pair_code_hash: init.pair_code_hash,
            pairs: PagedMap::new(),
            pair_addresses: PagedMap::new(),
            pairs_length: 0,
            settlement: Settlement::default(),
        })
    }

    fn create(
        &mut self,
        call: &Call,
        tokens @ (token_a, token_b): (TokenId, TokenId),
    ) -> Result<Plan<Self>, Error> {
        let deposit = exec::env_vars().existential_deposit;
        if token_a.is_zero() {
            return Err(Error::ZeroAddress);
        }
        if token_a == token_b {
            return Err(Error::IdenticalTokens);
        }
        if self.pairs.get(&tokens).is_some() {
            return Err(Error::PairExists);
        }
        if call.value < deposit {
            return Err(Error::NotEnoughValue { deposit });
        }
        let lock = short_hash(&tokens.encode());
        self.require_free(lock, call.now)?;
        let init = InitPair { token_a, token_b, factory: Some(exec::program_id()) };
        let creation = create_program(self.pair_code_hash, init.encode());
        Ok(Plan::new(call.caller, tokens, [creation]).locking(lock).charging(deposit).lasting())
    }

    fn set_fee_to(&mut self, caller: ActorId, account: ActorId) -> Result<Event, Error> {
        self.require_setter(caller)?;
        self.fee_to = account;
        Ok(Event::FeeToSet(account))
    }

    fn require_setter(&self, caller: ActorId) -> Result<(), Error> {
        self.fee_to_setter.is(caller).then_some(()).ok_or(Error::NotFeeToSetter)
    }

    /// `account`, unless what it was given would be lost.
    fn outsider(&self, account: ActorId) -> Result<ActorId, Error> {
        check_recipient(account, &[])?;
        self.pair_addresses.get(&account).map_or(Ok(account), |()| Err(Error::InvalidRecipient))
    }

    pub fn state(&self) -> State {
        let count = Budget::new("the Pairs query").entries(&self.pairs, 3 * 32);
        State {
            owner_id: self.owner_id,
            fee_to: self.fee_to,
            fee_to_setter: self.fee_to_setter.get(),
            pair_code_hash: self.pair_code_hash,
            pairs: self.list(None, count),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::FeeTo => StateReply::FeeTo(self.fee_to),
            StateQuery::FeeToSetter => StateReply::FeeToSetter(self.fee_to_setter.get()),
            StateQuery::PairAddress(a, b) => {
                StateReply::PairAddress(self.pairs.get(&sorted(a, b)).unwrap_or_default())
            }
            StateQuery::AllPairsLength => StateReply::AllPairsLength(self.pairs_length),
            StateQuery::Pairs { after, limit } => StateReply::Pairs(self.list(after, page(limit))),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.fee_to_setter.offers()),
        }
    }

    fn list(&self, after: Option<(TokenId, TokenId)>, count: usize) -> Vec<PairEntry> {
        collect(self.pairs.iter_after(after.as_ref()).map(|((a, b), pair)| (a, b, pair)), count)
    }
}
