//! The two oracles, and a drand chain whose key the tests hold.

mod feeder;
mod on_a_node;
mod oracle;
mod oracle_terms;
mod randomness;
mod randomness_terms;
pub mod relay;

use crate::settlement::*;
use bls12_381::{G1Affine, G2Affine, Scalar};
use gearkit_testing::{Program, World};
use randomness_oracle_io::*;

pub type Beacons<'w> = Program<'w, RandomnessOracleMetadata>;

#[derive(Clone, Copy)]
pub struct TestChain {
    pub secret: u64,
    pub genesis_time: u64,
}

impl TestChain {
    /// It starts in 2100, so its first round is always the next.
    pub const FUTURE: Self = Self { secret: 0x5eed, genesis_time: 4_102_444_800 };

    /// It started an hour ago.
    pub fn running() -> Self {
        Self {
            secret: 0x5eed,
            genesis_time: std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() - 3_600,
        }
    }

    pub fn info(self) -> DrandChain {
        let public_key = G2Affine::from(G2Affine::generator() * Scalar::from(self.secret))
            .to_compressed()
            .into();
        DrandChain { public_key, genesis_time: self.genesis_time, period: 3 }
    }

    pub fn sign(self, round: u64) -> [u8; 48] {
        G1Affine::from(gearkit_drand::round_point(round) * Scalar::from(self.secret))
            .to_compressed()
    }
}

pub fn submit(round: u128, signature: [u8; 48]) -> Action {
    let value = Random {
        randomness: gearkit_drand::randomness(&signature),
        signature: hex::encode(signature),
        prev_signature: String::new(),
    };
    Action::SetRandomValue { round, value }
}

/// An oracle whose owner is also its manager.
pub fn deploy(world: &World, owner: ActorId, chain: Option<DrandChain>) -> Beacons<'_> {
    let oracle: Beacons = world.deploy("randomness_oracle", owner, &InitConfig { manager: owner });
    chain.into_iter().for_each(|chain| {
        assert_eq!(oracle.send(owner, &Action::SetDrandChain(chain)), Ok(Event::DrandChainSet))
    });
    oracle
}

pub fn wanted(oracle: &Beacons, by: Option<ActorId>) -> Vec<u128> {
    match oracle.query(&StateQuery::Wanted { by, after: None, limit: 100 }) {
        StateReply::Wanted(rounds) => rounds,
        other => panic!("{other:?}"),
    }
}

/// What a trusted manager might send.
fn made_up(round: u128) -> Action {
    let value = Random {
        randomness: (round, 7),
        signature: "anything".into(),
        prev_signature: "at all".into(),
    };
    Action::SetRandomValue { round, value }
}
