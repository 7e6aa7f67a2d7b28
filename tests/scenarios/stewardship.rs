//! Checks that several contracts share: passing a role on, and sending back what arrived unasked.

use crate::{fungible_token as fungible, multi_token as multi, nft};
use gearkit_io::terms::{Asset, Handed, Handover, HandoverError};
use gearkit_testing::{ActorId, VARA, World};
use std::fmt::Debug;

/// One role of one program.
pub struct Role<'a> {
    pub step: &'a dyn Fn(ActorId, Handover) -> Result<Handed, HandoverError>,
    /// Who holds it by the program's state, and the offers by its query.
    pub shown: &'a dyn Fn() -> (ActorId, Vec<(ActorId, ActorId)>),
    /// Whether the program treats this account as the holder.
    pub works_for: &'a dyn Fn(ActorId) -> bool,
}

/// The `step` of a [`Role`], given the action, the event and the error that carry it.
macro_rules! steps {
    ($program:expr, $action:path, $event:path, $error:path) => {
        &|from, step| match $program.send(from, &$action(step)) {
            Ok($event(handed)) => Ok(handed),
            Err($error(error)) => Err(error),
            other => panic!("{other:?}"),
        }
    };
}
pub(crate) use steps;

/// Takes a role from `from` to an heir, who then gives it up.
pub fn assert_passes_on(world: &World, from: ActorId, Role { step, shown, works_for }: Role) {
    let [to, mistyped] = world.users();
    assert_eq!(step(to, Handover::Offer(to)), Err(HandoverError::NotHolder));
    assert_eq!(step(to, Handover::GiveUp), Err(HandoverError::NotHolder));
    assert_eq!(step(from, Handover::Offer(ActorId::zero())), Err(HandoverError::InvalidSuccessor));
    step(from, Handover::Offer(mistyped)).unwrap();
    assert_eq!(step(from, Handover::Retract), Ok(Handed::Retracted { from }));
    assert_eq!(step(mistyped, Handover::Accept), Err(HandoverError::NoOffer));

    assert_eq!(step(from, Handover::Offer(to)), Ok(Handed::Offered { from, to }));
    assert_eq!((shown(), [from, to].map(works_for)), ((from, vec![(from, to)]), [true, false]));
    assert_eq!(step(to, Handover::Accept), Ok(Handed::Accepted { from, to }));
    assert_eq!((shown(), [from, to].map(works_for)), ((to, vec![]), [false, true]));
    assert_eq!(step(to, Handover::GiveUp), Ok(Handed::GivenUp { from: to }));
    assert_eq!((shown(), [from, to].map(works_for)), ((ActorId::zero(), vec![]), [false; 2]));
}

/// Sends each kind of asset to `program`, and has `owner` send it back. `send` makes a `Return`, and
/// gives what its `Returned` names. All else that the program holds must be owed.
pub fn assert_returns<E: Debug + PartialEq>(
    world: &World,
    (program, owner): (ActorId, ActorId),
    send: impl Fn(ActorId, Asset, ActorId) -> Result<(Asset, ActorId), E>,
    [not_owner, zero, invalid, not_surplus]: [E; 4],
) {
    let loser = world.user();
    let (coins, items) = (fungible::deploy(world, loser), multi::deploy(world, loser));
    let art: nft::Nft = world.deploy("nft", loser, &nft::init(None));
    coins.send(loser, &fungible::mint(program, 7)).unwrap();
    art.send(loser, &nft::mint(program));
    let (id, amount) = (1.into(), 8.into());
    let mint = multi_token_io::Action::Mint { to: program, id, amount, token_metadata: None };
    items.send(loser, &mint).unwrap();
    world.chain().system().transfer(loser, program, 9 * VARA, true);
    let before = world.balance(loser);

    let coin = Asset::Fungible { token: coins.id, amount: 7 };
    assert_eq!(send(world.user(), coin, loser), Err(not_owner));
    assert_eq!(send(owner, coin, ActorId::zero()), Err(zero));
    for to in [program, coins.id] {
        assert_eq!(send(owner, coin, to).as_ref(), Err(&invalid));
    }
    assert_eq!(send(owner, Asset::Native { amount: 9 * VARA + 1 }, loser), Err(not_surplus));
    for asset in [
        coin,
        Asset::Nft { token: art.id, token_id: 0 },
        Asset::Multi { token: items.id, id, amount },
        Asset::Native { amount: 9 * VARA },
    ] {
        assert_eq!(send(owner, asset, loser), Ok((asset, loser)));
    }
    assert_eq!(
        (
            fungible::balance(&coins, loser),
            nft::owner_of(&art, 0),
            multi::balance(&items, loser, 1)
        ),
        (7, Some(loser), 8)
    );
    assert_eq!(world.balance(loser) - before, 9 * VARA);
}

/// The `send` of [`assert_returns`], given the program's action and event types.
macro_rules! returns {
    ($program:expr, $action:ident, $event:ident) => {
        |from, asset, to| match $program.send(from, &$action::Return { asset, to })? {
            $event::Returned { asset, to } => Ok((asset, to)),
            other => panic!("{other:?}"),
        }
    };
}
pub(crate) use returns;

/// The list in the answer to the query `$name`.
macro_rules! offers {
    ($program:expr, $io:ident, $name:ident) => {
        match $program.query(&$io::StateQuery::$name) {
            $io::StateReply::$name(offers) => offers,
            other => panic!("{other:?}"),
        }
    };
}
pub(crate) use offers;

pub fn blocks(milliseconds: u64) -> u32 {
    milliseconds.div_ceil(gearkit_testing::BLOCK_MS) as u32
}
