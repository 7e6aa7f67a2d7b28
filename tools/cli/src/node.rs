use crate::{Stop, say};
use gearkit_chain::Account;
use gearkit_node::{ACCOUNTS, Options, Rules, Started};
use std::{net::IpAddr, path::PathBuf, time::Duration};

#[derive(clap::Args)]
pub struct Arguments {
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 9944)]
    port: u16,
    /// The address to listen on. Anyone who can reach it can spend the development accounts
    #[arg(long, default_value = "127.0.0.1", value_name = "IP")]
    host: IpAddr,
    /// Make a block this often, and not one for each extrinsic
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    block_time: Option<Duration>,
    /// Repeat the randomness of the node that printed this number [default: a new one]
    #[arg(long, value_name = "NUMBER")]
    seed: Option<u64>,
    /// Charge Vara's fees for extrinsics, and hold them to its limits on length and weight
    #[arg(long)]
    fees: bool,
    /// Keep the chain in this folder, and go on with the one that is there
    #[arg(long, value_name = "FOLDER")]
    state: Option<PathBuf>,
    /// Start from the state of the node at this ws:// or wss:// address, which is only read
    #[arg(long, value_name = "URL")]
    fork: Option<String>,
    /// That node's block [default: its last final one]
    #[arg(long, value_name = "NUMBER", requires = "fork")]
    fork_block: Option<u32>,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.01..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected seconds, from 0.01 to 86400")
}

pub fn serve(arguments: &Arguments) -> Result<(), Stop> {
    let options = Options {
        address: (arguments.host, arguments.port).into(),
        block_time: arguments.block_time,
    };
    let rules = Rules {
        seed: arguments.seed,
        fees: arguments.fees,
        state: arguments.state.clone(),
        fork: arguments.fork.clone(),
        fork_block: arguments.fork_block,
    };
    let mut accounts = String::new();
    for secret in ACCOUNTS {
        accounts += &format!("\n  {secret:<10} {}", Account::from_secret(secret)?.address());
    }
    let mut has_started = false;
    let served = gearkit_node::serve_with(&options, &rules, |started| {
        has_started = true;
        say(format!("Listening on ws://{}", started.address));
        say(describe(arguments, &started));
        let funds = if started.fork.is_some() || started.resumed_at.is_some() {
            "The development accounts are"
        } else {
            "These accounts have 1,000,000 VARA each"
        };
        say(format!("{funds}:{accounts}"));
    });
    served.map_err(if has_started { Stop::Failed } else { Stop::Unusable })
}

fn describe(arguments: &Arguments, started: &Started) -> String {
    let chain = match (&started.fork, &arguments.state) {
        (Some(source), _) => format!("A fork of {source}"),
        (None, Some(_)) => "A development chain".into(),
        (None, None) => "An in-memory development chain".into(),
    };
    let blocks = match arguments.block_time {
        Some(period) => format!("every {period:?}"),
        None => "for each extrinsic".into(),
    };
    let kept = match (&arguments.state, started.resumed_at) {
        (Some(folder), Some(block)) => {
            format!("It goes on from block {block} in {}", folder.display())
        }
        (Some(folder), None) => format!("It is kept in {}", folder.display()),
        (None, _) => "Nothing is kept when it stops".into(),
    };
    format!("{chain}, with a block {blocks} and --seed {}. {kept}.", started.seed)
}
