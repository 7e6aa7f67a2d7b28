//! A Syndote player that misbehaves, or plays at random.

#![no_std]

mod style;

use gearkit_program::StateCell;
use gearkit_random::Draws;
use gstd::{Vec, exec, msg};
use parity_scale_codec::Encode;
use style::Style;
use syndote_io::{GameAction::*, *};

static STYLE: StateCell<Style> = StateCell::empty();

#[unsafe(no_mangle)]
extern "C" fn init() {
    STYLE.init(msg::load().expect("a style"));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    play(msg::load().expect("a turn"));
    msg::reply((), 0).expect("a reply");
}

fn play(turn: YourTurn) {
    let (_, me) =
        turn.players.iter().find(|player| player.0 == exec::program_id()).expect("a seat");
    let others: Vec<_> = me.cells.iter().copied().filter(|cell| *cell != me.position).collect();
    let send = |choice: GameAction| _ = msg::send(msg::source(), choice, 0);
    match STYLE.with(|style| *style) {
        Style::Loops => loop {
            core::hint::black_box(exec::block_height());
        },
        Style::Panics => panic!("no"),
        Style::Silent => exec::wait_for(1_000),
        Style::Idle => {}
        Style::Floods => (0..8).for_each(|_| send(AddGear { properties_for_sale: None })),
        Style::Squanders => right_move(me, &turn, others, true).into_iter().for_each(send),
        Style::Erratic(seed) => {
            let mut draws = Draws::new(&(seed, me.round, me.position).encode());
            let mut sales: Vec<_> = others.into_iter().filter(|_| draws.below(6) == 0).collect();
            match draws.below(30) {
                0 => sales.push(draws.below(256) as u8),
                1 => sales.extend(sales.clone()),
                2 => return send(BuyCell { properties_for_sale: None }),
                3 => return,
                _ => {}
            }
            right_move(me, &turn, sales, draws.below(2) == 0).into_iter().for_each(send);
        }
    }
}

fn right_move(
    me: &PlayerInfo,
    turn: &YourTurn,
    sales: Vec<u8>,
    is_lavish: bool,
) -> Option<GameAction> {
    let price = |cell: u8| turn.properties[usize::from(cell)].as_ref().map_or(0, |cell| cell.2);
    let cash = me.balance
        + sales.iter().filter(|cell| **cell < CELLS).map(|cell| price(*cell) / 2).sum::<u32>();
    let properties_for_sale = Some(sales);
    if me.in_jail {
        return Some(ThrowRoll { pay_fine: is_lavish && cash >= FINE, properties_for_sale });
    }
    let (owner, gears, price, _) = turn.properties[usize::from(me.position)].as_ref()?;
    match () {
        () if me.debt > 0 => (cash >= me.debt).then_some(PayRent { properties_for_sale }),
        () if owner.is_zero() => (cash >= *price).then_some(BuyCell { properties_for_sale }),
        () if cash < GEAR_PRICE => None,
        () if is_lavish && gears.len() < MAX_GEARS => Some(AddGear { properties_for_sale }),
        () => {
            gears.iter().any(|gear| *gear != Gear::Gold).then_some(Upgrade { properties_for_sale })
        }
    }
}
