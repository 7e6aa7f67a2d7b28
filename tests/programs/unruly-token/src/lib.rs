//! A token that misbehaves in whichever way a test asks.
//!
//! It keeps no balances. Its state is the list of the calls that it has run, each once for its id.

#![no_std]

extern crate alloc;

mod control;

use control::{Behaviour, CONTROL, Standard};
use gstd::{Decode, Encode, MessageId, Vec, exec, msg};

struct Token {
    standard: Standard,
    behaviour: Behaviour,
    ran: Vec<Vec<u8>>,
    slept: Vec<MessageId>,
}

static mut TOKEN: Option<Token> = None;

fn token() -> &'static mut Token {
    // SAFETY: a program has one thread, and each entry point calls this once.
    unsafe { gstd::static_mut!(TOKEN) }.get_or_insert_with(|| Token {
        standard: msg::load().expect("a standard"),
        behaviour: Behaviour::Honest,
        ran: Vec::new(),
        slept: Vec::new(),
    })
}

#[unsafe(no_mangle)]
extern "C" fn init() {
    token();
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    let (token, payload) = (token(), msg::load_bytes().expect("a payload"));
    if let [CONTROL, behaviour @ ..] = &payload[..] {
        token.behaviour = Decode::decode(&mut &*behaviour).expect("a behaviour");
        return;
    }
    match token.behaviour.clone() {
        Behaviour::Panics => panic!("Broken"),
        Behaviour::Shuns(account) if payload.windows(32).any(|bytes| bytes == account.as_ref()) => {
            panic!("Shunned")
        }
        Behaviour::Silent => exec::wait(),
        Behaviour::Loops => loop {
            core::hint::black_box(exec::block_height());
        },
        #[cfg(target_arch = "wasm32")]
        Behaviour::Traps => core::arch::wasm32::unreachable(),
        Behaviour::Exits => exec::exit(msg::source()),
        Behaviour::Late(blocks) if !token.slept.contains(&msg::id()) => {
            token.slept.push(msg::id());
            exec::wait_for(blocks);
        }
        Behaviour::CallsBack(message) => {
            token.behaviour = Behaviour::Honest;
            msg::send_bytes(msg::source(), message, 0).expect("a call back");
        }
        _ => {}
    }
    let mut reply = whether_used(token, &payload).unwrap_or_else(|| {
        let is_new = !token.ran.contains(&payload);
        let reply = answer(token.standard, &payload, is_new);
        if is_new {
            token.ran.push(payload);
        }
        reply
    });
    if token.behaviour == Behaviour::Garbage {
        reply = b"\0garbage".into();
    }
    msg::reply_bytes(reply, 0).expect("a reply");
}

/// The answer to `IsTxUsed`, if that is the question. A test has one caller.
fn whether_used(token: &Token, mut call: &[u8]) -> Option<Vec<u8>> {
    // A fungible token's id is optional, and so one byte further in.
    let start = if matches!(token.standard, Standard::Fungible) { 2 } else { 1 };
    let used = |id: u64| token.ran.iter().any(|ran| ran[start..].starts_with(&id.to_le_bytes()));
    macro_rules! answer_of {
        ($io:ident) => {
            match $io::Action::decode(&mut call) {
                Ok($io::Action::Query($io::StateQuery::IsTxUsed { tx_id, .. })) => {
                    $io::Event::Answer($io::StateReply::IsTxUsed(used(tx_id)))
                }
                _ => return None,
            }
        };
    }
    Some(match token.standard {
        Standard::Fungible => Ok::<_, ()>(answer_of!(fungible_token_io)).encode(),
        Standard::NonFungible => answer_of!(nft_io).encode(),
        Standard::Multi => Ok::<_, ()>(answer_of!(multi_token_io)).encode(),
    })
}

/// What a real token replies to a call that succeeds, or has succeeded before.
fn answer(standard: Standard, mut call: &[u8], is_new: bool) -> Vec<u8> {
    match standard {
        Standard::Fungible => {
            use fungible_token_io::{Action, Error, Event};
            match Action::decode(&mut call).expect("an action") {
                Action::BalanceOf(account) => Ok(Event::Balance { account, amount: 0 }),
                _ if !is_new => Err(Error::TxAlreadyExists),
                Action::Transfer { from, to, amount, .. } => {
                    Ok(Event::Transferred { from, to, amount })
                }
                _ => panic!("Unsupported"),
            }
            .encode()
        }
        Standard::NonFungible => {
            use nft_io::{Action, Event};
            match Action::decode(&mut call).expect("an action") {
                Action::TransferTx { .. } if !is_new => Event::TxAlreadyExists { minted: None },
                Action::TransferTx { from, to, token_id, .. } => {
                    Event::Transferred { from, to, token_id }
                }
                _ => panic!("Unsupported"),
            }
            .encode()
        }
        Standard::Multi => {
            use multi_token_io::{Action, Error, Event, StateQuery, StateReply, U256};
            match Action::decode(&mut call).expect("an action") {
                Action::BalanceOf { .. } => Ok(Event::Answer(StateReply::BalanceOf(U256::MAX))),
                Action::Query(StateQuery::SupplyOf { .. }) => {
                    Ok(Event::Answer(StateReply::SupplyOf(U256::zero())))
                }
                _ if !is_new => Err(Error::TxAlreadyExists),
                Action::MintTx { to, ids, amounts, .. } => Ok(Event::Minted { to, ids, amounts }),
                Action::BurnTx { from, ids, amounts, .. } => {
                    Ok(Event::Burned { from, ids, amounts })
                }
                _ => panic!("Unsupported"),
            }
            .encode()
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    msg::reply(&token().ran, 0).expect("a reply");
}
