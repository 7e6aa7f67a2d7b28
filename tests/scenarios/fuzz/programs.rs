//! Every program, in the states that the examples take it through: a refused message changes no
//! state and keeps no value, and nothing panics but by a refusal's name.

use super::{recording::*, *};
use gearkit_chain::{
    ActorId, Chain, Embedded, Failure, Gas, Message, MessageId, Target, VARA, lineage, program_id,
};
use gearkit_codec::{Metadata, Slot};
use gearkit_testing::{artifact, dist};
use gearkit_workflow::Answer;
use parity_scale_codec::{Decode, Encode};
use std::collections::{BTreeMap, BTreeSet};

/// Longer than an operation waits for a token.
const PATIENCE: usize = 25;

struct Victim {
    name: String,
    metadata: Metadata,
    /// Valid payloads: each variant, each route, and what the example has sent.
    corpus: Vec<Vec<u8>>,
    /// The senders and payloads that have left an operation open, or may have.
    unfinished: BTreeSet<(ActorId, Vec<u8>)>,
}

#[derive(Debug, Default)]
struct Tally {
    accepted: u32,
    refused: u32,
    undecodable: u32,
}

struct Run<'a> {
    chain: Embedded,
    rng: &'a mut StdRng,
    senders: Vec<ActorId>,
    victims: BTreeMap<ActorId, Victim>,
}

fn programs() -> BTreeMap<Vec<u8>, String> {
    let files = std::fs::read_dir(dist())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    files
        .filter_map(|file| {
            file.strip_suffix(".opt.wasm").map(|name| (artifact(&file), name.into()))
        })
        .collect()
}

/// A call of each method in the program's `.idl`, with a random choice of arguments.
fn routes(rng: &mut StdRng, name: &str) -> Vec<Vec<u8>> {
    let idl = std::fs::read_to_string(dist().join(format!("{name}.idl"))).unwrap_or_default();
    let Some((_, service)) = idl.split_once("service ") else { return Vec::new() };
    let call = |line: &str| {
        let (method, arguments) = line.split_once(" : (")?;
        let mut payload = (service.split(' ').next()?, method.split(' ').next_back()?).encode();
        for argument in
            arguments.split(')').next()?.split(',').filter(|argument| argument.contains(':'))
        {
            let number = [rng.gen_range(0..3_u128), 0].encode();
            payload.extend(argument.contains("vec").then_some(4));
            payload.extend(if argument.contains("actor_id") { (1..=32).collect() } else { number });
        }
        Some(payload)
    };
    service.lines().filter_map(call).collect()
}

/// A state without what a read computes from the clock.
fn timeless(name: &str, state: Vec<u8>) -> Vec<u8> {
    use dutch_auction_io::{AuctionInfo, Status};
    if name != "dutch_auction" {
        return state;
    }
    let info = AuctionInfo::decode(&mut &state[..]).unwrap();
    let status = if info.status == Status::Expired { Status::IsRunning } else { info.status };
    AuctionInfo { current_price: 0, time_left: 0, status, ..info }.encode()
}

impl Run<'_> {
    fn payload(&mut self, to: ActorId) -> Vec<u8> {
        let Self { rng, senders, victims, .. } = self;
        if rng.gen_bool(0.05) {
            return (0..rng.gen_range(0..80)).map(|_| rng.r#gen()).collect();
        }
        let mut payload = victims[&to].corpus.choose(rng).unwrap().clone();
        // The samples' addresses are runs of bytes that count up.
        let known: Vec<_> = senders.iter().chain(victims.keys()).copied().collect();
        for at in 0..payload.len().saturating_sub(31) {
            let window = &mut payload[at..at + 32];
            let is_sample = window.windows(2).all(|pair| pair[1] == pair[0].wrapping_add(1));
            if is_sample
                || (rng.gen_bool(0.2) && known.iter().any(|address| address.as_ref() == window))
            {
                window.copy_from_slice(known.choose(rng).unwrap().as_ref());
            }
        }
        (0..rng.gen_range(0..3)).for_each(|_| mutate(rng, &mut payload));
        payload
    }

    /// The reply, unless it does not come or a timer or another message runs meanwhile.
    fn reply_alone(&self, id: MessageId) -> Option<Result<Vec<u8>, Failure>> {
        let mut ran = Vec::new();
        for _ in 0..PATIENCE {
            let block = self.chain.next_block().unwrap();
            ran.extend(block.gas_burned.into_keys());
            if let Some(log) = block.log.iter().find(|log| log.reply_to() == Some(id)) {
                let family = lineage::trace(&[id], ran.iter().copied().collect());
                let reply = match log.reply_code() {
                    Some(gear_core_errors::ReplyCode::Error(reason)) => {
                        Err(Failure::from_reply(reason, log.payload()))
                    }
                    _ => Ok(log.payload().to_vec()),
                };
                return ran.iter().all(|id| family.contains_key(id)).then_some(reply);
            }
        }
        None
    }

    fn attack(&mut self, to: ActorId, tallies: &mut BTreeMap<String, Tally>) {
        let (payload, from) = (self.payload(to), *self.senders.choose(self.rng).unwrap());
        let value = *[0, 0, 1, 2 * VARA, 10 * VARA].choose(self.rng).unwrap();
        let victim = &self.victims[&to];
        let look = |chain: &Embedded| {
            let state = chain.read_state(to, &[]).ok();
            (state.map(|state| timeless(&victim.name, state)), chain.system().balance_of(to))
        };
        let before = look(&self.chain);
        let sent = (from, payload.clone());
        let is_resume = |(json, bytes): &(String, Vec<u8>)| {
            json.starts_with("{\"Resume\"") && bytes.first() == payload.first()
        };
        let resumes = victim.unfinished.contains(&sent)
            || (!victim.unfinished.is_empty()
                && samples(&victim.name, "action").iter().any(is_resume));
        let case = format!("{} from {from} with {value}: {}", victim.name, hex::encode(&payload));
        let message =
            Message { target: Target::Program(to), payload, value, gas: Gas::Auto { margin: 0.0 } };
        let Some(reply) = self.chain.queue(from, &message).ok().and_then(|id| self.reply_alone(id))
        else {
            self.victims.get_mut(&to).unwrap().unfinished.insert(sent);
            return;
        };

        let refusal = match reply {
            Ok(bytes) => Answer::decoded(victim.metadata.get(Slot::Reply), bytes)
                .ok()
                .and_then(|answer| answer.refusal)
                .map(|refusal| refusal.text),
            Err(Failure::Panic(words)) => {
                let name =
                    words.trim_start_matches("Handover(").split([':', ' ', '(']).next().unwrap();
                assert!(
                    name.starts_with(char::is_uppercase) && name[1..].contains(char::is_uppercase),
                    "{words} in {case}"
                );
                Some(words)
            }
            Err(failure) => panic!("{failure} in {case}"),
        };
        let tally = tallies.entry(victim.name.clone()).or_default();
        // An unfinished operation is no refusal: it is in the state, with its value, to be resumed.
        if refusal.as_ref().is_some_and(|refusal| refusal.contains("Unfinished")) {
            self.victims.get_mut(&to).unwrap().unfinished.insert(sent);
            return tally.accepted += 1;
        }
        let Some(refusal) = refusal else { return tally.accepted += 1 };
        *(if refusal.starts_with("InvalidPayload") {
            &mut tally.undecodable
        } else {
            &mut tally.refused
        }) += 1;
        // Carrying one on may end in undoing it, which takes it and its value out of the program.
        let after = look(&self.chain);
        assert!(
            if resumes { after.1 <= before.1 } else { after == before },
            "{refusal} changed the state or the balance of {case}: {before:?} became {after:?}"
        );
    }
}

