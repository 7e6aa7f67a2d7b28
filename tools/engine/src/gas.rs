//! Gear's gas tree, on the nodes in storage.
//!
//! The tree finds its nodes through static functions, so each call lends the storage to the thread.

use crate::{
    error::Fault,
    layout::{GAS_NODES, GAS_SUPPLY, Node, NodeId},
    rules::GAS_PRICE,
    state::State,
    storage::Storage,
};
use gear_common::{
    GasMultiplier,
    gas_provider::{
        Imbalance, LockId, LockableTree, ReservableTree, Tree, TreeImpl, auxiliary::GasTreeError,
    },
    storage::{MapStorage, ValueStorage},
};
use gprimitives::{ActorId, MessageId, ReservationId};
use std::{cell::RefCell, mem};

type Rules = TreeImpl<LentSupply, GasTreeError, GasTreeError, ActorId, NodeId, LentNodes>;

thread_local! {
    static LENT: RefCell<Storage> = RefCell::default();
}

impl State {
    fn change_tree<T>(
        &mut self,
        call: impl FnOnce() -> Result<T, GasTreeError>,
    ) -> Result<T, Fault> {
        LENT.with_borrow_mut(|lent| mem::swap(lent, &mut self.storage));
        let result = call();
        LENT.with_borrow_mut(|lent| mem::swap(lent, &mut self.storage));
        Ok(result?)
    }

    fn read_tree<T>(&self, call: impl FnOnce() -> Result<T, GasTreeError>) -> Result<T, Fault> {
        self.clone().change_tree(call)
    }

    /// The gas that `node` can use.
    pub(crate) fn gas_limit(&self, node: NodeId) -> Result<u64, Fault> {
        self.read_tree(|| Rules::get_limit(node))
    }

    /// The gas that is still in `node`, which may have ended while its descendants use it.
    pub(crate) fn gas_remainder(&self, node: NodeId) -> Option<u64> {
        let after_its_end = || self.read_tree(|| Rules::get_limit_consumed(node)).ok();
        self.gas_limit(node).ok().or_else(|| after_its_end().filter(|gas| *gas > 0))
    }

    /// The top of the tree that `node` is in.
    pub(crate) fn gas_root(&self, node: NodeId) -> Result<NodeId, Fault> {
        self.read_tree(|| Rules::get_origin_key(node))
    }

    /// Whether a program has set gas aside for this reply.
    pub(crate) fn has_deposit(&self, reply: MessageId) -> bool {
        self.read_tree(|| Ok(Rules::exists_and_deposit(reply))) == Ok(true)
    }

    /// Starts a tree, unless `message` has a deposit.
    pub(crate) fn create_gas(
        &mut self,
        payer: ActorId,
        message: MessageId,
        gas: u64,
    ) -> Result<(), Fault> {
        if self.has_deposit(message) {
            return Ok(());
        }
        let price = GasMultiplier::ValuePerGas(GAS_PRICE);
        self.change_tree(|| Rules::create(payer, price, message, gas).map(drop))
    }

    /// Gives `message` that much of its parent's gas, or else the use of all, unless it has a deposit.
    pub(crate) fn split_gas(
        &mut self,
        parent: NodeId,
        message: MessageId,
        gas: Option<u64>,
    ) -> Result<(), Fault> {
        if self.has_deposit(message) {
            return Ok(());
        }
        self.change_tree(|| match gas {
            Some(gas) => Rules::split_with_value(parent, message, gas),
            None => Rules::split(parent, message),
        })
    }

    /// Moves gas out of its tree, to a message for a user.
    pub(crate) fn cut_gas(
        &mut self,
        parent: NodeId,
        message: MessageId,
        gas: u64,
    ) -> Result<(), Fault> {
        self.change_tree(|| Rules::cut(parent, message, gas))
    }

    pub(crate) fn deposit_gas(
        &mut self,
        parent: MessageId,
        reply: MessageId,
        gas: u64,
    ) -> Result<(), Fault> {
        self.change_tree(|| Rules::create_deposit(parent, reply, gas))
    }

    pub(crate) fn reserve_gas(
        &mut self,
        parent: MessageId,
        id: ReservationId,
        gas: u64,
    ) -> Result<(), Fault> {
        self.change_tree(|| Rules::reserve(parent, id, gas))
    }

