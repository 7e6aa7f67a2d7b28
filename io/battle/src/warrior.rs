//! A warrior: a program that says whose it is and what it looks like.

use alloc::{string::String, vec::Vec};
use gearkit_io::{
    ActorId,
    terms::{Asset, Handover},
};
use gmeta::{In, InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What a warrior's `meta.txt` is made from. Its first owner is its deployer.
pub struct WarriorMetadata;

impl Metadata for WarriorMetadata {
    type Init = In<Appearance>;
    type Handle = InOut<WarriorAction, WarriorInfo>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<WarriorQuery, WarriorState>;
}

/// Which pictures a client draws. A client takes each index modulo the number that it has.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Appearance {
    pub head_index: u16,
    pub hat_index: u16,
    pub body_index: u16,
    pub accessory_index: u16,
    /// `#` and six hex digits.
    pub body_color: String,
    /// `#` and six hex digits.
    pub back_color: String,
}

impl Appearance {
    /// Whether both colours are well-formed, and so safe to put in a page.
    pub fn is_valid(&self) -> bool {
        [&self.body_color, &self.back_color].iter().all(|color| match color.as_bytes() {
            [b'#', digits @ ..] => digits.len() == 6 && digits.iter().all(u8::is_ascii_hexdigit),
            _ => false,
        })
    }
}

/// Each replies with the owner and the appearance, or panics with an error's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum WarriorAction {
    /// For anyone. It changes nothing.
    Describe,
    /// Passes the warrior on in two steps, or gives it up. Fails with `Handover`.
    Handover(Handover),
    /// The owner sends back what arrived unasked. Fails with `NotOwnerOfWarrior`, `ZeroAddress`,
    /// `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct WarriorInfo {
    pub owner: ActorId,
    pub appearance: Appearance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum WarriorQuery {
    All,
    /// The standing offer of the warrior, if there is one: from whom, and to whom.
    Offers,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum WarriorState {
    All(WarriorInfo),
    Offers(Vec<(ActorId, ActorId)>),
}
