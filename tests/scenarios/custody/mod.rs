//! `Return` and `Handover`, on each program that has them and does not use settlement.

use gearkit_io::terms::{Asset, Handed, Handover, HandoverError};
use gearkit_testing::{ActorId, Program, VARA, World};
use parity_scale_codec::{DecodeAll, Encode};
use std::fmt::Debug;

/// A program, and how to speak to it. Events and errors are compared by their names and fields.
struct Subject<'w> {
    program: Program<'w, ()>,
    holder: ActorId,
    /// Its error for a `Return` from someone without the power.
    not_holder: &'static str,
    send_back: fn(Asset, ActorId) -> Vec<u8>,
    hand_over: fn(Handover) -> Vec<u8>,
    read_offers: fn(&Program<()>) -> Vec<(ActorId, ActorId)>,
    read_reply: fn(&[u8]) -> Result<String, String>,
}

fn bare<E: DecodeAll + Debug>(mut reply: &[u8]) -> Result<String, String> {
    Ok(format!("{:?}", E::decode_all(&mut reply).unwrap()))
}

fn either<T: Debug, E: Debug>(mut reply: &[u8]) -> Result<String, String>
where
    Result<T, E>: DecodeAll,
{
    let reply = Result::<T, E>::decode_all(&mut reply).unwrap();
    reply.map(|event| format!("{event:?}")).map_err(|error| format!("{error:?}"))
}

macro_rules! subject {
    ($scenario:ident, $name:expr, $io:ident, $init:expr, $not_holder:literal, $read_reply:expr) => {{
        println!("on {}", $name);
        let world = World::default();
        let holder = world.user();
        $scenario(&Subject {
            program: world.try_deploy($name, holder, $init.encode(), 0).unwrap(),
            holder,
            not_holder: $not_holder,
            send_back: |asset, to| $io::Action::Return { asset, to }.encode(),
            hand_over: |step| $io::Action::Handover(step).encode(),
            read_offers: |program| {
                let reply = program.read_raw(&$io::StateQuery::Offers.encode()).unwrap();
                match DecodeAll::decode_all(&mut &reply[..]).unwrap() {
                    $io::StateReply::Offers(offers) => offers,
                    other => panic!("{other:?}"),
                }
            },
            read_reply: $read_reply,
        });
    }};
}

// After the macro, which they use.
mod handover;
mod returns;

fn on_each(scenario: impl Fn(&Subject)) {
    use {eth_proxy_io as proxy, fungible_token_io as ft, multi_token_io as multi};
    let (names, keeper) = (("Gold", "GLD", 0_u8), ActorId::from(7));
    subject!(scenario, "fungible_token", ft, names, "NotAdmin", either::<ft::Event, ft::Error>);
    let read = either::<multi::Event, multi::Error>;
    subject!(scenario, "multi_token", multi, names, "NotAdmin", read);
    for name in ["nft", "rentable_nft", "dynamic_nft"] {
        subject!(scenario, name, nft_io, crate::nft::init(None), "NotAdmin", bare::<nft_io::Event>);
    }
    let read = either::<proxy::Event, proxy::Error>;
    subject!(scenario, "eth_proxy", proxy, keeper, "NotAdmin", read);
    subject!(scenario, "dns", dns_io, (), "NotCustodian", either::<dns_io::Event, dns_io::Error>);
    subject!(scenario, "streaming", streaming_io, (), "NotCustodian", bare::<streaming_io::Event>);
}

impl Subject<'_> {
    /// Each message brings value, which must come back whatever the answer.
    #[track_caller]
    fn ask(&self, from: ActorId, payload: Vec<u8>) -> Result<String, String> {
        let sent = self.program.raw::<()>(from, payload).value(20 * VARA).run_raw();
        assert_eq!(sent.paid, 0);
        match &sent.reply {
            Ok(reply) => (self.read_reply)(reply),
            Err(_) => Err(sent.panic().into()),
        }
    }

    #[track_caller]
    fn send_back(&self, from: ActorId, asset: Asset, to: ActorId) -> Result<(), String> {
        let event = self.ask(from, (self.send_back)(asset, to))?;
        assert_eq!(event, format!("Returned {{ asset: {asset:?}, to: {to:?} }}"));
        Ok(())
    }

    /// Sends it native value as a wallet does, with no message.
    fn top_up(&self, amount: u128) {
        let donor = self.program.world.user();
        self.program.world.chain().system().transfer(donor, self.program.id, amount, true);
    }
}
