//! The types of several programs, for a command that does not know beforehand which it will meet.

use crate::payloads;
use anyhow::Result;
use gearkit_chain::ActorId;
use gearkit_codec::{Metadata, scalars};
use gearkit_remote::Remote;
use std::{collections::HashMap, path::Path};

#[derive(clap::Args)]
pub struct Files {
    /// A meta.txt, which finds its programs by their metahash, or an .idl for the rest; may be repeated
    #[arg(short, long, visible_alias = "idl", value_name = "[ADDRESS=]FILE")]
    meta: Vec<String>,
}

pub struct Library(Vec<(Option<ActorId>, Metadata)>);

impl Files {
    pub fn load(&self) -> Result<Library> {
        let load = |word: &String| {
            let named = word.split_once('=');
            let named = named.and_then(|(id, file)| Some((scalars::address(id).ok()?, file)));
            let metadata =
                payloads::load(Path::new(named.map_or(word.as_str(), |(_, file)| file)))?;
            Ok((named.map(|(address, _)| address), metadata))
        };
        self.meta.iter().map(load).collect::<Result<_>>().map(Library)
    }
}

impl Library {
    /// The types of each of `programs` that has some. An `.idl` fits only payloads with its own routes.
    pub fn assign(
        &self,
        node: &Remote,
        programs: impl IntoIterator<Item = ActorId>,
    ) -> Result<HashMap<ActorId, &Metadata>> {
        let mut assigned = HashMap::new();
        for program in programs.into_iter().filter(|_| !self.0.is_empty()) {
            let hash = node.metahash(program)?;
            let rank = |(address, metadata): &(Option<ActorId>, Metadata)| match address {
                Some(address) => (*address == program).then_some(0),
                None if hash == Some(metadata.hash()) => Some(1),
                None if metadata.is_sails() => Some(2),
                None => (hash.is_none() && self.0.len() == 1).then_some(3),
            };
            let ranked = self.0.iter().filter_map(|entry| Some((rank(entry)?, &entry.1)));
            assigned
                .extend(ranked.min_by_key(|(rank, _)| *rank).map(|(_, types)| (program, types)));
        }
        Ok(assigned)
    }
}
