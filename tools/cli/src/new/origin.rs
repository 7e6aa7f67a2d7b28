//! Where a new contract gets Gearkit's libraries. It is worked out at run time, so that the binary
//! holds no address of the machine that built it.

use anyhow::{Context, Result, ensure};
use std::{env, fs, path::Path, process::Command};

pub struct Origin {
    url: String,
    commit: Option<String>,
}

impl Origin {
    /// No error repeats `url`, which may hold a password.
    pub fn new(url: &str, commit: Option<&str>) -> Result<Self> {
        let (scheme, rest) =
            url.split_once("://").context("--git takes a URL, such as https://… or file:///…")?;
        let user =
            rest.split('/').next().and_then(|host| host.rsplit_once('@')).map(|(user, _)| user);
        let has_secret = user.is_some_and(|user| scheme != "ssh" || user.contains(':'));
        ensure!(
            !has_secret,
            "the repository's URL has a password or a token, which would end up in Cargo.toml; pass --git without it"
        );
        Ok(Self { url: url.into(), commit: commit.map(Into::into) })
    }

    pub fn of_this_binary() -> Result<Self> {
        let binary = env::current_exe()?.canonicalize()?;
        let root = binary.ancestors().nth(2).unwrap_or(&binary);
        let source = installed(root).or_else(|| packaged(root)).or_else(|| checked_out(root));
        let source = source
            .context("this gearkit does not know which repository it came from: pass --git URL")?;
        let (url, commit) = source
            .trim()
            .rsplit_once('#')
            .context("the record of its repository names no commit")?;
        // What follows `?` is a branch or a tag, which the commit makes needless.
        Self::new(url.split('?').next().unwrap_or(url), Some(commit))
    }

    /// The inside of a dependency's table. A JSON string is a TOML one too.
    pub fn to_toml(&self) -> String {
        let commit =
            self.commit.as_deref().map(|commit| format!(", rev = {}", serde_json::json!(commit)));
        format!("git = {}{}", serde_json::json!(self.url), commit.unwrap_or_default())
    }
}

/// What `cargo install --git` has noted beside its `bin` folder.
fn installed(root: &Path) -> Option<String> {
    let list = fs::read_to_string(root.join(".crates.toml")).ok()?;
    let entry = list.lines().find(|line| line.starts_with("\"gearkit "))?;
    Some(entry.split_once("(git+")?.1.rsplit_once(")\"")?.0.into())
}

/// What `make package` has noted.
fn packaged(root: &Path) -> Option<String> {
    fs::read_to_string(root.join("origin.txt")).ok()
}

/// The checkout in whose `dist` folder the binary is.
fn checked_out(root: &Path) -> Option<String> {
    if !root.join(".git").exists() || !root.join("template/Cargo.toml.in").exists() {
        return None;
    }
    let output = Command::new("git").args(["rev-parse", "HEAD"]).current_dir(root).output().ok()?;
    let path = root.to_str()?.replace('%', "%25").replace('#', "%23").replace('?', "%3F");
    output
        .status
        .success()
        .then(|| format!("file://{path}#{}", String::from_utf8_lossy(&output.stdout)))
}
