//! `vouchers` and `signaling`: servers that run beside a node.

use crate::{
    key::Key,
    node::seconds,
    output::{Stop, say},
    program::Endpoint,
};
use gearkit_chain::ActorId;
use gearkit_codec::scalars;
use gearkit_vouchers::Policy;
use std::{net::IpAddr, path::PathBuf, time::Duration};

#[derive(clap::Args)]
pub struct Vouchers {
    /// A program to pay for; repeat it for more
    #[arg(long = "program", value_name = "ADDRESS", required = true, value_parser = scalars::address)]
    programs: Vec<ActorId>,
    /// What a voucher holds. It must cover a message's whole gas limit, at 0.1 VARA a billion
    #[arg(long, default_value = "100 VARA", value_name = "VALUE", value_parser = scalars::integer::<u128>)]
    amount: u128,
    /// How long a voucher is good
    #[arg(long, default_value_t = 28_800, value_name = "BLOCKS")]
    duration: u32,
    /// The most that one account gets, less what is taken back
    #[arg(long, default_value = "300 VARA", value_name = "VALUE", value_parser = scalars::integer::<u128>)]
    max_per_account: u128,
    /// The most that all accounts get, less what is taken back
    #[arg(long, default_value = "10000 VARA", value_name = "VALUE", value_parser = scalars::integer::<u128>)]
    max_total: u128,
    /// How often to take back what is left on expired vouchers
    #[arg(long, default_value = "60", value_name = "SECONDS", value_parser = seconds)]
    revoke_every: Duration,
    /// The file that remembers what has been spent
    #[arg(long, default_value = "vouchers.json", value_name = "FILE")]
    state: PathBuf,
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 9945)]
    port: u16,
    /// The address to listen on. Anyone who can reach it can use up the budget
    #[arg(long, default_value = "127.0.0.1", value_name = "IP")]
    host: IpAddr,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

#[derive(clap::Args)]
pub struct Signaling {
    /// The streaming program's address
    #[arg(value_parser = scalars::address)]
    program: ActorId,
    /// How often to check broadcasters and viewers on chain again
    #[arg(long, default_value = "10", value_name = "SECONDS", value_parser = seconds)]
    recheck_every: Duration,
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 9946)]
    port: u16,
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1", value_name = "IP")]
    host: IpAddr,
    #[command(flatten)]
    endpoint: Endpoint,
}

pub fn vouchers(arguments: Vouchers) -> Result<(), Stop> {
    let Vouchers { programs, amount, duration, max_per_account, max_total, revoke_every, .. } =
        arguments;
    let policy = Policy { programs, amount, duration, max_per_account, max_total, revoke_every };
    let (address, owner) = ((arguments.host, arguments.port).into(), arguments.key.account()?);
    let listening = |address| say(format!("Listening on http://{address}"));
    Ok(gearkit_vouchers::serve(
        address,
        arguments.endpoint.link()?,
        owner,
        policy,
        &arguments.state,
        listening,
    )?)
}

pub fn signaling(arguments: &Signaling) -> Result<(), Stop> {
    let Signaling { program, recheck_every, port, host, .. } = *arguments;
    let listening = |address| say(format!("Listening on ws://{address}"));
    Ok(gearkit_signaling::serve(
        (host, port).into(),
        arguments.endpoint.link()?,
        program,
        recheck_every,
        listening,
    )?)
}
