//! A file that one process holds, and that is whole whenever that process dies.

use anyhow::{Context, Result, bail, ensure};
use gearkit_codec::text;
use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

pub struct Store {
    path: PathBuf,
    /// The record itself is replaced at each write, so it cannot carry the lock.
    _lock: File,
}

fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

impl Store {
    pub fn lock(path: &Path) -> Result<Self> {
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let lock = File::create(beside(&path, ".lock")).context("cannot be written")?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path, _lock: lock }),
            Err(TryLockError::WouldBlock) => bail!("is held by another run"),
            Err(TryLockError::Error(error)) => Err(error).context("cannot be locked"),
        }
    }

    /// A record holds replies, so it may outgrow the limit on what people write.
    pub fn read(&self) -> Result<String> {
        ensure!(self.path.is_file(), "is not a regular file");
        Ok(text::decode(&fs::read(&self.path).context("cannot be read")?)?)
    }

    pub fn write(&self, contents: &[u8]) -> io::Result<()> {
        let draft = beside(&self.path, ".tmp");
        let mut file = File::create(&draft)?;
        file.write_all(contents)?;
        file.sync_all()?;
        fs::rename(&draft, &self.path)?;
        // Not every system can sync a folder.
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let _ = File::open(folder.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all());
        Ok(())
    }
}
