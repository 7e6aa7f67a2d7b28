//! A `gearkit node` of one's own.

use crate::dist;
use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

/// A node on a free loopback port, which stops when this is dropped.
pub struct Node {
    process: Child,
    /// Its `ws://` URL.
    pub url: String,
}

impl Node {
    /// Starts `gearkit node` with these flags, and waits until it listens.
    pub fn start(flags: &[&str]) -> Self {
        Self::start_at(0, flags)
    }

    /// The same on this port, as when a node comes back after it was stopped.
    pub fn start_at(port: u16, flags: &[&str]) -> Self {
        let built = dist().join("gearkit");
        let mut command = Command::new(if built.exists() { built } else { "gearkit".into() });
        command.args(["node", "--port", &port.to_string()]).args(flags).stdout(Stdio::piped());
        let mut node = Self {
            process: command.spawn().expect("gearkit is in dist/ or on the PATH"),
            url: String::new(),
        };
        let output = BufReader::new(node.process.stdout.take().expect("it is piped"));
        let line = output.lines().next().and_then(Result::ok).expect("the node starts");
        node.url = line.strip_prefix("Listening on ").expect("it says where it listens").into();
        node
    }

    /// Its process id.
    pub fn pid(&self) -> u32 {
        self.process.id()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
