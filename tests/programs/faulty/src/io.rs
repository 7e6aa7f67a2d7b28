//! The messages and the state.

use alloc::{collections::BTreeMap, vec::Vec};
use gearkit_io::ActorId;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

#[derive(Clone, Copy, Default, PartialEq, Encode, Decode, TypeInfo)]
pub enum Fault {
    /// The mended twin of each of the others.
    #[default]
    Mended,
    KeepsRefusedValue,
    SellsTwice,
    PaysTwice,
    MintsOnSelfTransfer,
    SpendsRepeatedId,
    PanicsAfterAwait,
    StaysLocked,
    Overflows,
    CountsRefusals,
    WaitsForEver,
    NeedsMoreThanItsEstimate,
}

#[derive(Encode, Decode, TypeInfo)]
pub struct Init {
    pub fault: Fault,
    /// What the gallery and the vault are paid in.
    pub token: Option<ActorId>,
}

#[derive(Encode, Decode, TypeInfo)]
pub enum Action {
    BuyTicket,
    BuyPainting,
    Vault(Movement),
    Mint { to: ActorId, amount: u128 },
    Transfer { to: ActorId, amount: u128 },
    MintItems { id: u8, amount: u32 },
    TransferItems { to: ActorId, ids: Vec<u8>, amounts: Vec<u32> },
    Pause { blocks: u8 },
}

#[derive(Clone, Copy, PartialEq, Encode, Decode, TypeInfo)]
pub enum Movement {
    Deposit(u128),
    Withdraw(u128),
}

pub type Reply = Result<(), Error>;

#[derive(Encode, Decode, TypeInfo)]
pub enum Error {
    SoldOut,
    WrongPrice,
    TooLittle,
    TooMuch,
    Locked,
    TokenRefused,
    NoAnswer,
}

#[derive(Default, Encode, Decode, TypeInfo)]
pub struct State {
    /// What the shop or the gallery has sold for.
    pub takings: u128,
    pub supply: u128,
    pub balances: BTreeMap<ActorId, u128>,
    pub items: Vec<(ActorId, u8, u128)>,
    pub visits: u32,
}
