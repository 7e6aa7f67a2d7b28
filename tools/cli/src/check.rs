//! `check`: searching a workflow's branches for a way to break a rule.

use crate::{
    output::{Stop, note, say},
    workflow_file::WorkflowFile,
};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::{Local, code_id};
use gearkit_codec::printable;
use gearkit_workflow::{
    Settings, Source, Workflow,
    check::{Budget, BuiltIn, Coverage, Finding, News, Options, Search},
    with_commas,
};
use serde_json::{Value as Json, json};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

const PROGRESS_EVERY: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
#[command(override_usage = "gearkit check [OPTIONS] <FILE>")]
pub struct Arguments {
    #[command(flatten)]
    workflow: WorkflowFile,
    /// How many random sequences to play, after the branches around each message
    #[arg(long, value_name = "N", default_value_t = 1_000)]
    runs: usize,
    /// Play random sequences for this long instead
    #[arg(long, value_name = "SECONDS", conflicts_with = "runs")]
    time: Option<u32>,
    /// Play only a sample of this many of the branches around the messages [default: all]
    #[arg(long, value_name = "N")]
    branches: Option<usize>,
    /// Leave out built-in rules: value, state, wait, estimate or retry
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = rule)]
    without: Vec<BuiltIn>,
    /// Where to write a workflow for each finding
    #[arg(long, value_name = "FOLDER", default_value = "findings")]
    out: PathBuf,
    /// Print one JSON object a finding
    #[arg(long)]
    json: bool,
    /// Repeat the search that printed this number [default: a new one]
    #[arg(long, value_name = "NUMBER")]
    seed: Option<u64>,
}

fn rule(switch: &str) -> Result<BuiltIn, String> {
    BuiltIn::parse(switch).map_err(|error| error.to_string())
}

pub fn check(arguments: &Arguments) -> Result<(), Stop> {
    let (file, values) = arguments.workflow.file_and_values()?;
    let options = Options {
        seed: arguments.seed,
        budget: match arguments.time {
            Some(seconds) => Budget::Time(Duration::from_secs(seconds.into())),
            None => Budget::Runs(arguments.runs),
        },
        max_branches: arguments.branches,
        without: arguments.without.clone(),
    };
    let (path, name) = (file.clone(), file.display().to_string());
    let search = Search::new(move || Source::read(&path, values.clone()), options);
    let search = search.with_context(|| name.clone())?;
    let tell = |line: String| if arguments.json { note(line) } else { say(printable(&line)) };
    tell(format!("Checking {name} with --seed {}", search.seed()));

    let (started, mut told, mut findings) = (Instant::now(), Instant::now(), 0);
    let coverage = search.run(|news| {
        match news {
            News::Found(finding) => {
                findings += 1;
                show(&finding, &save(&finding, &file, &arguments.out)?, arguments.json)?;
            }
            News::Progress(so_far) if told.elapsed() >= PROGRESS_EVERY => {
                told = Instant::now();
                note(format!("  … {}", counts(so_far)));
            }
            News::Progress(_) => {}
        }
        Ok(())
    })?;
    tell(format!("Played {} in {:.2} s.", counts(&coverage), started.elapsed().as_secs_f64()));
    covered(&coverage).into_iter().for_each(tell);
    match findings {
        0 => tell("Found nothing. It did not try:".into()),
        1 => return Err(Stop::Failed(anyhow!("{name}: 1 finding"))),
        _ => return Err(Stop::Failed(anyhow!("{name}: {findings} findings"))),
    }
    left_out(&coverage).into_iter().for_each(|line| tell(format!("  {line}")));
    Ok(())
}

fn counts(Coverage { branches, planned, runs, .. }: &Coverage) -> String {
    let [branches, planned, runs] = [branches, planned, runs].map(|it| with_commas(*it as u64));
    format!("{branches} of {planned} branches and {runs} random sequences")
}

