mod on_a_node;
mod terms;

use crate::{
    cli::gearkit,
    nft::{self, Nft, owner_of},
    oracles::{self, Beacons, TestChain, relay},
    settlement::*,
};
use gearkit_random::Draws;
use gearkit_testing::{
    BLOCK_MS, Node, Program, World,
    sweep::{Case, Expect, sweep},
};
use guessing_game_io::*;
use parity_scale_codec::Encode;

settling!(GuessingGameMetadata, Action, guessing_game_io);

const BLOCKS: u32 = 1_000;

struct Hall<'w> {
    game: Program<'w, GuessingGameMetadata>,
    oracle: Beacons<'w>,
    nft: Nft<'w>,
    owner: ActorId,
}

fn start() -> Action {
    Action::StartGame { prize: nft::metadata(), duration: u64::from(BLOCKS) * BLOCK_MS }
}

/// The draw, as the docs give it.
fn draw(signature: &[u8; 48], program: ActorId, game: u64) -> u8 {
    Draws::new(&(gearkit_drand::randomness(signature), program, game).encode()).below(11) as u8
}

impl<'w> Hall<'w> {
    fn new(world: &'w World, chain: Option<TestChain>) -> Self {
        let owner = world.user();
        let (oracle, nft): (_, Nft) = (
            oracles::deploy(world, owner, chain.map(TestChain::info)),
            world.deploy("nft", owner, &nft::init(None)),
        );
        let game: Program<GuessingGameMetadata> =
            world.deploy("guessing_game", owner, &Init { oracle: oracle.id, nft: nft.id });
        nft.send(owner, &nft_io::Action::GrantMinterRole { to: game.id });
        Self { game, oracle, nft, owner }
    }

    /// One whose every game is decided by the same beacon, which is stored already.
    fn rigged(world: &'w World) -> Self {
        let hall = Self::new(world, Some(TestChain::FUTURE));
        hall.oracle.send(hall.owner, &oracles::submit(1, TestChain::FUTURE.sign(1))).unwrap();
        hall
    }

    #[track_caller]
    fn run(&self, action: &Action) -> Event {
        self.game.send(self.owner, action).unwrap()
    }

    fn latest(&self) -> Option<Game> {
        self.game.state::<State>().latest
    }

    /// The number of the current game of a rigged hall.
    fn foreseen(&self) -> u8 {
        draw(&TestChain::FUTURE.sign(1), self.game.id, self.latest().unwrap().game)
    }
}

#[test]
fn the_beacon_is_of_a_round_that_is_not_out_when_guessing_closes() {
    let (world, chain) = (World::default(), TestChain::running());
    let (hall, [ann]) = (Hall::new(&world, Some(chain)), world.users());
    let (game, deadline) = (&hall.game, world.next_time() + u64::from(BLOCKS) * BLOCK_MS);
    assert_eq!(hall.run(&start()), Event::GameStarted { game: 1, prize: 0, deadline });
    assert_eq!(owner_of(&hall.nft, 0), Some(game.id));
    assert_refused(game, hall.owner, &Action::EndGame, Error::GuessingOpen);

    let drand_round = chain.info().round_at(world.next_time()) + 11;
    assert_eq!(hall.run(&Action::CloseGuessing), Event::RoundFixed { drand_round });
    assert_eq!(oracles::wanted(&hall.oracle, Some(game.id)), [u128::from(drand_round)]);
    assert_refused(game, ann, &Action::Guess { number: 1 }, Error::GuessingClosed);
    assert_refused(game, hall.owner, &Action::CloseGuessing, Error::GuessingClosed);
    hall.oracle
        .send(ann, &oracles::submit((drand_round + 1).into(), chain.sign(drand_round + 1)))
        .unwrap();
    assert_eq!(game.send(hall.owner, &Action::EndGame), Err(Error::BeaconMissing { drand_round }));

    hall.oracle.send(ann, &oracles::submit(drand_round.into(), chain.sign(drand_round))).unwrap();
    let number = draw(&chain.sign(drand_round), game.id, 1);
    assert_eq!(
        hall.run(&Action::EndGame),
        Event::GameEnded { winner: None, number, game: 1, prize: 0, drand_round }
    );
    assert_eq!((owner_of(&hall.nft, 0), game.view("number", ())), (None, Some(number)));
}

