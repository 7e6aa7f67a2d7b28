//! Gear's gas tree, on nodes that belong to the state.
//!
//! The tree finds its nodes through static functions, so each call lends them to the thread.

use crate::{error::Fault, rules::GAS_PRICE, table::Table};
use gear_common::{
    GasMultiplier,
    gas_provider::{
        GasNode, GasNodeId, Imbalance, LockId, LockableTree, ReservableTree, Tree, TreeImpl,
        auxiliary::GasTreeError,
    },
    storage::{MapStorage, ValueStorage},
};
use gprimitives::{ActorId, MessageId, ReservationId};
use std::{cell::RefCell, mem};

/// What holds gas: a message or a reservation.
pub type NodeId = GasNodeId<MessageId, ReservationId>;

type Node = GasNode<ActorId, NodeId, u64, u128>;
type Rules = TreeImpl<LentSupply, GasTreeError, GasTreeError, ActorId, NodeId, LentNodes>;

#[derive(Clone, Default)]
pub struct GasTree {
    nodes: Table<NodeId, Node>,
    supply: Option<u64>,
}

thread_local! {
    static LENT: RefCell<GasTree> = RefCell::default();
}

impl GasTree {
    fn change<T>(&mut self, call: impl FnOnce() -> Result<T, GasTreeError>) -> Result<T, Fault> {
        LENT.with_borrow_mut(|lent| mem::swap(lent, self));
        let result = call();
        LENT.with_borrow_mut(|lent| mem::swap(lent, self));
        Ok(result?)
    }

    fn read<T>(&self, call: impl FnOnce() -> Result<T, GasTreeError>) -> Result<T, Fault> {
        self.clone().change(call)
    }

    /// The gas that `node` can use.
    pub fn limit(&self, node: NodeId) -> Result<u64, Fault> {
        self.read(|| Rules::get_limit(node))
    }

    /// The gas that is still in `node`, which may have ended while its descendants use it.
    pub fn remainder(&self, node: NodeId) -> Option<u64> {
        let after_its_end = || self.read(|| Rules::get_limit_consumed(node)).ok();
        self.limit(node).ok().or_else(|| after_its_end().filter(|gas| *gas > 0))
    }

    /// The top of the tree that `node` is in.
    pub fn root(&self, node: NodeId) -> Result<NodeId, Fault> {
        self.read(|| Rules::get_origin_key(node))
    }

    /// Whether a program has set gas aside for this reply.
    pub fn has_deposit(&self, reply: MessageId) -> bool {
        self.read(|| Ok(Rules::exists_and_deposit(reply))) == Ok(true)
    }

    /// Starts a tree, unless `message` has a deposit.
    pub fn create(&mut self, payer: ActorId, message: MessageId, gas: u64) -> Result<(), Fault> {
        if self.has_deposit(message) {
            return Ok(());
        }
        let price = GasMultiplier::ValuePerGas(GAS_PRICE);
        self.change(|| Rules::create(payer, price, message, gas).map(drop))
    }

    /// Gives `message` that much of its parent's gas, or else the use of all, unless it has a deposit.
    pub fn split(
        &mut self,
        parent: NodeId,
        message: MessageId,
        gas: Option<u64>,
    ) -> Result<(), Fault> {
        if self.has_deposit(message) {
            return Ok(());
        }
        self.change(|| match gas {
            Some(gas) => Rules::split_with_value(parent, message, gas),
            None => Rules::split(parent, message),
        })
    }

    /// Moves gas out of its tree, to a message for a user.
    pub fn cut(&mut self, parent: NodeId, message: MessageId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::cut(parent, message, gas))
    }

    pub fn deposit(&mut self, parent: MessageId, reply: MessageId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::create_deposit(parent, reply, gas))
    }

    pub fn reserve(&mut self, parent: MessageId, id: ReservationId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::reserve(parent, id, gas))
    }

    pub fn reserve_for_signal(&mut self, message: MessageId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::system_reserve(message, gas))
    }

    /// Gives the message back what it set aside for a signal, and says how much that was.
    pub fn unreserve_for_signal(&mut self, message: MessageId) -> Result<u64, Fault> {
        self.change(|| Rules::system_unreserve(message))
    }

    pub fn lock(&mut self, node: NodeId, lock: LockId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::lock(node, lock, gas))
    }

    pub fn locked(&self, node: NodeId, lock: LockId) -> Result<u64, Fault> {
        self.read(|| Rules::get_lock(node, lock))
    }

    pub fn unlock(&mut self, node: NodeId, lock: LockId) -> Result<u64, Fault> {
        self.change(|| Rules::unlock_all(node, lock))
    }

    pub fn spend(&mut self, node: NodeId, gas: u64) -> Result<(), Fault> {
        self.change(|| Rules::spend(node, gas).map(drop))
    }

    /// Ends `node`. Returns the gas that nothing can use any more, and who paid for it.
    pub fn consume(&mut self, node: NodeId) -> Result<Option<(ActorId, u64)>, Fault> {
        self.change(|| Ok(Rules::consume(node)?.map(|(unused, _, payer)| (payer, unused.peek()))))
    }
}

struct LentSupply;

impl ValueStorage for LentSupply {
    type Value = u64;

    fn exists() -> bool {
        Self::get().is_some()
    }

    fn get() -> Option<u64> {
        LENT.with_borrow(|tree| tree.supply)
    }

    fn kill() {
        Self::take();
    }

    fn mutate<R, F: FnOnce(&mut Option<u64>) -> R>(change: F) -> R {
        LENT.with_borrow_mut(|tree| change(&mut tree.supply))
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

impl MapStorage for LentNodes {
    type Key = NodeId;
    type Value = Node;

    fn contains_key(key: &NodeId) -> bool {
        LENT.with_borrow(|tree| tree.nodes.contains(key))
    }

    fn get(key: &NodeId) -> Option<Node> {
        LENT.with_borrow(|tree| tree.nodes.get(key).cloned())
    }

    fn insert(key: NodeId, node: Node) {
        LENT.with_borrow_mut(|tree| tree.nodes.insert(key, node));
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
        for key in LENT.with_borrow(|tree| tree.nodes.keys_in(..)) {
            Self::mutate(key, |entry| *entry = entry.take().map(&mut change));
        }
    }

    fn remove(key: NodeId) {
        LENT.with_borrow_mut(|tree| tree.nodes.remove(&key));
    }

    fn clear() {
        LENT.with_borrow_mut(|tree| tree.nodes = Table::default());
    }

    fn take(key: NodeId) -> Option<Node> {
        LENT.with_borrow_mut(|tree| tree.nodes.take(&key))
    }
}
