use anyhow::Result;
use serde_json::Value as Json;

/// Where a chain notes how far it has come with a request, so that the same request can go on from
/// there after the process was killed.
pub trait Journal: Send + Sync {
    /// The note under `key`, from this process or from the one before it.
    fn recall(&self, key: &str) -> Option<Json>;

    /// Replaces the note under `key`, or removes it. The change is on disk when this returns.
    fn remember(&self, key: &str, note: Option<Json>) -> Result<()>;
}
