//! Reading the chain's storage.

use crate::connection::{Connection, account, hex};
use anyhow::{Context, Result};
use gearkit_chain::{ActorId, CodeId, Mail, Presence};
use gsdk::{
    ext::{
        sp_core::Bytes,
        subxt::{ext::subxt_rpcs::rpc_params, utils::H256},
    },
    gear::{storage, system::storage::types::account::Account},
};
use parity_scale_codec::{Compact, Decode};

/// The most keys that a node lists at once.
const PAGE: usize = 1_000;

impl Connection {
    /// The value under `key` in a block, or in the latest.
    pub async fn stored<T: Decode>(&self, key: &[u8], at: Option<H256>) -> Result<Option<T>> {
        let bytes: Option<Bytes> = self.get("state_getStorage", rpc_params![hex(key), at]).await?;
        let value = bytes.map(|bytes| T::decode(&mut &bytes[..])).transpose();
        value.with_context(|| format!("the storage of {} is not laid out as Vara's", self.name))
    }

    /// The values whose keys start with `prefix`, each with the last 32 bytes of its key.
    pub async fn entries<T: Decode>(&self, prefix: &[u8]) -> Result<Vec<([u8; 32], T)>> {
        let (mut entries, mut start) = (Vec::new(), None);
        loop {
            let params = rpc_params![hex(prefix), PAGE, &start];
            let keys: Vec<Bytes> = self.get("state_getKeysPaged", params).await?;
            for key in &keys {
                let id = *key.last_chunk().context("the node lists a key that is too short")?;
                entries.extend(self.stored(key, None).await?.map(|value| (id, value)));
            }
            if keys.len() < PAGE {
                return Ok(entries);
            }
            start = keys.last().cloned();
        }
    }

    pub async fn balance(&self, id: ActorId) -> Result<u128> {
        Ok(self.account_info(id, None).await?.data.free)
    }

    pub async fn account_info(&self, id: ActorId, at: Option<H256>) -> Result<Account> {
        let (address, client) = (storage().system().account(account(id)), self.api.storage());
        let read = async {
            let state = match at {
                Some(hash) => client.at(hash),
                None => client.at_latest().await?,
            };
            state.fetch_or_default(&address).await
        };
        read.await.map_err(|error| self.failed(error))
    }

    /// The variant of a program's entry: active, exited or terminated.
    async fn program_variant(&self, id: ActorId) -> Result<Option<u8>> {
        let root = storage().gear_program().program_storage_iter().to_root_bytes();
        self.stored(&[&root, id.as_ref()].concat(), None).await
    }

    pub async fn has_program(&self, id: ActorId) -> Result<bool> {
        Ok(self.program_variant(id).await?.is_some())
    }

    pub async fn presence(&self, id: ActorId) -> Result<Presence> {
        Ok(match self.program_variant(id).await? {
            Some(0) => Presence::Active,
            Some(1) => Presence::Exited,
            _ => Presence::Absent,
        })
    }

    pub async fn has_code(&self, id: CodeId) -> Result<bool> {
        let root = storage().gear_program().code_metadata_storage_iter().to_root_bytes();
        Ok(self.stored::<()>(&[&root, id.as_ref()].concat(), None).await?.is_some())
    }

    /// The number that programs see. It stands still in a block in which the queue does not run.
    pub async fn gear_height(&self, at: H256) -> Result<u32> {
        let key = storage().gear().block_number().to_root_bytes();
        Ok(self.stored(&key, Some(at)).await?.unwrap_or(0))
    }

    pub async fn time(&self) -> Result<u64> {
        let time = self.stored(&storage().timestamp().now().to_root_bytes(), None).await?;
        time.with_context(|| format!("{} has no time yet", self.name))
    }

    pub async fn mailbox(&self, user: ActorId) -> Result<Vec<Mail>> {
        type Stored = ([[u8; 32]; 3], Vec<u8>, Compact<u128>, u32, u32);
        let root = storage().gear_messenger().mailbox_iter().to_root_bytes();
        let entries = self.entries::<Stored>(&[&root, user.as_ref()].concat()).await?;
        let mut mailbox = Vec::new();
        for (_, ([id, source, _], payload, Compact(value), since, until)) in entries {
            let (id, program) = (id.into(), source.into());
            mailbox.push(Mail { id, program, payload, value, since, until });
        }
        mailbox.sort_by_key(|mail| mail.since);
        Ok(mailbox)
    }
}
