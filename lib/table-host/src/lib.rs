//! Makes a Gear program of a table game: it holds the value, pays out and keeps the time.

#![no_std]
#![warn(missing_docs)]

use gearkit_io::U256;
use gearkit_program::{Call, StateCell, decode, emit, or_refuse, query};
use gearkit_roles::Owner;
use gearkit_settlement::{Response, Settlement, Settles, Then};
use gearkit_table::*;
use gearkit_terms::send_back;
use gstd::{MessageId, String, Vec, exec, msg};

pub use gearkit_settlement::{handle, handle_reply};

const BLOCK_MS: u64 = 3_000;
/// What a player's message sets aside for a timer. Each message of it burns a few billion.
const TIMER_GAS: u64 = 40_000_000_000;

/// The latest message that the table has sent itself to keep time.
#[derive(Clone, Copy)]
struct Timer {
    id: MessageId,
    /// When it arrives.
    block: u32,
    /// It has all of `TIMER_GAS`, not what an earlier one left.
    is_fresh: bool,
}

/// A table's program state.
pub struct Host<G> {
    state: TableState<G>,
    /// Its holder is also in the state.
    owner: Owner,
    seating: Seating,
    /// When the latest move was made.
    moved_at: u64,
    /// When a bonus was last taken back, and the names of all that were then.
    bonuses_taken: (u64, Vec<String>),
    timer: Option<Timer>,
    settlement: Settlement,
}

/// The body of the program's `init`.
pub fn init<G: GameHandler>(cell: &StateCell<Host<G>>) {
    cell.start(|call| Host {
        state: or_refuse(create(call.caller, decode(call.payload))),
        owner: Owner::new(call.caller),
        seating: Seating::default(),
        moved_at: 0,
        bonuses_taken: (0, Vec::new()),
        timer: None,
        settlement: Settlement::default(),
    });
}

/// The body of the program's `state`.
pub fn state<G: GameHandler>(cell: &StateCell<Host<G>>) {
    cell.with(|host| query::serve(|| &host.state, |query, _| host.answer(query)));
}

type Answer<G> = Result<TableEvent<G>, TableError<<G as GameHandler>::Refusal>>;

