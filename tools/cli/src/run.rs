//! `run`: a workflow, on the embedded chain, a fork or a node.

mod arguments;
mod cost;

pub use arguments::Arguments;

use crate::{
    output::{Stop, note, say},
    program::announce,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cost::Bill;
use gearkit_chain::{Call, Chain, Local, code_id, new_seed};
use gearkit_codec::printable;
use gearkit_remote::Remote;
use gearkit_workflow::{Changed, Funds, Progress, Record, Settings, Source, Workflow};
use std::{path::Path, sync::Arc};

pub fn run(arguments: &Arguments) -> Result<(), Stop> {
    let (file, values) = arguments.workflow.file_and_values()?;
    let run = Run { arguments, file: file.display().to_string() };
    let source = Source::read(&file, values).with_context(|| run.file.clone())?;
    let address = match (&arguments.ws, &arguments.fork) {
        (None, None) => source.ws_address().with_context(|| run.file.clone())?,
        (address, _) => address.clone(),
    };
    match address.as_deref() {
        None | Some("embedded") => run.in_process(source),
        Some(url) if arguments.dry_run => run.rehearse(source, url),
        Some(url) => run.on_node(source, url),
    }
}

struct Run<'a> {
    arguments: &'a Arguments,
    file: String,
}

impl Run<'_> {
    fn load(&self, source: Source, chain: &dyn Chain) -> Result<Workflow> {
        Workflow::load(source, chain).with_context(|| self.file.clone())
    }

    fn in_process(&self, source: Source) -> Result<(), Stop> {
        let Arguments { fork, fork_block, seed, record, resume, dry_run, .. } = self.arguments;
        if record.is_some() || resume.is_some() || *dry_run {
            let needs = "--record, --resume and --dry-run need a node: give --ws URL";
            return Err(anyhow!(needs).into());
        }
        let (stated_seed, time) = source.embedded().with_context(|| self.file.clone())?;
        let seed = seed.or(stated_seed).unwrap_or_else(new_seed);
        let (mut chain, funds) = match (fork, time) {
            (Some(url), _) => (gearkit_fork::local(url, *fork_block, seed)?, Funds::Empty),
            (None, Some(time)) => (Local::starting_at(time, seed), Funds::All),
            (None, None) => (Local::new(seed), Funds::All),
        };
        let workflow = self.load(source, &chain)?;
        self.play(&workflow, &mut chain, Some(seed), Settings { funds, ..Settings::default() })
    }

    fn on_node(&self, mut source: Source, url: &str) -> Result<(), Stop> {
        if self.arguments.seed.is_some() {
            let needs = "--seed needs the embedded chain or a fork; a node has its own";
            return Err(anyhow!(needs).into());
        }
        let mut node = Remote::connect(url)?;
        let traced = node.keep_traces();
        if self.arguments.trace {
            traced.context("--trace needs the embedded chain, a --fork or a `gearkit node`")?;
        }
        let resumed = self.resumed(&node)?;
        if let Some(record) = &resumed {
            source = source.continuing(record);
        }
        let workflow = self.load(source, &node)?;
        let create =
            |file: &Path| Record::create(file, node.genesis(), String::from_utf8(node.salt(""))?);
        let record = match resumed {
            None => self.arguments.record.as_deref().map(create).transpose()?,
            resumed => resumed,
        };
        let record = record.map(Arc::new);
        if let Some(record) = &record {
            node.keep_journal(record.clone());
        }
        announce(&node)?;
        if workflow.expects_gas() && !node.measures_gas() {
            note(format!("{} does not tell gas, so `expect_gas` is not checked", node.describe()));
        }
        let understudy = |stops_run| {
            let is_wanted = stops_run || self.arguments.trace;
            is_wanted.then(|| gearkit_fork::local(url, None, new_seed()).ok()).flatten()
        };
        let settings = Settings {
            record: record.as_deref(),
            understudy: Some(&understudy),
            ..Settings::default()
        };
        self.play(&workflow, &mut node, None, settings)
    }

    /// The record to go on from. With `--record` too, a first run starts it.
    fn resumed(&self, node: &Remote) -> Result<Option<Record>> {
        let Some(file) = &self.arguments.resume else { return Ok(None) };
        if let Some(record) = &self.arguments.record {
            ensure!(
                record == file,
                "--resume writes to its own file, so --record can name no other"
            );
            if !file.exists() {
                return Ok(None);
            }
        }
        Record::open(file, node.genesis()).map(Some)
    }

    /// The file is checked for the node, and played on a fork of it on which nobody is given funds.
    fn rehearse(&self, mut source: Source, url: &str) -> Result<(), Stop> {
        let node = Remote::connect(url)?;
        let record = self.resumed(&node)?.map(Record::rehearsal).transpose()?;
        if let Some(record) = &record {
            source = source.continuing(record);
        }
        let workflow = self.load(source, &node)?;
        let seed = self.arguments.seed.unwrap_or_else(new_seed);
        let mut fork = gearkit_fork::local(url, None, seed)?;
        let mut bill = Bill::open(&workflow, &fork)?;
        let mut charge = |from, call: &Call| match call {
            Call::UploadCode(code) if node.has_code(code_id(code))? => Ok(()),
            _ => node.fee(from, call).map(|fee| bill.charge(from, fee)),
        };
        let settings = Settings {
            record: record.as_ref(),
            funds: Funds::None,
            witness: Some(&mut charge),
            understudy: None,
        };
        self.play(&workflow, &mut fork, Some(seed), settings)?;
        bill.print(&fork, self.arguments.json).map_err(Stop::Failed)
    }

    fn play(
        &self,
        workflow: &Workflow,
        chain: &mut dyn Chain,
        seed: Option<u64>,
        settings: Settings,
    ) -> Result<(), Stop> {
        let seeded = seed.map(|seed| format!(" with --seed {seed}")).unwrap_or_default();
        let heading = format!("Running {}{seeded} on {}", self.file, chain.describe());
        if self.arguments.json {
            note(heading)
        } else {
            say(printable(&heading))
        }
        let mut outcome = Ok(());
        let ran = workflow.run_with(chain, settings, |progress| {
            self.print(&progress, workflow);
            if outcome.is_ok() {
                outcome = check(&progress);
            }
        });
        match ran.and(outcome).with_context(|| self.file.clone()) {
            Err(error) if error.is::<Changed>() => return Err(Stop::Unusable(error)),
            Err(error) => return Err(Stop::Failed(error)),
            Ok(()) if self.arguments.json => {}
            Ok(()) => say(match workflow.step_count() {
                1 => "The step went as the file expects.".into(),
                count => format!("All {count} steps went as the file expects."),
            }),
        }
        Ok(())
    }

    fn print(&self, Progress { report, trace, is_recorded }: &Progress, workflow: &Workflow) {
        let names = workflow.names();
        let shown = trace.as_ref().filter(|_| self.arguments.trace || report.stops_run);
        if self.arguments.json {
            let mut object = report.to_json();
            if let Some(trace) = shown {
                object["trace"] = trace.to_json();
                if trace.dropped() > 0 {
                    object["trace_dropped"] = trace.dropped().into();
                }
            }
            if *is_recorded {
                object["recorded"] = true.into();
            }
            say(object);
        } else {
            say(report.to_line(&names) + if *is_recorded { "  [from the record]" } else { "" });
            shown.iter().flat_map(|trace| trace.to_lines(&names)).for_each(say);
        }
        // Whoever builds a program that prints wants to see it, with a trace or without.
        if let (Some(trace), None) = (trace, shown) {
            for (program, line) in trace.debug() {
                let program = program.to_string();
                note(format!("    debug {}: {line}", names.get(&program).unwrap_or(&program)));
            }
        }
    }
}

fn check(Progress { report, is_recorded, .. }: &Progress) -> Result<()> {
    let (true, Some(error)) = (report.stops_run, &report.error) else { return Ok(()) };
    let advice = match is_recorded {
        true => "; an earlier run sent it, so it was not sent again: change the step to go on",
        false => "",
    };
    bail!("step {} ({}): {error}{advice}", report.step, report.kind)
}
