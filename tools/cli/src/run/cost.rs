//! What a dry run would cost each account.

use crate::output::say;
use anyhow::{Result, bail};
use gearkit_chain::{ActorId, Chain, VARA};
use gearkit_codec::printable;
use gearkit_workflow::Workflow;
use serde_json::json;

pub struct Bill(Vec<Line>);

struct Line {
    name: String,
    address: ActorId,
    held: u128,
    extrinsics: u32,
    /// A fork charges none, so they are the node's quotes.
    fees: u128,
}

fn in_vara(amount: i128) -> String {
    let (sign, amount) = (if amount < 0 { "-" } else { "" }, amount.unsigned_abs());
    let digits = format!("{sign}{}.{:012}", amount / VARA, amount % VARA);
    format!("{} VARA", digits.trim_end_matches('0').trim_end_matches('.'))
}

impl Bill {
    pub fn open(workflow: &Workflow, fork: &dyn Chain) -> Result<Self> {
        let line = |(name, address): (&str, ActorId)| {
            Ok(Line {
                name: name.into(),
                address,
                held: fork.balance(address)?,
                extrinsics: 0,
                fees: 0,
            })
        };
        workflow.accounts().map(line).collect::<Result<_>>().map(Self)
    }

    pub fn charge(&mut self, payer: ActorId, fee: u128) {
        if let Some(line) = self.0.iter_mut().find(|line| line.address == payer) {
            (line.extrinsics, line.fees) = (line.extrinsics + 1, line.fees.saturating_add(fee));
        }
    }

    /// Fails if an account that got through on the fork could not have paid its fees too.
    pub fn print(&self, fork: &dyn Chain, as_json: bool) -> Result<()> {
        let (mut objects, mut total, mut short) = (Vec::new(), 0_i128, Vec::new());
        for Line { name, address, held, extrinsics, fees } in
            self.0.iter().filter(|line| line.extrinsics > 0)
        {
            let left = fork.balance(*address)?;
            let spent = (*held as i128).saturating_sub(left as i128);
            let cost = spent.saturating_add(*fees as i128);
            total = total.saturating_add(cost);
            short.extend((left < fees.saturating_add(VARA)).then_some(name.as_str()));
            objects.push(json!({
                "account": name,
                "address": address.to_string(),
                "extrinsics": extrinsics,
                "fees": fees.to_string(),
                "gas_and_value": spent.to_string(),
                "cost": cost.to_string(),
            }));
            if !as_json && cost < 0 {
                let [gain, fees] = [-cost, *fees as i128].map(in_vara);
                say(printable(&format!("{name} would gain {gain}, after {fees} in fees")));
            } else if !as_json {
                let [cost, spent, fees] = [cost, spent, *fees as i128].map(in_vara);
                say(printable(&format!(
                    "{name} would pay {cost}: {spent} in gas, value and deposits, and {fees} in fees"
                )));
            }
        }
        match as_json {
            true => say(json!({"type": "dry_run", "cost": total.to_string(), "accounts": objects})),
            false => say(format!("It would cost {} in all. Nothing was sent.", in_vara(total))),
        }
        if !short.is_empty() {
            bail!("{} could not pay the fees and keep 1 VARA", short.join(" and "));
        }
        Ok(())
    }
}
