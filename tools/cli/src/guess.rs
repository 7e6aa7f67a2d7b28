//! `guess`: the guessing game, from its deployment to its winner.

use crate::{
    feeder::Drand,
    key::Key,
    node::seconds,
    output::{Stop, say},
    payloads::about,
    program::Endpoint,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use gearkit_chain::{Account, ActorId};
use gearkit_codec::{scalars, text};
use gearkit_remote::Remote;
use guessing_game_io::{
    Action, Error, Event, Init, MAX_NUMBER, State, StateQuery, StateReply, TokenMetadata,
};
use randomness_oracle_io as oracle;
use std::{
    env,
    path::PathBuf,
    thread,
    time::{Duration, Instant},
};

const POLL: Duration = Duration::from_millis(300);

#[derive(clap::Subcommand)]
pub enum Command {
    /// Upload the game, its NFT and, unless one is given, a randomness oracle
    #[command(after_help = "Example:\n  gearkit guess deploy --key //Alice")]
    Deploy(Deploy),
    /// Mint the prize and take guesses, as the owner
    #[command(after_help = "Example:\n  gearkit guess start $GAME --prize 'Round 1' --key //Alice")]
    Start {
        #[command(flatten)]
        game: Game,
        /// The prize NFT's name
        #[arg(long, default_value = "Guessing game prize", value_name = "NAME")]
        prize: String,
        /// How long guesses are taken. After that anyone can end the round
        #[arg(long, default_value_t = 3_600, value_name = "SECONDS")]
        duration: u32,
    },
    /// Guess, with the player's own key
    #[command(after_help = "Example:\n  gearkit guess play $GAME 7 --key //Bob")]
    Play {
        #[command(flatten)]
        game: Game,
        /// From 0 to 10
        #[arg(value_parser = clap::value_parser!(u8).range(..=i64::from(MAX_NUMBER)))]
        number: u8,
    },
    /// Close the guessing, wait for a feeder to bring the beacon, and print the winner
    #[command(after_help = "Example:\n  gearkit guess end $GAME --key //Alice")]
    End {
        #[command(flatten)]
        game: Game,
        /// How long to wait for the beacon
        #[arg(long, default_value = "300", value_name = "SECONDS", value_parser = seconds)]
        timeout: Duration,
    },
}

#[derive(clap::Args)]
pub struct Deploy {
    /// A randomness oracle that has a drand chain set
    #[arg(long, value_name = "ADDRESS", value_parser = scalars::address, conflicts_with = "drand_key")]
    oracle: Option<ActorId>,
    /// The folder of the .opt.wasm files [default: the one that gearkit is in]
    #[arg(long, value_name = "FOLDER")]
    dist: Option<PathBuf>,
    #[command(flatten)]
    drand: Drand,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

#[derive(clap::Args)]
pub struct Game {
    /// The game's address
    #[arg(value_name = "GAME", value_parser = scalars::address)]
    address: ActorId,
    #[command(flatten)]
    endpoint: Endpoint,
    #[command(flatten)]
    key: Key,
}

/// One account's connection to a game.
struct Player {
    node: Remote,
    account: Account,
    game: ActorId,
    state: State,
}

impl Player {
    fn join(Game { address, endpoint, key }: &Game) -> Result<Self> {
        let (account, node) = (key.account()?, endpoint.connect()?);
        let answer = node.ask::<Result<Event, Error>>(*address, &Action::Query(StateQuery::All));
        match answer.with_context(|| format!("{address} is not a guessing game"))? {
            Ok(Event::Answer(StateReply::All(state))) => {
                Ok(Self { node, account, game: *address, state })
            }
            _ => bail!("{address} is not a guessing game"),
        }
    }

    /// Sends `action`, and prints its event.
    fn act(&mut self, action: &Action) -> Result<Event> {
        let reply: Result<Event, Error> = self.node.call(&self.account, self.game, action)?;
        let event = reply.map_err(|error| anyhow!("the game refused: {error:?}"))?;
        say(match &event {
            Event::GameStarted { game, prize, .. } => {
                format!("Round {game} is open. Its prize is NFT {prize}.")
            }
            Event::Guessed { player, number } => format!("{player} guessed {number}."),
            Event::RoundFixed { drand_round } => {
                format!("Guessing is closed. drand round {drand_round} decides.")
            }
            Event::GameEnded { winner: Some(winner), number, prize, .. } => {
                format!("The number was {number}. Winner: {winner}, who gets NFT {prize}.")
            }
            Event::GameEnded { number, .. } => {
                format!("The number was {number}. Nobody guessed it, so the prize is burnt.")
            }
            other => format!("{other:?}"),
        });
        Ok(event)
    }

    fn guess(&mut self, number: u8) -> Result<()> {
        let chain = gearkit_feeder::summary(&self.node, self.state.oracle)?.chain;
        if chain != Some(gearkit_feeder::quicknet()) {
            eprintln!(
                "warning: the oracle's chain is not quicknet, so its owner may know the draw"
            );
        }
        let game = self.state.latest.as_ref().map_or(0, |latest| latest.game);
        self.act(&Action::GuessIn { game, number }).map(drop)
    }

    /// It takes up a round wherever an earlier run has left it.
    fn end(&mut self, timeout: Duration) -> Result<()> {
        let round = match self.state.latest.as_ref().and_then(|game| game.drand_round) {
            Some(round) => round,
            None => match self.act(&Action::CloseGuessing)? {
                Event::RoundFixed { drand_round } => drand_round,
                other => bail!("the game replied {other:?}"),
            },
        };
        let (oracle, start) = (self.state.oracle, Instant::now());
        while !gearkit_feeder::is_stored(&self.node, oracle, round)? {
            ensure!(
                start.elapsed() < timeout,
                "round {round} has not come; run `gearkit feeder {oracle}`, and then this again"
            );
            thread::sleep(POLL);
        }
        self.act(&Action::EndGame).map(drop)
    }
}

fn deploy(arguments: &Deploy) -> Result<(), Stop> {
    let folder = arguments
        .dist
        .clone()
        .map_or_else(|| env::current_exe().map(|exe| exe.with_file_name("")), Ok)?;
    let read = |name| {
        let path = folder.join(format!("{name}.opt.wasm"));
        text::read_bytes(&path).map_err(|error| about(&path, error))
    };
    let (oracle_code, nft_code, game_code) =
        (read("randomness_oracle")?, read("nft")?, read("guessing_game")?);
    let (chain, owner) = (arguments.drand.chain()?, arguments.key.account()?);
    let mut node = arguments.endpoint.connect()?;
    if let Some(oracle) = arguments.oracle {
        gearkit_feeder::summary(&node, oracle)?
            .chain
            .context("that oracle has no drand chain set")?;
    }

    let upload = || {
        let oracle = match arguments.oracle {
            Some(oracle) => oracle,
            None => {
                let oracle = node.deploy(
                    &owner,
                    oracle_code,
                    &oracle::InitConfig { manager: owner.address() },
                )?;
                let reply: Result<oracle::Event, oracle::Error> =
                    node.call(&owner, oracle, &oracle::Action::SetDrandChain(chain))?;
                reply.map(|_| oracle).map_err(|error| anyhow!("the oracle refused: {error:?}"))?
            }
        };
        say(format!("ORACLE={oracle}"));
        let collection =
            nft_io::Collection { name: "Guessing game".into(), description: "Prizes".into() };
        let nft = node.deploy(
            &owner,
            nft_code,
            &nft_io::InitNft { collection, config: nft_io::Config { max_mint_count: None } },
        )?;
        say(format!("NFT={nft}"));
        let game = node.deploy(&owner, game_code, &Init { oracle, nft })?;
        node.call::<nft_io::Event>(&owner, nft, &nft_io::Action::GrantMinterRole { to: game })?;
        say(format!("GAME={game}"));
        Ok(())
    };
    upload().map_err(Stop::Failed)
}

pub fn run(command: &Command) -> Result<(), Stop> {
    let done = match command {
        Command::Deploy(arguments) => return deploy(arguments),
        Command::Start { game, prize, duration } => {
            let prize = TokenMetadata { name: prize.clone(), ..Default::default() };
            Player::join(game)?
                .act(&Action::StartGame { prize, duration: u64::from(*duration) * 1_000 })
                .map(drop)
        }
        Command::Play { game, number } => Player::join(game)?.guess(*number),
        Command::End { game, timeout } => Player::join(game)?.end(*timeout),
    };
    done.map_err(Stop::Failed)
}
