//! Checks and runs workflow files: the format of `gear-js workflow`, with expectations and reads.
//!
//! [`Workflow::load`] reads every file, works out every address and encodes every payload, so a
//! mistake in the last step is found before the first is sent.

#![warn(missing_docs)]

mod declarations;
mod expectation;
mod fields;
mod report;
mod results;
mod run;
mod scope;
mod secrets;
mod step;
mod steps;
mod trace;

pub use expectation::{Answer, Refusal, raw};
pub use report::{Report, with_commas};
pub use trace::Trace;

use anyhow::{Context, Result};
use declarations::Declarations;
use fields::Fields;
use gearkit_chain::Chain;
use gearkit_codec::{Node, text};
use scope::Scope;
use secrets::without_keys;
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};
use step::Step;

const SECTIONS: [&str; 7] = [
    "wsAddress",
    "accounts",
    "prefunded_account",
    "fund_accounts",
    "programs",
    "codes",
    "transactions",
];

/// A parsed workflow file that is not yet tied to a chain.
pub struct Source {
    root: Node,
    folder: PathBuf,
    scope: Scope,
}

impl Source {
    /// Reads the file. `arguments` are what `$cli NAME` stands for.
    pub fn read(path: &Path, arguments: BTreeMap<String, String>) -> Result<Self> {
        let root = Node::parse(&text::read(path)?).map_err(without_keys)?;
        Fields::of(&root, &SECTIONS).map_err(without_keys)?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Self { root, folder, scope: Scope::new(arguments) })
    }

    /// The node that the file asks for.
    pub fn ws_address(&self) -> Result<Option<String>> {
        let fields = Fields::of(&self.root, &SECTIONS)?;
        fields.scalar("wsAddress", &self.scope, |text| Ok(text.to_owned())).map_err(without_keys)
    }
}

/// A workflow that is checked and ready to run.
pub struct Workflow {
    declared: Declarations,
    steps: Vec<Step>,
    scope: Scope,
    folder: PathBuf,
}

impl Workflow {
    /// Checks the whole file for a run on `chain`, and sends nothing.
    pub fn load(source: Source, chain: &dyn Chain) -> Result<Self> {
        Self::check(source, chain).map_err(without_keys)
    }

    fn check(Source { root, folder, mut scope }: Source, chain: &dyn Chain) -> Result<Self> {
        let fields = Fields::of(&root, &SECTIONS)?;
        let declared = Declarations::read(&fields, &folder, &mut scope, chain)?;
        let nodes =
            fields.required("transactions")?.items("a list of steps").context("transactions")?;
        let steps = steps::read_all(nodes, &declared, &scope, &folder)?;
        steps::check_rewinding(&steps, chain)?;
        Ok(Self { declared, steps, scope, folder })
    }

    /// How many steps there are.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }
}
