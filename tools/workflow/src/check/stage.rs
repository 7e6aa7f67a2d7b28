//! A workflow that has been played once, and a chain to play its moves on.

use super::moves::{Move, Shot};
use crate::{
    Source, Workflow,
    fields::Fields,
    invariants::{Auditor, Stated, ensure_all_checked},
    judge,
    perform::Performer,
    program::Program,
    reader::Reader,
    step::{Action, Done, Read, Send, Step, Way},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{
    Account, ActorId, Chain, Executions, Failure, Gas, Local, MessageId, Post, code_id,
    engine::{Engine, Recipient},
};
use gearkit_codec::{Node, Slot, Value};
use num_bigint::BigInt;
use std::collections::{BTreeSet, HashMap};

const MAX_NUMBERS: usize = 16;

pub struct Stage {
    pub workflow: Workflow,
    pub names: HashMap<String, String>,
    pub seed: u64,
    pub time: u64,
    /// The file's own moves. Each `revert` begins another line.
    pub lines: Vec<Vec<Move>>,
    /// The chain before each move of each line.
    checkpoints: Vec<Vec<Engine>>,
    genesis: Engine,
    /// The reads that show a program's state.
    pub views: Vec<Read>,
    /// The largest in the file's messages, since one is often another's balance, price or id.
    pub numbers: Vec<BigInt>,
}

/// What came of one message.
pub struct Landing {
    pub id: Option<MessageId>,
    pub fate: Fate,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fate {
    /// With the name of its reply.
    Taken(String),
    /// With the kind of its error.
    Refused(String),
    OutOfGas,
    Unanswered,
    NotSent(String),
}

impl Fate {
    pub fn is_taken(&self) -> bool {
        matches!(self, Self::Taken(_))
    }
}

/// What one block of messages led to.
#[derive(Default)]
pub struct Landed {
    pub landings: Vec<Landing>,
    pub executions: Executions,
}

impl Stage {
    pub fn new(source: Source, seed: u64, time: u64) -> Result<Self> {
        let mut chain = Local::starting_at(time, seed);
        let mut workflow = Workflow::load(source, &chain)?;
        let mut start = Local::from(chain.engine().clone());
        workflow.rehearse(&mut chain).context("the file has to pass as it stands")?;

        workflow.open_accounts(&mut start, crate::Funds::All)?;
        // Metering a code takes as long as a thousand messages, so no branch does it.
        for step in &workflow.steps {
            if let Some(Post { to: Recipient::Upload { code, .. }, .. }) = step.post() {
                start
                    .upload_code(&step.signer().context("an upload has a sender")?.account, code)?;
            }
        }
        let (lines, views) = (lines(&workflow), views(&workflow)?);
        let (names, genesis) = (workflow.names(), start.engine().clone());
        let (checkpoints, numbers) = Default::default();
        let mut stage =
            Self { workflow, names, seed, time, lines, checkpoints, genesis, views, numbers };
        let shots = stage.lines.iter().flatten().flat_map(Move::shots);
        let numbers: BTreeSet<_> =
            shots.filter_map(|it| stage.decode(it)).flat_map(Value::numbers).collect();
        stage.numbers = numbers.into_iter().rev().take(MAX_NUMBERS).collect();
        stage.checkpoints =
            stage.lines.iter().map(|line| stage.walk(line)).collect::<Result<_>>()?;
        let has_message = stage.lines.iter().flatten().any(|it| !it.shots().is_empty());
        ensure!(has_message, "there is nothing to check: no step is a `send_message`");
        stage.try_invariants()?;
        Ok(stage)
    }

    /// Finds the mistakes that only a value shows, before they can pass for findings.
    fn try_invariants(&self) -> Result<()> {
        for line in &self.lines {
            for stated in &self.workflow.invariants {
                let last_due = (1..=line.len()).rfind(|end| self.is_due(stated, &line[..*end]));
                if let Some((end, invariant)) = last_due.zip(stated.ready()) {
                    let (chain, _) = self.fast_forward(&line[..end]);
                    Auditor::new(&chain, &self.names).objection(invariant)?;
                }
            }
        }
        ensure_all_checked(&self.workflow.invariants)
    }

    fn walk(&self, line: &[Move]) -> Result<Vec<Engine>> {
        let (mut chain, mut checkpoints) = (Local::from(self.genesis.clone()), Vec::new());
        for next in line {
            checkpoints.push(chain.engine().clone());
            self.make(&mut chain, next)?;
        }
        checkpoints.push(chain.engine().clone());
        Ok(checkpoints)
    }

    /// The chain after as many of `moves` as the file begins with too, and how many those are.
    pub fn fast_forward(&self, moves: &[Move]) -> (Local, usize) {
        let starts = self.lines.iter().zip(&self.checkpoints).map(|(line, checkpoints)| {
            let shared = line.iter().zip(moves).take_while(|(a, b)| a == b).count();
            (&checkpoints[shared], shared)
        });
        let (engine, shared) = starts.max_by_key(|start| start.1).unwrap_or((&self.genesis, 0));
        (engine.clone().into(), shared)
    }

    /// Whether the file itself makes this move.
    pub fn has(&self, wanted: &Move) -> bool {
        self.lines.iter().any(|line| line.contains(wanted))
    }

    /// Whether an invariant has to hold after these moves. A wait keeps the last step's exemption.
    pub fn is_due(&self, stated: &Stated, moves: &[Move]) -> bool {
        let steps = |own: &Move| own.steps().into_iter().map(|index| self.step(index));
        let last = moves.iter().rfind(|own| !matches!(own, Move::Wait(_)));
        let has_results =
            moves.iter().flat_map(steps).any(|step| step.number >= stated.since.get());
        has_results && !last.into_iter().flat_map(steps).any(|step| step.skips_invariants)
    }

    pub fn ends_with(&self, moves: &[Move]) -> bool {
        self.lines.iter().any(|line| line.ends_with(moves))
    }

    /// The transfers of `fund_accounts` come first.
    pub fn step(&self, index: usize) -> &Step {
        let Workflow { funding, steps, .. } = &self.workflow;
        funding.get(index).unwrap_or_else(|| &steps[index - funding.len()])
    }

    pub fn send_of(&self, shot: &Shot) -> &Send {
        match &self.step(shot.step).action {
            Action::Send(send) => send,
            _ => unreachable!("a shot is made from a message"),
        }
    }

    pub fn program_of(&self, shot: &Shot) -> &Program {
        &self.send_of(shot).program
    }

    pub fn address_of(&self, shot: &Shot) -> ActorId {
        self.send_of(shot).post.program().unwrap_or_default()
    }

    pub fn decode(&self, shot: &Shot) -> Option<Value> {
        self.program_of(shot).slot(Slot::Action)?.decode(&shot.payload).ok()
    }

    pub fn action_of(&self, shot: &Shot) -> String {
        let action = self.decode(shot);
        action.as_ref().and_then(Value::variant).map_or("a message", |(name, _)| name).into()
    }

    pub fn accounts(&self) -> impl Iterator<Item = ActorId> {
        self.workflow.accounts().map(|(_, address)| address)
    }

    /// Makes a move, and tells what came of the last of its blocks.
    pub fn make(&self, chain: &mut Local, next: &Move) -> Result<Landed> {
        match next {
            Move::Send(shots) => return self.send(chain, shots, None),
            Move::Starve(shot, gas) => {
                self.send(chain, next.shots(), Some(Gas::Limit(*gas)))?;
                return self.send(chain, std::slice::from_ref(shot), None);
            }
            Move::Wait(blocks) => drop(chain.advance(*blocks)?),
            Move::Step(index) => self.perform(chain, self.step(*index))?,
        }
        Ok(Landed { landings: Vec::new(), executions: chain.take_executions().unwrap_or_default() })
    }

    fn perform(&self, chain: &mut Local, step: &Step) -> Result<()> {
        if let Action::Send(send) = &step.action {
            return chain.post(&[(&send.from.account, &from_stored_code(&send.post))]).map(drop);
        }
        let mut performer = Performer { chain, witness: None, snapshots: HashMap::new() };
        let mail = performer.find_mail(step)?;
        performer.perform(&[step], mail).map(drop)
    }

    /// Sends one block of messages. `gas` takes the place of what the file gives them.
    pub fn send(&self, chain: &mut Local, shots: &[Shot], gas: Option<Gas>) -> Result<Landed> {
        let post = |shot: &Shot| {
            let own = from_stored_code(&self.send_of(shot).post);
            let (payload, value) = (shot.payload.clone(), shot.value);
            let post = Post { payload, value, gas: gas.unwrap_or(own.gas), ..own };
            (Account::without_key(shot.from), post)
        };
        let posts: Vec<_> = shots.iter().map(post).collect();
        let outcomes = chain.post(&posts.iter().map(|(a, b)| (a, b)).collect::<Vec<_>>())?;
        let landings = shots.iter().zip(outcomes).map(|(shot, outcome)| Landing {
            id: outcome.message,
            fate: fate(self.step(shot.step), outcome.reply),
        });
        let landings = landings.collect();
        Ok(Landed { landings, executions: chain.take_executions().unwrap_or_default() })
    }
}

fn from_stored_code(post: &Post) -> Post {
    match &post.to {
        Recipient::Upload { code, salt } => {
            let to = Recipient::Create { code_id: code_id(code), salt: salt.clone() };
            Post { to, ..post.clone() }
        }
        _ => post.clone(),
    }
}

fn fate(step: &Step, reply: Result<Vec<u8>, Failure>) -> Fate {
    let reply = match reply {
        Err(Failure::OutOfGas) => return Fate::OutOfGas,
        Err(Failure::NoReply(_)) => return Fate::Unanswered,
        Err(Failure::NotSent(cause)) => return Fate::NotSent(cause),
        reply => reply.map_err(|failure| failure.to_string()),
    };
    let done = Done { reply, message: None, gas: None, events: Vec::new() };
    let answer = judge::answer(step, &done).unwrap_or_default();
    if let Some(refusal) = answer.refusal {
        return Fate::Refused(refusal.kind());
    }
    let variant = answer.result.as_ref().and_then(|result| match result.variant()? {
        ("Ok", Some(inner)) => inner.variant(),
        variant => Some(variant),
    });
    Fate::Taken(variant.map(|(name, _)| name.to_owned()).unwrap_or_default())
}

fn lines(workflow: &Workflow) -> Vec<Vec<Move>> {
    let (mut lines, mut line, mut snapshots) = (Vec::new(), Vec::new(), HashMap::new());
    let mut next = 0;
    for block in workflow.blocks() {
        let first = next;
        next += block.len();
        match &block[0].action {
            Action::Snapshot(name) => drop(snapshots.insert(name, line.clone())),
            Action::Revert(name) => {
                let earlier = snapshots.get(name).cloned().unwrap_or_default();
                lines.push(std::mem::replace(&mut line, earlier));
            }
            Action::Send(send) if block.len() > 1 || !send.post.creates() => {
                line.push(Move::Send((first..).zip(block).filter_map(shot).collect()))
            }
            _ if block[0].acts() => line.push(Move::Step(first)),
            _ => {}
        }
    }
    lines.push(line);
    lines
}

fn shot((index, step): (usize, &Step)) -> Option<Shot> {
    let (from, Post { payload, value, .. }) = (step.signer()?.account.address(), step.post()?);
    Some(Shot { step: index, from, payload: payload.clone(), value: *value })
}

/// Each program's whole state, and what the file asks of it. A metawasm function shows no more.
fn views(workflow: &Workflow) -> Result<Vec<Read>> {
    let Workflow { declared, scope, folder, steps, invariants, .. } = workflow;
    let mut reader = Reader::with_all_uploaded(declared, scope, folder);
    let mut reads = Vec::new();
    for id in declared.programs.keys() {
        let node = Node::parse(&serde_json::json!({ "program": id }).to_string())?;
        if let Ok((_, Action::Read(read), _)) = reader.read_state(&Fields::of(&node, &["program"])?)
        {
            reads.push(read);
        }
    }
    let has_whole: Vec<_> = reads.iter().map(|read| read.address).collect();
    let mut asked = Vec::new();
    for step in steps {
        if let Action::Read(read) = &step.action {
            asked.push(read);
        }
    }
    for stated in invariants {
        asked.extend(stated.ready().into_iter().flat_map(|it| it.reads()));
    }
    for read in asked {
        let is_same = |seen: &Read| (seen.address, &seen.query) == (read.address, &read.query);
        let is_function = matches!(read.way, Way::Function { .. });
        if !is_function && !has_whole.contains(&read.address) && !reads.iter().any(is_same) {
            reads.push(read.clone());
        }
    }
    Ok(reads)
}
