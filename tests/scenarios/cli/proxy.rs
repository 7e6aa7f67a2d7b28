//! A stand-in between a command and a node, which can change, add and swallow their messages.

use gearkit_testing::Node;
use serde_json::{Value as Json, json};
use std::{
    collections::HashMap,
    io::{self, BufRead, BufReader, Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

pub const SUBMIT: &str = "author_submitAndWatchExtrinsic";
const WHOLE_TEXT: u8 = 0x81;

pub enum Passing<'a> {
    Request,
    /// The answer to this request.
    Answer(&'a Json),
    Notification,
}

impl Passing<'_> {
    pub fn answers(&self, method: &str) -> bool {
        matches!(self, Self::Answer(request) if request["method"] == method)
    }
}

type Edit = dyn FnMut(Passing, Json) -> Vec<Json> + Send;

/// Serves `node` at another URL. `edit` gives what to pass on in place of each message.
pub fn proxy(node: &Node, edit: impl FnMut(Passing, Json) -> Vec<Json> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("ws://{}", listener.local_addr().unwrap());
    let upstream = node.url["ws://".len()..].to_owned();
    let edit: Arc<Mutex<Edit>> = Arc::new(Mutex::new(edit));
    thread::spawn(move || -> io::Result<()> {
        loop {
            let (client, server) = (listener.accept()?.0, TcpStream::connect(&upstream)?);
            let requests = Arc::new(Mutex::new(HashMap::new()));
            for (from, to, is_client) in [(&client, &server, true), (&server, &client, false)] {
                let (from, to) = (from.try_clone()?, to.try_clone()?);
                let (edit, requests) = (edit.clone(), requests.clone());
                to.set_nodelay(true)?;
                thread::spawn(move || {
                    let _ = relay(from, &to, is_client, |message| {
                        let (mut edit, mut requests) =
                            (edit.lock().unwrap(), requests.lock().unwrap());
                        let id = message["id"].to_string();
                        if is_client {
                            requests.insert(id, message.clone());
                            return edit(Passing::Request, message);
                        }
                        edit(
                            requests.get(&id).map_or(Passing::Notification, Passing::Answer),
                            message,
                        )
                    });
                    to.shutdown(Shutdown::Both)
                });
            }
        }
    });
    url
}

/// The same, but the node passes for Vara's: it has no `dev_` method, and is not for development.
pub fn as_vara(
    node: &Node,
    mut edit: impl FnMut(Passing, Json) -> Vec<Json> + Send + 'static,
) -> String {
    proxy(node, move |passing, mut message| {
        if message["method"].as_str().is_some_and(|method| method.starts_with("dev_")) {
            message["method"] = json!("no_suchMethod");
        } else if passing.answers("system_chainType") {
            message["result"] = json!("Live");
        } else if passing.answers("system_chain") {
            message["result"] = json!("Vara Network");
        }
        edit(passing, message)
    })
}

pub fn unchanged(_: Passing, message: Json) -> Vec<Json> {
    vec![message]
}

/// Asks the node itself.
pub fn rpc(url: &str, method: &str, params: Json) -> Json {
    let request =
        json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string();
    let mut stream = TcpStream::connect(&url["ws://".len()..]).unwrap();
    let headers = "Host: localhost\r\nContent-Type: application/json\r\nConnection: close";
    let length = request.len();
    let post = format!("POST / HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{request}");
    stream.write_all(post.as_bytes()).unwrap();
    let answer = io::read_to_string(stream).unwrap();
    let answer: Json = serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap();
    answer.get("result").unwrap_or_else(|| panic!("{method}: {answer}")).clone()
}

/// Passes on the HTTP handshake, and then each WebSocket frame.
fn relay(
    from: TcpStream,
    mut to: &TcpStream,
    masks: bool,
    mut edit: impl FnMut(Json) -> Vec<Json>,
) -> io::Result<()> {
    let (mut from, mut handshake) = (BufReader::new(from), String::new());
    while from.read_line(&mut handshake)? > "\r\n".len() {}
    to.write_all(handshake.as_bytes())?;
    loop {
        let [kind, length] = take(&mut from)?;
        let length = match length & 0x7f {
            126 => u16::from_be_bytes(take(&mut from)?).into(),
            127 => u64::from_be_bytes(take(&mut from)?) as usize,
            short => short.into(),
        };
        let mask = if masks { take(&mut from)? } else { [0; 4] };
        let mut payload = vec![0; length];
        from.read_exact(&mut payload)?;
        payload.iter_mut().zip(mask.iter().cycle()).for_each(|(byte, mask)| *byte ^= mask);
        let payloads = match kind {
            WHOLE_TEXT => {
                let edited = edit(serde_json::from_slice(&payload)?);
                edited.iter().map(|message| message.to_string().into_bytes()).collect()
            }
            _ => vec![payload],
        };
        for payload in payloads {
            let (mask, flag): (&[u8], _) = if masks { (&[0; 4], 0x80) } else { (&[], 0) };
            let length = match payload.len() {
                short @ ..126 => vec![flag | short as u8],
                long => [&[flag | 127][..], &(long as u64).to_be_bytes()].concat(),
            };
            to.write_all(&[&[kind][..], &length, mask, &payload].concat())?;
        }
    }
}

fn take<const N: usize>(from: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    from.read_exact(&mut bytes).map(|()| bytes)
}
