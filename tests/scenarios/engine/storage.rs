//! Storage over a source, against a plain map.

use super::*;
use gearkit_chain::engine::{Item, Refusal, Source, Storage};
use rand::{Rng, SeedableRng, rngs::StdRng};
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

type Map = BTreeMap<Vec<u8>, Vec<u8>>;

#[derive(Default)]
struct Remote {
    map: Map,
    asked: Mutex<Vec<Vec<u8>>>,
}

impl Source for Remote {
    fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, String> {
        self.asked.lock().unwrap().push(key.into());
        Ok(self.map.get(key).cloned())
    }

    fn keys(
        &self,
        prefix: &[u8],
        after: Option<&[u8]>,
        count: usize,
    ) -> Result<Vec<Vec<u8>>, String> {
        assert!(count <= 1_000);
        Ok(list(&self.map, prefix, after, count))
    }
}

fn list(map: &Map, prefix: &[u8], after: Option<&[u8]>, count: usize) -> Vec<Vec<u8>> {
    let fits = |key: &&Vec<u8>| key.starts_with(prefix) && Some(&key[..]) > after;
    map.keys().filter(fits).take(count).cloned().collect()
}

#[test]
fn a_fork_reads_lists_and_notes_changes_as_a_map_would() {
    let mut random = StdRng::seed_from_u64(3);
    let key = |random: &mut StdRng| -> Vec<u8> {
        (0..random.gen_range(0..4)).map(|_| random.gen_range(0..4)).collect()
    };
    for _ in 0..50 {
        let mut model: Map = (0..40).map(|byte| (key(&mut random), vec![byte])).collect();
        let remote = Arc::new(Remote { map: model.clone(), ..Remote::default() });
        let mut storage = Storage::over(remote.clone());
        let mut copy = storage.clone();
        storage.take_written();
        for step in 0..200 {
            let (one, other) = (key(&mut random), key(&mut random));
            match random.gen_range(0..4) {
                0 => {
                    storage.set(one.clone(), [step].into());
                    model.insert(one, vec![step]);
                }
                1 => {
                    model.remove(&one);
                    storage.remove(one);
                }
                2 => assert_eq!(storage.get(&one).as_deref(), model.get(&one).map(Vec::as_slice)),
                _ => {
                    let (after, count) =
                        (random.gen_bool(0.5).then_some(&other[..]), random.gen_range(0..9));
                    assert_eq!(storage.keys(&one, after, count), list(&model, &one, after, count));
                }
            }
        }
        assert_ne!(storage.differences(&copy).len(), 0);
        for key in storage.take_written() {
            copy.set_slot(key.clone(), storage.slot(&key));
        }
        assert_eq!(storage.differences(&copy).len(), 0);
        let mut asked = remote.asked.lock().unwrap().clone();
        asked.sort();
        assert!(asked.windows(2).all(|pair| pair[0] != pair[1]), "a key was asked for twice");
    }
}

/// The storage of a chain with a program that replies, and that program.
fn source() -> (Map, ActorId) {
    let mut engine = chain(0);
    let program = deploy(&mut engine, handler(&[call("reply", &[0, 1, 64, 100])]));
    let storage = engine.state().storage();
    let entry = |key: Vec<u8>| (key.clone(), storage.get(&key).unwrap().to_vec());
    (storage.keys(&[], None, usize::MAX).into_iter().map(entry).collect(), program)
}

fn fork(map: Map) -> Result<Engine, Refusal> {
    Engine::fork(Arc::new(Remote { map, ..Remote::default() }), RunSeed(0))
}

fn entry<'a>(map: &'a mut Map, name: &'static str) -> &'a mut Vec<u8> {
    let item = Item::<(), ()>::new("GearProgram", name);
    map.iter_mut().find(|(key, _)| key.starts_with(item.prefix())).unwrap().1
}

#[test]
fn code_from_an_older_runtime_is_metered_again_at_the_first_senders_cost() {
    let (mut map, program) = source();
    let gas = |engine: &mut Engine| send(engine, &letter(program, b"")).executions[0].gas;
    let mut current = fork(map.clone()).unwrap();
    // The metadata ends with the schedule's version and the metered code's length.
    let metadata = entry(&mut map, "CodeMetadataStorage");
    let version = metadata.len() - 8;
    metadata[version] ^= 1;
    let mut engine = fork(map).unwrap();
    assert!(gas(&mut engine) > gas(&mut current));
    assert_eq!(gas(&mut engine), gas(&mut current));
}

#[test]
fn a_source_with_another_layout_is_refused_by_the_entry() {
    let unreadable = |cause: &str| Some(Refusal::Unreadable(cause.into()));
    assert_eq!(fork(Map::new()).err(), unreadable("it is not a Gear chain"));
    let (mut map, program) = source();
    entry(&mut map, "ProgramStorage").push(0);
    let mut engine = fork(map).unwrap();
    assert_eq!(
        engine.send(&letter(program, b"")).err(),
        unreadable("GearProgram.ProgramStorage does not have Gear 2.0's layout")
    );
    assert_eq!(engine.state().queue_len(), 0);
}
