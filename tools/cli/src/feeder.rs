use crate::{
    key::Key,
    node::seconds,
    output::{Stop, say},
    program::Endpoint,
};
use anyhow::Result;
use gearkit_chain::ActorId;
use gearkit_codec::scalars;
use gearkit_feeder::{Feeder, Options, quicknet};
use randomness_oracle_io::DrandChain;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// The randomness oracle's address
    #[arg(value_parser = scalars::address)]
    oracle: ActorId,
    /// A drand HTTP relay's URL, with the chain's hash
    #[arg(long, value_name = "URL", env = "DRAND_RELAY", hide_env_values = true)]
    relay: String,
    /// Serve only the rounds that this account or program waits for; repeat it for more
    #[arg(long = "for", value_name = "ADDRESS", value_parser = scalars::address)]
    clients: Vec<ActorId>,
    /// Also submit the latest round this often
    #[arg(long, value_name = "BLOCKS", value_parser = clap::value_parser!(u32).range(1..))]
    every: Option<u32>,
    /// The most rounds to pay for in an hour
    #[arg(long, default_value_t = 60, value_name = "ROUNDS")]
    max_per_hour: u32,
    /// How often to look for work
    #[arg(long, default_value = "1", value_name = "SECONDS", value_parser = seconds)]
    poll: Duration,
    /// How long the relay gets to answer
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    timeout: Duration,
    /// Submit what is due now, and stop
    #[arg(long)]
    once: bool,
    #[command(flatten)]
    drand: Drand,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

#[derive(clap::Args)]
pub struct Drand {
    /// The public key of a drand chain other than quicknet, for an oracle that has none yet
    #[arg(long, value_name = "HEX", requires_all = ["drand_genesis", "drand_period"])]
    drand_key: Option<String>,
    /// When its first round was published, in seconds since 1970
    #[arg(long, value_name = "SECONDS", requires = "drand_key")]
    drand_genesis: Option<u64>,
    /// The time between its rounds
    #[arg(long, value_name = "SECONDS", requires = "drand_key", value_parser = clap::value_parser!(u32).range(1..))]
    drand_period: Option<u32>,
}

impl Drand {
    pub fn chain(&self) -> Result<DrandChain> {
        let (Some(key), Some(genesis_time), Some(period)) =
            (&self.drand_key, self.drand_genesis, self.drand_period)
        else {
            return Ok(quicknet());
        };
        let public_key = hex::decode(key.trim_start_matches("0x")).unwrap_or_default();
        anyhow::ensure!(
            gearkit_drand::Verifier::new(&public_key).is_some(),
            "--drand-key is not a point of G2, as 96 bytes of hex"
        );
        Ok(DrandChain { public_key, genesis_time, period })
    }
}

pub fn feed(arguments: Arguments) -> Result<(), Stop> {
    let Arguments { oracle, relay, clients, every, max_per_hour, poll, timeout, .. } = arguments;
    let options = Options {
        oracle,
        relay,
        clients,
        every,
        max_per_hour,
        poll,
        timeout,
        fallback: arguments.drand.chain()?,
    };
    let account = arguments.key.account()?;
    let mut link = arguments.endpoint.link()?;
    let mut feeder = Feeder::new(&mut link, account, options)?;
    if arguments.once {
        return feeder.pass(&mut link).map_err(Stop::Failed);
    }
    say(format!("Feeding {oracle}"));
    feeder.run(&mut link)
}
