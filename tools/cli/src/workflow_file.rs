//! The workflow that a command is given, with its `-a` values.

use anyhow::{Context, Result, ensure};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

#[derive(clap::Args)]
pub struct WorkflowFile {
    /// The workflow, in YAML or JSON
    file: Option<PathBuf>,
    /// What `$cli NAME` stands for; takes several, and may be repeated
    #[arg(
        short = 'a',
        long = "arg",
        visible_alias = "arguments",
        value_name = "NAME=VALUE",
        num_args = 1..
    )]
    values: Vec<String>,
}

impl WorkflowFile {
    /// The workflow, and what `-a` says. Values may be secrets, so no error repeats one.
    pub fn file_and_values(&self) -> Result<(PathBuf, BTreeMap<String, String>)> {
        let mut words: Vec<_> = self.values.iter().collect();
        // `-a` takes all the words up to the next flag, so the file may be among them.
        let file = self.file.clone().or_else(|| {
            let unnamed = words.iter().rposition(|word| !word.contains('='));
            let index =
                unnamed.or_else(|| words.iter().rposition(|word| Path::new(word).is_file()))?;
            Some(words.remove(index).into())
        });
        let mut values = BTreeMap::new();
        for word in words {
            let (name, value) =
                word.split_once('=').context("-a takes NAME=VALUE; put a mnemonic in quotes")?;
            ensure!(
                values.insert(name.to_owned(), value.to_owned()).is_none(),
                "-a {name} is given twice"
            );
        }
        Ok((file.context("name the workflow, as in gearkit run FILE")?, values))
    }
}
