//! Metawasm views of the name service.

#![no_std]

use dns_io::ActorId;
use gstd::{String, Vec};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = dns_io::State;

    /// The program that `name` stands for.
    pub fn resolve(state: State, name: String) -> Option<ActorId> {
        state.records.iter().find(|record| record.name == name).map(|record| record.program_id)
    }

    /// The names that `admin` manages.
    pub fn names_managed_by(state: State, admin: ActorId) -> Vec<String> {
        let managed = state.records.into_iter().filter(|record| record.admins.contains(&admin));
        managed.map(|record| record.name).collect()
    }
}