fn covered(coverage: &Coverage) -> Vec<String> {
    let action = |(name, replies): &(String, usize)| match replies {
        1 => format!("{name} (1 kind of reply)"),
        _ => format!("{name} ({replies} kinds of reply)"),
    };
    let programs = coverage.programs.iter().filter(|program| !program.tried.is_empty());
    let lines = programs.map(|program| {
        let actions: Vec<_> = program.tried.iter().map(action).collect();
        format!("  {}: {}", program.name, actions.join(", "))
    });
    lines.collect()
}

fn left_out(coverage: &Coverage) -> Vec<String> {
    let mut lines = Vec::new();
    for program in coverage.programs.iter().filter(|program| !program.untried.is_empty()) {
        let actions = program.untried.join(", ");
        lines.push(format!("the actions of {} that the file never sends: {actions}", program.name));
    }
    if let unplayed @ 1.. = coverage.planned - coverage.branches {
        lines.push(format!("{unplayed} of the branches, because of --branches"));
    }
    lines.extend(coverage.without.iter().map(|rule| format!("the rule that {}", rule.name())));
    if coverage.invariants == 0 {
        lines.push("any rule of the contract's own, because the file has no `invariants`".into());
    }
    lines.push(
        "other inits, accounts that the file does not list, and other programs' faults".into(),
    );
    lines
}

/// The name follows from the contents, so no other file is overwritten.
fn save(finding: &Finding, checked: &Path, folder: &Path) -> Result<PathBuf> {
    let stem = checked.file_stem().unwrap_or_default().to_string_lossy();
    let hash = hex::encode(&code_id(finding.workflow.as_bytes()).into_bytes()[..4]);
    let path = folder.join(format!("{stem}-{hash}.yaml"));
    let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, &finding.workflow));
    written.with_context(|| format!("cannot write {}", path.display()))?;
    Ok(std::path::absolute(path)?)
}

fn show(finding: &Finding, path: &Path, as_json: bool) -> Result<()> {
    let Finding { invariant, explanation, .. } = finding;
    let (lines, trace) = replay(path).with_context(|| format!("replaying {}", path.display()))?;
    if as_json {
        let workflow = path.to_string_lossy();
        say(json!({
            "invariant": invariant, "explanation": explanation, "workflow": workflow, "trace": trace
        }));
    } else {
        say("");
        say(printable(&format!("BROKEN: {invariant}")));
        say(printable(explanation));
        lines.into_iter().for_each(say);
        say(printable(&format!("Replay it: gearkit run {} --trace", path.display())));
        say("");
    }
    Ok(())
}

/// Runs the written file. Gives its steps for people, and the executions of its last messages.
fn replay(path: &Path) -> Result<(Vec<String>, Vec<Json>)> {
    const TRACED: usize = 2;
    let source = Source::read(path, BTreeMap::new())?;
    let (seed, time) = source.embedded()?;
    let mut chain = Local::starting_at(time.unwrap_or_default(), seed.unwrap_or_default());
    let workflow = Workflow::load(source, &chain)?;
    let (names, mut steps, mut has_failed) = (workflow.names(), Vec::new(), false);
    workflow.run_with(&mut chain, Settings::default(), |progress| {
        has_failed |= progress.report.stops_run;
        let trace = progress.trace.filter(|_| progress.report.kind == "send_message");
        let trace = trace.map(|trace| (trace.to_lines(&names), trace.to_json()));
        steps.push((progress.report.to_line(&names), trace));
    })?;
    if !has_failed {
        note(format!(
            "{} passes where its branch failed, which is a fault in gearkit",
            path.display()
        ));
    }

    let mut untraced = steps.iter().filter(|step| step.1.is_some()).count().saturating_sub(TRACED);
    let (mut lines, mut executions) = (Vec::new(), Vec::new());
    for (line, trace) in steps {
        lines.push(line);
        match trace {
            Some(_) if untraced > 0 => untraced -= 1,
            Some((drawn, Json::Array(trees))) => {
                lines.extend(drawn);
                executions.extend(trees);
            }
            _ => {}
        }
    }
    Ok((lines, executions))
}
