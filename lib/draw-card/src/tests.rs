use super::*;
use gearkit_table::{Input, TableError};
use gearkit_table_kit::TestTable;
use rand::{Rng, SeedableRng, rngs::StdRng};

const CONFIG: Config = Config { ante: 10, ranks: 2, rake: 250, action_timeout: 60_000 };

#[test]
fn random_play_meets_no_bug_and_everyone_can_leave_with_what_is_theirs() {
    let (mut rng, mut table) = (StdRng::seed_from_u64(1), TestTable::<Rules>::new(CONFIG).unwrap());
    let players = [(); 3].map(|()| table.client());
    for _ in 0..3_000 {
        let (player, amount) = (players[rng.gen_range(0..3)], rng.gen_range(0..60));
        let input = match rng.gen_range(0..40) {
            0..4 => Input::Join,
            4..6 => Input::Deposit,
            6 => Input::Leave,
            7..15 => Input::Play(Move::Ready),
            15..19 => Input::Play(Move::Call),
            19..21 => Input::Play(Move::CallUpTo(amount)),
            21..27 => Input::Play(Move::Raise(amount)),
            27 => Input::Play(Move::Fold),
            28 => Input::Play(Move::CashOut(amount)),
            29 => {
                table.advance(60_000).unwrap();
                continue;
            }
            _ => {
                table.handle_until_no_events().unwrap();
                continue;
            }
        };
        let result = table.send(player, amount, input);
        assert!(!matches!(result, Err(TableError::Bug(_))), "{result:?}");
    }
    (0..3).for_each(|_| table.advance(60_000).unwrap());
    table
        .state
        .table
        .players
        .clone()
        .into_iter()
        .for_each(|player| drop(table.send(player, 0, Input::Leave).unwrap()));
    let lost: i128 = players.iter().map(|player| -table.gain(*player)).sum();
    assert_eq!((table.state.table.held, lost), (0, table.state.table.rake as i128));
    assert!(table.game().0.hands > 30 && lost > 0);
}