#[test]
fn five_guess_once_each_and_the_earliest_right_guess_wins() {
    let world = World::default();
    let (hall, players @ [_, bob, ..], late) =
        (Hall::rigged(&world), world.users::<5>(), world.user());
    let (game, guess) = (&hall.game, |number| Action::Guess { number });
    [guess(1), Action::CloseGuessing, Action::EndGame]
        .iter()
        .for_each(|action| assert_refused(game, hall.owner, action, Error::NoGame));
    hall.run(&start());
    assert_refused(game, hall.owner, &start(), Error::GameInProgress);
    assert_refused(game, bob, &guess(11), Error::InvalidNumber { max: 10 });

    let number = hall.foreseen();
    let guesses: Vec<_> =
        players.into_iter().zip([(number + 1) % 11, number, number, 0, 10]).collect();
    for (player, number) in guesses.clone() {
        assert_eq!(game.send(player, &guess(number)), Ok(Event::Guessed { player, number }));
    }
    assert_refused(game, bob, &guess(0), Error::AlreadyGuessed);
    assert_refused(game, late, &guess(0), Error::TooManyGuesses { max: 5 });
    [start(), Action::CloseGuessing, Action::EndGame]
        .iter()
        .for_each(|action| assert_refused(game, bob, action, Error::NotOwner));

    // The owner has gone away.
    world.advance(BLOCKS);
    assert_refused(game, late, &guess(0), Error::GuessingClosed);
    game.send(late, &Action::CloseGuessing).unwrap();
    assert_eq!(
        game.send(late, &Action::EndGame),
        Ok(Event::GameEnded { winner: Some(bob), number, game: 1, prize: 0, drand_round: 1 })
    );
    assert_eq!(
        (owner_of(&hall.nft, 0), game.view("winner", ()), game.view("guesses", ())),
        (Some(bob), Some(bob), guesses)
    );
}

#[test]
fn a_game_starts_only_with_a_verifying_oracle_and_a_prize() {
    let world = World::default();
    let hall = Hall::new(&world, None);
    let (game, owner) = (&hall.game, hall.owner);
    assert_eq!(game.send(owner, &start()), Err(Error::NoDrandChain));
    for duration in [0, MAX_DURATION + 1] {
        assert_refused(
            game,
            owner,
            &Action::StartGame { prize: nft::metadata(), duration },
            Error::InvalidDuration { max: MAX_DURATION },
        );
    }
    hall.oracle
        .send(owner, &randomness_oracle_io::Action::SetDrandChain(TestChain::FUTURE.info()))
        .unwrap();
    hall.nft.send(owner, &nft_io::Action::RevokeMinterRole { from: game.id });
    let replies = world.together(&[game.call(owner, &start()), game.call(owner, &start())]);
    assert_eq!(
        replies,
        [Ok(Err(Error::TokenRefused(Cause::Panicked))), Ok(Err(Error::Busy { operation: 1 }))]
    );
    assert_eq!(hall.latest(), None);
    assert_refused(game, owner, &Action::Resume(1), Error::NoSuchOperation);
    assert_refused(game, owner, &Action::Withdraw, Error::NothingToWithdraw);
    let zero = world.try_deploy::<()>("guessing_game", owner, [0; 64].into(), 0);
    assert_eq!(zero.err().unwrap().to_string(), "panic: ZeroAddress");
}

/// With 10 degrees of freedom, a fair draw exceeds 29.6 once in a thousand.
fn chi_square(numbers: impl Iterator<Item = u8>) -> f64 {
    let mut counts = [0.0; 11];
    numbers.for_each(|number| counts[usize::from(number)] += 1.0);
    let expected = counts.iter().sum::<f64>() / 11.0;
    counts.iter().map(|count| (count - expected).powi(2) / expected).sum()
}

#[test]
fn the_draw_is_uniform() {
    let world = World::default();
    let (hall, signature) = (Hall::rigged(&world), TestChain::FUTURE.sign(1));
    let on_chain = (1..=220).map(|game| {
        [start(), Action::CloseGuessing].iter().for_each(|action| _ = hall.run(action));
        let Event::GameEnded { number, .. } = hall.run(&Action::EndGame) else { panic!() };
        assert_eq!(number, draw(&signature, hall.game.id, game));
        number
    });
    assert!(chi_square(on_chain) < 29.6);

    // So the formula is the program's. This many draws would show the bias of a byte modulo 11.
    let beacon = |round: u64| std::array::from_fn(|at| round.to_le_bytes()[at % 8]);
    assert!(chi_square((0..220_000).map(|round| draw(&beacon(round), hall.game.id, 1))) < 29.6);
}

