//! The collection's data and its tokens' media lists, around an ordinary collection.

use crate::cycle::Cycle;
use dynamic_nft_io::*;
use gearkit_io::Extended::{Base, Own};
use gearkit_nft::{Nft, released};
use gearkit_program::{Call, emit, query::collect};
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_transactions::blake2_256;
use gstd::{Encode, String, Vec};
use nft_io::{ActorId, MAX_METADATA, Role, TokenId, TxId};

pub struct Dynamic {
    pub nft: Nft,
    /// Apart from the media, so that a step costs the same whatever their size.
    pub cycles: PagedMap<TokenId, Cycle, 48>,
    media: BlobMap<TokenId, Vec<String>>,
    data: Vec<u8>,
}

impl Dynamic {
    pub fn new(nft: Nft) -> Self {
        Self { nft, cycles: PagedMap::new(), media: BlobMap::default(), data: Vec::new() }
    }

    /// Runs an `nft` action. A schedule ends when its token leaves the owner who started it.
    pub fn run_nft(
        &mut self,
        call: &mut Call,
        action: nft_io::Action,
    ) -> Result<nft_io::Event, nft_io::Error> {
        let event = self.nft.run(call, action)?;
        if let Some(token_id) = released(&event) {
            self.cancel(token_id).iter().for_each(emit);
        }
        if let nft_io::Event::Burnt { token_id } = event {
            self.cycles.remove(&token_id);
            self.media.remove(token_id);
        }
        Ok(event)
    }

    pub fn update_data(
        &mut self,
        call: &mut Call,
        tx_id: TxId,
        data: Vec<u8>,
    ) -> Result<Event, Error> {
        self.once(call, Some(tx_id), |dynamic, caller| {
            dynamic.nft.roles.require(Role::Admin, caller).map_err(|error| Base(error.into()))?;
            if data.len() > MAX_DATA as usize {
                return Err(Own(DynamicError::DataTooLong { max: MAX_DATA }));
            }
            dynamic.data = data;
            Ok(Own(DynamicEvent::Updated { data_hash: blake2_256(&dynamic.data).into() }))
        })
    }

    pub fn mint(
        &mut self,
        call: &mut Call,
        tx_id: Option<TxId>,
        to: ActorId,
        metadata: TokenMetadata,
    ) -> Result<Event, Error> {
        self.once(call, tx_id, |dynamic, caller| {
            if metadata.encoded_size() > MAX_METADATA as usize {
                return Err(Base(nft_io::Error::MetadataTooLong { max: MAX_METADATA }));
            }
            let TokenMetadata { name, description, current_media_index, media, reference } =
                metadata;
            let cycle = Cycle::new(current_media_index, media.len()).map_err(Own)?;
            let fixed =
                nft_io::TokenMetadata { name, description, media: String::new(), reference };
            let token_id = dynamic.nft.mint(caller, to, &fixed).map_err(Base)?;
            dynamic.cycles.insert(token_id, cycle);
            dynamic.media.insert(token_id, &media);
            Ok(Base(nft_io::Event::TokenMinted { to, token_id }))
        })
    }

    /// Runs `action` as [`Nft::run`] runs a call that may have a transaction id.
    fn once(
        &mut self,
        call: &mut Call,
        tx_id: Option<TxId>,
        action: impl FnOnce(&mut Self, ActorId) -> Result<Event, Error>,
    ) -> Result<Event, Error> {
        let ticket = match tx_id.map(|tx_id| self.nft.transactions.begin(call, tx_id)).transpose() {
            Ok(ticket) => ticket,
            Err(error) => return Nft::repeated(error).map(Base).map_err(Base),
        };
        let event = action(self, call.caller)?;
        if let Some(ticket) = ticket {
            let minted = if let Base(event) = &event { gearkit_nft::minted(event) } else { None };
            self.nft.transactions.commit(call, ticket, minted);
            emit(&event);
        }
        Ok(event)
    }

    pub fn state(&self) -> State {
        let mut budget = Nft::budget();
        budget.spend(self.data.len());
        let count = budget.entries(&self.cycles, 16 + 8 + 4);
        // Twice, because each token's current media is also in its metadata.
        budget.blobs(&self.media);
        budget.blobs(&self.media);
        let mut nft = self.nft.state(&mut budget);
        for (token_id, metadata) in &mut nft.token_metadata_by_id {
            self.show_current(*token_id, metadata);
        }
        let lists = self.cycles.iter().filter_map(|(id, _)| Some((id, self.media_list(id)?)));
        State { nft, dynamic_data: self.data.clone(), media_lists: collect(lists, count) }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            Base(nft_io::StateQuery::TokenMetadata { token_id }) => {
                let mut metadata = self.nft.ledger.metadata(token_id);
                metadata.iter_mut().for_each(|metadata| self.show_current(token_id, metadata));
                Base(nft_io::StateReply::TokenMetadata(metadata))
            }
            Base(query) => Base(self.nft.answer(query, now)),
            Own(DynamicQuery::All) => Own(DynamicReply::All(self.state())),
            Own(DynamicQuery::DynamicData) => Own(DynamicReply::DynamicData(self.data.clone())),
            Own(DynamicQuery::MediaList { token_id }) => {
                Own(DynamicReply::MediaList(self.media_list(token_id)))
            }
        }
    }

    fn media_list(&self, token_id: TokenId) -> Option<MediaList> {
        let Cycle { index, updates_left, .. } = self.cycles.get(&token_id)?;
        Some(MediaList {
            media: self.media.get(token_id)?,
            current_media_index: index,
            updates_left,
        })
    }

    fn show_current(&self, token_id: TokenId, metadata: &mut nft_io::TokenMetadata) {
        if let Some(mut list) = self.media_list(token_id) {
            metadata.media = list.media.swap_remove(list.current_media_index as usize);
        }
    }
}