    pub(crate) fn reserve_for_signal(&mut self, message: MessageId, gas: u64) -> Result<(), Fault> {
        self.change_tree(|| Rules::system_reserve(message, gas))
    }

    /// Gives the message back what it set aside for a signal, and says how much that was.
    pub(crate) fn unreserve_for_signal(&mut self, message: MessageId) -> Result<u64, Fault> {
        self.change_tree(|| Rules::system_unreserve(message))
    }

    pub(crate) fn lock_gas(&mut self, node: NodeId, lock: LockId, gas: u64) -> Result<(), Fault> {
        self.change_tree(|| Rules::lock(node, lock, gas))
    }

    pub(crate) fn locked_gas(&self, node: NodeId, lock: LockId) -> Result<u64, Fault> {
        self.read_tree(|| Rules::get_lock(node, lock))
    }

    pub(crate) fn unlock_gas(&mut self, node: NodeId, lock: LockId) -> Result<u64, Fault> {
        self.change_tree(|| Rules::unlock_all(node, lock))
    }

    /// Returns who paid for the gas, and how much.
    pub(crate) fn spend_gas(&mut self, node: NodeId, gas: u64) -> Result<(ActorId, u128), Fault> {
        self.change_tree(|| {
            Rules::spend(node, gas).map(drop)?;
            let (payer, price, _) = Rules::get_origin_node(node)?;
            Ok((payer, price.gas_to_value(gas)))
        })
    }

    /// Ends `node`. Returns who paid for the gas that nothing can use any more, and how much.
    pub(crate) fn consume_gas(&mut self, node: NodeId) -> Result<Option<(ActorId, u128)>, Fault> {
        let unused = self.change_tree(|| Rules::consume(node))?;
        Ok(unused.map(|(gas, price, payer)| (payer, price.gas_to_value(gas.peek()))))
    }
}

struct LentSupply;

impl ValueStorage for LentSupply {
    type Value = u64;

    fn exists() -> bool {
        Self::get().is_some()
    }

    fn get() -> Option<u64> {
        LENT.with_borrow(|storage| GAS_SUPPLY.get(storage, ()))
    }

    fn kill() {
        Self::take();
    }

    fn mutate<R, F: FnOnce(&mut Option<u64>) -> R>(change: F) -> R {
        let mut supply = Self::get();
        let result = change(&mut supply);
        LENT.with_borrow_mut(|storage| match supply {
            Some(supply) => GAS_SUPPLY.set(storage, (), &supply),
            None => GAS_SUPPLY.remove(storage, ()),
        });
        result
    }

    fn put(value: u64) {
        Self::set(value);
    }

    fn set(value: u64) -> Option<u64> {
        Self::mutate(|supply| supply.replace(value))
    }

    fn take() -> Option<u64> {
        Self::mutate(Option::take)
    }
}

struct LentNodes;

impl LentNodes {
    fn keys() -> Vec<NodeId> {
        LENT.with_borrow(|storage| GAS_NODES.keys(storage, (), usize::MAX))
    }
}

impl MapStorage for LentNodes {
    type Key = NodeId;
    type Value = Node;

    fn contains_key(key: &NodeId) -> bool {
        LENT.with_borrow(|storage| GAS_NODES.contains(storage, *key))
    }

    fn get(key: &NodeId) -> Option<Node> {
        LENT.with_borrow(|storage| GAS_NODES.get(storage, *key))
    }

    fn insert(key: NodeId, node: Node) {
        LENT.with_borrow_mut(|storage| GAS_NODES.set(storage, key, &node));
    }

    fn mutate<R, F: FnOnce(&mut Option<Node>) -> R>(key: NodeId, change: F) -> R {
        let mut entry = Self::take(key);
        let result = change(&mut entry);
        if let Some(node) = entry {
            Self::insert(key, node);
        }
        result
    }

    fn mutate_values<F: FnMut(Node) -> Node>(mut change: F) {
        for key in Self::keys() {
            Self::mutate(key, |entry| *entry = entry.take().map(&mut change));
        }
    }

    fn remove(key: NodeId) {
        LENT.with_borrow_mut(|storage| GAS_NODES.remove(storage, key));
    }

    fn clear() {
        Self::keys().into_iter().for_each(Self::remove);
    }

    fn take(key: NodeId) -> Option<Node> {
        LENT.with_borrow_mut(|storage| GAS_NODES.take(storage, key))
    }
}
