//! Another chain's storage, on which a fork stands.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

/// The most keys that a node lists at once.
const MAX_KEYS: usize = 1_000;

/// Another chain's storage at one block, in Vara's layout. An `Err` says why it cannot be read, and
/// never stands for a key that has no value.
pub trait Source: Send + Sync {
    /// The value under `key`.
    fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, String>;

    /// The first `count` keys that start with `prefix` and come after `after`, in order.
    fn keys(
        &self,
        prefix: &[u8],
        after: Option<&[u8]>,
        count: usize,
    ) -> Result<Vec<Vec<u8>>, String>;
}

type Answers = HashMap<Vec<u8>, Option<Arc<[u8]>>>;

/// A source that is asked for each value only once.
pub struct Cached {
    source: Arc<dyn Source>,
    answers: Mutex<Answers>,
}

impl Cached {
    pub fn new(source: Arc<dyn Source>) -> Self {
        Self { source, answers: Mutex::default() }
    }

    fn answers(&self) -> MutexGuard<'_, Answers> {
        self.answers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &[u8]) -> Result<Option<Arc<[u8]>>, String> {
        if let Some(answer) = self.answers().get(key) {
            return Ok(answer.clone());
        }
        let answer = self.source.get(key)?.map(Arc::from);
        self.answers().insert(key.into(), answer.clone());
        Ok(answer)
    }

    pub fn is_known_to_lack(&self, key: &[u8]) -> bool {
        matches!(self.answers().get(key), Some(None))
    }

    /// Lists keys until there are `count` that are `wanted`, or no more.
    pub fn keys(
        &self,
        prefix: &[u8],
        after: Option<&[u8]>,
        count: usize,
        wanted: impl Fn(&[u8]) -> bool,
    ) -> Result<Vec<Vec<u8>>, String> {
        let (mut found, mut after) = (Vec::new(), after.map(<[u8]>::to_vec));
        while found.len() < count {
            let page = self.source.keys(prefix, after.as_deref(), count.min(MAX_KEYS))?;
            let is_last = page.len() < count.min(MAX_KEYS);
            for key in page {
                if !key.starts_with(prefix) || after.as_ref().is_some_and(|last| key <= *last) {
                    return Err("the forked chain lists its storage keys out of order".into());
                }
                found.extend(wanted(&key).then(|| key.clone()));
                after = Some(key);
            }
            if is_last {
                break;
            }
        }
        Ok(found)
    }
}
