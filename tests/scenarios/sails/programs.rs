//! Every byte here is made or read from the `.idl` alone, and judged by the program.

use super::*;
use gearkit_chain::{
    Account, ActorId, Chain, Failure, Gas, Local, Message, Outcome, Target, program_id,
};
use gearkit_testing::artifact;
use serde_json::json;

const BOB: &str = "0x8eaf04151687736326c9fea17e25fc5287613693c912909cb226aa4794f26a48";

struct Deployed {
    chain: Local,
    owner: Account,
    id: ActorId,
    idl: Metadata,
}

impl Deployed {
    fn new(name: &str, init: &str) -> Self {
        let (deployed, outcome) = Self::attempt(name, init);
        outcome.reply.unwrap();
        deployed
    }

    fn attempt(name: &str, init: &str) -> (Self, Outcome) {
        let (code, idl) = (artifact(format!("{name}.opt.wasm")), idl(name));
        let owner = Account::from_secret("//Alice").unwrap();
        let mut chain = Local::new(1);
        chain.open_account(owner.address()).unwrap();
        let payload = encode(&idl, Slot::Init, init).unwrap();
        let mut deployed = Self { chain, owner, id: program_id(&code, &[]), idl };
        let outcome = deployed.deliver(Target::New { code: code.into(), salt: vec![] }, payload);
        (deployed, outcome)
    }

    fn deliver(&mut self, target: Target, payload: Vec<u8>) -> Outcome {
        let message = Message { target, payload, value: 0, gas: Gas::Auto { margin: 0.0 } };
        self.chain.send(&[(&self.owner, &message)]).unwrap().remove(0)
    }

    fn send(&mut self, payload: Vec<u8>) -> Outcome {
        self.deliver(Target::Program(self.id), payload)
    }

    /// The result and the events.
    #[track_caller]
    fn call(&mut self, text: &str) -> (Json, Json) {
        let payload = encode(&self.idl, Slot::Action, text).unwrap();
        let outcome = self.send(payload.clone());
        let result = self.idl.reply_to(Slot::Action, &payload).unwrap();
        let events = outcome.activity.events.iter();
        let events = events.map(|event| decode(&self.idl, Slot::Event, &event.payload).unwrap());
        (result.decode(&outcome.reply.unwrap()).unwrap().to_json(), events.collect())
    }

    #[track_caller]
    fn query(&mut self, text: &str) -> Json {
        let payload = encode(&self.idl, Slot::Query, text).unwrap();
        let reply = self.send(payload.clone()).reply.unwrap();
        self.idl.reply_to(Slot::Query, &payload).unwrap().decode(&reply).unwrap().to_json()
    }

    #[track_caller]
    fn refused(&mut self, text: &str) -> Option<Json> {
        let outcome = self.send(encode(&self.idl, Slot::Action, text).unwrap());
        self.thrown(outcome)
    }

    #[track_caller]
    fn thrown(&self, outcome: Outcome) -> Option<Json> {
        let Err(Failure::Panic(words)) = outcome.reply else { panic!("{outcome:?} is no panic") };
        self.idl
            .thrown(&gearkit_codec::scalars::bytes(&words).unwrap())
            .map(|error| error.to_json())
    }
}

fn everything() -> Json {
    json!({
        "who": BOB,
        "amount": "115792089237316195423570985008687907853269984665640564039457584007913129639935",
        "wallet": format!("0x{}", "ab".repeat(20)),
        "count": 7,
        "bytes": "0x00ff",
        "mixed": [true, [1, 65535]],
    })
}

#[test]
fn the_awesome_sails_token_is_called_from_its_idl() {
    let mut token = Deployed::new("fixtures/sails_token", "New");
    let from = token.owner.address().to_string();
    assert_eq!(
        token.call(&format!("Vft.Transfer: {{to: {BOB}, value: 1_000}}")),
        (json!(true), json!([{"Vft.Transfer": {"from": from, "to": BOB, "value": "1000"}}]))
    );
    assert_eq!(token.query(&format!("Vft.BalanceOf: {{account: {BOB}}}")), "1000");
    assert_eq!(token.query("Vft.TotalSupply"), u64::MAX.to_string());
    assert_eq!(
        token.refused(&format!("Vft.Transfer: {{to: {BOB}, value: {}}}", u64::MAX)),
        Some(json!({"Err": "insufficient balance"}))
    );
}

#[test]
fn a_header_reaches_the_right_route_of_the_right_service() {
    let mut demo = Deployed::new("fixtures/sails_demo", "New: {start: 10}");
    assert_eq!(demo.call("Counter.Add: {value: 5}"), (json!(15), json!([{"Counter.Added": 5}])));
    assert_eq!(demo.call("Spare.Reset"), (json!(null), json!(["Spare.Reset"])));
    assert_eq!(
        demo.call("Mirror.Set: {to: 3}"),
        (json!({"Ok": null}), json!([{"Mirror.Moved": {"from": 10, "to": 3}}]))
    );
    assert_eq!(demo.call("Mirror.Set: {to: 3}"), (json!({"Err": "unchanged"}), json!([])));
    let values = ["Counter.Value", "Spare.Value", "Mirror.Value"].map(|query| demo.query(query));
    assert_eq!(values, [15, 0, 3]);
    assert_eq!(
        ["Mirror.Kind", "Mirror.Counter.Kind"].map(|query| demo.query(query)),
        ["mirror", "counter"]
    );

    let mut value = everything();
    value["pair"] = json!({"left": -2, "right": null});
    value["table"] = json!([[1, "a"], [256, "b"]]);
    assert_eq!(demo.query(&json!({"Mirror.Echo": {"value": value}}).to_string()), value);
    assert_eq!(Deployed::new("fixtures/sails_demo", "Empty").query("Counter.Value"), 0);
}

