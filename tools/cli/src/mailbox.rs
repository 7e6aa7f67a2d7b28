//! `mailbox`: the messages that programs have left for an account.

use crate::{
    key::Key,
    library::Files,
    output::{Stop, say},
    program::{Endpoint, Types, message_id, print, show_event},
    terms::{Sender, Terms, deliver},
};
use anyhow::{Context, Result};
use gearkit_chain::{ActorId, Chain, Mail, MessageId, engine::Recipient};
use gearkit_codec::scalars;
use gearkit_remote::Remote;
use serde_json::json;
use std::{collections::BTreeSet, path::PathBuf};

#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    list: List,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print the messages, oldest first. This is the default
    #[command(after_help = "Example:\n  gearkit mailbox list $BOB")]
    List(List),
    /// Answer a message, and take its value
    #[command(
        alias = "answer",
        after_help = "Example:\n  gearkit mailbox reply $MESSAGE 0x01 --key //Bob"
    )]
    Reply(Reply),
    /// Take a message's value. Its program gets an empty reply
    #[command(after_help = "Example:\n  gearkit mailbox claim $MESSAGE --key //Bob")]
    Claim(Claim),
}

#[derive(clap::Args)]
struct List {
    /// Whose mailbox [default: the key's]
    #[arg(value_parser = scalars::address)]
    address: Option<ActorId>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

#[derive(clap::Args)]
struct Reply {
    /// The message's id
    #[arg(value_parser = message_id)]
    id: MessageId,
    /// The answer, as JSON or YAML; @FILE reads a file, and - standard input
    #[arg(allow_negative_numbers = true)]
    payload: Option<String>,
    /// Its program's meta.txt. Without one, the answer is 0x hex or plain text
    #[arg(short, long, value_name = "FILE")]
    meta: Option<PathBuf>,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    terms: Terms,
}

#[derive(clap::Args)]
struct Claim {
    /// The message's id
    #[arg(value_parser = message_id)]
    id: MessageId,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    sender: Sender,
}

pub fn run(arguments: &Arguments) -> Result<(), Stop> {
    match &arguments.command {
        None => list(&arguments.list),
        Some(Command::List(arguments)) => list(arguments),
        Some(Command::Reply(arguments)) => reply(arguments),
        Some(Command::Claim(arguments)) => claim(arguments),
    }
}

fn list(arguments: &List) -> Result<(), Stop> {
    let library = arguments.files.load()?;
    let user = match arguments.address {
        Some(address) => address,
        None => arguments.key.account()?.address(),
    };
    let node = arguments.endpoint.observe()?;
    let mailbox = node.mailbox(user)?;
    let programs: BTreeSet<_> = mailbox.iter().map(|mail| mail.program).collect();
    let (types, now) = (library.assign(&node, programs)?, node.gear_height()?);
    for mail in mailbox {
        say(json!({
            "id": mail.id.to_string(),
            "program": mail.program.to_string(),
            "payload": show_event(types.get(&mail.program).copied(), &mail.payload),
            "value": mail.value.to_string(),
            "blocks_left": mail.until.saturating_sub(now),
        }));
    }
    Ok(())
}

fn find(node: &Remote, user: ActorId, id: MessageId) -> Result<Mail> {
    let found = node.mailbox(user)?.into_iter().find(|mail| mail.id == id);
    found.with_context(|| format!("the mailbox of {user} has no message {id}"))
}

fn reply(arguments: &Reply) -> Result<(), Stop> {
    let (types, terms) = (Types::load(arguments.meta.as_deref())?, &arguments.terms);
    let payload = types.encode_answer(arguments.payload.as_deref())?;
    let post = terms.post(Recipient::ReplyTo(arguments.id), payload, None)?;
    let from = terms.sender.account()?;
    let mut node = arguments.endpoint.connect()?;
    let mail = find(&node, from.address(), arguments.id)?;
    types.check(node.metahash(mail.program)?)?;
    terms.apply(&mut node, &from, Some(mail.program))?;
    let (id, answer) = deliver(&mut node, (&from, &post), None, None)?;
    print(
        answer,
        |_| json!({"message": id.map(|id| id.to_string()), "value": mail.value.to_string()}),
    )
}

fn claim(arguments: &Claim) -> Result<(), Stop> {
    let from = arguments.sender.account()?;
    let mut node = arguments.endpoint.connect()?;
    arguments.sender.check(&node)?;
    let mail = find(&node, from.address(), arguments.id)?;
    node.claim(&from, mail.id).map_err(Stop::Failed)?;
    say(json!({"value": mail.value.to_string()}));
    Ok(())
}
