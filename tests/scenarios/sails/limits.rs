//! Files that would overflow the stack of Sails' parsers, or keep them busy for ever.

use super::*;
use gearkit_idl::{MAX_NESTING, MAX_SIZE, parse};
use gearkit_testing::artifact;
use rand::{Rng, SeedableRng, rngs::StdRng};

fn old(ty: &str) -> String {
    format!("service A {{ Go : (x: {ty}) -> null }}")
}

fn new(ty: &str, types: &str) -> String {
    format!("service A {{ functions {{ Go(x: {ty}); }} types {{ {types} }} }}")
}

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}u8{}", open.repeat(depth), close.repeat(depth))
}

fn repeated(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

#[test]
fn size_and_nesting_have_their_stated_limits() {
    let padded = |size: usize| old("u8") + &" ".repeat(size - old("u8").len());
    assert!(parse(&padded(MAX_SIZE)).is_ok());
    assert_error(parse(&padded(MAX_SIZE + 1)), "larger than the limit of 1 MiB");

    let too_deep = "nested deeper than the limit of 32 (line 1)";
    for (open, close) in [("opt ", ""), ("vec ", ""), ("struct {", "}"), ("result (u8,", ")")] {
        assert!(parse(&old(&nested(open, close, MAX_NESTING - 2))).is_ok(), "{open}");
        assert_error(parse(&old(&nested(open, close, MAX_NESTING - 1))), too_deep);
        assert_error(parse(&old(&nested(open, close, 50_000))), too_deep);
    }
    for (open, close) in [("Option<", ">"), ("(", ")"), ("(u8,", ")")] {
        assert!(parse(&new(&nested(open, close, MAX_NESTING - 3), "")).is_ok(), "{open}");
        assert_error(parse(&new(&nested(open, close, 50_000), "")), too_deep);
    }
    let after_an_id = format!(
        "program P {{ services {{ A@0x00: B }} types {{ struct S{} }} }}",
        nested("(", ")", 9_000)
    );
    assert_error(parse(&after_an_id), too_deep);
    assert!(parse(&format!("/// {0}\n@note: {0}\n{1}", "(".repeat(99), new("u8", ""))).is_ok());

    assert!(parse(&new(&nested("[", "; 1]", 6), "")).is_ok());
    assert_error(
        parse(&new(&nested("[", "; 1]", 7), "")),
        "square brackets are nested deeper than the limit of 6",
    );
    let wide = format!("[[[[[[({}); 1]; 1]; 1]; 1]; 1]; 1]", "u8,".repeat(10_000));
    assert_error(parse(&new(&wide, "")), "more in nested square brackets than the limit");
}

#[test]
fn types_that_never_end_are_refused() {
    let doubling = repeated(40, |n| format!("struct T{n}(T{0}, T{0});", n + 1)) + "struct T40;";
    let chain = repeated(1_000, |n| format!("struct T{n}(T{});", n + 1)) + "struct T1000;";
    for (ty, types, error) in [
        ("T", "struct T(Option<T>);", "contains itself"),
        ("T", "alias T = [T];", "contains itself"),
        ("W<u8>", "struct W<T>(V<T>); struct V<T>(T);", "`T` is passed on to another generic type"),
        ("T0", &doubling, "more parts than the limit of 50000"),
        ("T0", &chain, "nested deeper than the limit of 64"),
        ("u8", &repeated(2_001, |n| format!("struct T{n};")), "more types than the limit of 2000"),
    ] {
        assert_error(parse(&new(ty, types)), error);
    }
    // Sails hashes no constructor's types, so these get past it.
    let program = |types: &str| {
        parse(&format!("program P {{ constructors {{ New(x: T<u8>); }} types {{ {types} }} }}"))
    };
    assert_error(program("struct T<U>(T<(U, U)>);"), "expand past the limit of 4 MiB");
    assert_error(program("alias T<U> = T<[U]>;"), "contains itself");
    assert_error(
        encode(&program("struct T<U>(T<U>);").unwrap(), Slot::Init, "New: {x: 1}"),
        "nested deeper",
    );
}

#[test]
fn inheritance_and_variants_have_limits() {
    let lineage = |count| {
        let heir = |n| format!("service S{n} {{ extends {{ S{} }} }}", n + 1);
        parse(&(repeated(count, heir) + &format!("service S{count} {{ functions {{ Go(); }} }}")))
    };
    assert!(encode(&lineage(254).unwrap(), Slot::Action, "S0.Go").is_ok());
    assert_error(lineage(255), "more services than the limit of 255");
    assert_error(parse("service A { extends { A } }"), "extends itself");
    let variants =
        |count| parse(&old(&format!("enum {{ {} }}", repeated(count, |n| format!("V{n},")))));
    assert_eq!(
        encode(&variants(256).unwrap(), Slot::Action, "A.Go: {x: V255}").unwrap().pop(),
        Some(255)
    );
    assert_error(variants(257), "more than 256 variants");
}

#[test]
fn a_damaged_file_is_read_or_refused_in_one_line() {
    let mut rng = StdRng::seed_from_u64(1);
    let signs = [
        "{",
        "}",
        "(",
        ")",
        "[",
        "<",
        ",",
        ";",
        ":",
        "@",
        "//",
        "\n",
        "é",
        "9999999999",
        "vec ",
        "Everything",
    ];
    for name in ["fixtures/sails_old.idl", "fixtures/sails_demo.idl"] {
        let clean = String::from_utf8(artifact(name)).unwrap();
        let mut refused = 0;
        for _ in 0..200 {
            let mut text = clean.clone();
            let at = rng.gen_range(0..text.len() - 8);
            text.replace_range(at..at + rng.gen_range(0..8), signs[rng.gen_range(0..signs.len())]);
            match parse(&text) {
                Ok(idl) => assert!(idl.describe().contains("Counter"), "{text}"),
                error => {
                    assert_error(error, "is not a");
                    refused += 1;
                }
            }
        }
        assert!((100..200).contains(&refused), "{refused} were refused");
    }
}
