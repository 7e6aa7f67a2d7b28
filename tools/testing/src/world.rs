//! A chain with its users.

use crate::estimates::Understudy;
use gearkit_chain::{
    Account, Activity, ActorId, BLOCK_MS, Chain, CodeId, Embedded, Local, Message, MessageId,
    Outcome, program_id,
};
use std::cell::{RefCell, RefMut};

/// A new chain. By default it is gtest, of which a thread can have one at a time. One that is made
/// [`from`](From) a [`Local`] runs on the engine.
pub struct World {
    backend: RefCell<Backend>,
    /// Every user and program that it has made.
    pub(crate) accounts: RefCell<Vec<ActorId>>,
    understudy: Option<RefCell<Understudy>>,
}

pub(crate) enum Backend {
    Gtest(Embedded),
    Engine(Local),
}

impl Default for World {
    fn default() -> Self {
        let chain = Embedded::default();
        let understudy =
            Understudy::if_asked_for(chain.system().block_timestamp()).map(RefCell::new);
        Self { backend: Backend::Gtest(chain).into(), accounts: RefCell::default(), understudy }
    }
}

impl From<Local> for World {
    fn from(chain: Local) -> Self {
        let backend = Backend::Engine(chain).into();
        Self { backend, accounts: RefCell::default(), understudy: None }
    }
}

impl World {
    /// The chain itself, if it is gtest.
    #[track_caller]
    pub fn chain(&self) -> RefMut<'_, Embedded> {
        RefMut::map(self.backend(), |backend| match backend {
            Backend::Gtest(chain) => chain,
            Backend::Engine(_) => panic!("this needs gtest, and so `World::default()`"),
        })
    }

    /// The chain itself, whichever it is.
    pub fn any_chain(&self) -> RefMut<'_, dyn Chain> {
        RefMut::map(self.backend(), |backend| -> &mut dyn Chain {
            match backend {
                Backend::Gtest(chain) => chain,
                Backend::Engine(chain) => chain,
            }
        })
    }

    pub(crate) fn backend(&self) -> RefMut<'_, Backend> {
        self.backend.borrow_mut()
    }

    /// A new account with 1,000,000 VARA.
    pub fn user(&self) -> ActorId {
        let number = self.accounts.borrow().len() as u64;
        let address = program_id(b"user", &number.to_le_bytes());
        self.any_chain().open_account(address).expect("a fresh address");
        self.accounts.borrow_mut().push(address);
        address
    }

    /// Several new accounts.
    pub fn users<const N: usize>(&self) -> [ActorId; N] {
        std::array::from_fn(|_| self.user())
    }

    /// Stores code from which a program can create others.
    #[track_caller]
    pub fn upload_code(&self, code: &[u8]) -> CodeId {
        let store = |chain: &mut dyn Chain| {
            let uploader = Account::from_secret("//Uploader").expect("a derivation path");
            chain.open_account(uploader.address()).expect("a user's address");
            chain.upload_code(&uploader, code).expect("the code is valid")
        };
        self.understudy.iter().for_each(|understudy| _ = store(&mut understudy.borrow_mut().chain));
        store(&mut *self.any_chain())
    }

    /// The native value that `account` holds.
    pub fn balance(&self, account: ActorId) -> u128 {
        self.any_chain().balance(account).expect("the chain is in this process")
    }

    /// The native value of all its users and programs together.
    pub fn total_balance(&self) -> u128 {
        let programs = match &mut *self.backend() {
            Backend::Gtest(chain) => {
                chain.system().programs().iter().map(|program| program.id()).collect()
            }
            Backend::Engine(chain) => chain.engine().state().programs(),
        };
        let all: std::collections::BTreeSet<_> =
            programs.into_iter().chain(self.accounts.borrow().iter().copied()).collect();
        all.into_iter().map(|account| self.balance(account)).sum()
    }

    /// The timestamp that the next message will see.
    pub fn next_time(&self) -> u64 {
        BLOCK_MS
            + match &mut *self.backend() {
                Backend::Gtest(chain) => chain.system().block_timestamp(),
                Backend::Engine(chain) => chain.engine().state().timestamp(),
            }
    }

    /// Runs `blocks` blocks, and returns what ran in them.
    pub fn advance(&self, blocks: u32) -> Activity {
        let activity = self.any_chain().advance(blocks).expect("the chain runs");
        self.any_chain().take_executions();
        activity
    }

    /// Queues a message to a program whose built files are called `name`.
    #[track_caller]
    pub(crate) fn queue(&self, from: ActorId, name: &str, message: &Message) -> MessageId {
        if let Some(understudy) = &self.understudy {
            let height = self.chain().system().block_height();
            understudy.borrow_mut().follow(height, from, name, message);
        }
        match &mut *self.backend() {
            Backend::Gtest(chain) => chain.queue(from, message).map_err(Into::into),
            Backend::Engine(chain) => chain.queue(from, message),
        }
        .expect("the chain takes the message")
    }

    #[track_caller]
    pub(crate) fn settle(&self, messages: &[MessageId]) -> Vec<Outcome> {
        match &mut *self.backend() {
            Backend::Gtest(chain) => chain.settle(messages),
            Backend::Engine(chain) => {
                chain.settle(messages).inspect(|_| _ = chain.take_executions())
            }
        }
        .expect("the chain runs")
    }
}
