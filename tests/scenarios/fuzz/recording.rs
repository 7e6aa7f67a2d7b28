//! What an example does to a chain, so that it can be done again with damage in between.

use anyhow::Result;
use gearkit_chain::{Account, Activity, ActorId, Chain, CodeId, Embedded, Message, Outcome};
use gearkit_workflow::{Source, Workflow};
use std::path::Path;

pub enum Step {
    Send(ActorId, Message),
    UploadCode(Vec<u8>),
    Advance(u32),
}

#[derive(Default)]
struct Recorder {
    chain: Embedded,
    steps: Vec<Step>,
}

pub fn record(example: &Path) -> Vec<Step> {
    let mut recorder = Recorder::default();
    let workflow =
        Workflow::load(Source::read(example, Default::default()).unwrap(), &recorder).unwrap();
    workflow.run(&mut recorder, |report| assert!(!report.stops_run, "{:?}", report.error)).unwrap();
    recorder.steps
}

impl Chain for Recorder {
    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        self.steps.extend(
            messages.iter().map(|(from, message)| Step::Send(from.address(), (*message).clone())),
        );
        self.chain.send(messages)
    }

    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        self.steps.push(Step::UploadCode(code.into()));
        self.chain.upload_code(from, code)
    }

    fn advance(&mut self, blocks: u32) -> Result<Activity> {
        self.steps.push(Step::Advance(blocks));
        self.chain.advance(blocks)
    }

    fn describe(&self) -> String {
        self.chain.describe()
    }

    fn measures_gas(&self) -> bool {
        true
    }

    fn open_account(&mut self, account: ActorId) -> Result<()> {
        self.chain.open_account(account)
    }

    fn salt(&self, label: &str) -> Vec<u8> {
        self.chain.salt(label)
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        self.chain.transfer(from, to, value)
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        self.chain.balance(account)
    }

    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>> {
        self.chain.read_state(program, query)
    }

    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>> {
        self.chain.read_state_using_wasm(program, query, metawasm, function, argument)
    }
}
