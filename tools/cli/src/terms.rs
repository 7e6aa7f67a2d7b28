//! Who sends a message from the command line, and on what terms.

use crate::{key::Key, output::Stop};
use anyhow::{Result, ensure};
use gearkit_chain::{
    Account, ActorId, Chain, Failure, Gas, MAX_GAS, MAX_PAYLOAD, MessageId, Post, engine::Recipient,
};
use gearkit_codec::{Metadata, Type, scalars};
use gearkit_remote::Remote;
use gearkit_workflow::Answer;

#[derive(clap::Args)]
pub struct Sender {
    #[command(flatten)]
    key: Key,
    /// Send as this address, with no key. Only `gearkit node` allows it
    #[arg(
        long = "as",
        value_name = "ADDRESS",
        value_parser = scalars::address,
        conflicts_with_all = ["key", "key_env", "key_file"]
    )]
    impersonated: Option<ActorId>,
}

impl Sender {
    pub fn account(&self) -> Result<Account> {
        self.impersonated.map_or_else(|| self.key.account(), |id| Ok(Account::without_key(id)))
    }

    pub fn check(&self, node: &Remote) -> Result<()> {
        ensure!(
            self.impersonated.is_none() || node.can_impersonate(),
            "--as needs a `gearkit node`, and {} takes only what is signed",
            node.describe()
        );
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct Terms {
    /// Native value to attach, such as 1500000000000 or '1.5 VARA'
    #[arg(long, default_value = "0", value_parser = scalars::integer::<u128>)]
    value: u128,
    /// Exact gas [default: the node's estimate and 10%, or more where that cannot know]
    #[arg(long, value_name = "GAS", value_parser = clap::value_parser!(u64).range(..=MAX_GAS))]
    gas_limit: Option<u64>,
    /// The voucher that pays the gas and the fee. Of an upload, it pays for storing the code
    #[arg(long, value_name = "ID", value_parser = scalars::address)]
    pub voucher: Option<ActorId>,
    #[command(flatten)]
    pub sender: Sender,
}

impl Terms {
    pub fn post(&self, to: Recipient, payload: Vec<u8>, ty: Option<Type>) -> Result<Post> {
        ensure!(payload.len() <= MAX_PAYLOAD, "the payload is over the limit of 8 MiB");
        let stated = ty.and_then(|ty| ty.stated_gas(&payload));
        let gas = self.gas_limit.map_or(Gas::enough(stated, 0.0), Gas::Limit);
        Ok(Post { to, payload, value: self.value, gas, waits: true })
    }

    /// Readies `node` for messages to `program`, or with none, for an upload of code.
    pub fn apply(&self, node: &mut Remote, from: &Account, program: Option<ActorId>) -> Result<()> {
        self.sender.check(node)?;
        let paid = self.voucher.map_or(Ok(()), |id| node.pay_with(id, from.address(), program));
        paid.map_err(|error| error.context("--voucher"))
    }
}

/// A message's id if it was sent, and its reply or why there is none.
pub type Delivered = (Option<MessageId>, Result<Answer, String>);

pub fn deliver(
    node: &mut Remote,
    (from, post): (&Account, &Post),
    reply: Option<Type>,
    metadata: Option<&Metadata>,
) -> Result<Delivered, Stop> {
    let outcome = node.post(&[(from, post)]).map_err(Stop::Failed)?.remove(0);
    let answer = match outcome.reply {
        Ok(bytes) => {
            Answer::decoded(reply, bytes).map_err(|cause| format!("it was sent, and {cause}"))
        }
        Err(failure) => match (Answer::thrown(failure.to_string(), metadata), outcome.message) {
            (declared @ Answer { result: Some(_), .. }, _) => Ok(declared),
            (_, Some(id)) => Err(format!("the message {id} was sent: {failure}")),
            _ if matches!(failure, Failure::NotSent(_)) => Err(failure.to_string()),
            _ => Err(format!("not sent, because it fails in the gas estimate: {failure}")),
        },
    };
    Ok((outcome.message, answer))
}
