//! Checks and runs workflow files: the format of `gear-js workflow`, with expectations and reads.
//!
//! [`Workflow::load`] reads every file, works out every address and encodes every payload, so a
//! mistake in the last step is found before the first is sent.

#![warn(missing_docs)]

mod answer;
pub mod check;
mod clock;
mod declarations;
mod events;
mod expectation;
mod fields;
mod invariants;
mod judge;
mod perform;
mod program;
mod reader;
mod record;
mod report;
mod results;
mod run;
mod scope;
mod secrets;
mod setting;
mod step;
mod steps;
mod trace;

pub use answer::{Answer, Refusal, raw};
pub use record::{Changed, Record};
pub use report::{Report, with_commas};
pub use run::{Funds, Progress, Settings};
pub use trace::{Trace, draw_trace};

use anyhow::{Context, Result};
use declarations::Declarations;
use fields::Fields;
use gearkit_chain::{ActorId, Chain};
use gearkit_codec::{Node, scalars, text};
use scope::Scope;
use secrets::without_keys;
use setting::Setting;
use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};
use step::Step;

const SECTIONS: [&str; 10] = [
    "wsAddress",
    "accounts",
    "prefunded_account",
    "fund_accounts",
    "programs",
    "codes",
    "transactions",
    "invariants",
    "check_without",
    "embedded",
];

/// A parsed workflow file that is not yet tied to a chain.
pub struct Source {
    root: Node,
    folder: PathBuf,
    scope: Scope,
    salt: Option<String>,
}

impl Source {
    /// Reads the file. `arguments` are what `$cli NAME` stands for.
    pub fn read(path: &Path, arguments: BTreeMap<String, String>) -> Result<Self> {
        let root = Node::parse(&text::read(path)?).map_err(without_keys)?;
        Fields::of(&root, &SECTIONS).map_err(without_keys)?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Self { root, folder, scope: Scope::new(arguments), salt: None })
    }

    /// Gives the programs the addresses that they have in the run which `record` is of.
    pub fn continuing(self, record: &Record) -> Self {
        Self { salt: Some(record.salt()), ..self }
    }

    /// The node that the file asks for.
    pub fn ws_address(&self) -> Result<Option<String>> {
        let fields = Fields::of(&self.root, &SECTIONS)?;
        fields.scalar("wsAddress", &self.scope, |text| Ok(text.to_owned())).map_err(without_keys)
    }

    /// The seed and the first block's time that the file asks of the embedded chain.
    pub fn embedded(&self) -> Result<(Option<u64>, Option<u64>)> {
        let read = || {
            let Some(node) = Fields::of(&self.root, &SECTIONS)?.get("embedded") else {
                return Ok((None, None));
            };
            let fields = Fields::of(node, &["seed", "time"])?;
            let number = |key| fields.scalar(key, &self.scope, scalars::integer);
            anyhow::Ok((number("seed")?, number("time")?))
        };
        read().context("embedded").map_err(without_keys)
    }
}

/// A workflow that is checked and ready to run.
pub struct Workflow {
    declared: Declarations,
    /// The transfers of `fund_accounts`.
    funding: Vec<Step>,
    steps: Vec<Step>,
    invariants: Vec<invariants::Stated>,
    root: Node,
    scope: Scope,
    folder: PathBuf,
}

impl Workflow {
    /// Checks the whole file for a run on `chain`, and sends nothing.
    pub fn load(source: Source, chain: &dyn Chain) -> Result<Self> {
        Self::check(source, chain).map_err(without_keys)
    }

    fn check(Source { root, folder, mut scope, salt }: Source, chain: &dyn Chain) -> Result<Self> {
        let fields = Fields::of(&root, &SECTIONS)?;
        let salt = |id: &str| match &salt {
            Some(prefix) => format!("{prefix}{id}").into_bytes(),
            None => chain.salt(id),
        };
        let declared = Declarations::read(&fields, &folder, &mut scope, salt)?;
        let funding = steps::funding(&declared);
        let nodes = match fields.get("transactions") {
            None if !funding.is_empty() => &[][..],
            _ => {
                fields.required("transactions")?.items("a list of steps").context("transactions")?
            }
        };
        let steps = steps::read_all(nodes, &declared, &scope, &folder)?;
        funding.iter().chain(&steps).try_for_each(|step| step.check_for(chain))?;
        let setting = Setting { declared: &declared, scope: &scope, folder: &folder };
        let invariants = invariants::read_all(fields.get("invariants"), setting)?;
        Ok(Self { declared, funding, steps, invariants, root, scope, folder })
    }

    fn setting(&self) -> Setting<'_> {
        Setting { declared: &self.declared, scope: &self.scope, folder: &self.folder }
    }

    /// How many steps there are.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// Whether a step has an `expect_gas`, which only a chain that measures gas can check.
    pub fn expects_gas(&self) -> bool {
        self.steps.iter().any(|step| step.expectation.gas.is_some())
    }

    /// The name and address of each listed account.
    pub fn accounts(&self) -> impl Iterator<Item = (&str, ActorId)> {
        self.declared.accounts.values().map(|signer| (&*signer.name, signer.account.address()))
    }

    /// The name of each listed account and program, by its hex address, as far as that is known yet.
    pub fn names(&self) -> HashMap<String, String> {
        // A result may be the address of a listed program, whose own name then counts.
        let mut programs: Vec<_> = self.declared.programs.values().collect();
        programs.sort_by_key(|program| program.saved_as.is_none());
        let programs = programs
            .into_iter()
            .filter_map(|program| Some((&*program.name, program.address.get()?)));
        let named =
            self.accounts().chain(programs).map(|(name, id)| (id.to_string(), format!("@{name}")));
        named.chain([(ActorId::zero().to_string(), "0x0".into())]).collect()
    }
}
