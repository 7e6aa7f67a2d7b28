use crate::{Stop, note, say};
use anyhow::{Context, Result, anyhow, bail};
use gearkit_chain::{Chain, Embedded};
use gearkit_remote::Remote;
use gearkit_workflow::{Source, Workflow};
use std::{collections::BTreeMap, path::PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The workflow, in YAML or JSON
    file: PathBuf,
    /// What `$cli NAME` stands for; may be repeated
    #[arg(short = 'a', long = "arg", value_name = "NAME=VALUE")]
    arguments: Vec<String>,
    /// The node to run on, in place of the file's wsAddress, or `embedded`
    #[arg(long, value_name = "URL")]
    ws: Option<String>,
    /// Print one JSON object a step
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> Result<(), Stop> {
    let file = || arguments.file.display().to_string();
    let source =
        Source::read(&arguments.file, named_values(&arguments.arguments)?).with_context(file)?;
    let address = match &arguments.ws {
        Some(address) => Some(address.clone()),
        None => source.ws_address().with_context(file)?,
    };
    let mut chain = connect(address.as_deref())?;
    let workflow = Workflow::load(source, &*chain).with_context(file)?;

    let heading = format!("Running {} on {}", file(), chain.describe());
    if arguments.json {
        note(heading)
    } else {
        say(gearkit_codec::printable(&heading))
    }
    let names = workflow.names();
    let mut failure = None;
    let ran = workflow.run(&mut *chain, |report| {
        say(if arguments.json { report.to_json().to_string() } else { report.to_line(&names) });
        if let (true, Some(error)) = (report.stops_run, report.error) {
            failure.get_or_insert(anyhow!("step {} ({}): {error}", report.step, report.kind));
        }
    });
    if let Some(error) = ran.err().or(failure) {
        return Err(Stop::Failed(error.context(file())));
    }
    if !arguments.json {
        say(match workflow.step_count() {
            1 => "The step went as the file expects.".into(),
            count => format!("All {count} steps went as the file expects."),
        });
    }
    Ok(())
}

/// Values may be secrets, so no error repeats one.
fn named_values(arguments: &[String]) -> Result<BTreeMap<String, String>> {
    let mut values = BTreeMap::new();
    for argument in arguments {
        let (name, value) = argument.split_once('=').context("-a takes NAME=VALUE")?;
        if values.insert(name.to_owned(), value.to_owned()).is_some() {
            bail!("-a {name} is given twice");
        }
    }
    Ok(values)
}

fn connect(address: Option<&str>) -> Result<Box<dyn Chain>> {
    match address {
        None | Some("embedded") => Ok(Box::new(Embedded::default())),
        Some(url) => Ok(Box::new(Remote::connect(url)?)),
    }
}
