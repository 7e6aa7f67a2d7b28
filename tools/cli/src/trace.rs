//! `trace`: what a message on a development node has led to.

use crate::{
    library::Files,
    output::{Stop, say},
    program::{Endpoint, message_id},
};
use gearkit_chain::{ActorId, MessageId};
use gearkit_workflow::draw_trace;
use serde_json::Value as Json;
use std::collections::BTreeSet;

#[derive(clap::Args)]
pub struct Arguments {
    /// The message's id, as `watch` and `send --no-wait` print it
    #[arg(value_parser = message_id)]
    id: MessageId,
    #[command(flatten)]
    files: Files,
    /// Print the list of executions as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    endpoint: Endpoint,
}

pub fn trace(arguments: &Arguments) -> Result<(), Stop> {
    let library = arguments.files.load()?;
    let mut node = arguments.endpoint.observe()?;
    node.keep_traces()?;
    let mut trees = node.trace(arguments.id).map_err(Stop::Failed)?;
    let types = library.assign(&node, programs_in(&trees)).map_err(Stop::Failed)?;
    gearkit_trace::decode(&mut trees, &|program| types.get(&program).copied());
    if arguments.json {
        say(Json::from(trees));
    } else {
        let names = [(ActorId::zero().to_string(), "0x0".to_owned())].into();
        draw_trace(&trees, 0, &names).into_iter().for_each(say);
    }
    Ok(())
}

fn programs_in(trees: &[Json]) -> BTreeSet<ActorId> {
    let (mut open, mut programs): (Vec<_>, BTreeSet<_>) = (trees.iter().collect(), BTreeSet::new());
    while let Some(run) = open.pop() {
        programs.extend(run["program"].as_str().and_then(|id| id.parse::<ActorId>().ok()));
        open.extend(run["children"].as_array().into_iter().flatten());
    }
    programs
}
