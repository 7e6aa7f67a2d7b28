//! The guessing game's rules.

use gearkit_io::U256;
use gearkit_program::Call;
use gearkit_random::Draws;
use gearkit_roles::Owner;
use gearkit_settlement::{NonFungible, Plan, ReadAnswer, Response, Settlement, Settles, Then, ask};
use gearkit_terms::{Notice, check_recipient, same};
use gstd::{Vec, exec, msg, vec};
use guessing_game_io::*;
use parity_scale_codec::{Decode, DecodeAll, Encode};
use randomness_oracle_io::{self as oracle, DrandChain, RandomSeed};

/// Held until a new round has its prize.
const START: u128 = 0;

pub struct GuessingGame {
    owner: Owner,
    oracle: ActorId,
    nft: ActorId,
    /// The oracle's, which never changes once it is set.
    chain: Option<DrandChain>,
    /// How many rounds have started.
    games: u64,
    latest: Option<Game>,
    /// From when the latest round can be abandoned, once its guessing is closed.
    overdue_at: u64,
    notice: Notice,
    settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    /// A start, while the oracle is asked for its chain.
    Check {
        by: ActorId,
        prize: TokenMetadata,
        duration: u64,
        chain: Option<DrandChain>,
    },
    /// A start, while the prize is minted.
    Mint {
        duration: u64,
    },
    End {
        game: u64,
        drand_round: u64,
        randomness: Option<RandomSeed>,
    },
}

fn read_answer(deal: &mut Deal, mut reply: &[u8]) -> Option<()> {
    let answer = Result::<oracle::Event, oracle::Error>::decode_all(&mut reply).ok()?.ok()?;
    match (deal, answer) {
        (
            Deal::Check { chain, .. },
            oracle::Event::Answer(oracle::StateReply::Summary(summary)),
        ) => *chain = summary.chain,
        (
            Deal::End { drand_round, randomness, .. },
            oracle::Event::RandomValue { round, random_value },
        ) if round == u128::from(*drand_round) => *randomness = Some(random_value),
        (Deal::End { .. }, oracle::Event::RoundWanted { .. }) => {}
        _ => return None,
    }
    Some(())
}

/// Gives the round's value, or has feeders fetch it.
fn request(drand_round: u64) -> Vec<u8> {
    oracle::Action::WaitForRound { round: drand_round.into(), blocks: 0 }.encode()
}

impl Settles for GuessingGame {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    const READ_ANSWER: Option<ReadAnswer<Deal>> = Some(read_answer);

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(match action {
            Action::StartGame { prize, duration } => self.start(call, prize, duration)?.into(),
            Action::Guess { number } => {
                self.notice.check(call.now)?;
                Response::Reply(self.guess(call, number)?)
            }
            Action::GuessIn { game, number } => {
                same(game, self.current()?.game)?;
                Response::Reply(self.guess(call, number)?)
            }
            Action::CloseGuessing => Response::Reply(self.close(call)?),
            Action::EndGame => {
                let Game { game, drand_round, .. } = *self.ending(call)?;
                let drand_round = drand_round.ok_or(Error::GuessingOpen)?;
                let deal = Deal::End { game, drand_round, randomness: None };
                Plan::new(call.caller, deal, [ask(self.oracle, request(drand_round))])
                    .lasting()
                    .into()
            }
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query))),
            Action::Cancel(id) => Response::Cancel(id),
            Action::Return { asset, to } => {
                self.require_owner(call.caller)?;
                check_recipient(to, &[self.nft, self.oracle, asset.token().unwrap_or_default()])?;
                Response::Return(asset, to)
            }
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.owner.hand_over(call.caller, step)?))
            }
        })
    }

    fn owes(&self, asset: &Asset) -> U256 {
        let is_prize = |token_id| {
            // During a start the prize may be minted already, under an id that is not known yet.
            self.settlement.is_locked(START)
                || self.playing().is_some_and(|game| game.prize == token_id)
        };
        let is_owed = matches!(*asset, Asset::Nft { token, token_id } if token == self.nft && is_prize(token_id));
        u8::from(is_owed).into()
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        match deal {
            Deal::Check { by, prize, duration, chain } => {
                self.require_owner(*by)?;
                self.chain = Some(chain.take().ok_or(Error::NoDrandChain)?);
                let mint = NonFungible(self.nft).mint(exec::program_id(), prize.clone());
                *deal = Deal::Mint { duration: *duration };
                Ok(Then::Steps(vec![mint.into()]))
            }
            Deal::Mint { duration } => {
                self.games += 1;
                self.notice.show(now, true);
                let (game, prize, deadline) = (self.games, result.low_u128(), now + *duration);
                self.latest = Some(Game {
                    game,
                    prize,
                    deadline,
                    guesses: Vec::new(),
                    drand_round: None,
                    number: None,
                });
                Ok(Then::Done(Event::GameStarted { game, prize, deadline }, Vec::new()))
            }
            Deal::End { game, drand_round, randomness } => {
                self.end(*game, *drand_round, *randomness, now)
            }
        }
    }

    fn epoch(&self, action: &Action) -> u64 {
        match action {
            // Until its round is over, the same start is a retry.
            Action::StartGame { .. } => self.games - u64::from(self.playing().is_some()),
            Action::EndGame => self.games,
            _ => 0,
        }
    }
}

