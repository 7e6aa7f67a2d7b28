//! The proxy's rules: who supplies checkpoints, and what is forwarded.

use crate::forwarding::Forwarding;
use eth_proxy_io::*;
use gearkit_ethereum::{Proof, Receipt};
use gearkit_program::{
    Call,
    query::{Budget, collect, page},
};
use gearkit_roles::Owner;
use gearkit_storage::PagedMap;
use gearkit_terms::{check_recipient, send_back};
use gstd::Vec;
use parity_scale_codec::DecodeAll;

/// A block's root, in a form that the map can hold.
type Root = ActorId;

pub struct Proxy {
    admin: Owner,
    keeper: Owner,
    checkpoints: PagedMap<u64, Root, 128>,
    pub forwarding: Forwarding,
}

fn checkpoint((slot, root): (u64, Root)) -> Checkpoint {
    Checkpoint { slot, root: root.into_bytes().into() }
}

/// With neither an admin nor a keeper, no deposit could ever be proven again.
fn hand_over(
    power: &mut Owner,
    other: &Owner,
    caller: ActorId,
    step: Handover,
) -> Result<Handed, HandoverError> {
    if step == Handover::GiveUp && power.is(caller) && other.get().is_zero() {
        return Err(HandoverError::InUse);
    }
    power.hand_over(caller, step)
}

/// Whether `route` only names a handler. Free bytes could hold a whole forged receipt, which the
/// client would read in place of the proven one that follows.
fn only_names_a_handler(mut route: &[u8]) -> bool {
    let is_name = |name: &Vec<u8>| {
        (1..=MAX_ROUTE_NAME as usize).contains(&name.len())
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
    };
    route.len() == 1
        || <[Vec<u8>; 2]>::decode_all(&mut route).is_ok_and(|names| names.iter().all(is_name))
}

impl Proxy {
    pub fn new(admin: ActorId, Init { keeper }: Init) -> Result<Self, Error> {
        check_recipient(keeper, &[])?;
        Ok(Self {
            admin: Owner::new(admin),
            keeper: Owner::new(keeper),
            checkpoints: PagedMap::new(),
            forwarding: Forwarding::default(),
        })
    }

    /// On success the receipt is on its way, and the message must wait.
    pub fn redirect(
        &mut self,
        call: &Call,
        slot: u64,
        proof: &[u8],
        client: ActorId,
        route: &[u8],
    ) -> Result<(), Error> {
        check_recipient(client, &[])?;
        if !only_names_a_handler(route) {
            return Err(Error::InvalidRoute);
        }
        let proof =
            Proof::open(proof, slot, |slot| self.checkpoints.get(&slot).map(Root::into_bytes))?;
        if !Receipt::decode(&proof.receipt_rlp).is_some_and(|receipt| receipt.succeeded) {
            return Err(Error::FailedEthTransaction);
        }
        // After a wait, running out of gas would keep it.
        if call.value > 0 {
            return Err(Error::UnexpectedValue);
        }
        self.forwarding.send(client, route, &proof, call);
        Ok(())
    }

    pub fn add(&mut self, caller: ActorId, new: Checkpoint) -> Result<Event, Error> {
        if !self.keeper.is(caller) {
            return Err(Error::NotKeeper);
        }
        let root = Root::new(new.root.0);
        if self.checkpoints.get(&new.slot).is_some_and(|stored| stored != root) {
            return Err(Error::CheckpointConflict);
        }
        self.checkpoints.insert(new.slot, root);
        Ok(Event::CheckpointAdded(new))
    }

    pub fn remove(&mut self, caller: ActorId, slot: u64) -> Result<Event, Error> {
        self.require_admin(caller)?;
        let root = self.checkpoints.get(&slot).ok_or(Error::MissingCheckpoint { slot })?;
        self.checkpoints.remove(&slot);
        Ok(Event::CheckpointRemoved(checkpoint((slot, root))))
    }

    pub fn set_keeper(&mut self, caller: ActorId, keeper: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        check_recipient(keeper, &[])?;
        self.keeper.set(keeper);
        Ok(Event::KeeperSet(keeper))
    }

    pub fn set_admin(&mut self, caller: ActorId, admin: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        check_recipient(admin, &[])?;
        self.admin.set(admin);
        Ok(Event::AdminSet(admin))
    }

    pub fn hand_over_admin(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        Ok(Event::Handover(hand_over(&mut self.admin, &self.keeper, caller, step)?))
    }

    pub fn hand_over_keeper(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        Ok(Event::KeeperHandover(hand_over(&mut self.keeper, &self.admin, caller, step)?))
    }

    pub fn send_back(&self, caller: ActorId, asset: Asset, to: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        send_back(asset, to, self.forwarding.value_held())?;
        Ok(Event::Returned { asset, to })
    }

    fn roles(&self) -> Roles {
        Roles { admin: self.admin.get(), keeper: self.keeper.get() }
    }

    fn require_admin(&self, caller: ActorId) -> Result<(), Error> {
        self.admin.is(caller).then_some(()).ok_or(Error::NotAdmin)
    }

    pub fn state(&self) -> State {
        let count = Budget::new("the Checkpoints query").entries(&self.checkpoints, 8 + 32);
        State {
            roles: self.roles(),
            checkpoints: collect(self.checkpoints.iter().map(checkpoint), count),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        let after = |slot: Option<u64>| self.checkpoints.iter_after(slot.as_ref()).map(checkpoint);
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Roles => StateReply::Roles(self.roles()),
            StateQuery::CheckpointFor(slot) => {
                StateReply::CheckpointFor(after(slot.checked_sub(1)).next())
            }
            StateQuery::Checkpoints { after: slot, limit } => {
                StateReply::Checkpoints(collect(after(slot), page(limit)))
            }
            StateQuery::Waiting => StateReply::Waiting(self.forwarding.count()),
            StateQuery::Offers => StateReply::Offers(self.admin.offers()),
            StateQuery::KeeperOffers => StateReply::KeeperOffers(self.keeper.offers()),
        }
    }
}
