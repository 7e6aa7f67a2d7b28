use crate::{Stop, note, say};
use anyhow::{Context, Result, anyhow, bail};
use gearkit_chain::{Chain, Local, new_seed};
use gearkit_remote::Remote;
use gearkit_workflow::{Report, Source, Trace, Workflow};
use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
};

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
    /// Print each step's tree of messages. A step that fails unexpectedly prints its own anyway
    #[arg(long)]
    trace: bool,
    /// Repeat the randomness of the run that printed this number [default: a new one]
    #[arg(long, value_name = "NUMBER")]
    seed: Option<u64>,
}

pub fn run(arguments: Arguments) -> Result<(), Stop> {
    let file = || arguments.file.display().to_string();
    let source =
        Source::read(&arguments.file, named_values(&arguments.arguments)?).with_context(file)?;
    let address = match &arguments.ws {
        Some(address) => Some(address.clone()),
        None => source.ws_address().with_context(file)?,
    };
    let (mut chain, seeded) = connect(address.as_deref(), &arguments)?;
    let workflow = Workflow::load(source, &*chain).with_context(file)?;

    let heading = format!("Running {}{seeded} on {}", file(), chain.describe());
    if arguments.json {
        note(heading)
    } else {
        say(gearkit_codec::printable(&heading))
    }
    let names = workflow.names();
    let mut failure = None;
    let ran = workflow.run_traced(&mut *chain, |report, trace| {
        print(&report, trace, &arguments, &names);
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

fn print(
    report: &Report,
    trace: Option<Trace>,
    arguments: &Arguments,
    names: &HashMap<String, String>,
) {
    let shown = trace.as_ref().filter(|_| arguments.trace || report.stops_run);
    if arguments.json {
        let mut object = report.to_json();
        if let Some(trace) = shown {
            object["trace"] = trace.to_json();
            if trace.dropped() > 0 {
                object["trace_dropped"] = trace.dropped().into();
            }
        }
        say(object);
    } else {
        say(report.to_line(names));
        shown.iter().flat_map(|trace| trace.to_lines(names)).for_each(say);
    }
    // Whoever builds a program that prints wants to see it, with a trace or without.
    if let (Some(trace), None) = (&trace, shown) {
        for (program, line) in trace.debug() {
            let program = program.to_string();
            note(format!("    debug {}: {line}", names.get(&program).unwrap_or(&program)));
        }
    }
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

/// Returns the chain, and what the heading says of its seed.
fn connect(address: Option<&str>, arguments: &Arguments) -> Result<(Box<dyn Chain>, String)> {
    match address {
        None | Some("embedded") => {
            let seed = arguments.seed.unwrap_or_else(new_seed);
            Ok((Box::new(Local::new(seed)), format!(" with --seed {seed}")))
        }
        Some(_) if arguments.trace || arguments.seed.is_some() => {
            bail!("--trace and --seed need the embedded chain: add `--ws embedded`")
        }
        Some(url) => Ok((Box::new(Remote::connect(url)?), String::new())),
    }
}
