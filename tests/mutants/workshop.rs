//! A copy of the repository, in which a mutant is built and tested.

use crate::{
    areas::{Area, Suite},
    mutation::Mutant,
};
use anyhow::{Context, Result, ensure};
use gearkit_testing::dist;
use serde_json::Value as Json;
use std::{
    collections::HashSet,
    env, fs,
    io::{BufRead, BufReader},
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

/// A test that has not ended this long after the one before is taken to hang, and so to fail.
const PATIENCE: Duration = Duration::from_secs(300);
/// The fault sweeps take minutes, so they come after the rest of every suite.
const SWEEPS: &str = "sweep_";

pub enum Verdict {
    /// With the test that failed.
    Killed(String),
    Survived,
    Unbuildable,
}

pub struct Workshop {
    root: PathBuf,
    scenarios: PathBuf,
    /// The scenarios that have been seen to pass on the real programs.
    sound: HashSet<String>,
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

fn succeeds(command: &mut Command) -> Result<bool> {
    Ok(command.stdout(Stdio::null()).stderr(Stdio::null()).status()?.success())
}

/// A file that is the same is left alone, so that cargo does not compile it again.
fn copy(from: &Path, to: &Path) -> Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))
        });
    }
    if fs::read(to).ok() != Some(fs::read(from)?) {
        fs::create_dir_all(to.parent().context("a file has a folder")?)?;
        fs::copy(from, to).with_context(|| from.display().to_string())?;
    }
    Ok(())
}

impl Workshop {
    pub fn open() -> Result<Self> {
        let target = env::current_exe()?.ancestors().nth(2).context("a target folder")?.to_owned();
        let build = ["test", "--workspace", "--locked", "--test", "scenarios", "--no-run"];
        let messages = output(Command::new("cargo").args(build).arg("--message-format=json"))?;
        let mut messages =
            messages.lines().filter_map(|line| serde_json::from_str::<Json>(line).ok());
        let scenarios = messages.rfind(|it| it["target"]["name"] == "scenarios");
        let scenarios = scenarios.and_then(|it| Some(it["executable"].as_str()?.into()));
        let scenarios = scenarios.context("cargo built no scenarios")?;

        let root = target.join("mutants");
        for file in output(Command::new("git").arg("ls-files"))?.lines() {
            copy(Path::new(file), &root.join(file))?;
        }
        let workshop = Self { root, scenarios, sound: HashSet::new() };
        ensure!(workshop.build(&["kiosk"])?, "the copy in {:?} does not build", workshop.root);
        Ok(workshop)
    }

    pub fn try_out(&mut self, area: &Area, mutant: &Mutant) -> Result<Verdict> {
        let (source, copied) = (fs::read_to_string(&mutant.file)?, self.root.join(&mutant.file));
        copy(&dist(), &self.root.join("dist"))?;
        fs::write(&copied, mutant.applied_to(&source))?;
        let verdict = self.judge(area);
        fs::write(&copied, source)?;
        verdict
    }

    fn judge(&mut self, area: &Area) -> Result<Verdict> {
        if let Some(package) = area.package {
            let test = || {
                let mut command = self.command("cargo");
                command.args(["test", "--lib", "--package", package]);
                command
            };
            if !succeeds(test().arg("--no-run"))? {
                return Ok(Verdict::Unbuildable);
            }
            if let Some(test) = first_failure(&mut test())? {
                return Ok(Verdict::Killed(format!("the unit test {test}")));
            }
        }
        for is_for_sweeps in [false, true] {
            for Suite { programs, filters } in area.suites {
                if !is_for_sweeps && !programs.is_empty() && !self.build(programs)? {
                    return Ok(Verdict::Unbuildable);
                }
                let tests = self.tests(filters, is_for_sweeps)?;
                if let Some(test) = self.run(&self.root.join("dist"), &tests)? {
                    self.confirm(&test)?;
                    return Ok(Verdict::Killed(test));
                }
            }
        }
        Ok(Verdict::Survived)
    }

    /// A test that fails on the real programs too would kill every mutant.
    fn confirm(&mut self, test: &str) -> Result<()> {
        if self.sound.insert(test.into()) {
            let failure = self.run(&dist(), &[test.into()])?;
            ensure!(failure.is_none(), "{test} fails with no mutant");
        }
        Ok(())
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", self.root.join("target"));
        command
    }

    fn build(&self, programs: &[&str]) -> Result<bool> {
        succeeds(self.command(dist().join("gearkit")).args(["build", "--fixtures"]).args(programs))
    }

    fn tests(&self, filters: &[&str], sweeps: bool) -> Result<Vec<String>> {
        let list = output(Command::new(&self.scenarios).arg("--list"))?;
        let names = list.lines().filter_map(|line| line.strip_suffix(": test"));
        let names = names.filter(|name| filters.iter().any(|filter| name.starts_with(filter)));
        Ok(names.filter(|name| name.contains(SWEEPS) == sweeps).map(str::to_owned).collect())
    }

    fn run(&self, programs: &Path, tests: &[String]) -> Result<Option<String>> {
        if tests.is_empty() {
            return Ok(None);
        }
        let mut command = Command::new(&self.scenarios);
        command.current_dir("tests").env("GEARKIT_DIST", programs).arg("--exact").args(tests);
        first_failure(&mut command)
    }
}

/// Runs tests until one fails, and gives its name.
fn first_failure(command: &mut Command) -> Result<Option<String>> {
    let mut tests =
        command.stdout(Stdio::piped()).stderr(Stdio::null()).process_group(0).spawn()?;
    let (reader, (lines, inbox)) = (tests.stdout.take().context("a pipe")?, mpsc::channel());
    thread::spawn(|| {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(move |it| lines.send(it))
    });
    let failure = loop {
        match inbox.recv_timeout(PATIENCE) {
            Ok(line) => {
                match line.strip_prefix("test ").and_then(|it| it.strip_suffix(" ... FAILED")) {
                    Some(name) => break name.to_owned(),
                    None => continue,
                }
            }
            Err(RecvTimeoutError::Timeout) => break "a test that hangs".into(),
            Err(RecvTimeoutError::Disconnected) => {
                return Ok((!tests.wait()?.success()).then(|| "a test that crashes".into()));
            }
        }
    };
    // With the nodes that the tests have started.
    succeeds(Command::new("kill").args(["-KILL", "--", &format!("-{}", tests.id())]))?;
    tests.wait()?;
    Ok(Some(failure))
}
