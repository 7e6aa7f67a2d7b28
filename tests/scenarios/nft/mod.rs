//! The three NFT programs. What they share is tested on each of them, with the `nft` types.

mod dynamic;
mod guards;
mod on_a_node;
mod ownership;
mod properties;
mod rentable;
mod settings;
mod transactions;

use gearkit_testing::{Program, VARA, World};
use nft_io::*;
use parity_scale_codec::Decode;

pub type Nft<'w> = Program<'w, NftMetadata>;

const ZERO: ActorId = ActorId::zero();

pub fn init(max_mint_count: Option<u128>) -> InitNft {
    let collection = Collection { name: "Cats".into(), description: "Drawn by hand".into() };
    InitNft { collection, config: Config { max_mint_count } }
}

/// Runs `scenario` on each program. Alice is its admin, and bob owns token 0.
fn on_each(scenario: impl Fn(&Nft, [ActorId; 3])) {
    for name in ["nft", "rentable_nft", "dynamic_nft"] {
        println!("on {name}");
        let world = World::default();
        let users = world.users();
        let nft: Nft = world.deploy(name, users[0], &init(None));
        nft.send(users[0], &mint(users[1]));
        scenario(&nft, users);
    }
}

pub fn metadata() -> TokenMetadata {
    let [name, description, media, reference] =
        ["Tom", "A cat", "ipfs://tom", "ipfs://more"].map(String::from);
    TokenMetadata { name, description, media, reference }
}

pub fn mint(to: ActorId) -> Action {
    Action::Mint { to, token_metadata: metadata() }
}

pub fn transfer(to: ActorId, token_id: TokenId) -> Action {
    Action::Transfer { to, token_id }
}

pub fn approve(to: ActorId, token_id: TokenId) -> Action {
    Action::Approve { to, token_id }
}

/// An extension's state begins with the collection's.
fn state<C>(nft: &Program<C>) -> State {
    State::decode(&mut &nft.read_raw(&[]).unwrap()[..]).unwrap()
}

pub fn owner_of(nft: &Nft, token_id: TokenId) -> Option<ActorId> {
    match nft.query(&StateQuery::OwnerById { token_id }) {
        StateReply::OwnerById(owner) => owner,
        other => panic!("{other:?}"),
    }
}

/// The call panics with `error`, changes nothing, announces nothing and returns its value.
#[track_caller]
fn assert_refused<C>(
    nft: &Program<C>,
    from: ActorId,
    action: &impl parity_scale_codec::Encode,
    error: impl std::fmt::Debug,
) {
    let before = nft.read_raw(&[]);
    let sent = nft.raw::<()>(from, action.encode()).value(2 * VARA).run_raw();
    assert_eq!(sent.panic(), format!("{error:?}"));
    assert_eq!((sent.paid, sent.events.len()), (0, 0));
    assert_eq!(nft.read_raw(&[]), before);
}
