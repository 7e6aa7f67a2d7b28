//! What the pair remembers about an open operation.

use dex_pair_io::{ActorId, Asset, SwapKind};
use parity_scale_codec::{Decode, Encode};

#[derive(Encode, Decode)]
pub struct Deal {
    pub terms: Terms,
    pub order: Order,
    /// How much of each token in the pair's balance may be this operation's and not the pool's:
    /// before the commit what it collects, and after it what it pays out.
    pub claims: [u128; 2],
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Terms {
    pub sender: ActorId,
    pub to: ActorId,
    pub deadline: u64,
}

#[derive(Clone, Copy, Encode, Decode)]
pub enum Order {
    Add {
        minimums: [u128; 2],
    },
    Remove {
        shares: u128,
        minimums: [u128; 2],
    },
    Sell {
        kind: SwapKind,
        out_min: u128,
    },
    Buy {
        kind: SwapKind,
        amount_out: u128,
        in_max: u128,
        top_ups: u8,
    },
    /// `side` is the token whose balance is being asked for.
    Skim {
        side: u8,
    },
    Sync {
        side: u8,
    },
    /// The factory is being asked whether the sender may.
    Return(Asset),
}
