//! Every example, on gtest and on the engine at once.

use super::*;
use anyhow::Result;
use gearkit_chain::{Account, Activity, CodeId, Local, Message, Outcome};
use gearkit_workflow::{Source, Workflow};
use std::{collections::BTreeSet, fmt::Debug};

/// Asks both chains everything, and fails at the first answer in which they differ.
struct Both {
    oracle: Embedded,
    local: Local,
    accounts: BTreeSet<ActorId>,
}

#[track_caller]
fn same<T: Debug>(oracle: Result<T>, local: Result<T>) -> Result<T> {
    let shown = |answer: &Result<T>| format!("{:?}", answer.as_ref().map_err(ToString::to_string));
    assert_eq!(shown(&oracle), shown(&local), "gtest is on the left");
    local
}

impl Both {
    fn compare_balances(&mut self) {
        let programs = self.local.engine().state().programs();
        assert_eq!(self.oracle.system().programs().len(), programs.len());
        for account in programs.iter().chain(&self.accounts) {
            self.balance(*account).unwrap();
        }
    }
}

impl Chain for Both {
    fn describe(&self) -> String {
        "both chains".into()
    }

    fn measures_gas(&self) -> bool {
        true
    }

    fn open_account(&mut self, account: ActorId) -> Result<()> {
        self.accounts.insert(account);
        same(self.oracle.open_account(account), self.local.open_account(account))
    }

    fn salt(&self, label: &str) -> Vec<u8> {
        self.local.salt(label)
    }

    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        let outcomes = same(self.oracle.send(messages), self.local.send(messages));
        self.compare_balances();
        outcomes
    }

    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        same(self.oracle.upload_code(from, code), self.local.upload_code(from, code))
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        same(self.oracle.transfer(from, to, value), self.local.transfer(from, to, value))
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        same(self.oracle.balance(account), self.local.balance(account))
    }

    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>> {
        same(self.oracle.read_state(program, query), self.local.read_state(program, query))
    }

    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>> {
        let read = |chain: &dyn Chain| {
            chain.read_state_using_wasm(program, query, metawasm, function, argument)
        };
        same(read(&self.oracle), read(&self.local))
    }

    fn advance(&mut self, blocks: u32) -> Result<Activity> {
        let activity = same(self.oracle.advance(blocks), self.local.advance(blocks));
        self.compare_balances();
        activity
    }
}

#[test]
fn every_example_gives_the_replies_events_gas_and_balances_of_gtest() {
    for example in crate::cli::examples() {
        println!("{}", example.display());
        let (oracle, engine) = twins();
        let mut both = Both { oracle, local: engine.into(), accounts: BTreeSet::new() };
        let source = Source::read(&example, Default::default()).unwrap();
        let workflow = Workflow::load(source, &both).unwrap();
        workflow.run(&mut both, |report| assert!(!report.stops_run, "{report:?}")).unwrap();
    }
}
