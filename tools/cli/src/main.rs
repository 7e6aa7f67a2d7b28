//! The `gearkit` command.

mod bridge;
mod build;
mod check;
mod feeder;
mod guess;
mod key;
mod library;
mod mailbox;
mod new;
mod node;
mod observe;
mod output;
mod payloads;
mod program;
mod run;
mod send;
mod services;
mod terms;
mod trace;
mod workflow_file;

use clap::{
    CommandFactory, Parser,
    error::{ContextKind, ErrorKind},
};
use gearkit_chain::engine::on_dedicated_thread;
use output::{Stop, note, say};
use std::{env, ffi::OsString, process::ExitCode};

/// Builds, runs and queries Gear programs.
#[derive(Parser)]
#[command(
    name = "gearkit",
    version,
    after_help = "Example:\n  gearkit run examples/fungible-token.yaml"
)]
enum Cli {
    /// Compile, optimise and validate the workspace's programs into dist/
    #[command(after_help = "Example:\n  gearkit build fungible-token")]
    Build(build::Arguments),
    /// Run a workflow file
    #[command(
        alias = "workflow",
        after_help = "Example:\n  gearkit run examples/fungible-token.yaml --json"
    )]
    Run(run::Arguments),
    /// Search the ways in which a workflow's messages can land, for one that breaks an invariant
    #[command(after_help = "Example:\n  gearkit check examples/fungible-token.yaml --time 10")]
    Check(check::Arguments),
    /// Serve a development chain to Gear's clients
    #[command(after_help = "Example:\n  gearkit node --block-time 3")]
    Node(node::Arguments),
    /// Upload a program to a node, and print its address
    #[command(
        after_help = "Example:\n  gearkit upload dist/fungible_token.opt.wasm '{name: Gold, symbol: GLD, decimals: 12}' --key //Alice"
    )]
    Upload(send::Upload),
    /// Send a message to a program on a node, and print the reply
    #[command(
        after_help = "Example:\n  gearkit send $TOKEN \"{BalanceOf: $ALICE}\" --meta dist/fungible_token.meta.txt --key //Alice"
    )]
    Send(send::Send),
    /// Read a program's state from a node, by query or metawasm function
    #[command(
        after_help = "Example:\n  gearkit state $TOKEN --meta dist/fungible_token.meta.txt --function balance_of --args $ALICE"
    )]
    State(observe::State),
    /// Print a program's replies and events as they come
    #[command(after_help = "Example:\n  gearkit watch $TOKEN --meta dist/fungible_token.meta.txt")]
    Watch(observe::Watch),
    /// List, answer and claim the messages that programs have left for an account
    #[command(after_help = "Example:\n  gearkit mailbox --key //Bob")]
    Mailbox(mailbox::Arguments),
    /// Print the tree of executions that a message on a development node has led to
    #[command(
        after_help = "Example:\n  gearkit trace $MESSAGE --meta dist/fungible_token.meta.txt"
    )]
    Trace(trace::Arguments),
    /// Turn a JSON or YAML payload into SCALE hex
    #[command(
        after_help = "Example:\n  gearkit encode dist/fungible_token.meta.txt '{ClearTransactions: {after: 7}}'"
    )]
    Encode(payloads::Encode),
    /// Turn SCALE hex into JSON
    #[command(after_help = "Example:\n  gearkit decode dist/fungible_token.meta.txt 0x0102")]
    Decode(payloads::Decode),
    /// Print the types of a meta.txt, or the functions of a .meta.wasm
    #[command(after_help = "Example:\n  gearkit describe dist/fungible_token.meta.txt")]
    Describe(payloads::Describe),
    /// Serve vouchers over HTTP, so that players need no funds for gas
    #[command(
        after_help = "Example:\n  gearkit vouchers --program $GAME --amount '100 VARA' --key //Ferdie"
    )]
    Vouchers(services::Vouchers),
    /// Introduce a stream's broadcaster to its subscribers, over WebSocket
    #[command(after_help = "Example:\n  gearkit signaling $STREAMING --port 9946")]
    Signaling(services::Signaling),
    /// Bring drand beacons from an HTTP relay to a randomness oracle
    #[command(
        after_help = "Example:\n  gearkit feeder $ORACLE --relay $DRAND_RELAY --for $GAME --key //Ferdie"
    )]
    Feeder(feeder::Arguments),
    /// Deploy and play the guessing game
    #[command(subcommand, after_help = "Example:\n  gearkit guess play $GAME 7 --key //Bob")]
    Guess(guess::Command),
    /// Relay between Ethereum and Gear
    #[command(
        subcommand,
        after_help = "Example:\n  gearkit bridge to-vara $TX --proxy $PROXY --client $BRIDGE"
    )]
    Bridge(bridge::Command),
    /// Start a contract of your own, in a new folder
    #[command(after_help = "Example:\n  gearkit new my-token")]
    New(new::Arguments),
    /// Print a shell's script for completing gearkit's commands
    #[command(
        after_help = "Example:\n  gearkit completions bash > ~/.local/share/bash-completion/completions/gearkit"
    )]
    Completions { shell: clap_complete::Shell },
}

/// A mnemonic without its quotes looks like stray arguments, which clap would repeat.
fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let may_hold_secret = |word: OsString| {
            ["--key", "-a", "--arg", "--arguments"]
                .contains(&word.to_string_lossy().split('=').next().unwrap_or_default())
        };
        let is_flag = error
            .get(ContextKind::InvalidArg)
            .is_some_and(|word| word.to_string().starts_with('-'));
        if error.kind() == ErrorKind::UnknownArgument
            && !is_flag
            && env::args_os().any(may_hold_secret)
        {
            clap::Error::raw(error.kind(), "too many arguments; put a mnemonic in quotes\n").exit();
        }
        error.exit()
    })
}

fn complete(shell: clap_complete::Shell) -> Result<(), Stop> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gearkit", &mut script);
    say(String::from_utf8(script)?.trim_end());
    Ok(())
}

fn main() -> ExitCode {
    let result = match parse() {
        Cli::Build(arguments) => build::build(arguments),
        Cli::Run(arguments) => on_dedicated_thread(|| run::run(&arguments)),
        Cli::Check(arguments) => on_dedicated_thread(|| check::check(&arguments)),
        Cli::Node(arguments) => node::serve(&arguments),
        Cli::Upload(arguments) => send::upload(&arguments),
        Cli::Send(arguments) => send::send(&arguments),
        Cli::State(arguments) => observe::state(&arguments),
        Cli::Watch(arguments) => observe::watch(&arguments),
        Cli::Mailbox(arguments) => mailbox::run(&arguments),
        Cli::Trace(arguments) => trace::trace(&arguments),
        Cli::Encode(arguments) => payloads::encode(&arguments),
        Cli::Decode(arguments) => payloads::decode(&arguments),
        Cli::Describe(arguments) => payloads::describe(&arguments),
        Cli::Vouchers(arguments) => services::vouchers(arguments),
        Cli::Signaling(arguments) => services::signaling(&arguments),
        Cli::Feeder(arguments) => feeder::feed(arguments),
        Cli::Guess(command) => guess::run(&command),
        Cli::Bridge(command) => bridge::run(&command),
        Cli::New(arguments) => new::create(&arguments),
        Cli::Completions { shell } => complete(shell),
    };
    let (error, status) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Stop::Failed(error)) => (error, 1),
        Err(Stop::Unusable(error)) => (error, 2),
    };
    note(format!("error: {error:#}"));
    ExitCode::from(status)
}
