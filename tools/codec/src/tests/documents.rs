//! Files as editors save them, and the limits on what they may hold.

use super::*;
use crate::text;
use parity_scale_codec::Encode;

#[test]
fn every_common_encoding_gives_the_same_text() {
    let clean = "name: Žofie\nid: 1\n";
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    for bytes in [
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ] {
        assert_eq!(text::decode(&bytes).as_deref(), Ok(clean));
    }
    assert_error(text::decode(b"a: 1\nb: caf\xe9"), "is not UTF-8; save it as UTF-8 (line 2)");
    assert_error(text::decode(b"\xff\xfea\0b"), "damaged UTF-16");
    assert_error(text::decode(b"a: 1\n\0b: 2"), "NUL byte");
    assert_error(text::read_all(std::io::repeat(b' ')), "limit of 16 MiB");
}

#[test]
fn meta_txt_may_have_a_prefix_and_a_newline() {
    let clean = meta_txt::<u8>();
    for text in [format!("0x{clean}"), format!("{clean}\n"), clean.to_uppercase()] {
        assert_eq!(
            Metadata::parse(&text).unwrap().hash(),
            <Taking<u8> as gmeta::Metadata>::repr().hash()
        );
    }
    assert_error(Metadata::parse(&clean[..clean.len() - 2]), "cut short");
    assert_error(Metadata::parse("service Vft {}"), "is not hex");
    assert_error(Metadata::parse(""), "it is empty");
}

#[test]
fn syntax_errors_name_their_cause() {
    assert_error(
        Node::parse("a:\n\tb: 1\n"),
        "a tab in the indentation, where YAML allows only spaces (line 2)",
    );
    assert_error(Node::parse("a: 1\nb: 2\na: 3"), "the key `a` is given twice (line 3)");
    assert_error(Node::parse("a: 1\n---\na: 2"), "a second document");
    assert_error(Node::parse("a: [1"), "not valid YAML or JSON");
}

#[test]
fn aliases_and_merges_work_within_limits() {
    #[derive(TypeInfo, Encode)]
    struct Point {
        x: u8,
        y: u8,
    }
    assert_eq!(
        encode::<[Point; 3]>("[&a {x: 1, y: 2}, *a, {y: 3, <<: *a}]"),
        Ok(vec![1, 2, 1, 2, 1, 3])
    );

    let level = |n: u32| format!("l{n}: &l{n} [{}]\n", format!("*l{},", n - 1).repeat(10));
    let bomb = format!("l0: &l0 x\n{}", (1..12).map(level).collect::<String>());
    assert_error(Node::parse(&bomb), "aliases expand past the limit");
    assert_error(Node::parse("&a [*a]"), "refers to the value that holds it");
    let chain: String = (1..99).map(|n| format!("l{n}: &l{n} [*l{}]\n", n - 1)).collect();
    assert_error(Node::parse(&format!("l0: &l0 x\n{chain}")), "nested deeper than the limit of 64");
    assert_error(Node::parse(&"- ".repeat(100_000)), "nested deeper than the limit of 64");
    assert_error(Node::parse(&"[".repeat(100_000)), "limit");
}

#[test]
fn endless_types_are_refused() {
    #[derive(TypeInfo)]
    struct Endless(#[expect(dead_code)] Box<Endless>);
    let endless = metadata::<Endless>();
    assert_error(endless.get(Slot::Action).unwrap().decode(&[]), "nested deeper");
    assert_error(encode::<Endless>("1"), "nested deeper");
    assert!(endless.describe().contains("struct Endless(Endless)"));
    let billion = [0xfe, 0xff, 0xff, 0xff];
    assert_error(
        metadata::<Vec<()>>().get(Slot::Action).unwrap().decode(&billion),
        "far more values",
    );
}

#[test]
fn a_no_break_space_is_named_where_it_breaks_the_syntax() {
    for (text, line) in [
        ("a: 1\nb:\u{a0}2\nc: 3", 2),
        ("a: 1\nb:\u{a0}2\n\n# Then\nc: 3", 2),
        ("- a:\u{a0}1\n  b: 2", 1),
        ("a:\n  - 1\n  -\u{202f}2\nb: 1", 3),
        ("{a: 1, b:\u{a0}{c: 2}}", 1),
    ] {
        assert_error(
            Node::parse(text),
            &format!(
                "a no-break space after `:` or `-`, where YAML allows only a plain space (line {line})"
            ),
        );
    }
    assert_error(Node::parse("a: Note:\u{a0}1\nb: ]"), "not valid YAML or JSON");
    assert_eq!(encode::<(String,)>("- Note:\u{a0}1"), Ok("Note:\u{a0}1".encode()));
}

#[test]
fn every_format_that_gmeta_wrote_is_read() {
    let repr = <Taking<(u8, bool)> as gmeta::Metadata>::repr();
    let (none, id) = (None::<u32>, repr.handle.input);
    // With no init, a file without a version begins as one of version 1 does.
    for init in [(id, none), (none, id), (none, none)] {
        let (first, types) = ((init, (id, id)), &repr.registry);
        let described = |bytes: Vec<u8>| Metadata::parse(&hex::encode(bytes)).unwrap().describe();
        let current =
            described(([0_u8, 2, 0], first, id, (none, id), id, (none, id), types).encode());
        assert!(current.contains("event:") && current.contains("state:      (u8, bool)"));
        for older in [
            ([0_u8, 1, 0], first, id, (none, id), id, id, types).encode(),
            (first, (id, id), (none, id), id, id, types).encode(),
            (first, (id, id), (none, id), id, types).encode(),
        ] {
            assert_eq!(described(older), current);
        }
    }
    assert_error(Metadata::parse("000300"), "version 3, which no release of gmeta wrote");
    assert_error(Metadata::parse("010100"), "or gmeta did not write it");
}
