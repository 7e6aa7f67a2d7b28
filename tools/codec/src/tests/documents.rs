//! Files as editors save them, and the limits on what they may hold.

use super::*;
use crate::text;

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
    #[derive(TypeInfo, parity_scale_codec::Encode)]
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
