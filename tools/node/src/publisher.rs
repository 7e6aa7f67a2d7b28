//! Letting clients see blocks. With a store, they see and hear nothing that is not on the disk.

use crate::{
    block::Block,
    history::History,
    store::{Sealed, Store},
};
use anyhow::{Context, Result};
use std::sync::{Arc, RwLock};
use tokio::sync::{oneshot, watch};

pub struct Publisher {
    pub history: Arc<RwLock<History>>,
    pub head: watch::Sender<Arc<Block>>,
    store: Option<Store>,
    blocks: Vec<Sealed>,
    answers: Vec<Box<dyn FnOnce() + Send>>,
}

impl Publisher {
    pub fn new(history: History, store: Option<Store>) -> Self {
        let (head, history) = (watch::Sender::new(history.head()), Arc::new(history.into()));
        Self { history, head, store, blocks: Vec::new(), answers: Vec::new() }
    }

    /// Whether [`flush`](Self::flush) would wait for the disk, so that more should go with it.
    pub fn would_write(&self) -> bool {
        self.store.is_some() && !self.blocks.is_empty()
    }

    pub fn add(&mut self, block: Sealed) {
        self.blocks.push(block);
    }

    pub fn answer<T: Send + 'static>(&mut self, client: oneshot::Sender<T>, answer: T) {
        // A client may have stopped waiting.
        self.answers.push(Box::new(move || drop(client.send(answer))));
    }

    pub fn flush(&mut self) -> Result<()> {
        if let Some((last, _)) = self.blocks.last() {
            let last = last.clone();
            if let Some(store) = &mut self.store {
                let saved = store.save(&self.blocks);
                saved.with_context(|| format!("cannot save to {}", store.folder.path.display()))?;
            }
            let mut history = self.history.write().expect("no writer panics");
            let dropped =
                self.blocks.drain(..).flat_map(|(block, _)| history.push(block)).collect();
            if let Some(store) = &mut self.store {
                store.forget(dropped, history.horizon);
            }
            drop(history);
            self.head.send_replace(last);
        }
        self.answers.drain(..).for_each(|answer| answer());
        Ok(())
    }
}
