//! A step that is checked and ready to run.

use crate::{
    declarations::{Code, Program, Signer},
    expectation::Expectation,
};
use gearkit_chain::{ActorId, Message};
use gearkit_codec::{Node, Slot, StateFunctions, Type};
use std::{collections::HashSet, rc::Rc};

pub struct Step {
    pub number: usize,
    pub kind: &'static str,
    /// What the step does, for people.
    pub summary: String,
    pub action: Action,
    pub expectation: Expectation,
    /// The name under which its result is saved.
    pub save: Option<String>,
    /// If it uses a result: its entry, and the programs that are uploaded before it.
    pub draft: Option<(Node, HashSet<ActorId>)>,
}

pub enum Action {
    Send(Send),
    UploadCode {
        from: Rc<Signer>,
        code: Rc<Code>,
    },
    /// `bare` asks for the field of the `All` reply.
    Query {
        program: Rc<Program>,
        query: Vec<u8>,
        bare: bool,
    },
    Function {
        program: Rc<Program>,
        query: Vec<u8>,
        metawasm: Rc<Metawasm>,
        name: String,
        argument: Vec<u8>,
    },
    Balance(ActorId),
    Advance(u32),
    Snapshot(String),
    Revert(String),
}

pub struct Send {
    pub from: Rc<Signer>,
    pub program: Rc<Program>,
    pub message: Message,
    /// The slot that types the reply, unless it is reported as hex.
    pub reply: Option<Slot>,
    pub same_block: bool,
}

pub struct Metawasm {
    pub code: Vec<u8>,
    pub functions: StateFunctions,
}

impl Program {
    pub fn slot(&self, slot: Slot) -> Option<Type<'_>> {
        self.metadata.as_ref()?.get(slot)
    }

    /// The type of a state read's result.
    pub fn state_type(&self, bare: bool) -> Option<Type<'_>> {
        self.slot(Slot::State)
            .and_then(|reply| if bare { reply.variant_field("All") } else { Some(reply) })
    }
}
