//! What has been spent on whom, in a file, so that a restart resets no limit.

use anyhow::{Context, Result, ensure};
use gearkit_chain::ActorId;
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    sync::{RwLock, RwLockReadGuard},
};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u32,
    /// By `0x` address.
    accounts: BTreeMap<String, Entry>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Entry {
    /// What has been put on its vouchers, less what has been taken back.
    pub spent: u128,
    /// The block from which one of its vouchers may be ready to be revoked.
    pub revoke_at: Option<u32>,
}

pub struct Books {
    path: PathBuf,
    contents: RwLock<Contents>,
    /// Two services on one file would each spend the whole budget.
    _lock: File,
}

impl Books {
    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            let lock = File::create(path.with_added_extension("lock"))?;
            lock.try_lock().ok().context("another service is using it")?;
            let contents = match fs::read(path) {
                Err(error) if error.kind() == ErrorKind::NotFound => {
                    Contents { version: VERSION, accounts: BTreeMap::new() }
                }
                bytes => serde_json::from_slice(&bytes?)
                    .context("it is not a state file of this service")?,
            };
            ensure!(
                contents.version == VERSION,
                "it has version {}, which this release does not know",
                contents.version
            );
            Ok(Self { path: path.into(), contents: contents.into(), _lock: lock })
        };
        open().with_context(|| path.display().to_string())
    }

    fn read(&self) -> RwLockReadGuard<'_, Contents> {
        self.contents.read().expect("no holder panics")
    }

    /// Whether the account has been given a voucher.
    pub fn knows(&self, account: ActorId) -> bool {
        let entry = self.entry(account);
        entry.spent > 0 || entry.revoke_at.is_some()
    }

    pub fn entry(&self, account: ActorId) -> Entry {
        self.read().accounts.get(&account.to_string()).copied().unwrap_or_default()
    }

    pub fn total(&self) -> u128 {
        self.read().accounts.values().fold(0, |total, entry| total.saturating_add(entry.spent))
    }

    pub fn due(&self, height: u32) -> Vec<ActorId> {
        let contents = self.read();
        let due = contents
            .accounts
            .iter()
            .filter(|(_, entry)| entry.revoke_at.is_some_and(|block| block <= height));
        due.filter_map(|(account, _)| account.parse().ok()).collect()
    }

    /// Replaces the file in one step, so that a crash leaves the old one or the new.
    pub fn write(&self, account: ActorId, entry: Entry) -> Result<()> {
        let old = self.entry(account);
        let mut contents = self.contents.write().expect("no holder panics");
        contents.accounts.insert(account.to_string(), entry);
        let save = || {
            let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let mut file = tempfile::NamedTempFile::new_in(folder.unwrap_or(Path::new(".")))?;
            file.write_all(&serde_json::to_vec_pretty(&*contents)?)?;
            file.as_file().sync_all()?;
            file.persist(&self.path)?;
            anyhow::Ok(())
        };
        let saved = save().with_context(|| format!("cannot write {}", self.path.display()));
        if saved.is_err() {
            contents.accounts.insert(account.to_string(), old);
        }
        saved
    }
}
