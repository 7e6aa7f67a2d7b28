//! Typed helpers for testing built programs on the embedded chain.
//!
//! They panic on anything that a test cannot have meant, such as a reply of the wrong type.

#![warn(missing_docs)]

mod node;
mod program;
pub mod sweep;

pub use gearkit_chain::{ActorId, BLOCK_MS, Failure, VARA};
pub use node::Node;
pub use program::{Contract, Program, Request, Sent};
pub use sweep::sweep_terms;

use gearkit_chain::{Chain, Embedded, Target, program_id};
use parity_scale_codec::Encode;
use std::{
    cell::{RefCell, RefMut},
    env, fs,
    path::{Path, PathBuf},
};

/// The folder of built files: `GEARKIT_DIST`, or the nearest `dist/` in or above this folder.
pub fn dist() -> PathBuf {
    env::var_os("GEARKIT_DIST").map(PathBuf::from).unwrap_or_else(|| {
        let here = env::current_dir().expect("a current folder");
        let mut candidates = here.ancestors().map(|folder| folder.join("dist"));
        candidates.find(|dist| dist.is_dir()).expect("no dist/ folder: run `gearkit build` first")
    })
}

/// A built file, such as `nft.opt.wasm`.
pub fn artifact(name: impl AsRef<Path>) -> Vec<u8> {
    let path = dist().join(name);
    fs::read(&path)
        .unwrap_or_else(|error| panic!("{}: {error}; run `gearkit build`", path.display()))
}

/// A new chain. A thread can have one at a time.
#[derive(Default)]
pub struct World {
    chain: RefCell<Embedded>,
    /// Every user and program that it has made.
    accounts: RefCell<Vec<ActorId>>,
}

impl World {
    /// The chain itself.
    pub fn chain(&self) -> RefMut<'_, Embedded> {
        self.chain.borrow_mut()
    }

    /// A new account with 1,000,000 VARA.
    pub fn user(&self) -> ActorId {
        let number = self.accounts.borrow().len() as u64;
        let address = program_id(b"user", &number.to_le_bytes());
        self.chain().open_account(address).expect("a fresh address");
        self.accounts.borrow_mut().push(address);
        address
    }

    /// Several new accounts.
    pub fn users<const N: usize>(&self) -> [ActorId; N] {
        std::array::from_fn(|_| self.user())
    }

    /// The native value that `account` holds.
    pub fn balance(&self, account: ActorId) -> u128 {
        self.chain().system().balance_of(account)
    }

    /// The native value of all its users and programs together.
    pub fn total_balance(&self) -> u128 {
        let chain = self.chain();
        let programs = chain.system().programs().into_iter().map(|program| program.id());
        let all: std::collections::BTreeSet<_> =
            programs.chain(self.accounts.borrow().iter().copied()).collect();
        all.into_iter().map(|account| chain.system().balance_of(account)).sum()
    }

    /// The timestamp that the next message will see.
    pub fn next_time(&self) -> u64 {
        self.chain().system().block_timestamp() + BLOCK_MS
    }

    /// Runs `blocks` blocks, and returns what ran in them.
    pub fn advance(&self, blocks: u32) -> gearkit_chain::Activity {
        self.chain().advance(blocks).expect("the chain runs")
    }

    /// Queues the messages in one block, in order, and returns their replies.
    #[track_caller]
    pub fn together<R: parity_scale_codec::Decode>(
        &self,
        requests: &[Request<R>],
    ) -> Vec<Result<R, Failure>> {
        let ids: Vec<_> = requests.iter().map(Request::queue).collect();
        let outcomes = self.chain().settle(&ids).expect("the chain runs");
        outcomes
            .into_iter()
            .map(|outcome| outcome.reply.map(|bytes| program::decode(&bytes)))
            .collect()
    }

    /// Uploads the built program `name`, such as `nft` or `fixtures/floor`.
    #[track_caller]
    pub fn deploy<C: Contract>(&self, name: &str, from: ActorId, init: &C::Init) -> Program<'_, C> {
        self.try_deploy(name, from, init.encode(), 0).expect("the init succeeds")
    }

    /// Uploads a program with any init payload and value.
    pub fn try_deploy<C>(
        &self,
        name: &str,
        from: ActorId,
        payload: Vec<u8>,
        value: u128,
    ) -> Result<Program<'_, C>, Failure> {
        let code = artifact(format!("{name}.opt.wasm"));
        let salt = (self.accounts.borrow().len() as u64).encode();
        let program = Program::at(self, name, program_id(&code, &salt));
        self.accounts.borrow_mut().push(program.id);
        let target = Target::New { code: code.into(), salt };
        let sent = Request::<()>::new(self, from, target, payload).value(value).run_raw();
        sent.reply.map(|_| program)
    }
}