#[test]
fn declared_errors_are_decoded_from_the_panic() {
    let mut demo = Deployed::new("fixtures/sails_demo", "Empty");
    assert_eq!(demo.refused("Spare.Add: {value: 0}"), Some(json!({"Err": "Zero"})));
    let too_big = json!({"Err": {"TooBig": {"limit": 200}}});
    assert_eq!(demo.refused("Mirror.Add: {value: 201}"), Some(too_big));
    // A call from another file has another interface id, and its panic is no declared error.
    let mut foreign = encode(&demo.idl, Slot::Action, "Spare.Add: {value: 1}").unwrap();
    foreign[4] ^= 1;
    let foreign = demo.send(foreign);
    assert_eq!(demo.thrown(foreign), None);
    let (demo, outcome) = Deployed::attempt("fixtures/sails_demo", "New: {start: 1001}");
    assert_eq!(demo.thrown(outcome), Some(json!({"Err": "too high a start"})));
}

#[test]
fn an_idl_without_a_program_leaves_the_route_to_it() {
    let mut token = Deployed::new("fixtures/sails_token", "New");
    let whole = String::from_utf8(artifact("fixtures/sails_token.idl")).unwrap();
    token.idl = gearkit_idl::parse(whole.split_once("program ").unwrap().0).unwrap();
    assert_eq!(encode(&token.idl, Slot::Query, "Vft.TotalSupply").unwrap()[14], 0);
    let (result, events) = token.call(&format!("Vft.Transfer: {{to: {BOB}, value: 2}}"));
    assert_eq!((result, &events[0]["Vft.Transfer"]["value"]), (json!(true), &json!("2")));
}

#[test]
fn string_routes_reach_a_program_of_sails_0() {
    let mut old = Deployed::new("fixtures/sails_old", "New: {start: 10}");
    assert_eq!(old.call("Counter.Add: {value: 5}"), (json!(15), json!([{"Counter.Added": 5}])));
    assert_eq!(
        old.call("Counter.Set: {to: 3}"),
        (json!({"Ok": null}), json!([{"Counter.Moved": {"from": 15, "to": 3}}]))
    );
    assert_eq!(old.call("Counter.Reset"), (json!(null), json!(["Counter.Reset"])));
    assert_eq!(old.refused("Counter.Add: {value: 201}"), None);

    let mut value = everything();
    value["table"] = json!({"256": "b", "1": "a"});
    let query =
        encode(&old.idl, Slot::Query, &json!({"Counter.Echo": {"value": value}}).to_string());
    let reply = old.send(query.clone().unwrap()).reply.unwrap();
    assert_eq!(decode(&old.idl, Slot::State, &reply), Ok(json!({"Counter.Echo": value})));
    // The program wrote the map again, in Rust's order.
    assert_eq!(Ok(reply), query);
}

const INIT: &str = "New: {name: Gold, symbol: GLD, decimals: 12}";

#[test]
fn our_fungible_token_answers_as_its_idl_says() {
    let mut token = Deployed::new("fungible_token", INIT);
    assert_eq!(
        token.call(&format!("Vft.Mint: {{to: {BOB}, value: 9}}")),
        (json!(true), json!([{"Vft.Minted": {"to": BOB, "value": "9"}}]))
    );
    assert_eq!(token.call(&format!("Vft.GrantMinterRole: {{to: {BOB}}}")).0, json!(null));
    assert_eq!(token.query(&format!("Vft.BalanceOf: {{account: {BOB}}}")), "9");
    assert_eq!(token.query("Vft.Admins"), json!([token.owner.address().to_string()]));
    assert_eq!(token.query("Vft.Symbol"), "GLD");
}

#[test]
fn our_nft_answers_as_its_idl_says() {
    let mut nft = Deployed::new("nft", "New: {name: Cats, symbol: CAT}");
    let metadata = json!({"name": "Tom", "description": "", "media": "m", "reference": "r"});
    let call = json!({"Vnft.Mint": {"to": BOB, "token_metadata": metadata}});
    assert_eq!(
        nft.call(&call.to_string()),
        (json!(null), json!([{"Vnft.Minted": {"to": BOB, "token_metadata": metadata}}]))
    );
    assert_eq!(nft.query("Vnft.OwnerOf: {token_id: 0}"), BOB);
    assert_eq!(nft.query("Vnft.TokenMetadataById: {token_id: 0}"), metadata);
}

#[test]
fn our_multi_token_answers_as_its_idl_says() {
    let mut token = Deployed::new("multi_token", INIT);
    let mint = format!(
        "Vmt.MintBatch: {{to: {BOB}, ids: [1, 2], amounts: [5, 6], token_metadata: [null, null]}}"
    );
    assert_eq!(
        token.call(&mint),
        (
            json!(null),
            json!([{"Vmt.Minted": {"to": BOB, "ids": ["1", "2"], "amounts": ["5", "6"]}}])
        )
    );
    assert_eq!(token.query("Vmt.TotalSupply"), json!([["1", "5"], ["2", "6"]]));
    assert_eq!(token.query(&format!("Vmt.BalanceOf: {{account: {BOB}, id: 2}}")), "6");
}
