//! Each way of writing a value gives the bytes that Rust's own encoder gives.

use super::*;
use gprimitives::{ActorId, U256};
use parity_scale_codec::{Compact, Encode};
use std::{
    collections::{BTreeMap, BTreeSet},
    num::NonZeroU32,
};

#[derive(Encode, TypeInfo)]
enum Action {
    ReserveGas,
    Mint {
        to_whom: Option<u8>,
        token_metadata: TokenMetadata,
    },
    Pair(u8, bool),
    #[codec(index = 40)]
    Far(Option<Status>),
}

#[derive(Encode, TypeInfo)]
struct TokenMetadata {
    name: String,
}

#[derive(Encode, TypeInfo)]
enum Status {
    None,
}

#[track_caller]
fn assert_reads<T: Encode + TypeInfo + 'static>(value: T, forms: &[&str]) {
    for form in forms {
        assert_eq!(encode::<T>(form), Ok(value.encode()), "{form}");
    }
}

fn mint(to_whom: Option<u8>, name: &str) -> Action {
    Action::Mint { to_whom, token_metadata: TokenMetadata { name: name.into() } }
}

#[test]
fn variants() {
    assert_reads(
        Action::ReserveGas,
        &[
            "ReserveGas",
            "{ReserveGas: null}",
            "reserveGas:",
            "RESERVE_GAS",
            "{ReserveGas: {}}",
            "0x00",
        ],
    );
    assert_reads(Action::Pair(1, true), &["pair: [1, True]", "{Action: {Pair: ['1', true]}}"]);
    assert_reads(Action::Far(None), &["Far", "Far: Null"]);
    assert_reads(Action::Far(Some(Status::None)), &["Far: None", "Far: {Some: None}"]);
    assert_error(
        encode::<Action>("ReservGas"),
        "unknown variant `ReservGas`; did you mean `ReserveGas`?",
    );
    assert_error(encode::<Action>("null"), "expected one variant of Action, found null");
    assert_error(encode::<Action>("{ReserveGas: , Far: }"), "found a mapping with 2 keys");
    assert_error(encode::<Action>("ReserveGas: 5"), "ReserveGas: expected null");
    assert_error(encode::<Action>("Pair: [1]"), "Pair: expected a list of 2, found a list of 1");
    assert_error(encode::<Action>("0x0000"), "1 of the 2 bytes are left over");
}

#[test]
fn fields() {
    assert_reads(
        mint(None, "a"),
        &[
            "Mint: {to_whom: Null, token_metadata: {name: a}}",
            "Mint: {tokenMetadata: {TokenMetadata: {name: a}}, toWhom: None}",
            "{\n\t\"Mint\":\t{\"to_whom\":null,\n\t\t\"token_metadata\":{\"name\":\"a\"}}\n}",
        ],
    );
    assert_reads(mint(Some(2), "a"), &["Mint: {to_whom: {Some: 2}, token_metadata: {name: a}}"]);
    let refusal = |fields: &str| encode::<Action>(&format!("Mint:\n  to_whom: 1\n  {fields}"));
    assert_error(
        refusal("token_metadata: {nmae: a}"),
        "Mint.token_metadata: unknown field `nmae`; did you mean `name`? (line 3)",
    );
    assert_error(refusal(""), "Mint: missing field `token_metadata`");
    assert_error(refusal("toWhom: 2"), "the field `to_whom` is given twice");
    assert_error(
        encode::<Action>("Mint: {token_metadata: {name: a}}"),
        "write `to_whom: null` for none",
    );
}

