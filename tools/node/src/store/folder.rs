//! The folder of a saved chain. The name of its one file has the format's version.

use anyhow::{Context, Result, bail, ensure};
use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
};

const VERSION: u32 = 1;
/// A new file has this name until it holds a whole chain.
const DRAFT: &str = ".chain.draft";

/// No other node can use it until this is dropped, or the process ends.
pub struct Folder {
    pub path: PathBuf,
    lock: File,
}

impl Folder {
    /// Makes it if it is missing.
    pub fn lock(path: &Path) -> Result<Self> {
        ensure!(path.is_dir() || !path.exists(), "it is not a folder");
        let lock = fs::create_dir_all(path).and_then(|()| File::open(path))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: path.into(), lock }),
            Err(TryLockError::WouldBlock) => bail!("it is locked: another node is using it"),
            Err(TryLockError::Error(error)) => Err(error).context("it cannot be locked"),
        }
    }

    pub fn file(&self) -> PathBuf {
        self.path.join(format!("chain-v{VERSION}.redb"))
    }

    /// Whether it has a chain. If not, it must be empty but for hidden files.
    pub fn has_chain(&self) -> Result<bool> {
        let mut other = None;
        for entry in fs::read_dir(&self.path)? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            let version = name.strip_prefix("chain-v").and_then(|rest| rest.strip_suffix(".redb"));
            if let Some(version) = version.and_then(|digits| digits.parse::<u64>().ok()) {
                ensure!(
                    version <= VERSION.into(),
                    "it is from a newer gearkit: it has format {version}, and this one reads {VERSION}"
                );
            }
            if !name.starts_with('.') && name != "lost+found" {
                other = Some(name);
            }
        }
        match other {
            _ if self.file().exists() => Ok(true),
            Some(name) => bail!("it has no chain, and other files, such as {name:?}"),
            None => Ok(false),
        }
    }

    /// Where to make the file. What a killed node has left there is removed.
    pub fn draft(&self) -> Result<PathBuf> {
        let draft = self.path.join(DRAFT);
        File::create(&draft)?;
        Ok(draft)
    }

    pub fn adopt_draft(&self) -> Result<()> {
        fs::rename(self.path.join(DRAFT), self.file())?;
        Ok(self.lock.sync_all()?)
    }
}
