//! Metawasm views of the supply chain.

#![no_std]

use gstd::Vec;
use supply_chain_io::{ActorId, ItemId, ItemInfo, Participants};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = supply_chain_io::State;

    pub fn item_info(state: State, item_id: ItemId) -> Option<ItemInfo> {
        state.items.iter().find(|item| item.0 == item_id).map(|item| item.1)
    }

    /// The items of which `account` is the producer, the distributor or the retailer.
    pub fn items_of(state: State, account: ActorId) -> Vec<(ItemId, ItemInfo)> {
        let takes_part =
            |info: &ItemInfo| [info.producer, info.distributor, info.retailer].contains(&account);
        state.items.into_iter().filter(|item| takes_part(&item.1)).collect()
    }

    pub fn participants(state: State) -> Participants {
        state.participants
    }

    pub fn ft_program(state: State) -> ActorId {
        state.ft_program
    }

    pub fn nft_program(state: State) -> ActorId {
        state.nft_program
    }
}
