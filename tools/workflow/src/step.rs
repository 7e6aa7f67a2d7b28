//! A step that is checked and ready to run.

use crate::{
    declarations::{Code, Signer},
    expectation::Expectation,
    program::Program,
};
use anyhow::{Result, bail};
use gearkit_chain::{ActorId, Chain, Event, MessageId, Post, code_id};
use gearkit_codec::{Node, Slot, StateFunctions, Type};
use std::{
    collections::HashSet,
    hash::{Hash, Hasher},
    rc::Rc,
    sync::Arc,
};

pub struct Step {
    /// Its position in `transactions` from 1, or 0 for a transfer of `fund_accounts`.
    pub number: usize,
    pub kind: &'static str,
    /// What the step does, for people.
    pub summary: String,
    pub action: Action,
    pub expectation: Expectation,
    /// The name under which its result is saved.
    pub save: Option<String>,
    pub draft: Option<Draft>,
    /// Set if the invariants need not hold after it.
    pub skips_invariants: bool,
}

/// What it takes to read a step again, once the results or the time that it uses are known.
pub struct Draft {
    pub node: Node,
    /// The programs that are uploaded before it.
    pub uploaded: HashSet<ActorId>,
    pub uses_time: bool,
}

pub enum Action {
    Send(Send),
    Mail(Mail),
    UploadCode { from: Rc<Signer>, code: Rc<Code>, wasm: Arc<[u8]> },
    Transfer { from: Rc<Signer>, to: ActorId, value: u128 },
    Read(Read),
    Balance(ActorId),
    Advance(u32),
    Snapshot(String),
    Revert(String),
}

pub struct Send {
    pub from: Rc<Signer>,
    pub program: Rc<Program>,
    pub post: Post,
    /// The slot that types the payload, unless it and the reply are hex.
    pub input: Option<Slot>,
    pub same_block: bool,
}

/// Answers or claims a program's message in a mailbox.
pub struct Mail {
    pub from: Rc<Signer>,
    pub program: ActorId,
    /// Without one, the oldest is meant.
    pub message: Option<MessageId>,
    /// Its recipient is filled in when the message is found.
    pub answer: Option<Post>,
}

#[derive(Clone)]
pub struct Read {
    pub program: Rc<Program>,
    pub address: ActorId,
    pub query: Vec<u8>,
    pub way: Way,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Way {
    /// `bare` asks for the field of the `All` reply.
    State {
        bare: bool,
    },
    /// A Sails query is a message from this account that is only tried.
    Message(ActorId),
    Function {
        metawasm: Rc<Metawasm>,
        name: String,
        argument: Vec<u8>,
    },
}

pub struct Metawasm {
    pub code: Vec<u8>,
    pub functions: StateFunctions,
}

impl PartialEq for Metawasm {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Eq for Metawasm {}

impl Hash for Metawasm {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.code.len().hash(hasher);
    }
}

impl Read {
    pub fn fetch(&self, chain: &dyn Chain) -> Result<Vec<u8>> {
        let Self { address, query, way, .. } = self;
        match way {
            Way::State { bare } => {
                // The `All` reply is one byte for the variant, then the bare state.
                let bytes = chain.read_state(*address, query)?;
                Ok(bytes.into_iter().skip(usize::from(*bare)).collect())
            }
            Way::Message(from) => chain.query(*from, *address, query),
            Way::Function { metawasm, name, argument } => {
                chain.read_state_using_wasm(*address, query, &metawasm.code, name, argument)
            }
        }
    }

    pub fn result_type(&self) -> Option<Type<'_>> {
        match &self.way {
            Way::Function { metawasm, name, .. } => metawasm.functions.find(name).ok()?.output,
            way => self.program.state_type(&self.query, matches!(way, Way::State { bare: true })),
        }
    }
}

/// What came of a step, before anything is decoded or judged.
#[derive(Clone)]
pub struct Done {
    /// A number is given by its little-endian bytes.
    pub reply: Result<Vec<u8>, String>,
    /// The message that it sent.
    pub message: Option<MessageId>,
    pub gas: Option<u64>,
    pub events: Vec<Event>,
}

impl Done {
    pub fn number(&self) -> u128 {
        let bytes = self.reply.as_deref().ok().and_then(|bytes| bytes.try_into().ok());
        bytes.map_or(0, u128::from_le_bytes)
    }
}

impl Step {
    pub fn label(&self) -> String {
        match self.number {
            0 => format!("{}: {}", self.kind, self.summary),
            number => format!("step {number} ({})", self.kind),
        }
    }

    pub fn joins_next(&self) -> bool {
        matches!(&self.action, Action::Send(send) if send.same_block)
    }

    /// Whether it can change anything that a later step could read.
    pub fn acts(&self) -> bool {
        !matches!(self.action, Action::Read(_) | Action::Balance(_) | Action::Snapshot(_))
    }

    pub fn signer(&self) -> Option<&Signer> {
        match &self.action {
            Action::Send(Send { from, .. })
            | Action::Mail(Mail { from, .. })
            | Action::UploadCode { from, .. }
            | Action::Transfer { from, .. } => Some(from),
            _ => None,
        }
    }

    pub fn post(&self) -> Option<&Post> {
        match &self.action {
            Action::Send(send) => Some(&send.post),
            Action::Mail(mail) => mail.answer.as_ref(),
            _ => None,
        }
    }

    /// Refuses a step that asks for what `chain` cannot do.
    pub fn check_for(&self, chain: &dyn Chain) -> Result<()> {
        let lack = match (&self.action, self.signer()) {
            (Action::Snapshot(_), _) if !chain.can_rewind() => "cannot be rewound".into(),
            (_, Some(from)) if !from.account.has_key() && !chain.can_impersonate() => {
                format!("cannot send as {}, whose key is not given", from.name)
            }
            _ => return Ok(()),
        };
        bail!(
            "{}: {} {lack}; the embedded chain, a --fork and `gearkit node` can",
            self.label(),
            chain.describe()
        )
    }

    /// A hash of all that the step asks of the chain, apart from gas. Records keep it, so it is frozen.
    pub fn request(&self) -> String {
        let subject = match &self.action {
            Action::Send(send) => send.post.program().unwrap_or_default().to_string(),
            Action::Mail(mail) => format!("{} {}", mail.program, mail.message.unwrap_or_default()),
            Action::UploadCode { code, .. } => code.hash.to_string(),
            Action::Transfer { to, value, .. } => format!("{to} {value}"),
            Action::Read(Read { address, query, way, .. }) => {
                let call = match way {
                    Way::State { bare } => bare.to_string(),
                    Way::Message(from) => from.to_string(),
                    Way::Function { name, argument, .. } => {
                        format!("{name} {}", hex::encode(argument))
                    }
                };
                format!("{address} {} {call}", hex::encode(query))
            }
            Action::Balance(address) => address.to_string(),
            Action::Advance(blocks) => blocks.to_string(),
            Action::Snapshot(name) | Action::Revert(name) => name.clone(),
        };
        let from = self.signer().map(|from| from.account.address()).unwrap_or_default();
        let contents =
            self.post().map(|post| format!("{} {}", hex::encode(&post.payload), post.value));
        let text = format!("{} {from} {subject} {}", self.kind, contents.unwrap_or_default());
        code_id(text.as_bytes()).to_string()
    }
}
