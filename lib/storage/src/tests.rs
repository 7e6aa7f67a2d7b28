use crate::{BlobMap, Fixed, PagedMap, node::Node};
use gprimitives::{ActorId, U256};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::{collections::BTreeMap, ops::Bound};

type Map = PagedMap<ActorId, u128, 32>;

fn address(bytes: &[u8], at: usize) -> ActorId {
    let mut address = [0; 32];
    address[at..at + bytes.len()].copy_from_slice(bytes);
    address.into()
}

/// Ways in which a sender might pick addresses.
const PATTERNS: [fn(u32) -> ActorId; 5] = [
    |n| address(&n.wrapping_mul(0x9e37_79b9).to_be_bytes(), 0),
    |n| address(&n.to_be_bytes(), 28),
    |n| address(&(!n).to_be_bytes(), 28),
    |n| address(&n.to_le_bytes(), 6),
    |n| address(&(if n % 2 == 0 { n } else { !n }).to_be_bytes(), 14),
];

/// Checks the tree's invariants, and returns how many pages hang below `node`.
fn check(node: &Node, low: &[u64], high: Option<&[u64]>) -> usize {
    let keys: Vec<_> = (0..node.len()).map(|index| node.key(index)).collect();
    assert!(keys.is_sorted_by(|a, b| a < b));
    assert!(keys.iter().all(|key| *key >= low));
    assert!(keys.iter().all(|key| high.is_none_or(|high| *key < high)));
    if node.is_leaf() {
        return 0;
    }
    assert_eq!(keys[0], low);
    let pages_of_child = |index: usize| {
        let (child, high) = (node.child(index), keys.get(index + 1).copied().or(high));
        assert_eq!(child.header.shape.height + 1, node.header.shape.height);
        assert!(child.len() > 0);
        assert!(high.is_none() || child.len() > child.capacity() / 4);
        1 + check(child, keys[index], high)
    };
    (0..node.len()).map(pages_of_child).sum()
}

fn pages(map: &Map) -> usize {
    check(&map.root, &[0; 4], None)
}

#[test]
fn behaves_like_a_btree_map() {
    for (seed, pattern) in PATTERNS.into_iter().enumerate() {
        let mut rng = StdRng::seed_from_u64(seed as u64);
        let (mut map, mut model) = (Map::new(), BTreeMap::new());
        let mut tallest = 0;
        for insert_share in [0.9, 0.5, 0.02, 0.7] {
            for step in 0..8_000 {
                let key = pattern(rng.gen_range(0..2_500));
                if rng.gen_bool(insert_share) {
                    let value = rng.r#gen();
                    map.insert(key, value);
                    model.insert(key, value);
                } else {
                    assert_eq!(map.remove(&key), model.remove(&key).is_some());
                }
                let probe = pattern(rng.gen_range(0..2_500));
                assert_eq!(map.is_empty(), model.is_empty());
                assert_eq!(map.get(&probe), model.get(&probe).copied());
                if step % 200 == 0 {
                    pages(&map);
                    tallest = tallest.max(map.root.header.shape.height);
                    compare_ranges(&map, &model, key, probe);
                }
            }
        }
        assert!(tallest >= 3, "the tree only reached height {tallest}");
    }
}

fn compare_ranges(map: &Map, model: &BTreeMap<ActorId, u128>, a: ActorId, b: ActorId) {
    let copied = |(key, value): (&ActorId, &u128)| (*key, *value);
    let above = model.range((Bound::Excluded(a), Bound::Unbounded));
    assert!(map.iter().eq(model.iter().map(copied)));
    assert!(map.iter_from(&a).eq(model.range(a..).map(copied)));
    assert!(map.iter_after(Some(&a)).eq(above.map(copied)));
    let range = a.min(b)..=a.max(b);
    assert_eq!(map.count(range.clone()), model.range(range).count());
    assert_eq!(map.count_up_to(model.len()), Some(model.len()));
    if let Some(fewer) = model.len().checked_sub(1) {
        assert_eq!(map.count_up_to(fewer), None);
    }
}

