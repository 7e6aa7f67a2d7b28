//! The public record of shuffles and of secret decisions.

use alloc::{string::String, vec::Vec};
use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub type RandomId = u32;
pub type DecisionId = u32;
/// A compressed point of the Ristretto group: a masked item.
pub type Point = [u8; 32];
pub type Hash = [u8; 32];
/// A player's secret for one random, from which its mask and its order come.
pub type Seed = [u8; 32];

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RandomSpec {
    /// The items 0 to `len - 1` in a secret order, such as a deck of cards.
    ShuffledList { len: u16 },
    /// `draws` independent draws of an option, each as likely as its weight. They cannot be assigned.
    Lottery { weights: Vec<u32>, draws: u16 },
}

/// What the last player says that a revealed item is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Naming {
    Pending,
    Item(u16),
    /// It is no item at all, so someone has cheated. The random is opened to find out who.
    Garbled,
}

/// One position of a list being shown to a player, or to all.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Deal {
    pub position: u16,
    pub to: Option<ActorId>,
    /// The point after each of the other players has taken its mask off, in their order. For a deal to
    /// all, the last player names the item instead.
    pub trail: Vec<Point>,
    pub naming: Naming,
}

/// A source of randomness that its players make together.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Random {
    pub id: RandomId,
    pub spec: RandomSpec,
    /// Those who were seated when it began. They take every step in this order.
    pub players: Vec<ActorId>,
    /// To each player's seed.
    pub commitments: Vec<Hash>,
    /// The list after each player has masked and shuffled it.
    pub decks: Vec<Vec<Point>>,
    pub deals: Vec<Deal>,
    /// Whether the seeds are being opened.
    pub opening: bool,
    pub seeds: Vec<Seed>,
    /// How many players have found no fault with the others' steps.
    pub approvals: u8,
    /// When the next step is overdue, if one is due.
    pub deadline: u64,
}

/// A hidden and binding choice of one player.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Decision {
    pub id: DecisionId,
    pub player: ActorId,
    pub commitment: Option<Hash>,
    /// Whether the game has asked for the answer.
    pub released: bool,
    pub answer: Option<String>,
    pub deadline: u64,
}

/// A step of another player that does not follow from its seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Accusation {
    /// The point at this position of the deck that this player made.
    Deck { player: u8, position: u16 },
    /// This player's part in the deal at this index.
    Deal { player: u8, deal: u16 },
}

/// What a player's client sends when it is due.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SecretStep {
    /// The last deck, masked and reordered. For a lottery it is empty.
    Shuffle {
        random_id: RandomId,
        commitment: Hash,
        deck: Vec<Point>,
    },
    /// A point for each deal that waits for the sender's mask to come off.
    Unmask {
        random_id: RandomId,
        points: Vec<Point>,
    },
    /// The item of each deal to all that waits for its name, or `None` if it is no item.
    Name {
        random_id: RandomId,
        items: Vec<Option<u16>>,
    },
    Open {
        random_id: RandomId,
        seed: Seed,
    },
    /// Approves the others' steps, or shows one that is false.
    Audit {
        random_id: RandomId,
        accusation: Option<Accusation>,
    },
    Answer {
        decision_id: DecisionId,
        commitment: Hash,
    },
    Release {
        decision_id: DecisionId,
        answer: String,
        salt: [u8; 32],
    },
}

/// The step of the same name, which a player owes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Duty {
    Shuffle(RandomId),
    Unmask(RandomId),
    Name(RandomId),
    Open(RandomId),
    Audit(RandomId),
    Answer(DecisionId),
    Release(DecisionId),
}

/// A duty, whose it is, and when it is overdue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Due {
    pub player: ActorId,
    pub duty: Duty,
    pub deadline: u64,
}
