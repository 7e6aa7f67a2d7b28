//! What the `streaming` program says about a role.

use crate::{protocol::Refusal, rooms::Role};
use anyhow::{Context, Result, bail};
use gearkit_chain::ActorId;
use gearkit_service::{Link, Worker};
use streaming_io::{Action, Event, StateQuery, StateReply};

/// More digits than any stream's id has.
const MAX_ID: usize = 32;

pub struct Registry {
    link: Worker<Link>,
    program: ActorId,
}

fn ask(link: &mut Link, program: ActorId, query: StateQuery) -> Result<StateReply> {
    match link.with(|node| node.ask(program, &Action::Query(query)))? {
        Event::Answer(answer) => Ok(answer),
        _ => bail!("its answer is of another type"),
    }
}

fn verdict(link: &mut Link, program: ActorId, role: &Role) -> Result<Result<(), Refusal>> {
    let StateReply::Stream(Some(stream)) =
        ask(link, program, StateQuery::Stream(role.stream.clone()))?
    else {
        return Ok(Err(Refusal::NoSuchStream));
    };
    if role.account == stream.broadcaster {
        return Ok(Ok(()));
    }
    if role.broadcasts {
        return Ok(Err(Refusal::NotBroadcaster));
    }
    let query =
        StateQuery::IsSubscribed { subscriber: role.account, account_id: stream.broadcaster };
    let is_subscribed = ask(link, program, query)? == StateReply::IsSubscribed(true);
    Ok(is_subscribed.then_some(()).ok_or(Refusal::NotSubscribed))
}

impl Registry {
    pub fn new(mut link: Link, program: ActorId) -> Result<Self> {
        ask(&mut link, program, StateQuery::Stream(String::new()))
            .with_context(|| format!("{program} is not a streaming program"))?;
        Ok(Self { link: Worker::start(link), program })
    }

    pub async fn check(&self, role: &Role) -> Result<(), Refusal> {
        if role.stream.len() > MAX_ID {
            return Err(Refusal::NoSuchStream);
        }
        let (program, role) = (self.program, role.clone());
        let asked = self
            .link
            .run(move |link| verdict(link, program, &role))
            .await
            .ok_or(Refusal::ChainUnavailable)?;
        asked.unwrap_or_else(|error| {
            eprintln!("warning: {error:#}");
            Err(Refusal::ChainUnavailable)
        })
    }
}