#[test]
fn sweep_start_game() {
    let world = World::default();
    let hall = &Hall::rigged(&world);
    sweep("guessing-game StartGame", &world, Expect::Done, 6, || {
        let before = hall.latest().map_or(0, |game| game.game);
        Case {
            action: hall.game.call(hall.owner, &start()).untyped(),
            rival: hall
                .game
                .call(
                    hall.owner,
                    &Action::StartGame { prize: TokenMetadata::default(), duration: MAX_DURATION },
                )
                .untyped(),
            open: open(&hall.game),
            check: Box::new(move |_| {
                let games = hall.latest().map_or(0, |game| game.game);
                // Each game has minted one prize, and no more.
                assert_eq!(
                    [before, before + 1].map(|id| owner_of(&hall.nft, id.into())),
                    [(games > before).then_some(hall.game.id), None]
                );
                if games > before {
                    [Action::CloseGuessing, Action::EndGame]
                        .iter()
                        .for_each(|action| _ = hall.run(action));
                }
                games > before
            }),
        }
    });
}

#[test]
fn sweep_end_game() {
    let world = World::default();
    let (hall, [ann]) = (&Hall::rigged(&world), world.users());
    sweep("guessing-game EndGame", &world, Expect::Done, 6, || {
        if hall.latest().is_none_or(|game| game.number.is_some()) {
            hall.run(&start());
            let miss = (hall.latest().unwrap().game % 2) as u8;
            hall.game.send(ann, &Action::Guess { number: (hall.foreseen() + miss) % 11 }).unwrap();
            hall.run(&Action::CloseGuessing);
        }
        let end = || hall.game.call(hall.owner, &Action::EndGame).untyped();
        Case {
            action: end(),
            rival: end(),
            open: open(&hall.game),
            check: Box::new(move |_| {
                let Game { game, prize, number, .. } = hall.latest().unwrap();
                let holder = if number.is_none() {
                    Some(hall.game.id)
                } else {
                    (game % 2 == 0).then_some(ann)
                };
                assert_eq!(owner_of(&hall.nft, prize), holder);
                number.is_some()
            }),
        }
    });
}

#[test]
fn a_round_runs_on_a_node_from_the_feeder_to_the_prize() {
    let (node, chain) = (Node::start(&[]), TestChain::running());
    let guess = |key: &str, words: &[&str]| {
        gearkit(&[&["guess"], words, &["--ws", &node.url, "--key", key]].concat())
    };
    let said = |key: &str, words: &[&str]| {
        let output = guess(key, words);
        assert_eq!(output.status, 0, "{}", output.stderr);
        output.stdout
    };
    let (key, genesis) = (hex::encode(chain.info().public_key), chain.genesis_time.to_string());
    let deployed = said(
        "//Alice",
        &["deploy", "--drand-key", &key, "--drand-genesis", &genesis, "--drand-period", "3"],
    );
    let [oracle, nft, game] = ["ORACLE=", "NFT=", "GAME="]
        .map(|name| deployed.lines().find_map(|line| line.strip_prefix(name)).unwrap());
    guess("//Alice", &["start", nft]).assert_unusable("is not a guessing game");

    let (relay, mut feeder) = (relay::Relay::start(chain, relay::Mood::Honest), None);
    let players = ["//Bob", "//Charlie", "//Dave", "//Eve", "//Alice"];
    // Five guesses of eleven win sooner or later.
    for prize in 0..40 {
        assert!(said("//Alice", &["start", game]).contains(&format!("prize is NFT {prize}")));
        (0..5).for_each(|number| drop(said(players[number], &["play", game, &number.to_string()])));
        if feeder.is_none() {
            let again = guess("//Bob", &["play", game, "0"]).stderr;
            assert!(
                again.contains("is not quicknet") && again.contains("AlreadyGuessed"),
                "{again}"
            );
            assert!(guess("//Bob", &["end", game]).stderr.contains("NotOwner"));
            assert!(
                guess("//Alice", &["end", game, "--timeout", "0.1"])
                    .stderr
                    .contains("has not come; run `gearkit feeder")
            );
            feeder = Some(relay::Feeder::start(
                &node,
                oracle.parse().unwrap(),
                &relay,
                &["--for", game],
            ));
        }
        let ending = said("//Alice", &["end", game]);
        let number: usize = ending
            .split("The number was ")
            .nth(1)
            .unwrap()
            .split('.')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        let Some(winner) = players.get(number) else {
            assert!(ending.contains("the prize is burnt"), "{ending}");
            continue;
        };
        let winner = gearkit_chain::Account::from_secret(winner).unwrap().address();
        assert!(ending.contains(&format!("Winner: {winner}")), "{ending}");
        let holder = gearkit(&[
            "state",
            nft,
            "--meta",
            "nft.meta.txt",
            "--function",
            "owner_of",
            "--args",
            &prize.to_string(),
            "--ws",
            &node.url,
        ]);
        return assert_eq!(holder.steps(0), [winner.to_string()]);
    }
    panic!("nobody won in 40 rounds");
}
