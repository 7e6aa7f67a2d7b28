use super::*;
use gprimitives::{ActorId, U256};
use parity_scale_codec::{Compact, Decode, DecodeAll, Encode};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Encode, Decode, TypeInfo)]
enum Tree {
    Leaf,
    Numbers(u8, i16, u32, i64, u128, Compact<u64>),
    Named { who: ActorId, wide: U256, flag: Option<bool> },
    Texts(String, Option<String>, Vec<u8>),
    Branch(Vec<Tree>),
    Table(BTreeMap<u64, Tree>, BTreeMap<(u8, bool), [u16; 2]>),
}

fn text(rng: &mut StdRng) -> String {
    let pieces = ["null", "0x", "1", " ", "\"", "\\", "\n", "é", "😀", ": ", "#", "\u{1}", "None"];
    (0..rng.gen_range(0..4)).map(|_| pieces[rng.gen_range(0..pieces.len())]).collect()
}

fn tree(rng: &mut StdRng, depth: u32) -> Tree {
    match rng.gen_range(0..if depth == 0 { 4 } else { 6 }) {
        0 => Tree::Leaf,
        1 => {
            let compact = Compact(rng.r#gen::<u64>() >> rng.gen_range(0..64));
            Tree::Numbers(rng.r#gen(), rng.r#gen(), rng.r#gen(), rng.r#gen(), rng.r#gen(), compact)
        }
        2 => Tree::Named {
            who: rng.r#gen::<[u8; 32]>().into(),
            wide: U256(rng.r#gen()),
            flag: rng.r#gen(),
        },
        3 => Tree::Texts(text(rng), rng.r#gen::<bool>().then(|| text(rng)), text(rng).into()),
        4 => Tree::Branch((0..rng.gen_range(0..4)).map(|_| tree(rng, depth - 1)).collect()),
        _ => Tree::Table(
            (0..rng.gen_range(0..3)).map(|_| (rng.r#gen(), tree(rng, depth - 1))).collect(),
            (0..rng.gen_range(0..3)).map(|_| rng.r#gen()).collect(),
        ),
    }
}

#[test]
fn printed_json_encodes_back_to_the_same_bytes() {
    let metadata = metadata::<Tree>();
    let ty = metadata.get(Slot::Action).unwrap();
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..1_000 {
        let bytes = tree(&mut rng, 3).encode();
        let json = ty.decode(&bytes).unwrap().to_json().to_string();
        assert_eq!(ty.encode(&Node::parse(&json).unwrap()), Ok(bytes), "{json}");
    }
}

#[test]
fn damaged_bytes_are_refused_exactly_when_rust_refuses_them() {
    let metadata = metadata::<Tree>();
    let ty = metadata.get(Slot::Action).unwrap();
    let mut rng = StdRng::seed_from_u64(2);
    for _ in 0..3_000 {
        let mut bytes = tree(&mut rng, 3).encode();
        let at = rng.gen_range(0..bytes.len());
        bytes[at] ^= 1 << rng.gen_range(0..8);
        assert_eq!(
            ty.decode(&bytes).is_ok(),
            Tree::decode_all(&mut &bytes[..]).is_ok(),
            "{bytes:?}"
        );
    }
}

#[test]
fn damaged_metadata_never_panics() {
    let clean = hex::decode(meta_txt::<Tree>()).unwrap();
    let mut rng = StdRng::seed_from_u64(3);
    let node = Node::parse("Branch: [Leaf, {Table: [{1: Leaf}, []]}, {Texts: [a, b, c]}]").unwrap();
    let mut usable = 0;
    for _ in 0..2_000 {
        let mut bytes = clean.clone();
        let at = rng.gen_range(0..bytes.len());
        bytes[at] = rng.gen_range(0..32) * 4;
        let Ok(metadata) = Metadata::parse(&hex::encode(bytes)) else { continue };
        let Some(ty) = metadata.get(Slot::Action) else { continue };
        assert!(metadata.describe().contains("action:"));
        let _ = ty.decode(&tree(&mut rng, 2).encode());
        usable += usize::from(ty.encode(&node).is_ok());
    }
    assert!(usable > 100, "only {usable} damaged files were exercised to the end");
}

#[derive(Encode, TypeInfo, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Wide(U256),
    Signed { high: i16, low: Option<bool> },
    Text(String),
    List(Vec<u16>),
    Who(ActorId),
    Set(BTreeSet<u16>),
    Plain,
}

fn key(rng: &mut StdRng) -> Key {
    let numbers = (0..rng.gen_range(0..3)).map(|_| rng.gen_range(254..258)).collect::<Vec<_>>();
    match rng.gen_range(0..7) {
        0 => Key::Wide(U256(rng.r#gen())),
        1 => Key::Signed { high: rng.gen_range(-2..2) * 255, low: rng.r#gen() },
        2 => Key::Text(text(rng)),
        3 => Key::List(numbers),
        4 => Key::Who(rng.r#gen::<[u8; 32]>().into()),
        5 => Key::Set(numbers.into_iter().collect()),
        _ => Key::Plain,
    }
}

#[test]
fn sets_and_maps_in_any_order_encode_as_rusts_do() {
    let list = metadata::<Vec<(Key, u8)>>();
    let mut rng = StdRng::seed_from_u64(4);
    for _ in 0..200 {
        let map: BTreeMap<Key, u8> = (0..12).map(|_| (key(&mut rng), rng.r#gen())).collect();
        let mut pairs: Vec<_> = map.clone().into_iter().collect();
        pairs.shuffle(&mut rng);
        let json =
            list.get(Slot::Action).unwrap().decode(&pairs.encode()).unwrap().to_json().to_string();
        assert_eq!(encode::<BTreeMap<Key, u8>>(&json), Ok(map.encode()), "{json}");
        assert_eq!(
            encode::<BTreeSet<(Key, u8)>>(&json),
            Ok(BTreeSet::from_iter(pairs).encode()),
            "{json}"
        );
    }
}

#[test]
fn every_edge_is_another_value_of_the_same_type_and_variant() {
    let metadata = metadata::<Tree>();
    let (ty, mut rng) = (metadata.get(Slot::Action).unwrap(), StdRng::seed_from_u64(9));
    let substitutes = crate::Substitutes { addresses: vec![7.into()], numbers: vec![300.into()] };
    let mut count = 0;
    for _ in 0..100 {
        let bytes = tree(&mut rng, 2).encode();
        for edge in ty.decode(&bytes).unwrap().edges(&substitutes) {
            let changed = edge.encode();
            assert!(changed != bytes && changed[0] == bytes[0]);
            Tree::decode_all(&mut &changed[..]).unwrap();
            assert_eq!(ty.decode(&changed), Ok(edge));
            count += 1;
        }
    }
    assert!(count > 1_000, "only {count} edges");
}

#[test]
fn a_path_goes_through_variants_maps_and_options() {
    let named = |flag| Tree::Named { who: 1.into(), wide: 5.into(), flag };
    let table = [(3, named(Some(true))), (4, Tree::Leaf), (1_000, named(None))];
    let metadata = metadata::<Tree>();
    let ty = metadata.get(Slot::Action).unwrap();
    let value = ty.decode(&Tree::Table(table.into(), BTreeMap::new()).encode()).unwrap();
    for (path, found) in [
        ("Table.0.*.Named.wide", r#"["5","5"]"#),
        ("table.0.1e3.named.wide", r#"["5"]"#),
        ("Table.0.*.Named.flag", "[true]"),
        ("Table.0.*.Leaf", r#"["Leaf"]"#),
        ("Table.0.9.Named.wide", "[]"),
        ("Branch.*", "[]"),
    ] {
        let matches = crate::ValuePath::parse(path, ty).unwrap().find(&value);
        let json: serde_json::Value = matches.into_iter().map(crate::Value::to_json).collect();
        assert_eq!(json.to_string(), found, "{path}");
    }
    assert_error(crate::ValuePath::parse("Table.0.*.Nmed", ty), "did you mean `Named`?");
}
