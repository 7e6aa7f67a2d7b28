//! What only admins do.

use crate::game::{Deal, VaraMan, own_balance};
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Response, Settles, ask_address};
use gearkit_terms::check_recipient;
use gstd::{String, Vec, exec, msg};
use vara_man_io::{VaraManError as Error, VaraManEvent as Event, *};

/// Held while the name service is being asked.
const NAMING: u128 = 0;
/// Enough for the name service to free a name.
const UNNAMING_GAS: u64 = 5_000_000_000;

/// The program would answer neither as a token nor as a name service.
fn require_address(address: ActorId) -> Result<(), Error> {
    Ok(check_recipient(address, &[])?)
}

impl VaraMan {
    pub fn for_admin(&mut self, caller: ActorId) -> Result<&mut Self, Error> {
        self.admins.require(caller)?;
        Ok(self)
    }

    /// Refuses the addresses that would never pass value or a power on.
    pub fn check_recipient(&self, to: ActorId) -> Result<(), Error> {
        let dns = self.dns_info.as_ref().map(|(dns, _)| *dns);
        let own_programs: Vec<_> = self.reward_token.into_iter().chain(dns).collect();
        Ok(check_recipient(to, &own_programs)?)
    }

    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        // With no admin the status is for good, and only one status lets the pool out.
        let locks_pool = self.pool > 0 && self.status != Status::StartedWithNativeToken;
        if step == Handover::GiveUp && self.admins.list() == [caller] && locks_pool {
            return Err(HandoverError::InUse.into());
        }
        Ok(Event::Handover(self.admins.hand_over(caller, step)?))
    }

    pub fn fund_pool(&mut self, call: &mut Call) -> Result<Event, Error> {
        self.require_alive()?;
        if self.status != Status::StartedWithNativeToken && self.admins.list().is_empty() {
            return Err(Error::Closing);
        }
        self.pool += core::mem::take(&mut call.value);
        Ok(Event::PoolChanged { pool: self.pool })
    }

    pub fn require_alive(&self) -> Result<(), Error> {
        self.inheritor.is_none().then_some(()).ok_or(Error::Closing)
    }

    pub fn change_status(&mut self, status: Status) -> Result<Event, Error> {
        self.require_alive()?;
        if let Status::StartedWithFungibleToken { ft_address } = status {
            require_address(ft_address)?;
            self.reward_token = Some(ft_address);
        }
        self.status = status;
        Ok(Event::StatusChanged(status))
    }

    pub fn withdraw_tokens(
        &self,
        admin: ActorId,
        token: ActorId,
        amount: u128,
    ) -> Result<Response<Self>, Error> {
        require_address(token)?;
        Ok(Plan::new(
            admin,
            Deal::Withdrawal { amount },
            [Fungible(token).pay(admin, amount).into()],
        )
        .into())
    }

    pub fn register_name(
        &mut self,
        call: &Call,
        dns: ActorId,
        name: String,
    ) -> Result<Response<Self>, Error> {
        require_address(dns)?;
        if self.dns_info.is_some() {
            return Err(Error::AlreadyNamed);
        }
        let (request, reply_prefix) =
            dns_io::registration(&name, exec::program_id()).ok_or(Error::NameRefused)?;
        self.require_free(NAMING, call.now)?;
        let step = ask_address(dns, request, reply_prefix);
        Ok(Plan::new(call.caller, Deal::Name { dns, name }, [step]).locking(NAMING).into())
    }

    pub fn kill(&mut self, call: &Call, inheritor: ActorId) -> Result<Response<Self>, Error> {
        if inheritor.is_zero() || inheritor == exec::program_id() {
            return Err(Error::ZeroAddress);
        }
        self.check_recipient(inheritor)?;
        if !self.settlement.owes_nothing() {
            return Err(Error::OpenBids);
        }
        self.require_no_bids(call.now)?;
        Ok(match self.reward_token {
            Some(token) => {
                let unasked =
                    self.paid_in.iter().copied().filter(|other| *other != token).collect();
                Plan::new(call.caller, Deal::Kill { inheritor, unasked }, [own_balance(token)])
                    .into()
            }
            None => Response::Reply(self.doom(inheritor, call.now)?),
        })
    }

    /// A refund that was sent in this block may be on its way back.
    fn require_no_bids(&self, now: u64) -> Result<(), Error> {
        (self.bids == 0 && self.paid_at < now).then_some(()).ok_or(Error::OpenBids)
    }

    pub fn doom(&mut self, inheritor: ActorId, now: u64) -> Result<Event, Error> {
        self.require_alive()?;
        self.require_no_bids(now)?;
        (self.inheritor, self.status) = (Some(inheritor), Status::Paused);
        Ok(Event::Killed { inheritor })
    }

    /// Once the program is killed and owes nothing, frees its name and tells who inherits.
    pub fn last_will(&self) -> Option<ActorId> {
        let inheritor = self.inheritor.filter(|_| self.settlement.owes_nothing())?;
        if let Some((dns, name)) = self.dns_info.clone() {
            let sent =
                msg::send_with_gas(dns, dns_io::Action::DeleteProgram { name }, UNNAMING_GAS, 0);
            assert!(sent.is_ok(), "NotEnoughGas: the name cannot be freed");
        }
        Some(inheritor)
    }
}
