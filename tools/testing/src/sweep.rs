//! The fault sweep: an action under every gas limit from too little up to enough.
//!
//! Each limit is tried alone and with a rival in the same block. Whatever is left open is then
//! carried on: by sending the action again, by a stranger's `Resume`, or by both in turn. After that
//! nothing may be open, native value must be conserved, and the case's own check must pass.

mod run;
mod terms;

pub use run::Open;
pub use terms::{TermsCase, sweep_terms};

use crate::{ActorId, Request, World};
use gearkit_chain::{GAS_PRICE, MAX_GAS};
use run::{GAS_STEP, Place, Run, report};
use std::collections::BTreeSet;

/// gtest does not report what messages pay for waiting. This is a few millionths of a VARA.
const MAX_RENT: u128 = 20_000 * GAS_PRICE;

/// One try at an action, on programs that are ready for it.
pub struct Case<'w> {
    /// The message that is starved.
    pub action: Request<'w, ()>,
    /// A message that competes with it, and has all the gas that it needs.
    pub rival: Request<'w, ()>,
    /// Lists what the contract has left open.
    pub open: Open<'w>,
    /// Asserts that assets are conserved and that the action happened once or not at all, and
    /// tells which. Its argument is whether the rival was sent.
    pub check: Box<dyn FnOnce(bool) -> bool + 'w>,
}

/// What a sweep should find when the action has no rival.
#[derive(Clone, Copy, PartialEq)]
pub enum Expect {
    /// It happens if its first execution completes.
    Done,
    /// It is undone.
    Undone,
    /// It is a batch, which is sent once more after the recovery, and then has happened.
    BatchDone,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rival {
    Absent,
    After,
    Before,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Recovery {
    /// In the next block, while the starved message still waits.
    SameAction,
    /// After it has timed out.
    Stranger,
    /// The owner does not know that a stranger has finished it, and sends the action again.
    StrangerThenSameAction,
}

/// Sweeps the action that `prepare` makes ready, again for each case, and prints the coverage.
///
/// `executions` is how many the action causes when it has enough gas. The sweep fails unless it
/// stopped the action in each of them.
#[track_caller]
pub fn sweep<'w>(
    name: &str,
    world: &'w World,
    expect: Expect,
    executions: usize,
    prepare: impl FnMut() -> Case<'w>,
) {
    sweep_reserving(0, name, world, expect, executions, prepare);
}

/// The same, for an action that sets `reserved` gas aside for later, whose price is then in no account.
#[track_caller]
pub fn sweep_reserving<'w>(
    reserved: u64,
    name: &str,
    world: &'w World,
    expect: Expect,
    executions: usize,
    mut prepare: impl FnMut() -> Case<'w>,
) {
    // With its rent, which is prepaid.
    let set_aside = u128::from(reserved + reserved / 100) * GAS_PRICE;
    let stranger = world.user();
    let (mut cases, mut stops) = (0, BTreeSet::new());
    for (rival, recovery) in [
        (Rival::Absent, Recovery::SameAction),
        (Rival::Absent, Recovery::Stranger),
        (Rival::Absent, Recovery::StrangerThenSameAction),
        (Rival::After, Recovery::Stranger),
        (Rival::After, Recovery::SameAction),
        (Rival::Before, Recovery::Stranger),
    ] {
        for gas in (1..).map(|step| step * GAS_STEP) {
            let place = format!("{name}: gas {gas}, rival {rival:?}, {recovery:?}");
            assert!(gas < MAX_GAS, "{place}: it never replies");
            let _report_on_panic = Place(&place);
            let case = prepare();
            let (mut run, before) = (Run { world, burnt: 0 }, world.total_balance());

            (rival == Rival::Before).then(|| case.rival.queue());
            let starved = case.action.untyped().gas(gas).queue();
            (rival == Rival::After).then(|| case.rival.queue());
            let (finished, completed) = run.block(starved);
            let left_open = !(case.open)(stranger).is_empty();

            recover(&mut run, &case, recovery, stranger, expect);
            assert_eq!((case.open)(stranger).len(), 0, "operations are still open");
            let lost = before.checked_sub(world.total_balance() + run.burnt * GAS_PRICE);
            assert!(
                lost.is_some_and(|lost| lost <= MAX_RENT + set_aside),
                "native value was made, or lost: {lost:?}"
            );
            let happened = (case.check)(rival != Rival::Absent);
            cases += 1;
            if rival == Rival::Absent {
                let began = finished || left_open;
                assert_eq!(
                    happened,
                    expect == Expect::BatchDone || (began && expect == Expect::Done)
                );
                stops.extend((!finished).then_some((completed, left_open)));
            }
            if finished {
                break;
            }
        }
    }
    report(format!(
        "fault sweep of {name}: {cases} cases, {} distinct stopping points",
        stops.len()
    ));
    assert_eq!(stops.len(), executions, "{name} was not stopped in each execution: {stops:?}");
}

fn recover(run: &mut Run, case: &Case, recovery: Recovery, stranger: ActorId, expect: Expect) {
    let is_ours = |(owner, _): &(ActorId, _)| *owner == case.action.sender();
    let retries = recovery != Recovery::Stranger && (case.open)(stranger).iter().any(is_ours);
    if recovery != Recovery::SameAction {
        run.drain();
        run.resume_all(&case.open, stranger);
    }
    if (retries || expect == Expect::BatchDone) && !case.action.is_for_nobody() {
        run.block(case.action.queue());
    }
    run.drain();
}
