use syndote_io::*;

/// What this strategy keeps for rent.
const CUSHION: u32 = 1_500;

/// The move for this turn, or none. It is called in jail, and on every cell that can be owned.
pub fn choose(me: &PlayerInfo, turn: &YourTurn) -> Option<GameAction> {
    let can_afford = |price| me.balance >= price + CUSHION;
    if me.in_jail {
        return Some(GameAction::ThrowRoll { pay_fine: false, properties_for_sale: None });
    }
    if me.debt > 0 {
        // Any cell fetches more than most rents, so the cheapest will do.
        let sale = me.cells.first().filter(|_| me.balance < me.debt).map(|cell| [*cell].into());
        return Some(GameAction::PayRent { properties_for_sale: sale });
    }
    let (owner, gears, price, _) = turn.properties.get(usize::from(me.position))?.as_ref()?;
    if owner.is_zero() {
        can_afford(*price).then_some(GameAction::BuyCell { properties_for_sale: None })
    } else if gears.iter().any(|gear| *gear != Gear::Gold) {
        can_afford(GEAR_PRICE).then_some(GameAction::Upgrade { properties_for_sale: None })
    } else {
        let has_room = gears.len() < MAX_GEARS && can_afford(GEAR_PRICE);
        has_room.then_some(GameAction::AddGear { properties_for_sale: None })
    }
}
