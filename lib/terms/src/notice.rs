use gearkit_io::terms::{NOTICE, SEEN_AFTER, UnderNotice};
use gearkit_storage::Fixed;
use parity_scale_codec::{Decode, Encode};

/// Guards a message that cannot name its terms, for one slot or item.
///
/// Terms that stood long enough to be seen may have a message on its way. So until [`NOTICE`] after
/// they were last on offer, worse ones do not bind it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Notice {
    /// When this run of offers began, or 0. A quick replacement does not start a new run, or two
    /// of them would wipe out what was seen.
    shown_since: u64,
    /// When the last offer was taken down, or 0 while it stands.
    withdrawn_at: u64,
    until: u64,
}

impl Notice {
    /// Terms go on offer. They are `worse` if someone who meant the last ones might not want them.
    pub fn show(&mut self, now: u64, worse: bool) {
        let last_shown = if self.withdrawn_at == 0 { now } else { self.withdrawn_at };
        if self.shown_since == 0 || now >= last_shown + NOTICE {
            self.shown_since = now;
        } else if worse && last_shown >= self.shown_since + SEEN_AFTER {
            self.until = last_shown + NOTICE;
        }
        self.withdrawn_at = 0;
    }

    /// The terms are taken down.
    pub fn withdraw(&mut self, now: u64) {
        if self.withdrawn_at == 0 {
            self.withdrawn_at = now;
        }
    }

    /// The offer has ended as it said it would, by a sale or by its deadline, so the next needs no
    /// notice of its own. One that is running goes on.
    pub fn conclude(&mut self) {
        (self.shown_since, self.withdrawn_at) = (0, 0);
    }

    /// Fails while the notice runs.
    pub fn check(&self, now: u64) -> Result<(), UnderNotice> {
        (now >= self.until).then_some(()).ok_or(UnderNotice { until: self.until })
    }

    /// When the latest notice ends, or 0 if there has been none.
    pub fn until(&self) -> u64 {
        self.until
    }
}

impl Fixed for Notice {
    const WORDS: usize = 3;

    fn store(&self, words: &mut [u64]) {
        ((self.shown_since, self.withdrawn_at), self.until).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let ((shown_since, withdrawn_at), until) = Fixed::load(words);
        Self { shown_since, withdrawn_at, until }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: u64 = 1_000_000;
    const SEEN: u64 = START + SEEN_AFTER;

    fn withdrawn(at: u64) -> Notice {
        let mut notice = Notice::default();
        notice.show(START, true);
        notice.withdraw(at);
        notice
    }

    #[test]
    fn worse_terms_wait_until_a_minute_after_the_seen_ones_went() {
        let mut notice = withdrawn(SEEN);
        notice.show(SEEN + 9_000, true);
        assert_eq!(notice.check(SEEN + NOTICE - 1), Err(UnderNotice { until: SEEN + NOTICE }));
        assert_eq!(notice.check(SEEN + NOTICE), Ok(()));
    }

    #[test]
    fn better_later_or_unseen_terms_need_no_notice() {
        for (withdrawn_at, shown_at, worse) in
            [(SEEN, SEEN, false), (SEEN, SEEN + NOTICE, true), (SEEN - 1, SEEN, true)]
        {
            let mut notice = withdrawn(withdrawn_at);
            notice.show(shown_at, worse);
            assert_eq!(notice.check(shown_at), Ok(()));
        }
    }

    #[test]
    fn an_offer_in_between_does_not_shake_it_off() {
        for first_is_worse in [false, true] {
            let mut notice = withdrawn(SEEN);
            notice.show(SEEN, first_is_worse);
            notice.withdraw(SEEN);
            notice.show(SEEN, !first_is_worse);
            notice.conclude();
            notice.show(SEEN, false);
            assert_eq!(notice.check(SEEN), Err(UnderNotice { until: SEEN + NOTICE }));
        }
    }
}
