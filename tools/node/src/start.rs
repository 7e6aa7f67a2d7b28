//! Where a node's chain comes from: nothing, another node, or a folder.

use crate::{
    block::{Block, Change, Record},
    history::History,
    rules::{ACCOUNTS, Rules},
    store::{Store, folder::Folder, format::About, reading::Saved},
};
use anyhow::{Context, Result, bail, ensure};
use gearkit_chain::{
    Account, Local, VARA,
    engine::{Slot, Storage},
    new_seed,
};
use gearkit_fork::Fork;
use gsdk::ext::{sp_core::blake2_256, subxt::utils::H256};
use parity_scale_codec::Encode;
use std::sync::Arc;

const STARTING_BALANCE: u128 = 1_000_000 * VARA;
/// A development account that has this much on a fork's source is left as it is.
const ENOUGH: u128 = 1_000 * VARA;

pub struct Start {
    pub history: History,
    pub store: Option<Store>,
    pub seed: u64,
    pub fork: Option<Arc<Fork>>,
    pub is_resumed: bool,
}

pub fn start(rules: &Rules) -> Result<Start> {
    let Some(path) = &rules.state else { return create(rules, None) };
    let in_folder = || {
        let folder = Folder::lock(path)?;
        if folder.has_chain()? { resume(rules, folder) } else { create(rules, Some(folder)) }
    };
    in_folder().with_context(|| format!("cannot use the folder {}", path.display()))
}

fn create(rules: &Rules, folder: Option<Folder>) -> Result<Start> {
    let seed = rules.seed.unwrap_or_else(new_seed);
    let fork = rules.fork.as_deref().map(|url| Fork::open(url, rules.fork_block)).transpose()?;
    let mut chain = match &fork {
        Some(fork) => fork.engine(seed)?,
        None => Local::new(seed).engine().clone(),
    };
    for secret in ACCOUNTS {
        let account = Account::from_secret(secret)?.address();
        if chain.read(|state| state.balance(account))? < ENOUGH {
            chain.set_balance(account, STARTING_BALANCE)?;
        }
    }

    // The first block's hash goes into signatures. What is signed for a fork must be good nowhere else.
    let about =
        About { seed, fork: fork.as_ref().map(|fork| (fork.number, fork.hash)), horizon: 0 };
    let name = H256(about.using_encoded(blake2_256));
    let block = |parent, number| {
        let record = Record::new((parent, number, name), chain.state(), vec![], &vec![], true);
        Arc::new(Block::new(record, Some(chain.clone()), &[]))
    };
    let mut blocks = vec![block(H256::zero(), 0)];
    if let Some((number @ 1.., _)) = about.fork {
        blocks.push(block(blocks[0].hash, number));
    }

    let storage = chain.state().storage();
    let entry = |key: Vec<u8>| Change { before: Slot::Vacant, after: storage.slot(&key), key };
    let state: Vec<_> = storage.differences(&Storage::default()).into_iter().map(entry).collect();
    let store = folder.map(|folder| Store::create(folder, about, &blocks, &state)).transpose()?;
    let mut history = History::default();
    for block in blocks {
        history.push(block);
    }
    Ok(Start { history, store, seed, fork, is_resumed: false })
}

/// Nothing is written until all has been read and checked.
fn resume(rules: &Rules, folder: Folder) -> Result<Start> {
    let saved = Saved::read(&folder.file())?;
    let about = About { seed: rules.seed.unwrap_or(saved.about.seed), ..saved.about };
    let fork = match (about.fork, &rules.fork) {
        (None, None) => None,
        (None, Some(_)) => bail!("its chain is no fork; leave out --fork, or use a new folder"),
        (Some((number, _)), None) => {
            bail!("its chain is a fork at block {number} of another; give that node with --fork")
        }
        (Some((number, hash)), Some(url)) => {
            let is_asked = rules.fork_block.is_none_or(|asked| asked == number);
            ensure!(is_asked, "its chain is a fork at block {number}; leave out --fork-block");
            let fork = Fork::open(url, Some(number))?;
            ensure!(fork.hash == hash, "its chain is a fork of another chain than {fork}");
            Some(fork)
        }
    };
    let storage = fork.clone().map_or_else(Storage::default, |fork| Storage::over(fork));
    let blocks = saved.into_blocks(storage, about.seed)?;

    let mut store = Store::reopen(folder, about, blocks.iter().map(Block::number).collect())?;
    let mut history = History::default();
    history.horizon = about.horizon;
    for block in blocks {
        let dropped = history.push(block.into());
        store.forget(dropped, history.horizon);
    }
    Ok(Start { history, store: Some(store), seed: about.seed, fork, is_resumed: true })
}
