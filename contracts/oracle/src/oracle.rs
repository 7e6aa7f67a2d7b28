//! The oracle's rules.

use gearkit_io::U256;
use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_settlement::{Plan, ReadAnswer, Response, Settlement, Settles, Then, ask, ask_address};
use gearkit_terms::{check_recipient, same};
use gstd::{String, Vec, exec};
use oracle_io::*;
use parity_scale_codec::{Decode, DecodeAll, Encode};
use randomness_oracle_io as randomness;

/// Held while the name service is being asked.
const NAMING: u128 = 0;

pub struct Oracle {
    owner: Owner,
    manager: Owner,
    dns_info: Option<(ActorId, String)>,
    last_value: Option<u128>,
    settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Request { manager: ActorId, value: u128 },
    Name { dns: ActorId, name: String },
}

fn other_account(address: ActorId) -> Result<ActorId, Error> {
    (!address.is_zero() && address != exec::program_id())
        .then_some(address)
        .ok_or(Error::InvalidAddress)
}

/// A bare number, or the first half of a randomness oracle's latest value.
fn value_in(reply: &[u8]) -> Option<u128> {
    match reply {
        // `Ok(LastRoundWithRandomValue {round, random_value})`. Its own decoder would link in the whole state's.
        [0, 2, fields @ ..] if fields.len() == 48 => {
            <[u128; 3]>::decode_all(&mut &*fields).ok().map(|fields| fields[1])
        }
        _ => u128::decode_all(&mut &*reply).ok(),
    }
}

impl Settles for Oracle {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    const READ_ANSWER: Option<ReadAnswer<Deal>> = Some(|deal, reply| match deal {
        Deal::Request { value, .. } => value_in(reply).map(|given| *value = given),
        Deal::Name { .. } => None,
    });

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(match action {
            Action::RequestValue => self.request(call.caller, self.manager.get())?.into(),
            Action::RequestValueFrom(manager) => self.request(call.caller, manager)?.into(),
            Action::ChangeManager(_) | Action::RegisterName { .. } | Action::Return { .. }
                if !self.owner.is(call.caller) =>
            {
                return Err(Error::NotOwner);
            }
            Action::ChangeManager(manager) => {
                self.manager.set(other_account(manager)?);
                Response::Reply(Event::NewManager(manager))
            }
            Action::RegisterName { .. } if self.dns_info.is_some() => {
                return Err(Error::AlreadyNamed);
            }
            Action::RegisterName { dns, name } => {
                let (request, reply_prefix) =
                    dns_io::registration(&name, exec::program_id()).ok_or(Error::NameRefused)?;
                let question = ask_address(other_account(dns)?, request, reply_prefix);
                self.require_free(NAMING, call.now)?;
                Plan::new(call.caller, Deal::Name { dns, name }, [question]).locking(NAMING).into()
            }
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query))),
            Action::Cancel(id) => Response::Cancel(id),
            Action::Return { asset, to } => {
                let dns = self.dns_info.as_ref().map(|(dns, _)| *dns);
                check_recipient(to, &[asset.token(), dns].map(Option::unwrap_or_default))?;
                Response::Return(asset, to)
            }
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.owner.hand_over(call.caller, step)?))
            }
            Action::ManagerHandover(step) => {
                Response::Reply(Event::ManagerHandover(self.manager.hand_over(call.caller, step)?))
            }
        })
    }

    fn owes(&self, _: &Asset) -> U256 {
        U256::zero()
    }

    fn commit(&mut self, deal: &mut Deal, _: U256, _: u64) -> Result<Then<Event>, Error> {
        let event = match deal {
            Deal::Request { manager, value } => {
                // Or a dismissed manager could set the value through a request that it kept open.
                same(*manager, self.manager.get())?;
                self.last_value = Some(*value);
                Event::NewValue { value: *value }
            }
            Deal::Name { dns, name } => {
                self.dns_info = Some((*dns, name.clone()));
                Event::NameRegistered { name: name.clone() }
            }
        };
        Ok(Then::Done(event, Vec::new()))
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<Event, Error> {
        Err(match (deal, error) {
            (Deal::Name { .. }, Error::TokenRefused(_)) => Error::NameRefused,
            (_, Error::TokenRefused(cause)) => Error::NoValue(cause),
            _ => error,
        })
    }
}

impl Oracle {
    pub fn new(InitConfig { owner, manager }: InitConfig) -> Result<Self, Error> {
        let (owner, manager) = (other_account(owner)?, other_account(manager)?);
        Ok(Self {
            owner: Owner::new(owner),
            manager: Owner::new(manager),
            dns_info: None,
            last_value: None,
            settlement: Settlement::default(),
        })
    }

    fn request(&self, caller: ActorId, manager: ActorId) -> Result<Plan<Self>, Error> {
        same(manager, self.manager.get())?;
        if manager.is_zero() {
            return Err(Error::NoValue(Cause::Unavailable));
        }
        let question = ask(manager, randomness::Action::GetLastRoundWithRandomValue.encode());
        Ok(Plan::new(caller, Deal::Request { manager, value: 0 }, [question]))
    }

    pub fn state(&self) -> State {
        State {
            owner: self.owner.get(),
            manager: self.manager.get(),
            dns_info: self.dns_info.clone(),
            last_value: self.last_value,
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
            StateQuery::ManagerOffers => StateReply::ManagerOffers(self.manager.offers()),
        }
    }
}
