//! How calls are written, and what is said about a wrong call or a wrong file.

use super::*;
use gearkit_idl::{beside, load, parse};
use gearkit_testing::artifact;
use parity_scale_codec::Encode;
use serde_json::json;
use std::fs;

#[test]
fn a_call_may_be_written_in_several_ways() {
    let old = idl("fixtures/sails_old");
    let add = ("Counter", "Add", 5_u32).encode();
    let hex = format!("0x{}", hex::encode(&add));
    for text in
        ["Counter.Add: {value: 5}", "counter.add: {Value: '5'}", "Counter: {Add: {value: 5}}", &hex]
    {
        assert_eq!(encode(&old, Slot::Action, text).as_ref(), Ok(&add), "{text}");
    }
    for text in ["Counter.Value", "Counter.Value:", "Counter.Value: {}", "Counter: Value"] {
        assert_eq!(encode(&old, Slot::Action, text), Ok(("Counter", "Value").encode()), "{text}");
    }
    assert_eq!(decode(&old, Slot::Action, &add), Ok(json!({"Counter.Add": {"value": 5}})));
    assert_eq!(decode(&old, Slot::Reply, &add), Ok(json!({"Counter.Add": 5})));
}

#[test]
fn both_generations_word_their_errors_as_a_meta_txt_does() {
    for name in ["fixtures/sails_old", "fixtures/sails_demo"] {
        let idl = idl(name);
        for (slot, text, error) in [
            (
                Slot::Action,
                "Counter.Ad: {}",
                "unknown function `Counter.Ad`; did you mean `Counter.Add`?",
            ),
            (
                Slot::Action,
                "Add: {value: 1}",
                "unknown function `Add`; did you mean `Counter.Add`?",
            ),
            (Slot::Action, "Counter.Add", "Counter.Add: missing field `value`"),
            (Slot::Action, "Counter.Add: {valu: 1}", "unknown field `valu`; did you mean `value`?"),
            (
                Slot::Action,
                "Counter.Add: {value: -1}",
                "Counter.Add.value: `-1` is out of range for u32",
            ),
            (Slot::Action, "Counter.Reset: 5", "expected null, because it takes no value"),
            (Slot::Action, "New: {start: 1}", "`New` is a constructor, and no function"),
            (Slot::Action, "0x00", "the bytes begin with no function of the .idl"),
            (Slot::Query, "Counter.Reset", "`Counter.Reset` is a command, and no query"),
            (Slot::Init, "{start: 1}", "unknown constructor `start`"),
            (Slot::Init, "", "expected one constructor, such as"),
        ] {
            assert_error(encode(&idl, slot, text), error);
        }
        let add = encode(&idl, Slot::Action, "Counter.Add: {value: 1}").unwrap();
        assert_error(
            decode(&idl, Slot::Reply, &add[..add.len() - 1]),
            "Counter.Add: the bytes end too early",
        );
        assert_error(decode(&idl, Slot::Reply, &[&add[..], &[0]].concat()), "bytes are left over");
        let other = encode(&idl, Slot::Action, "Counter.Set: {to: 1}").unwrap();
        assert_error(
            idl.reply_to(Slot::Action, &add).unwrap().decode(&other),
            "do not begin as `Counter.Add` does",
        );
    }
}

#[test]
fn a_pattern_matches_only_its_own_route() {
    let demo = idl("fixtures/sails_demo");
    let events = demo.get(Slot::Event).unwrap();
    let moved = encode(&demo, Slot::Event, "Spare.Moved: {from: 1, to: 2}").unwrap();
    let moved = events.decode(&moved).unwrap();
    let matches = |text| events.read_pattern(&Node::parse(text).unwrap()).unwrap().matches(&moved);
    let patterns = ["Spare.Moved", "Spare.Moved: {to: 2}", "Spare.Moved: {to: 1}", "Counter.Moved"];
    assert_eq!(patterns.map(matches), [true, true, false, false]);
}

#[test]
fn a_header_with_no_route_is_read_only_where_one_fits() {
    let demo = idl("fixtures/sails_demo");
    let unrouted = |text| {
        let mut bytes = encode(&demo, Slot::Action, text).unwrap();
        bytes[14] = 0;
        decode(&demo, Slot::Action, &bytes)
    };
    assert_eq!(unrouted("Mirror.Kind"), Ok(json!("Mirror.Kind")));
    assert_error(unrouted("Spare.Value"), "could mean `Counter.Value` or `Spare.Value`");
}

#[test]
fn the_rarer_forms_of_the_old_idl_are_read() {
    let text = "
        type Id = struct { u8 };
        type Tree = enum { Leaf, One: struct { u8 }, Two: struct { Id, nat8 }, Fork: vec Tree };
        service {
          /// Gas limit: 7,000
          Plant : (tree: Tree, at: struct { x: i8 }, side: enum { Left, Right }) -> null;
        }";
    let idl = parse(text).unwrap();
    let call = json!({"Plant": {"tree": {"Fork": [{"One": [4]}, {"Two": [5, 6]}]}, "at": {"x": -1}, "side": "Right"}});
    let bytes = [&"Plant".encode()[..], &[3, 8, 1, 4, 2, 5, 6, 255, 1]].concat();
    assert_eq!(encode(&idl, Slot::Action, &call.to_string()).as_ref(), Ok(&bytes));
    assert_eq!(decode(&idl, Slot::Action, &bytes), Ok(call));
    assert_error(
        encode(&idl, Slot::Action, "Plant: {tree: {Two: [1, 0]}}"),
        "out of range for non-zero u8",
    );
    assert_eq!(idl.get(Slot::Action).unwrap().stated_gas(&bytes), Some(7_000));
    let nothing = idl.reply_to(Slot::Action, &bytes).unwrap();
    assert_eq!(
        [&[][..], &bytes[..6]].map(|reply| nothing.decode(reply).unwrap().to_json()),
        [Json::Null, Json::Null]
    );
    assert_eq!(encode(&idl, Slot::Init, ""), Ok(Vec::new()));
}

