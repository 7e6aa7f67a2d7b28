use super::*;
use fungible_token_io::{Action, Init};
use parity_scale_codec::Encode;

const META: &str = "fungible_token.meta.txt";

fn printed(arguments: &[&str]) -> String {
    let output = gearkit(arguments);
    assert_eq!(output.status, 0, "{}", output.stderr);
    output.stdout.trim_end().to_owned()
}

fn hex_of(value: impl Encode) -> String {
    format!("0x{}", hex::encode(value.encode()))
}

#[test]
fn encode_and_decode_are_inverses() {
    let json = format!(r#"{{"Approve":{{"tx_id":"7","to":"{BOB}","amount":"9"}}}}"#);
    let bytes = hex_of(Action::Approve { tx_id: Some(7), to: BOB.parse().unwrap(), amount: 9 });
    assert_eq!(printed(&["encode", META, &json]), bytes);
    assert_eq!(printed(&["decode", META, &bytes, "--type", "action"]), json);
    assert_eq!(printed(&["decode", META, "0102"]), r#"{"Err":"NotEnoughBalance"}"#);
    assert_eq!(printed(&["encode", META, "burner", "--type", "Role"]), "0x02");

    let folder = Folder::new();
    let file = folder.write("init.yaml", "name: 1984\nsymbol: 0x4142\ndecimals: 3\n");
    let init = Init { name: "1984".into(), symbol: "0x4142".into(), decimals: 3 };
    assert_eq!(printed(&["encode", META, &format!("@{file}"), "-t", "init"]), hex_of(init));
}

#[test]
fn bad_payloads_are_refused_with_their_path() {
    gearkit(&["encode", META, "{BalanceOf: 0x01}"])
        .assert_unusable("payload.BalanceOf: expected 32 bytes, found 1");
    gearkit(&["decode", META, "0x0000ff"])
        .assert_unusable("Ok.Transferred.from: the bytes end too early");
    gearkit(&["decode", META, "0x010200"]).assert_unusable("1 of the 3 bytes are left over");
    gearkit(&["decode", META, "0x00", "-t", "Rol"]).assert_unusable("did you mean `Role`?");
}

#[test]
fn describe_shows_types_functions_and_doc_comments() {
    let types = printed(&["describe", META]);
    assert!(types.contains("reply:      Result<Event, Error>"));
    assert!(types.contains("    /// An admin makes `to` a minter. Replies `RoleGranted`.\n    GrantMinterRole { to: ActorId },"));
    let functions = printed(&["describe", "fungible_token.meta.wasm"]);
    assert!(
        functions
            .contains("fn allowance(ActorId, ActorId) -> u128\nfn balance_of(ActorId) -> u128")
    );
}

#[test]
fn an_idl_goes_wherever_a_meta_txt_does() {
    let (token, demo) = ("fungible_token.idl", "fixtures/sails_demo.idl");
    let call = format!(r#"{{"Vft.Transfer":{{"to":"{BOB}","value":"9"}}}}"#);
    let to: gearkit_testing::ActorId = BOB.parse().unwrap();
    let bytes = hex_of(("Vft", "Transfer", to, [9_u128, 0]));
    assert_eq!(printed(&["encode", token, &call]), bytes);
    assert_eq!(printed(&["decode", token, &bytes, "-t", "action"]), call);
    assert_eq!(
        printed(&["decode", token, &hex_of(("Vft", "Transfer", true))]),
        r#"{"Vft.Transfer":true}"#
    );
    let init = printed(&["encode", demo, "{New: {start: 7}}", "-t", "init"]);
    assert_eq!(init, "0x474d011000000000000000000100000007000000");
    let thrown = format!("{}{}", &init[..34], hex::encode("no".encode()));
    assert_eq!(printed(&["decode", demo, &thrown, "-t", "error"]), r#"{"New":"no"}"#);
    assert_eq!(printed(&["decode", demo, "0x00", "-t", "CounterError"]), r#""Zero""#);

    gearkit(&["encode", token, "{Vft.Transfer: {to: 0x01, value: 1}}"])
        .assert_unusable("payload.Vft.Transfer.to: expected 32 bytes, found 1");
    gearkit(&["decode", token, "0x00", "-t", "error"])
        .assert_unusable("declares an error with `throws`");
}

#[test]
fn describe_shows_an_idl_as_its_calls_are_written() {
    let text = printed(&["describe", "fixtures/sails_demo.idl"]);
    for part in [
        "constructors:\n    Empty\n    New { start: u32 } throws String\ncommands:\n",
        "    /// Adds from 1 to 200, and gives the sum.\n    Spare.Add { value: u32 } -> u32 throws CounterError\n",
        "    Mirror.Counter.Kind -> String\n",
        "events:\n    Counter.Added(u32)\n",
        "struct Pair<i16> {\n    left: i16,\n    right: Option<i16>,\n}",
    ] {
        assert!(text.contains(part), "expected `{part}` in: {text}");
    }
    let folder = Folder::new();
    gearkit(&["describe", &folder.write("bad.idl", "service A {\n  Go : () -> ;\n}")])
        .assert_unusable("bad.idl is not a usable .idl: unexpected `;` (line 2)");
}
