use anyhow::{Context, Result, ensure};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

#[derive(clap::Args)]
#[command(override_usage = "gearkit run [OPTIONS] <FILE>")]
pub struct Arguments {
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
    /// The node to run on, in place of the file's wsAddress, or `embedded`
    #[arg(long, value_name = "URL")]
    pub ws: Option<String>,
    /// Run in this process, on a copy of this node's state. Nothing is sent to it
    #[arg(long, value_name = "URL", conflicts_with_all = ["ws", "record", "resume", "dry_run"])]
    pub fork: Option<String>,
    /// The block at which to fork [default: the last final one]
    #[arg(long, value_name = "NUMBER", requires = "fork")]
    pub fork_block: Option<u32>,
    /// Play the file on a fork of the node, and print what it would cost. Nothing is sent
    #[arg(long)]
    pub dry_run: bool,
    /// Write what has been done on the node to this new file, after each step
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Go on from this record, and repeat nothing that took effect
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    /// Print one JSON object a step
    #[arg(long)]
    pub json: bool,
    /// Print each step's tree of messages. A step that fails unexpectedly prints its own anyway
    #[arg(long)]
    pub trace: bool,
    /// Repeat the randomness of the run that printed this number [default: a new one]
    #[arg(long, value_name = "NUMBER")]
    pub seed: Option<u64>,
}

impl Arguments {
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
        Ok((file.context("name the workflow: gearkit run FILE")?, values))
    }
}