#[test]
fn any_order_of_keys_fills_half_of_each_page_and_gives_all_back() {
    let mut rng = StdRng::seed_from_u64(7);
    for pattern in PATTERNS {
        let mut keys: Vec<_> = (0..4_000).map(pattern).collect();
        let mut map = Map::new();
        keys.iter().for_each(|key| map.insert(*key, 1));
        // 20 entries fill a test leaf, and branches add about a tenth.
        assert!(pages(&map) <= 4_000 / 10 * 11 / 10, "{}", pages(&map));
        keys.shuffle(&mut rng);
        keys.iter().for_each(|key| assert!(map.remove(key)));
        assert_eq!((pages(&map), map.iter().count(), map.is_empty()), (0, 0, true));
    }
}

#[test]
fn a_counter_leaves_full_pages_behind() {
    let mut map = Map::new();
    (0..1_900).for_each(|n| map.insert(PATTERNS[1](n), 1));
    fn leaves(node: &Node) -> usize {
        if node.is_leaf() {
            1
        } else {
            (0..node.len()).map(|index| leaves(node.child(index))).sum()
        }
    }
    // A test leaf holds 20, and passes one on when it splits.
    assert_eq!(leaves(&map.root), 1_900 / 19);
}

#[test]
fn setting_zero_frees_the_entry() {
    let mut map = Map::new();
    map.set(ActorId::from(1), 5);
    assert_eq!(map.get(&ActorId::from(1)), Some(5));
    map.set(ActorId::from(1), 0);
    assert_eq!(map.iter().count(), 0);
}

#[test]
fn updating_adds_changes_refuses_and_frees() {
    let (mut map, key) = (Map::new(), ActorId::from(1));
    for _ in 0..2 {
        assert_eq!(map.update(key, |held| Some(held + 4)), Some(()));
    }
    assert_eq!(map.update(key, |held| held.checked_sub(9)), None);
    assert_eq!(map.get(&key), Some(8));
    assert_eq!(map.update(key, |held| held.checked_sub(8)), Some(()));
    assert_eq!(map.iter().count(), 0);
}

#[test]
fn words_keep_the_value_and_its_order() {
    fn check_type<T: Fixed + Ord + std::fmt::Debug>(mut sample: impl FnMut() -> T) {
        let words = |value: &T| {
            let mut words = vec![0; T::WORDS];
            value.store(&mut words);
            words
        };
        for _ in 0..500 {
            let (a, b) = (sample(), sample());
            assert_eq!(T::load(&words(&a)), a);
            assert_eq!(words(&a).cmp(&words(&b)), a.cmp(&b));
        }
    }
    let mut rng = StdRng::seed_from_u64(1);
    check_type(|| rng.r#gen::<u128>() >> rng.gen_range(0..128));
    check_type(|| U256(rng.r#gen()) >> rng.gen_range(0..256));
    check_type(|| ActorId::from(rng.r#gen::<[u8; 32]>()));
    check_type(|| (rng.gen_range(0..3_u64), rng.r#gen::<u128>()));
}

#[test]
fn blobs_of_any_length_replace_and_remove_each_other() {
    let mut rng = StdRng::seed_from_u64(2);
    let (mut blobs, mut model) = (BlobMap::<u64, Vec<u8>>::default(), BTreeMap::new());
    for _ in 0..3_000 {
        let key = rng.gen_range(0..40);
        if rng.gen_bool(0.7) {
            let value: Vec<u8> = (0..rng.gen_range(0..400)).map(|_| rng.r#gen()).collect();
            blobs.insert(key, &value);
            model.insert(key, value);
        } else {
            blobs.remove(key);
            model.remove(&key);
        }
        let probe = rng.gen_range(0..40);
        assert_eq!(blobs.get(probe).as_ref(), model.get(&probe));
    }
    assert!(blobs.values_after(Some(9)).eq(model.range(10..).map(|(_, value)| value.clone())));
    (0..40).for_each(|key| blobs.remove(key));
    assert_eq!(blobs.bytes_up_to(0), Some(0));
}
