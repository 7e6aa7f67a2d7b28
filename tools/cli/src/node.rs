use crate::{Stop, say};
use gearkit_chain::{Account, new_seed};
use gearkit_node::{ACCOUNTS, Options, Rules};
use std::{net::IpAddr, time::Duration};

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
    let seed = arguments.seed.unwrap_or_else(new_seed);
    let rules = Rules { seed };
    let mut accounts = String::new();
    for secret in ACCOUNTS {
        accounts += &format!("\n  {secret:<10} {}", Account::from_secret(secret)?.address());
    }
    let blocks = match arguments.block_time {
        Some(period) => format!("every {period:?}"),
        None => "for each extrinsic".into(),
    };
    Ok(gearkit_node::serve_with(&options, rules, |address| {
        say(format!("Listening on ws://{address}"));
        say(format!(
            "An in-memory development chain, with a block {blocks} and --seed {seed}. Nothing is kept when it stops."
        ));
        say(format!("These accounts have 1,000,000 VARA each:{accounts}"));
    })?)
}