fn fuzz(examples: impl Iterator<Item = std::path::PathBuf>) -> BTreeMap<String, Tally> {
    let (mut rng, names, mut tallies) = (rng(), programs(), BTreeMap::new());
    for steps in examples.map(|example| record(&example)).collect::<Vec<_>>() {
        let senders = steps
            .iter()
            .filter_map(|step| if let Step::Send(from, _) = step { Some(*from) } else { None });
        let senders: BTreeSet<_> = senders.chain([[0xee; 32].into()]).collect();
        for _ in rounds(1) {
            let mut run = Run {
                chain: Embedded::default(),
                rng: &mut rng,
                senders: senders.iter().copied().collect(),
                victims: BTreeMap::new(),
            };
            senders.iter().for_each(|sender| run.chain.open_account(*sender).unwrap());
            for step in &steps {
                match step {
                    Step::UploadCode(code) => _ = run.chain.system().submit_code(code.clone()),
                    Step::Advance(blocks) => _ = run.chain.advance(*blocks).unwrap(),
                    Step::Send(from, message) => {
                        // Some programs get no message but their init.
                        let attacks = if let Target::New { .. } = message.target { 60 } else { 20 };
                        if let Some(to) = run.replay(*from, message, &names) {
                            (0..attacks).for_each(|_| run.attack(to, &mut tallies));
                        }
                    }
                }
            }
        }
    }
    tallies
}

impl Run<'_> {
    /// Sends one of the example's messages, which the damage so far may well make fail. A program that
    /// a program has created is no victim: the damage has moved its address.
    fn replay(
        &mut self,
        from: ActorId,
        message: &Message,
        names: &BTreeMap<Vec<u8>, String>,
    ) -> Option<ActorId> {
        let ids: Vec<_> = self.chain.queue(from, message).into_iter().collect();
        self.chain.settle(&ids).unwrap();
        match &message.target {
            Target::Program(to) => {
                self.victims.get_mut(to)?.corpus.extend(vec![message.payload.clone(); 5]);
                Some(*to)
            }
            Target::New { code, salt } => {
                let (to, name) = (program_id(code, salt), names[&code[..]].clone());
                let corpus = samples(&name, "action")
                    .into_iter()
                    .map(|sample| sample.1)
                    .chain(routes(self.rng, &name))
                    .collect();
                let metadata = Metadata::load(&dist().join(format!("{name}.meta.txt"))).unwrap();
                self.victims
                    .insert(to, Victim { name, metadata, corpus, unfinished: BTreeSet::new() });
                Some(to)
            }
        }
    }
}

#[test]
fn no_refused_message_changes_state_or_keeps_value() {
    let mut examples = crate::cli::examples();
    examples.sort();
    let tallies = fuzz(examples.into_iter());
    println!("{tallies:#?}");
    assert_eq!(tallies.keys().collect::<BTreeSet<_>>(), programs().values().collect());
    for (name, Tally { accepted, refused, undecodable }) in &tallies {
        // A warrior refuses nothing that it can read, and a player accepts only its own turn.
        let reached_the_rules =
            (*accepted > 0 || name == "syndote_player") && (*refused > 0 || name == "warrior");
        assert!(reached_the_rules && *undecodable > 0, "{name} was hardly exercised");
    }
}
