//! From a branch that breaks a rule to the shortest one that does, and its story.

use super::{
    audit::{Breach, Rule, Scrutiny, play},
    moves::{Move, Shot},
    replay,
    stage::Stage,
};
use crate::{report::show, step::Action};
use anyhow::{Context, Result};

/// A sentence shows this many characters of a payload.
const SHOWN: usize = 200;

/// A way to break a rule.
pub struct Finding {
    /// The name of the file's invariant, or of the built-in rule.
    pub invariant: String,
    /// What happens, in a sentence.
    pub explanation: String,
    /// The text of a workflow that fails in that way.
    pub workflow: String,
}

/// Findings that agree in this are taken for one: the rule, the program and the action.
pub type Kind = (Rule, String, String);

pub struct Case {
    moves: Vec<Move>,
    breach: Breach,
}

impl Case {
    pub fn new(moves: &[Move], breach: Breach) -> Self {
        Self { moves: moves[..=breach.at].to_vec(), breach }
    }

    fn culprit(&self) -> Option<&Shot> {
        self.moves.last()?.shots().get(self.breach.shot)
    }

    pub fn kind(&self, stage: &Stage) -> Kind {
        let names = |shot| (stage.program_of(shot).id.clone(), stage.action_of(shot));
        let (program, action) = self.culprit().map(names).unwrap_or_default();
        (self.breach.rule, program, action)
    }

    /// Takes out and simplifies moves for as long as the same rule breaks.
    pub fn shrink(mut self, stage: &Stage, scrutiny: Scrutiny) -> Result<Self> {
        let (mut at, mut has_shrunk) = (self.moves.len(), false);
        while at > 0 {
            at -= 1;
            for simpler in simpler(stage, &self.moves[at]) {
                let moves = [&self.moves[..at], &simpler, &self.moves[at + 1..]].concat();
                let breaches = play(stage, &moves, scrutiny)?.breaches;
                if let Some(breach) = breaches.into_iter().find(|it| it.rule == self.breach.rule) {
                    (self, has_shrunk) = (Self::new(&moves, breach), true);
                    break;
                }
            }
            at = at.min(self.moves.len());
            if at == 0 && std::mem::take(&mut has_shrunk) {
                at = self.moves.len();
            }
        }
        Ok(self)
    }

    pub fn finding(&self, stage: &Stage) -> Result<Finding> {
        let invariant = match self.breach.rule {
            Rule::BuiltIn(rule) => rule.name().to_owned(),
            Rule::Stated(index) => {
                let ready = stage.workflow.invariants[index].ready();
                ready.context("a broken invariant has been read")?.name.clone()
            }
        };
        let lead =
            if let Rule::Stated(_) = self.breach.rule { "the invariant breaks: " } else { "" };
        let explanation = format!("When {}, {lead}{}.", self.story(stage), self.breach.how);
        let heading = format!("{invariant}: {explanation}");
        let workflow = replay::write(stage, &self.moves, &self.breach, &heading)?;
        Ok(Finding { invariant, explanation, workflow })
    }

    fn story(&self, stage: &Stage) -> String {
        let Some((last, earlier)) = self.moves.split_last() else {
            return "nothing is sent".into();
        };
        let is_repeat = |shot| earlier.iter().any(|it| it.shots().contains(shot));
        let tell = |shot| describe(stage, shot) + if is_repeat(shot) { " again" } else { "" };
        let story = match last {
            Move::Wait(blocks) => format!("{blocks} blocks pass"),
            Move::Step(index) => stage.step(*index).summary.clone(),
            Move::Starve(shot, _) => {
                format!("{}, which runs out of gas, and sends it again", describe(stage, shot))
            }
            Move::Send(shots) if shots.len() == 1 => tell(&shots[0]),
            Move::Send(shots) => {
                format!("in one block {}", shots.iter().map(tell).collect::<Vec<_>>().join(" and "))
            }
        };
        match earlier.last() {
            Some(Move::Wait(blocks)) => format!("{blocks} blocks have passed and {story}"),
            _ => story,
        }
    }
}

fn describe(stage: &Stage, shot: &Shot) -> String {
    let program = stage.program_of(shot);
    let mut what = match stage.decode(shot) {
        Some(value) => show(&value.to_json(), &stage.names),
        None => format!("0x{}", hex::encode(&shot.payload)),
    };
    if let Some((end, _)) = what.char_indices().nth(SHOWN) {
        what.replace_range(end.., "…");
    }
    if shot.value > 0 {
        what += &format!(" with the value {}", shot.value);
    }
    let from = show(&shot.from.to_string().into(), &stage.names);
    format!("{from} sends {what} to @{}", program.name)
}

/// What may stand in the place of a move. Each is nearer to nothing, or to the file, so this ends.
fn simpler(stage: &Stage, own: &Move) -> Vec<Vec<Move>> {
    let mut all = vec![Vec::new()];
    match own {
        // The stage has each program's code from the start, and so would not miss this step.
        Move::Step(index) if matches!(stage.step(*index).action, Action::UploadCode { .. }) => {
            all.clear()
        }
        Move::Starve(shot, _) => all.push(vec![Move::one(shot.clone())]),
        Move::Send(shots) if shots.len() > 1 => {
            let without = |index| vec![Move::Send([&shots[..index], &shots[index + 1..]].concat())];
            all.extend((0..shots.len()).map(without));
            all.push(shots.iter().cloned().map(Move::one).collect());
        }
        _ => {}
    }
    for (index, shot) in own.shots().iter().enumerate() {
        let send = stage.send_of(shot);
        let as_in_file = [
            Shot { payload: send.post.payload.clone(), ..shot.clone() },
            Shot { value: send.post.value, ..shot.clone() },
            Shot { from: send.from.account.address(), ..shot.clone() },
        ];
        for plainer in as_in_file.into_iter().filter(|plainer| plainer != shot) {
            let mut changed = own.clone();
            match &mut changed {
                Move::Send(shots) => shots[index] = plainer,
                Move::Starve(shot, _) => *shot = plainer,
                _ => {}
            }
            all.push(vec![changed]);
        }
    }
    all
}