#[test]
fn the_sets_that_sails_names_and_does_not_define_are_read() {
    let text =
        "type Id = struct { u16 }; constructor { New : (a: BTreeSetForU8, b: BTreeSetForId) };";
    let bytes = encode(&parse(text).unwrap(), Slot::Init, "New: {a: [2, 1], b: [256, 3]}");
    assert_eq!(bytes, Ok(("New", vec![1_u8, 2], vec![3_u16, 256]).encode()));
    assert_error(parse(&text.replace("ForId", "ForKey")), "unknown type `BTreeSetForKey`");
}

#[test]
fn the_rarer_forms_of_the_new_idl_are_read() {
    let text = "
        @partial
        service Shop@0x0102030405060708 {
            functions {
                @entry_id: 258
                Buy(what: Some<u8>, count: NonZeroU16);
                @entry_id: 1
                @codec: ethabi
                Sell();
            }
            types { alias Some<T> = Option<(T, T)>; }
        }";
    let idl = parse(text).unwrap();
    let bytes = encode(&idl, Slot::Action, "Shop.Buy: {what: [1, 2], count: 3}").unwrap();
    assert_eq!(hex::encode(bytes), "474d01100102030405060708020100000101020300");
    assert_error(encode(&idl, Slot::Action, "Shop.Sell"), "unknown function `Shop.Sell`");
}

#[test]
fn a_faulty_file_is_refused_with_its_cause() {
    for (text, error) in [
        ("service A {\n  Go : (x u8) -> null;\n}", "unexpected `u8`; expected one of `:` (line 2)"),
        (
            "service A {\n  Go : () ->\u{a0}null;\n}",
            "a no-break space, where only a plain one may stand (line 2)",
        ),
        ("service A {\n  Go : () -> null;", "it ends too early"),
        (
            "type Item = struct {};\nservice A { Go : (x: Itme) -> null }",
            "unknown type `Itme`; did you mean `Item`?",
        ),
        ("service A { Go : (x: u8, x: u8) -> null }", "`A.Go` has the field `x` twice"),
        ("service A { events { Done; Done } }", "`A.Done` is declared twice"),
        ("struct A {}\nservice B {}", "`struct` has to be in a service's or a program's `types`"),
        ("type A = struct {};", "declares no constructor and no service"),
        ("service A {\n functions {\n  Go(x u8);\n } }", "unexpected `x` (line 3)"),
        ("service A { functions { Go(x: B); } }", "Unknown type 'B'"),
        ("service A { functions { Go(); Go(); } }", "`A.Go` is declared twice"),
        ("service A { types { struct B; struct B(u8); } }", "`A` has the type `B` twice"),
        (
            "service A@0x0102030405060708 { functions { Go(); } }",
            "is not equal to 0x0102030405060708",
        ),
        ("program P { constructors { New(x: Option); } }", "`Option` cannot take 0 type arguments"),
        ("!@include: git://host/a.idl", "`git://host/a.idl`, which is not fetched"),
        ("!@include: a.idl", "needs a file to be relative to"),
    ] {
        assert_error(parse(text), error);
    }
}

#[test]
fn files_are_read_as_editors_save_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.txt");
    for name in ["fixtures/sails_old", "fixtures/sails_demo"] {
        let text = String::from_utf8(artifact(format!("{name}.idl"))).unwrap();
        let windows = format!("\u{feff}// Café\n{text}").replace('\n', "\r\n");
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [windows.into_bytes(), utf16, text.replace('\n', "\r").into_bytes()] {
            fs::write(&path, bytes).unwrap();
            assert_eq!(load(&path).unwrap().describe(), idl(name).describe());
        }
    }
}

#[test]
fn includes_are_followed_once_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).map(|()| path).unwrap()
    };
    let main = write(
        "main.idl",
        "!@include: base/a.idl\n!@include: \"base/a.idl\"\nservice B { extends { A } }",
    );
    write("base/a.idl", "!@include: ../main.idl\nservice A { functions { Go(); } }");
    let loaded = load(&main).unwrap();
    assert_eq!(
        encode(&loaded, Slot::Action, "B.Go").unwrap(),
        encode(&loaded, Slot::Action, "A.Go").unwrap()
    );
    write("base/a.idl", "\n\nservice A { functions { ? } }");
    assert_error(load(&main), "in `base/a.idl`, unexpected `?` (line 3)");
    assert_error(
        load(&write("b.idl", "\n!@include: c.idl")),
        "the included `c.idl` cannot be read",
    );
    assert_error(load(&write("b.idl", "!@include: key.txt")), "does not end in .idl (line 1)");
    assert_error(load(&write("b.idl", "")), "declares no constructor and no service");
}

#[test]
fn a_programs_types_are_found_beside_its_wasm() {
    let found = |name: &str| beside(&dist().join(name));
    assert_eq!(found("nft.opt.wasm"), Some(dist().join("nft.meta.txt")));
    assert_eq!(found("fixtures/sails_old.opt.wasm"), Some(dist().join("fixtures/sails_old.idl")));
    assert_eq!(found("absent.wasm"), None);
    let meta = load(&dist().join("nft.meta.txt")).unwrap();
    assert_eq!(
        [None, Some(meta.hash()), Some([1; 32])].map(|hash| meta.fits(hash)),
        [true, true, false]
    );
    assert!(idl("nft").fits(Some([1; 32])) && idl("nft").is_sails() && !meta.is_sails());
}
