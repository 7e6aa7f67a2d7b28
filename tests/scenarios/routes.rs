//! Where the Sails routes meet the enum wire. `web/test/sails.test.js` runs every route with the
//! real client.

use crate::{fungible_token, multi_token, nft};
use fungible_token_io::FungibleTokenMetadata;
use gearkit_io::U256;
use gearkit_testing::{ActorId, VARA, World};
use gmeta::Metadata;
use multi_token_io::MultiTokenMetadata;
use nft_io::NftMetadata;
use parity_scale_codec::{Decode, Encode};
use scale_info::{PortableRegistry, TypeDef};

/// A route begins with its service's length and then a letter. So an enum value can be mistaken
/// for one, or the reverse, only if the variant with that index can have a letter as its next byte.
fn assert_apart<M: Metadata>(service: &str) {
    let repr = M::repr();
    let registry = PortableRegistry::decode(&mut &repr.registry[..]).unwrap();
    let variants = |id| match &registry.resolve(id).unwrap().type_def {
        TypeDef::Variant(definition) => &definition.variants,
        other => panic!("{service}: {other:?} could begin with any byte"),
    };
    let [index, letter, ..] = service.encode()[..] else { unreachable!() };
    for id in [repr.handle.input, repr.handle.output, repr.others.output] {
        let rival = variants(id.unwrap()).iter().find(|variant| variant.index == index);
        if let Some(first) = rival.and_then(|variant| variant.fields.first()) {
            assert!(
                variants(first.ty.id).iter().all(|next| next.index != letter),
                "{service}: {rival:?}"
            );
        }
    }
}

#[test]
fn no_action_reply_or_event_can_be_taken_for_a_route_or_the_reverse() {
    assert_apart::<FungibleTokenMetadata>("Vft");
    assert_apart::<NftMetadata>("Vnft");
    assert_apart::<MultiTokenMetadata>("Vmt");
}

#[test]
fn a_token_called_new_is_not_taken_for_the_constructor() {
    let world = World::default();
    let name_after = |program: &str, service: &str, payload: Vec<u8>| {
        let token = world.try_deploy::<()>(program, world.user(), payload, 0).unwrap();
        let reply =
            token.raw::<(String, String, String)>(world.user(), (service, "Name").encode()).run();
        reply.reply.unwrap().2
    };
    for (program, service) in [("fungible_token", "Vft"), ("multi_token", "Vmt")] {
        for decimals in [0_u8, 4] {
            assert_eq!(name_after(program, service, ("New", "Gold", decimals).encode()), "New");
            assert_eq!(
                name_after(program, service, ("New", "Gold", "", decimals).encode()),
                "Gold"
            );
        }
    }
    for limit in [None, Some(5_u128)] {
        assert_eq!(name_after("nft", "Vnft", ("New", "Cats", limit).encode()), "New");
    }
    assert_eq!(name_after("nft", "Vnft", ("New", "Cats", "CAT").encode()), "Cats");
}

#[test]
fn both_wires_share_one_ledger_and_return_value() {
    let world = World::default();
    let [alice, bob] = world.users();
    let (token, items) =
        (fungible_token::deploy(&world, alice), multi_token::deploy(&world, alice));
    let cats: nft::Nft = world.deploy("nft", alice, &nft::init(None));
    let (zero, five) = (U256::zero(), U256::from(5));
    token.send(alice, &fungible_token::mint(alice, 9)).unwrap();
    cats.send(alice, &nft::mint(alice));
    for request in [
        token.raw::<()>(alice, ("Vft", "Transfer", bob, five).encode()),
        cats.raw(alice, ("Vnft", "Transfer", bob, zero).encode()),
        items.raw(alice, ("Vmt", "Mint", bob, zero, five, None::<()>).encode()),
    ] {
        let sent = request.value(2 * VARA).run_raw();
        assert_eq!((sent.reply.is_ok(), sent.events.len(), sent.paid), (true, 1, 0));
    }
    assert_eq!(fungible_token::balance(&token, bob), 5);
    assert_eq!(nft::owner_of(&cats, 0), Some(bob));
    assert_eq!(multi_token::balance(&items, bob, 0), 5);
}

#[test]
fn a_malformed_route_is_refused() {
    let world = World::default();
    let alice = world.user();
    let token = fungible_token::deploy(&world, alice);
    for (payload, error) in [
        ("Vft".encode(), "UnknownRoute"),
        (("Vft", "Transfr").encode(), "UnknownRoute"),
        (("Vft", 0xfc_u8).encode(), "UnknownRoute"),
        (("Vft", "Name", 0_u8).encode(), "InvalidPayload"),
        (("Vft", "Transfer", ActorId::zero()).encode(), "InvalidPayload"),
        (("Vmt", "Name").encode(), "InvalidPayload"),
    ] {
        let sent = token.raw::<()>(alice, payload).value(VARA).run_raw();
        assert!(sent.panic().starts_with(error) && sent.paid == 0, "{sent:?}");
    }
}

#[test]
fn no_route_gives_a_token_or_a_role_to_the_program_itself() {
    let world = World::default();
    let alice = world.user();
    let (token, items) =
        (fungible_token::deploy(&world, alice), multi_token::deploy(&world, alice));
    let cats: nft::Nft = world.deploy("nft", alice, &nft::init(None));
    let (id, one, plain) = (U256::zero(), U256::one(), None::<()>);
    token.send(alice, &fungible_token::mint(alice, 9)).unwrap();
    cats.send(alice, &nft::mint(alice));
    items
        .raw::<()>(alice, ("Vmt", "Mint", alice, id, one, plain).encode())
        .run_raw()
        .reply
        .unwrap();
    let batch = (vec![id], vec![one]);
    for request in [
        token.raw::<()>(alice, ("Vft", "Transfer", token.id, one).encode()),
        token.raw(alice, ("Vft", "TransferFrom", alice, token.id, one).encode()),
        token.raw(alice, ("Vft", "Mint", token.id, one).encode()),
        token.raw(alice, ("Vft", "GrantAdminRole", token.id).encode()),
        cats.raw(alice, ("Vnft", "Transfer", cats.id, id).encode()),
        cats.raw(alice, ("Vnft", "TransferFrom", alice, cats.id, id).encode()),
        cats.raw(alice, ("Vnft", "Mint", cats.id, nft::metadata()).encode()),
        cats.raw(alice, ("Vnft", "GrantAdminRole", cats.id).encode()),
        items.raw(alice, ("Vmt", "TransferFrom", alice, items.id, id, one).encode()),
        items.raw(alice, ("Vmt", "BatchTransferFrom", alice, items.id, &batch).encode()),
        items.raw(alice, ("Vmt", "Mint", items.id, id, one, plain).encode()),
        items.raw(alice, ("Vmt", "MintBatch", items.id, &batch, vec![plain]).encode()),
        items.raw(alice, ("Vmt", "GrantAdminRole", items.id).encode()),
    ] {
        let sent = request.value(2 * VARA).run_raw();
        assert_eq!((sent.panic(), sent.paid), ("InvalidRecipient", 0));
    }
}