impl GuessingGame {
    pub fn new(owner: ActorId, Init { oracle, nft }: Init) -> Result<Self, Error> {
        if oracle.is_zero() || nft.is_zero() {
            return Err(Error::ZeroAddress);
        }
        Ok(Self {
            owner: Owner::new(owner),
            oracle,
            nft,
            chain: None,
            games: 0,
            latest: None,
            overdue_at: 0,
            notice: Notice::default(),
            settlement: Settlement::default(),
        })
    }

    fn require_owner(&self, account: ActorId) -> Result<(), Error> {
        self.owner.is(account).then_some(()).ok_or(Error::NotOwner)
    }

    fn playing(&self) -> Option<&Game> {
        self.latest.as_ref().filter(|game| game.number.is_none())
    }

    fn current(&mut self) -> Result<&mut Game, Error> {
        self.latest.as_mut().filter(|game| game.number.is_none()).ok_or(Error::NoGame)
    }

    /// The current round, if the caller may bring it to its end.
    fn ending(&mut self, call: &Call) -> Result<&mut Game, Error> {
        let is_owner = self.owner.is(call.caller);
        let game = self.current()?;
        (is_owner || call.now >= game.deadline).then_some(game).ok_or(Error::NotOwner)
    }

    fn start(
        &mut self,
        call: &Call,
        prize: TokenMetadata,
        duration: u64,
    ) -> Result<Plan<Self>, Error> {
        self.require_owner(call.caller)?;
        if self.current().is_ok() {
            return Err(Error::GameInProgress);
        }
        if !(1..=MAX_DURATION).contains(&duration) {
            return Err(Error::InvalidDuration { max: MAX_DURATION });
        }
        self.require_free(START, call.now)?;
        let question =
            ask(self.oracle, oracle::Action::Query(oracle::StateQuery::Summary).encode());
        let deal = Deal::Check { by: call.caller, prize, duration, chain: None };
        Ok(Plan::new(call.caller, deal, [question]).locking(START))
    }

    fn guess(&mut self, call: &Call, number: u8) -> Result<Event, Error> {
        let (game, player) = (self.current()?, call.caller);
        if game.drand_round.is_some() || call.now >= game.deadline {
            return Err(Error::GuessingClosed);
        }
        if number > MAX_NUMBER {
            return Err(Error::InvalidNumber { max: MAX_NUMBER });
        }
        if game.guesses.iter().any(|guess| guess.0 == player) {
            return Err(Error::AlreadyGuessed);
        }
        if game.guesses.len() >= MAX_GUESSES as usize {
            return Err(Error::TooManyGuesses { max: MAX_GUESSES });
        }
        game.guesses.push((player, number));
        Ok(Event::Guessed { player, number })
    }

    fn close(&mut self, call: &Call) -> Result<Event, Error> {
        let published = self.chain.as_ref().map(|chain| chain.round_at(call.now + SAFETY_MARGIN));
        let game = self.ending(call)?;
        if game.drand_round.is_some() {
            return Err(Error::GuessingClosed);
        }
        let drand_round = published.expect("a start learns the chain") + 1;
        game.drand_round = Some(drand_round);
        let (deadline, is_called_off) =
            (game.deadline, game.guesses.is_empty() && call.now < game.deadline);
        // Until the deadline only the owner can end it, so a winner has a whole week after that.
        self.overdue_at = deadline.max(call.now) + BEACON_TIMEOUT;
        match is_called_off {
            true => self.notice.withdraw(call.now),
            false => self.notice.conclude(),
        }
        // Nothing depends on this arriving, because `EndGame` asks again.
        let _ = msg::send_bytes(self.oracle, request(drand_round), 0);
        Ok(Event::RoundFixed { drand_round })
    }

    fn end(
        &mut self,
        game: u64,
        drand_round: u64,
        randomness: Option<RandomSeed>,
        now: u64,
    ) -> Result<Then<Event>, Error> {
        let (nft, program) = (NonFungible(self.nft), exec::program_id());
        let is_overdue = now >= self.overdue_at;
        // Another message may have ended it while the oracle was asked.
        let current =
            self.current().ok().filter(|current| current.game == game).ok_or(Error::NoGame)?;
        if randomness.is_none() && is_overdue {
            let prize = current.prize;
            self.latest = None;
            let burn = nft.burn(program, prize);
            return Ok(Then::Done(Event::GameAbandoned { game, prize }, vec![burn]));
        }
        let randomness = randomness.ok_or(Error::BeaconMissing { drand_round })?;
        // With the program and the game in the seed, games that share a beacon differ.
        let number = Draws::new(&(randomness, program, game).encode())
            .below(u64::from(MAX_NUMBER) + 1) as u8;
        current.number = Some(number);
        let (winner, prize) = (current.winner(), current.prize);
        let payout =
            winner.map_or_else(|| nft.burn(program, prize), |winner| nft.deliver(winner, prize));
        Ok(Then::Done(Event::GameEnded { winner, number, game, prize, drand_round }, vec![payout]))
    }

    pub fn state(&self) -> State {
        let Self { oracle, nft, .. } = *self;
        State {
            owner: self.owner.get(),
            oracle,
            nft,
            latest: self.latest.clone(),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }
}
