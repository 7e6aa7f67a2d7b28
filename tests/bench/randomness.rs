//! The randomness oracle and the game table.

use crate::measure::{Row, Run, gas_of, new_world};
use bls12_381::{G1Affine, G2Affine, Scalar};
use gearkit_testing::{Program, VARA};

/// Any key costs the same, so the beacons are signed here.
pub fn oracle(beacons: usize) -> Vec<Row> {
    use randomness_oracle_io::*;
    let (world, secret) = (new_world(), Scalar::from(0x5eed));
    let owner = world.user();
    let oracle: Program<RandomnessOracleMetadata> =
        world.deploy("randomness_oracle", owner, &InitConfig { manager: owner });
    let public_key = G2Affine::from(G2Affine::generator() * secret).to_compressed().into();
    gas_of(oracle.call(
        owner,
        &Action::SetDrandChain(DrandChain { public_key, genesis_time: 0, period: 3 }),
    ));
    let (mut checks, mut reads) = (Run::default(), Run::default());
    for round in 1..=beacons as u64 {
        let signature = G1Affine::from(gearkit_drand::round_point(round) * secret).to_compressed();
        let value = Random {
            randomness: gearkit_drand::randomness(&signature),
            signature: hex::encode(signature),
            prev_signature: String::new(),
        };
        checks.push(gas_of(
            oracle.call(owner, &Action::SetRandomValue { round: round.into(), value }),
        ));
        reads.push(gas_of(oracle.call(owner, &Action::GetRandomValue { round: round.into() })));
    }
    vec![
        Row::new("oracle, verifying a beacon", beacons, "rounds", &checks).target(750_000, 750_000),
        Row::new("oracle, reading a round", beacons, "rounds", &reads),
    ]
}

/// Every message of a hand with a full deck, in which both check.
pub fn table(hands: usize) -> Vec<Row> {
    use game_table_io::*;
    let world = new_world();
    let (players, mut totals) = (world.users::<2>(), Run::default());
    let config = Config { ante: VARA, ranks: 13, rake: 100, action_timeout: 600_000 };
    let table: Program<GameTableMetadata> =
        world.deploy("game_table", players[0], &TableInit { secret_timeout: 600_000, config });
    players
        .iter()
        .for_each(|player| _ = gas_of(table.call(*player, &Action::Join).value(1_000 * VARA)));
    let clients =
        players.map(|player| gearkit_table::Client::new(player, [0; 32], table.id, player.into()));
    for _ in 0..hands {
        let mut total = players
            .iter()
            .map(|player| gas_of(table.call(*player, &Action::Play(Move::Ready))))
            .sum();
        loop {
            let state: State = table.state();
            let step = clients
                .iter()
                .find_map(|client| Some((client.account, client.next_step(&state.table)?)));
            total += gas_of(match (step, state.game.stage) {
                (Some((player, step)), _) => table.call(player, &Action::Secret(step)),
                (None, Stage::Betting { turn, .. }) => {
                    table.call(players[usize::from(turn)], &Action::Play(Move::Call))
                }
                (None, _) => break,
            });
        }
        totals.push(total);
    }
    vec![Row::new("draw-card, a hand's 12 messages", hands, "hands", &totals)]
}
