//! The sweep of terms: the other party changes the deal while a message is on its way.

use super::run::{GAS_STEP, Open, Place, Run, report};
use crate::{Request, World};
use gearkit_chain::MAX_GAS;

/// One try at an action, on terms that have stood long enough to be seen.
pub struct TermsCase<'w> {
    /// The message, as signed for those terms.
    pub action: Request<'w, ()>,
    /// The other party's messages that change them, in order. Any of them may be refused.
    pub change: Vec<Request<'w, ()>>,
    /// Lists what the contract has left open.
    pub open: Open<'w>,
    /// Asserts that the sender has the deal that it saw, once, or else all that it put in. Tells
    /// whether it has the deal.
    pub check: Box<dyn FnOnce() -> bool + 'w>,
}

/// When the change lands.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Timing {
    Never,
    InEarlierBlocks,
    /// Its last message is just ahead of the action, in the same block.
    JustAhead,
    /// Its first message is just behind, so it runs between the action's executions.
    JustBehind,
    /// After the action has run out of this much gas, and before it is sent again.
    BeforeRetry(u64),
    /// The same, once a stranger has finished what was left open.
    AfterStranger(u64),
}

/// Lands the change that `prepare` makes ready at each moment around the action, and prints the
/// coverage. It fails unless the action happens when nothing changes, and some change stops it.
#[track_caller]
pub fn sweep_terms<'w>(name: &str, world: &'w World, mut prepare: impl FnMut() -> TermsCase<'w>) {
    let stranger = world.user();
    let (mut cases, mut stopped) = (0, 0);
    // Returns whether the action's first try had enough gas.
    let mut try_with = |timing: Timing| {
        let place = format!("{name}: terms change {timing:?}");
        let _report_on_panic = Place(&place);
        let (case, mut run) = (prepare(), Run { world, burnt: 0 });
        let (ahead, behind) = match timing {
            Timing::Never => (&[][..], &[][..]),
            Timing::InEarlierBlocks | Timing::JustAhead => (&case.change[..], &[][..]),
            _ => (&[][..], &case.change[..]),
        };
        for (index, message) in ahead.iter().enumerate() {
            let id = message.queue();
            if timing != Timing::JustAhead || index + 1 < ahead.len() {
                run.block(id);
            }
        }
        let (first_try, mut behind) = match timing {
            Timing::BeforeRetry(gas) | Timing::AfterStranger(gas) => {
                assert!(gas < MAX_GAS, "it never replies");
                (case.action.untyped().gas(gas).queue(), behind.iter())
            }
            _ => (case.action.queue(), behind.iter()),
        };
        if timing == Timing::JustBehind {
            behind.next().map(Request::queue);
        }
        let (finished, _) = run.block(first_try);
        if matches!(timing, Timing::AfterStranger(_)) {
            run.resume_all(&case.open, stranger);
        }
        behind.for_each(|message| _ = run.block(message.queue()));
        if !finished && matches!(timing, Timing::BeforeRetry(_) | Timing::AfterStranger(_)) {
            run.block(case.action.queue());
        }
        run.drain();
        run.resume_all(&case.open, stranger);
        assert_eq!((case.open)(stranger).len(), 0, "operations are still open");
        let happened = (case.check)();
        assert!(happened || timing != Timing::Never, "it fails on the terms that it names");
        cases += 1;
        stopped += usize::from(!happened);
        finished
    };
    for timing in [Timing::Never, Timing::InEarlierBlocks, Timing::JustAhead, Timing::JustBehind] {
        try_with(timing);
    }
    for timing in [Timing::BeforeRetry, Timing::AfterStranger] {
        let mut gas = GAS_STEP;
        while !try_with(timing(gas)) {
            gas += GAS_STEP;
        }
    }
    report(format!("terms sweep of {name}: {cases} cases, {stopped} stopped by the change"));
    assert!(stopped > 0, "{name}: the change never mattered");
}
