use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng};
use std::collections::BTreeMap;

impl Transactional for TxLog {
    fn log(&mut self) -> &mut TxLog {
        self
    }
}

fn call(caller: u64, now: u64, value: u128, payload: &[u8]) -> Call<'_> {
    Call { caller: caller.into(), value, now, payload }
}

fn log_with(tx_storage_period: u64, tx_payment: u128) -> TxLog {
    let mut log = TxLog::default();
    log.set_config(Config { tx_storage_period, tx_payment }).unwrap();
    log
}

#[test]
fn an_id_succeeds_once_and_payments_come_back_whatever_is_pruned() {
    for seed in 0..8 {
        let mut rng = StdRng::seed_from_u64(seed);
        let mut log = log_with(60, 0);
        let mut used = BTreeMap::new();
        let (mut paid, mut refunded) = (0, 0);
        for now in 0..3_000 {
            let caller = rng.gen_range(1..4);
            // Ids wrap around both ends of their range.
            let tx_id = rng.gen_range(0..300_u64).wrapping_sub(20);
            let payload = format!("{tx_id} {}", rng.gen_range(0..2));
            let mut call = call(caller, now, 5, payload.as_bytes());
            if now % 500 == 0 {
                log.config.tx_payment = rng.gen_range(0..2);
            }
            if rng.gen_ratio(1, 100) {
                refunded += log.clear(&mut call, None).refund;
                continue;
            }
            let works = rng.gen_bool(0.8);
            let refusal = TxError::InvalidPeriod;
            let expected = match used.get(&(caller, tx_id)) {
                Some((_, at)) if now >= at + 60 => Err(TxError::Expired),
                Some((first, _)) if *first == payload => {
                    Err(TxError::AlreadyExists { result: None })
                }
                Some(_) => Err(TxError::IdReused),
                None => works.then_some(()).ok_or(refusal),
            };
            let outcome =
                log.once(&mut call, Some(tx_id), |_, _| works.then_some(()).ok_or(refusal));
            assert_eq!(outcome, expected, "seed {seed}, time {now}");
            paid += 5 - call.value;
            if outcome.is_ok() {
                used.insert((caller, tx_id), (payload.clone(), now));
            }
            assert_eq!(log.is_used(caller.into(), tx_id), used.contains_key(&(caller, tx_id)));
        }
        assert_eq!(log.payments_held(), paid - refunded);
        for caller in 1..4 {
            refunded += log.clear(&mut call(caller, u64::MAX, 0, &[]), None).refund;
            assert_eq!(log.records(caller.into(), None).count(), 0);
        }
        assert_eq!(paid, refunded);
    }
}

#[test]
fn counters_keep_the_log_small_without_any_clearing() {
    let mut log = log_with(100, 0);
    for now in 0..10_000_u64 {
        // Each caller makes a thousand calls and never comes back.
        let payload = now.to_le_bytes();
        let mut call = call(now / 1_000, now, 0, &payload);
        log.once(&mut call, Some(now), |_, _| Ok::<_, TxError>(())).unwrap();
        assert!(log.entries.count_up_to(500).is_some(), "at {now}");
    }
}

#[test]
fn clearing_goes_on_from_its_cursor_and_leaves_one_range() {
    let mut log = log_with(10, 2);
    for tx_id in 0..700 {
        log.once(&mut call(1, 0, 2, &[]), Some(tx_id), |_, _| Ok::<_, TxError>(())).unwrap();
    }
    let first = log.clear(&mut call(1, 10, 0, &[]), None);
    assert_eq!((first.count, first.refund, first.next), (500, 1_000, Some(499)));
    let second = log.clear(&mut call(1, 10, 0, &[]), first.next);
    assert_eq!((second.count, second.refund, second.next), (200, 400, None));
    assert_eq!(log.entries.count_up_to(700), Some(1));
}

#[test]
fn a_result_outlives_its_period_and_its_payment_is_refunded_once() {
    let mut log = log_with(10, 3);
    let mut first = call(1, 0, 3, b"mint");
    let ticket = log.begin(&first, 4).unwrap();
    log.commit(&mut first, ticket, Some(0));
    let mut late = call(1, 99, 0, b"mint");
    assert_eq!(log.clear(&mut late, None).refund, 3);
    assert_eq!(log.clear(&mut late, None).count, 0);
    let done = TxError::AlreadyExists { result: Some(0) };
    assert_eq!(log.begin(&late, 4).err(), Some(done));
}
