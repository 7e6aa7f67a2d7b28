//! The `gearkit` binary, run as a user runs it.

mod bad_input;
mod checking;
mod gas;
mod invariants;
mod keys;
mod odd_wasm;
mod on_a_node;
mod other_nodes;
mod payloads;
mod programs;
mod proxy;
mod results;
mod resuming;
mod sails;
mod scripting;
mod strangers;
mod tracing;
mod workflows;

use gearkit_testing::{Node, dist};
use serde_json::{Value as Json, json};
use std::{collections::HashMap, fs, path::PathBuf, process::Command};
use tempfile::TempDir;

const ALICE: &str = "0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d";
const BOB: &str = "0x8eaf04151687736326c9fea17e25fc5287613693c912909cb226aa4794f26a48";

/// Lists the token, and uploads it as step 1.
const TOKEN: &str = "\
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    path_to_wasm: fungible_token.opt.wasm
    path_to_meta: fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 12}
transactions:
  - {type: upload_program, program: 1, account: alice}
";

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    #[track_caller]
    pub fn steps(&self, status: i32) -> Vec<Json> {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The input was refused in one line that says `cause`, before anything was sent.
    #[track_caller]
    pub fn assert_unusable(&self, cause: &str) {
        assert_eq!(
            (self.status, &*self.stdout, self.stderr.lines().count()),
            (2, "", 1),
            "{}",
            self.stderr
        );
        assert!(self.stderr.contains(cause), "expected `{cause}` in: {}", self.stderr);
    }
}

pub fn gearkit(arguments: &[&str]) -> Output {
    finish(&mut command(arguments))
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(dist().join("gearkit"));
    command
        .args(arguments)
        .current_dir(dist())
        .env_remove("GEARKIT_KEY")
        .env_remove("GEARKIT_PASSWORD");
    command
}

pub fn finish(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    Output {
        status: output.status.code().expect("it was not killed"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A user's folder, with the token's files in it.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for name in ["opt.wasm", "meta.txt", "meta.wasm"].map(|end| format!("fungible_token.{end}"))
        {
            folder.write(&name, gearkit_testing::artifact(&name));
        }
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn run(&self, workflow: impl AsRef<[u8]>, flags: &[&str]) -> Output {
        gearkit(&[&["run", &self.write("workflow.yaml", workflow), "--json"], flags].concat())
    }
}

/// [`TOKEN`], and then these steps.
fn with_steps(steps: &[&str]) -> String {
    steps.iter().fold(TOKEN.to_owned(), |file, step| format!("{file}  - {step}\n"))
}

fn run(steps: &[&str]) -> Output {
    Folder::new().run(with_steps(steps), &[])
}

/// A step in which alice sends `payload` to the token. `more` is further keys.
fn send(payload: &str, more: &str) -> String {
    format!("{{type: send_message, program: 1, account: alice, payload: {payload}, {more}}}")
}

pub fn examples() -> Vec<PathBuf> {
    let examples = fs::read_dir("../examples").unwrap().map(|entry| entry.unwrap().path());
    let examples: Vec<_> =
        examples.filter(|path| path.is_file()).map(|path| path.canonicalize().unwrap()).collect();
    assert!(!examples.is_empty());
    examples
}

const META: [&str; 2] = ["--meta", "fungible_token.meta.txt"];
const AS_ALICE: [&str; 2] = ["--key", "//Alice"];

fn on(node: &Node, parts: &[&[&str]]) -> Command {
    let mut command = command(&parts.concat());
    command.env("GEAR_NODE_URL", &node.url);
    command
}

fn upload_token(node: &Node) -> String {
    let upload = ["upload", "fungible_token.opt.wasm", "{name: Gold, symbol: GLD, decimals: 0}"];
    finish(&mut on(node, &[&upload, &AS_ALICE])).steps(0)[0]["address"].as_str().unwrap().into()
}

fn mint(tx_id: u32) -> String {
    format!("{{Mint: {{tx_id: {tx_id}, to: {BOB}, amount: 5}}}}")
}

/// The clock starts elsewhere in each run, and a program that a program creates gets an address that
/// depends on the block. So times count from the first, and addresses are numbered as they appear.
#[derive(Default)]
struct Comparable {
    addresses: HashMap<String, usize>,
    first_time: Option<i64>,
}

impl Comparable {
    fn make(&mut self, json: &mut Json) {
        let time = json.as_i64().or(json.as_str().and_then(|text| text.parse().ok()));
        let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_millis() as i64;
        match json {
            Json::Array(items) => items.iter_mut().for_each(|item| self.make(item)),
            Json::Object(fields) => fields.values_mut().for_each(|field| self.make(field)),
            Json::String(text) if text.len() == 66 => {
                let next = self.addresses.len();
                *json = json!(["address", *self.addresses.entry(text.clone()).or_insert(next)]);
            }
            _ => {
                if let Some(time) = time.filter(|time| time.abs_diff(now) < 400 * 86_400_000) {
                    *json = json!(["time", time - *self.first_time.get_or_insert(time)]);
                }
            }
        }
    }
}

fn address_of(secret: &str) -> String {
    gearkit_chain::Account::from_secret(secret).unwrap().address().to_string()
}

/// How many of an account's extrinsics the node has taken.
fn nonce(node: &Node, address: &str) -> u64 {
    proxy::rpc(&node.url, "system_accountNextIndex", json!([address])).as_u64().unwrap()
}
