//! What users send to a chain, and find in their mailboxes.

use gear_core::ids::prelude::{ActorIdExt, CodeIdExt};
use gearkit_engine::Recipient;
use gprimitives::{ActorId, CodeId, MessageId};
use std::sync::Arc;

/// How much gas a message gets. What it does not use is refunded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gas {
    /// Exactly this much.
    Limit(u64),
    /// Enough. A chain that has to estimate adds this fraction to its estimate.
    Auto {
        /// 0.2 adds 20%.
        margin: f64,
    },
    /// The same, for a message that may need more than an estimate sees.
    Stated {
        /// What its program says that it may need. A sender who has less gives what they have.
        limit: u64,
        /// 0.2 adds 20% to the estimate.
        margin: f64,
    },
    /// Vara's estimate and 10%, even on a chain that could give all.
    Estimated {
        /// What its program says that it may need, which it gets if that is more.
        stated: Option<u64>,
    },
}

impl Gas {
    /// Enough, and no less than the limit that the program's metadata may state.
    pub fn enough(stated: Option<u64>, margin: f64) -> Self {
        stated.map_or(Self::Auto { margin }, |limit| Self::Stated { limit, margin })
    }
}

/// Whom a message is for.
#[derive(Clone, Debug)]
pub enum Target {
    /// A program that exists.
    Program(ActorId),
    /// A new program at [`program_id`], which the message initialises.
    New {
        /// Its wasm.
        code: Arc<[u8]>,
        /// What tells it from other programs with the same code.
        salt: Vec<u8>,
    },
}

/// A message from a user to a program.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Message {
    pub target: Target,
    pub payload: Vec<u8>,
    pub value: u128,
    pub gas: Gas,
}

/// A [`Message`] that may also create a program from stored code, or answer one in a mailbox.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Post {
    pub to: Recipient,
    pub payload: Vec<u8>,
    pub value: u128,
    pub gas: Gas,
    /// If not, its reply is empty unless it comes in the message's own block.
    pub waits: bool,
}

impl Post {
    /// The program that it goes to or creates. Only the mailbox knows that of an answer.
    pub fn program(&self) -> Option<ActorId> {
        match &self.to {
            Recipient::Actor(id) => Some(*id),
            Recipient::Upload { code, salt } => Some(program_id(code, salt)),
            Recipient::Create { code_id, salt } => Some(created_id(*code_id, salt)),
            Recipient::ReplyTo(_) => None,
        }
    }

    /// Whether it creates its program.
    pub fn creates(&self) -> bool {
        matches!(self.to, Recipient::Upload { .. } | Recipient::Create { .. })
    }

    pub(crate) fn to_message(&self) -> Option<Message> {
        let target = match self.to.clone() {
            Recipient::Actor(id) => Target::Program(id),
            Recipient::Upload { code, salt } => Target::New { code, salt },
            _ => return None,
        };
        let (payload, value, gas) = (self.payload.clone(), self.value, self.gas);
        self.waits.then_some(Message { target, payload, value, gas })
    }
}

impl From<&Message> for Post {
    fn from(message: &Message) -> Self {
        let Message { target, payload, value, gas } = message.clone();
        let to = match target {
            Target::Program(id) => Recipient::Actor(id),
            Target::New { code, salt } => Recipient::Upload { code, salt },
        };
        Self { to, payload, value, gas, waits: true }
    }
}

/// Anything that a script signs.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Call {
    Post(Post),
    UploadCode(Arc<[u8]>),
    Transfer { to: ActorId, value: u128 },
    Claim(MessageId),
}

/// A message in a user's mailbox. Its blocks are Gear's own, which programs see.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Mail {
    pub id: MessageId,
    pub program: ActorId,
    pub payload: Vec<u8>,
    pub value: u128,
    pub since: u32,
    pub until: u32,
}

/// The hash under which a chain stores `code`.
pub fn code_id(code: &[u8]) -> CodeId {
    CodeId::generate(code)
}

/// The address of the program that a user creates from this code and salt.
pub fn program_id(code: &[u8], salt: &[u8]) -> ActorId {
    created_id(code_id(code), salt)
}

/// The same for code that is given by its hash.
pub fn created_id(code: CodeId, salt: &[u8]) -> ActorId {
    ActorId::generate_from_user(code, salt)
}
