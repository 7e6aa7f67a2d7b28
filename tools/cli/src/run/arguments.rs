use crate::workflow_file::WorkflowFile;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(override_usage = "gearkit run [OPTIONS] <FILE>")]
pub struct Arguments {
    #[command(flatten)]
    pub workflow: WorkflowFile,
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