#[test]
fn text_stays_text() {
    for text in ["NO", "1984", "0x4142", "1e3", "007", "true", "2024-01-02", "5 VARA", "None"] {
        assert_reads(text.to_owned(), &[text]);
        assert_reads(Some(text.to_owned()), &[text]);
    }
    assert_reads("null".to_owned(), &["'null'", "!!str null"]);
    assert_reads("😀\\ud83d".to_owned(), &[r#""\ud83d\ude00\\ud83d""#, r"😀\ud83d"]);
    assert_error(encode::<String>("null"), "quote it");
}

#[test]
fn integers_are_exact() {
    assert_reads(
        u128::MAX,
        &["340282366920938463463374607431768211455", "0xffffffffffffffffffffffffffffffff"],
    );
    assert_reads(U256::MAX, &[&U256::MAX.to_string()]);
    assert_reads(
        1_500_000_000_000_u64,
        &["1.5 VARA", "1.5vara", "15e11", "1.5E+12", "'1_500_000_000_000'"],
    );
    assert_reads(-128_i8, &["-128", "-0x80"]);
    assert_reads(Compact(70_000_u32), &["70000", "070000", "70000.0"]);
    assert_error(encode::<u8>("256"), "`256` is out of range for u8");
    assert_error(encode::<u64>("-1"), "out of range for u64");
    assert_error(encode::<i8>("128"), "out of range for i8");
    assert_error(encode::<NonZeroU32>("0"), "out of range for non-zero u32");
    for fraction in ["1.5", "1.000", "0.0000000000001 VARA"] {
        assert_error(encode::<u128>(fraction), "not a whole number");
    }
    for junk in ["1,000", "0x", "VARA", "5 DOT", "--1", "1e999", "0x-1", "1.2.3 VARA"] {
        assert_error(encode::<u128>(junk), "is not a number");
    }
    assert_error(encode::<u128>(&"9".repeat(100_000)), "too long for a number");
}

#[test]
fn addresses_and_bytes() {
    let alice = "0xd43593c715fdd31c61141abd04a99fd6822c8558854ccde39a5684e7a56da27d";
    let substrate = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY";
    let vara = "kGkLEU3e3XXkJp2WK4eNpVmSab5xUNL9QtmLPh8QfCL2EgotW";
    assert_reads(alice.parse::<ActorId>().unwrap(), &[alice, substrate, vara]);
    assert_reads(ActorId::zero(), &[&format!("0x{}", "0".repeat(64))]);
    assert_error(encode::<ActorId>(&substrate.replace("QY", "QZ")), "valid checksum");
    assert_error(encode::<ActorId>("0x01"), "expected 32 bytes, found 1");
    assert_error(encode::<ActorId>("//Alice"), "a secret key is not an address");
    assert_reads(b"AB".to_vec(), &["0x4142", "AB", "[65, 0x42]"]);
    assert_error(encode::<Vec<u8>>("0x414"), "odd number of hex digits");
    assert_error(encode::<[u8; 3]>("0x4142"), "expected 3 bytes, found 2");
}

#[test]
fn maps() {
    assert_reads(
        BTreeMap::from([(1_u8, true), (2, false)]),
        &["{1: true, 2: false}", "[[1, true], [2, false]]"],
    );
    assert_error(encode::<BTreeMap<u8, bool>>("{1: true, 0x1: false}"), "given twice");
}

#[test]
fn a_slot_without_a_type_takes_only_nothing() {
    let encode = |text| metadata::<u8>().encode(Slot::Init, &Node::parse(text).unwrap());
    for nothing in ["", "null", "0x", "0x00", "{}"] {
        assert_eq!(encode(nothing), Ok(vec![]));
    }
    assert_error(encode("{name: a}"), "the metadata gives it no type");
}

#[test]
fn a_pattern_checks_only_what_it_states() {
    let metadata = metadata::<Action>();
    let ty = metadata.get(Slot::Action).unwrap();
    let actual = ty.decode(&mint(Some(2), "a").encode()).unwrap();
    let matches =
        |text| ty.read_pattern(&Node::parse(text).unwrap()).map(|pattern| pattern.matches(&actual));
    for same in ["Mint", "Mint: {}", "Mint: {to_whom: 0x2}", "Mint: {token_metadata: {name: a}}"] {
        assert_eq!(matches(same), Ok(true), "{same}");
    }
    for other in [
        "ReserveGas",
        "Mint: {to_whom: null}",
        "Mint: {to_whom: 3}",
        "Mint: {token_metadata: {name: b}}",
    ] {
        assert_eq!(matches(other), Ok(false), "{other}");
    }
    assert_error(matches("Mint: {towho: 2}"), "did you mean `to_whom`?");
}

#[test]
fn json_keeps_rust_names_and_wide_integers() {
    type Sample = (Vec<Action>, (u32, u64, i8), Option<U256>, [u8; 2], std::result::Result<(), u8>);
    let sample: Sample =
        (vec![Action::ReserveGas, mint(None, "a")], (7, 7, -7), Some(9.into()), [1, 2], Ok(()));
    let json =
        metadata::<Sample>().get(Slot::Action).unwrap().decode(&sample.encode()).unwrap().to_json();
    let expected = r#"[["ReserveGas",{"Mint":{"to_whom":null,"token_metadata":{"name":"a"}}}],[7,"7",-7],"9","0x0102",{"Ok":null}]"#;
    assert_eq!(json.to_string(), expected);
}

#[test]
fn a_variant_without_fields_takes_0x00() {
    assert_reads(Action::ReserveGas, &["ReserveGas: 0x00", "ReserveGas: '0x'"]);
    for text in ["ReserveGas: 5", "ReserveGas: 0x01", "ReserveGas: 0x0000"] {
        assert_error(encode::<Action>(text), "expected null, because it takes no value");
    }
}

#[test]
fn sets_are_sorted_and_hold_nothing_twice() {
    assert_reads(BTreeSet::from([-1_i16, 2, 256]), &["[256, -1, 2]", "[-1, 2, 256]"]);
    assert_reads(BTreeSet::from([1_u8, 2]), &["[2, 1]", "0x0201"]);
    assert_error(encode::<BTreeSet<u16>>("[7, 1, 0x7]"), "the member `7` is given twice");
    assert_error(encode::<BTreeSet<u8>>("0x070107"), "the member `7` is given twice");
}
