//! What the tests of every settling contract share.

#[path = "../../programs/unruly-token/src/control.rs"]
mod control;
mod kiosk;

pub use control::{Behaviour, Standard};

use gearkit_testing::{
    ActorId, BLOCK_MS, Contract, Failure, Program, Request, VARA, World, sweep::Open,
};
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Operation, OperationId};

pub const PATIENCE_BLOCKS: u32 = (settlement_io::PATIENCE / BLOCK_MS) as u32;
pub const WRITE_OFF_BLOCKS: u32 = (settlement_io::WRITE_OFF / BLOCK_MS) as u32;
/// Enough for an action's first execution and for the token's, and not for the reply's.
pub const HALF_WAY: u64 = 2_400_000_000;
/// Enough for an action's first execution, and not for the token's.
pub const BEFORE_TOKEN: u64 = 1_500_000_000;

/// A contract that is built on the settlement library.
pub trait Settling: Contract + Sized {
    fn resume(id: OperationId) -> Self::Action;
    fn operations(program: &Program<Self>) -> Vec<Operation>;
}

/// Implements [`Settling`], given the contract's metadata, its action and its `io` crate.
macro_rules! settling {
    ($metadata:ty, $action:ty, $io:ident) => {
        impl $crate::settlement::Settling for $metadata {
            fn resume(id: settlement_io::OperationId) -> $action {
                <$action>::Resume(id)
            }

            fn operations(
                program: &gearkit_testing::Program<Self>,
            ) -> Vec<settlement_io::Operation> {
                match program.query(&$io::StateQuery::Operations { after: None, limit: 1_000 }) {
                    $io::StateReply::Operations(operations) => operations,
                    other => panic!("{other:?}"),
                }
            }
        }
    };
}
pub(crate) use settling;

pub fn operations<C: Settling>(program: &Program<C>) -> Vec<Operation> {
    C::operations(program)
}

/// What a sweep needs to find and resume a program's operations.
pub fn open<'w, C: Settling + 'w>(program: &Program<'w, C>) -> Open<'w> {
    let program = program.clone();
    Box::new(move |by| {
        let resume =
            |open: Operation| (open.owner, program.call(by, &C::resume(open.id)).untyped());
        operations(&program).into_iter().map(resume).collect()
    })
}

/// Sends a message that runs out of gas after its first token call has run.
#[track_caller]
pub fn interrupt<R>(request: Request<R>) {
    assert_eq!(request.gas(HALF_WAY).run_raw().reply, Err(Failure::OutOfGas));
}

/// Sends a message that runs out of gas before its first token call can run.
#[track_caller]
pub fn stall<R>(request: Request<R>) {
    assert_eq!(request.gas(BEFORE_TOKEN).run_raw().reply, Err(Failure::OutOfGas));
}

/// The call fails at once with `error`, announces nothing and returns its value.
#[track_caller]
pub fn assert_refused<C, T, E>(program: &Program<C>, from: ActorId, action: &C::Action, error: E)
where
    C: Contract<Reply = Result<T, E>>,
    Result<T, E>: Decode + std::fmt::Debug + PartialEq,
{
    let sent = program.call(from, action).value(2 * VARA).run();
    assert_eq!((sent.reply, sent.paid, sent.events), (Ok(Err(error)), 0, vec![]));
}

/// A token that does as it is told, and lists the calls that it has run.
pub struct Unruly<'w>(pub Program<'w, ()>);

impl<'w> Unruly<'w> {
    pub fn new(world: &'w World, standard: Standard) -> Self {
        Self(world.try_deploy("fixtures/unruly_token", world.user(), standard.encode(), 0).unwrap())
    }

    pub fn behave(&self, behaviour: Behaviour) {
        self.0
            .raw::<()>(self.0.world.user(), (control::CONTROL, behaviour).encode())
            .run()
            .reply
            .unwrap();
    }

    pub fn ran(&self) -> usize {
        self.0.state::<Vec<Vec<u8>>>().len()
    }
}

/// What each account has gained since it was made, in whole `unit`s, which must dwarf its gas.
pub fn gains<const N: usize>(world: &World, accounts: [ActorId; N], unit: u128) -> [i128; N] {
    let gain = |account| world.balance(account) as i128 - 1_000_000 * VARA as i128;
    accounts.map(|account| (gain(account) + unit as i128 / 2).div_euclid(unit as i128))
}

/// What programs sent to the zero address.
pub fn announced<E: Decode>(events: &[gearkit_chain::Event]) -> Vec<E> {
    let public = events.iter().filter(|event| event.to.is_zero());
    public.map(|event| E::decode(&mut &event.payload[..]).unwrap()).collect()
}

/// What a repeat gets that cannot pay for calls of its own, in the block of another attempt.
pub fn too_little_to_overtake() -> gearkit_testing::Failure {
    gearkit_testing::Failure::Panic("NotEnoughGas: a token call cannot be sent".into())
}
