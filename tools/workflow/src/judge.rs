//! Decoding what came of a step, and holding it against the file.

use crate::{
    Report,
    answer::Answer,
    declarations::Declarations,
    events,
    step::{Action, Done, Mail, Step, Way},
};
use serde_json::{Value as Json, json};

/// What a step did to the chain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It only read, was not sent, or got its program's typed refusal.
    None,
    /// Its message panicked or was stopped. If it had waited, what it did until then stands.
    Unknown,
    Taken,
}

/// What the step gave, or why its reply cannot be read.
pub fn answer(step: &Step, done: &Done) -> Result<Answer, String> {
    let (program, ty) = match &step.action {
        Action::Send(send) => {
            let ty = send.input.and_then(|slot| send.program.reply_to(slot, &send.post.payload));
            (Some(&send.program), ty)
        }
        Action::Read(read) => {
            let is_own = !matches!(read.way, Way::Function { .. });
            (is_own.then_some(&read.program), read.result_type())
        }
        _ => (None, None),
    };
    match (&done.reply, &step.action) {
        (Err(text), _) => {
            Ok(Answer::thrown(text.clone(), program.and_then(|program| program.metadata.as_ref())))
        }
        (_, Action::Balance(_) | Action::Mail(Mail { answer: None, .. })) => {
            Ok(Answer::of(done.number().into()))
        }
        (_, Action::Snapshot(_)) => Ok(Answer::default()),
        (Ok(bytes), _) => Answer::decoded(ty, bytes.clone()),
    }
}

/// The step's result, as `--json` shows it and `save` keeps it.
pub fn result(step: &Step, answer: &Result<Answer, String>) -> Json {
    match (&step.action, answer) {
        (_, Ok(Answer { result: Some(value), .. })) => value.to_json(),
        (Action::Send(send), Ok(Answer { refusal: None, .. })) if send.post.creates() => {
            json!(send.post.program().map(|address| address.to_string()))
        }
        (Action::Send(send), Ok(Answer { refusal: None, .. })) if send.input.is_none() => {
            json!("0x")
        }
        _ => Json::Null,
    }
}

pub fn effect(step: &Step, done: &Done, answer: &Result<Answer, String>) -> Effect {
    let is_refused = matches!(answer, Ok(Answer { result: Some(_), refusal: Some(_) }));
    let creates = step.post().is_some_and(|post| post.creates());
    match (&step.action, &done.reply) {
        (Action::Read(_) | Action::Balance(_), _) => Effect::None,
        (_, Err(_)) if done.message.is_none() => Effect::None,
        _ if is_refused && !creates => Effect::None,
        (_, Err(cause)) if !cause.starts_with("NoReply") => Effect::Unknown,
        _ => Effect::Taken,
    }
}

pub fn report(
    step: &Step,
    done: &Done,
    answer: &Result<Answer, String>,
    declared: &Declarations,
) -> Report {
    let wanted = &step.expectation;
    let objection = answer
        .as_ref()
        .map_or_else(|error| Some(error.clone()), |answer| wanted.objection(answer))
        .or_else(|| wanted.events.as_ref()?.objection(&done.events, declared))
        .or_else(|| wanted.gas_objection(done.gas?));
    let refusal = answer.as_ref().ok().and_then(|answer| answer.refusal.as_ref());
    Report {
        step: step.number,
        kind: step.kind,
        summary: step.summary.clone(),
        result: result(step, answer),
        stops_run: objection.is_some(),
        error: objection.or(refusal.map(|refusal| refusal.text.clone())),
        gas: done.gas,
        events: done.events.iter().map(|event| events::describe(event, declared)).collect(),
    }
}
