//! A drand relay on loopback that misbehaves on request, and a feeder's process.

use super::TestChain;
use gearkit_testing::{ActorId, Node, dist};
use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    process::{Child, Command},
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant, UNIX_EPOCH},
};
use tempfile::NamedTempFile;

#[derive(Clone, Copy)]
pub enum Mood {
    /// It has every round, also those of the future, because a test node's clock runs fast.
    Honest,
    Slow,
    Down,
    Broken,
    /// It gives a true beacon, of a round that is a hundred older.
    Stale,
    Lying,
    Endless,
}

pub struct Relay {
    pub url: String,
    mood: Arc<Mutex<Mood>>,
}

impl Relay {
    pub fn start(chain: TestChain, mood: Mood) -> Self {
        let (listener, mood) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(Mutex::new(mood)));
        let relay = Self {
            url: format!("http://{}/secret-token", listener.local_addr().unwrap()),
            mood: mood.clone(),
        };
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let mood = *mood.lock().unwrap();
                thread::spawn(move || answer(stream, chain, mood));
            }
        });
        relay
    }

    pub fn set(&self, mood: Mood) {
        *self.mood.lock().unwrap() = mood;
    }
}

fn answer(mut stream: TcpStream, chain: TestChain, mood: Mood) -> Option<()> {
    let head: Vec<_> = BufReader::new(&stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let asked = head.first()?.strip_prefix("GET /secret-token/public/")?.split(' ').next()?;
    let round = asked
        .parse()
        .unwrap_or(chain.info().round_at(UNIX_EPOCH.elapsed().unwrap().as_millis() as u64));
    let beacon = |round, by: TestChain| {
        format!(
            r#"{{"round":{round},"randomness":"00","signature":"{}"}}"#,
            hex::encode(by.sign(round))
        )
    };
    let (status, body) = match mood {
        Mood::Honest => (200, beacon(round, chain)),
        Mood::Slow => (200, (thread::sleep(Duration::from_secs(20)), beacon(round, chain)).1),
        Mood::Down => return None,
        Mood::Broken => (503, String::new()),
        Mood::Stale => (200, beacon(round - 100, chain)),
        Mood::Lying => (200, beacon(round, TestChain { secret: 666, ..chain })),
        Mood::Endless => (200, " ".repeat(1 << 20)),
    };
    write!(
        stream,
        "HTTP/1.1 {status} X\r\ncontent-length: {}\r\nconnection: close\r\n\r\n{body}",
        body.len()
    )
    .ok()
}

#[track_caller]
pub fn until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never held");
        thread::sleep(Duration::from_millis(30));
    }
}

/// `gearkit feeder` with Ferdie's key. It is killed when this is dropped.
pub struct Feeder {
    process: Child,
    log: NamedTempFile,
}

impl Feeder {
    pub fn start(node: &Node, oracle: ActorId, relay: &Relay, flags: &[&str]) -> Self {
        let log = NamedTempFile::new().unwrap();
        let mut command = Command::new(dist().join("gearkit"));
        command.args([
            "feeder",
            &oracle.to_string(),
            "--relay",
            &relay.url,
            "--ws",
            &node.url,
            "--key",
            "//Ferdie",
            "--poll",
            "0.02",
        ]);
        let output = || log.as_file().try_clone().unwrap();
        Self {
            process: command
                .args(flags)
                .env("NO_PROXY", "*")
                .stdout(output())
                .stderr(output())
                .spawn()
                .unwrap(),
            log,
        }
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    #[track_caller]
    pub fn await_line(&self, words: &str) {
        until(|| self.log().contains(words));
    }
}

impl Drop for Feeder {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
        println!("{}", self.log());
    }
}