impl<G: GameHandler> Host<G> {
    fn answer(&self, query: StateQuery) -> StateReply<G> {
        match query {
            StateQuery::All => StateReply::All(self.state.clone()),
            StateQuery::Due => StateReply::Due(dues(&self.state.table)),
            StateQuery::Balances => StateReply::Balances(self.state.game.balances()),
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }

    /// Whether this message is the timer, which is then spent.
    fn take_timer(&mut self) -> bool {
        self.timer.take_if(|timer| timer.id == msg::id()).is_some()
    }

    /// It does not act itself: a sender could hold a step up in the queue behind its own `Tick`.
    fn tick(&mut self, as_of: u64) -> Answer<G> {
        let is_timer = self.take_timer();
        if next_deadline(&self.state.table).is_none_or(|deadline| deadline > as_of) {
            if is_timer {
                self.arm(as_of, true);
            }
            return Err(TableError::NothingOverdue);
        }
        let id = msg::send(exec::program_id(), TableAction::<()>::Expire { as_of }, 0)
            .expect("NotEnoughGas: a Tick sends Expire");
        if is_timer {
            self.timer = Some(Timer { id, block: exec::block_height(), is_fresh: false });
        }
        Ok(TableEvent::Expiring { as_of })
    }

    fn play(&mut self, call: &mut Call, input: Input<G::Move>) -> Answer<G> {
        let (is_expiry, is_timer) = (matches!(input, Input::Expire(_)), self.take_timer());
        let outcome = self.seating.apply(&mut self.state, call.caller, call.value, call.now, input);
        if outcome.is_ok() || is_timer {
            self.arm(call.now, is_timer);
        }
        let Outcome { report, change } = outcome?;
        call.value = change;
        report
            .payouts
            .iter()
            .for_each(|(player, value)| self.settlement.pay_in(call, *player, *value));
        let event = TableEvent::Handled(report);
        if is_expiry {
            emit(&event);
        }
        Ok(event)
    }

    fn make_move(&mut self, call: &mut Call, action: G::Move) -> Answer<G> {
        let is_blind_to = |change| self.state.game.is_blind_to(change, call.caller, &action);
        let (taken_at, names) = &self.bonuses_taken;
        if (self.moved_at == call.now && is_blind_to(Change::Move))
            || (*taken_at == call.now
                && names.iter().any(|name| is_blind_to(Change::BonusTaken(name))))
        {
            return Err(TableError::TermsChanged);
        }
        let event = self.play(call, Input::Play(action))?;
        self.moved_at = call.now;
        Ok(event)
    }

    /// Sees to it that a `Tick` comes by the next deadline. One that comes early passes its gas on,
    /// until a player's message replaces it.
    fn arm(&mut self, now: u64, is_timer: bool) {
        let Some(deadline) = next_deadline(&self.state.table) else { return };
        let (height, delay) =
            (exec::block_height(), deadline.saturating_sub(now).div_ceil(BLOCK_MS).max(1) as u32);
        let in_time = height..=height + delay;
        if self.timer.is_some_and(|timer| timer.is_fresh && in_time.contains(&timer.block)) {
            return;
        }
        let (program, tick) = (exec::program_id(), TableAction::<()>::Tick);
        let sent = match is_timer {
            true => msg::send_delayed(program, tick, 0, delay),
            false => msg::send_with_gas_delayed(program, tick, TIMER_GAS, 0, delay),
        };
        assert!(is_timer || sent.is_ok(), "NotEnoughGas: a timer sets {TIMER_GAS} aside");
        self.timer = sent.ok().map(|id| Timer { id, block: height + delay, is_fresh: !is_timer });
    }

    fn add_bonus(&mut self, call: &mut Call, name: String) -> Answer<G> {
        let bonuses = &mut self.state.table.bonuses;
        if name.len() > MAX_TEXT as usize {
            return Err(TableError::TooLong { max: MAX_TEXT });
        }
        if bonuses.iter().filter(|bonus| bonus.0 != name).count() >= MAX_OPEN as usize {
            return Err(TableError::TooManyBonuses { max: MAX_OPEN });
        }
        let value = self.take_bonus(&name) + core::mem::take(&mut call.value);
        self.state.table.bonuses.extend((value > 0).then(|| (name.clone(), value)));
        Ok(TableEvent::BonusChanged { name, value })
    }

    fn take_bonus(&mut self, name: &str) -> u128 {
        self.state.table.bonuses.extract_if(.., |bonus| bonus.0 == name).map(|bonus| bonus.1).sum()
    }

    fn withdraw_bonus(&mut self, call: &mut Call, name: String) -> Answer<G> {
        if !self.state.table.randoms.is_empty() {
            return Err(TableError::RandomOpen);
        }
        let event = withdrawn::<G>(call, self.take_bonus(&name))?;
        self.state.game.bonus_taken(&name);
        if self.bonuses_taken.0 != call.now {
            self.bonuses_taken = (call.now, Vec::new());
        }
        self.bonuses_taken.1.push(name);
        Ok(event)
    }

    fn hand_over(&mut self, caller: ActorId, step: Handover) -> Answer<G> {
        let TableState { table, game } = &mut self.state;
        if step == Handover::GiveUp
            && self.owner.is(caller)
            && (table.rake > 0 || !table.bonuses.is_empty() || !game.waive_rake())
        {
            return Err(TableError::Handover(HandoverError::InUse));
        }
        let handed = self.owner.hand_over(caller, step).map_err(TableError::Handover)?;
        table.owner = self.owner.get();
        Ok(TableEvent::Handover(handed))
    }

    fn give_back(&self, asset: Asset, to: ActorId) -> Answer<G> {
        let Table { held, rake, bonuses, .. } = &self.state.table;
        let owed = bonuses.iter().map(|bonus| bonus.1);
        let owed = owed.chain([*held, *rake, self.settlement.native_owed()]);
        send_back(asset, to, owed.fold(0, u128::saturating_add))?;
        Ok(TableEvent::Returned { asset, to })
    }
}

fn withdrawn<G: GameHandler>(call: &mut Call, amount: u128) -> Answer<G> {
    call.value += amount;
    (amount > 0).then_some(TableEvent::Withdrawn { amount }).ok_or(TableError::NothingToWithdraw)
}

impl<G: GameHandler> Settles for Host<G> {
    type Action = TableAction<G::Move>;
    type Event = TableEvent<G>;
    type Error = TableError<G::Refusal>;
    type Deal = ();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(
        &mut self,
        call: &mut Call,
        action: Self::Action,
    ) -> Result<Response<Self>, Self::Error> {
        use TableAction::*;
        let answer = match action {
            Join => self.play(call, Input::Join),
            Deposit => self.play(call, Input::Deposit),
            Leave => self.play(call, Input::Leave),
            Play(action) => self.make_move(call, action),
            Secret(step) => self.play(call, Input::Secret(step)),
            Tick => self.tick(call.now),
            Expire { .. } if call.caller != exec::program_id() => Err(TableError::NotTheTable),
            Expire { as_of } => self.play(call, Input::Expire(as_of)),
            AddBonus { .. } | TakeBonus { .. } | CollectRake | Return { .. }
                if !self.owner.is(call.caller) =>
            {
                Err(TableError::NotOwner)
            }
            AddBonus { name } => self.add_bonus(call, name),
            TakeBonus { name } => self.withdraw_bonus(call, name),
            CollectRake => withdrawn(call, core::mem::take(&mut self.state.table.rake)),
            Withdraw => Ok(TableEvent::Withdrawn { amount: self.settlement.withdraw(call)? }),
            Query(query) => Ok(TableEvent::Answer(self.answer(query))),
            TableAction::Handover(step) => self.hand_over(call.caller, step),
            Return { asset, to } => self.give_back(asset, to),
        };
        answer.map(Response::Reply)
    }

    fn commit(&mut self, (): &mut (), _: U256, _: u64) -> Result<Then<Self::Event>, Self::Error> {
        unreachable!("a table starts no operation")
    }
}
