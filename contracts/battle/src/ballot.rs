//! Collecting every player's secret for the lots of a secret battle.
//!
//! The commitments are a roll call: absence loses such a battle, so it goes ahead only if everyone
//! is there. Whoever then keeps its secret back is out, so seeing the others' first gains nothing.

use crate::bracket::Bracket;
use battle_io::*;

impl Bracket<'_> {
    /// Begins the fights, or in a secret battle the ballot.
    pub fn begin(&mut self) {
        if !self.dice.is_secret() {
            return self.pair_up();
        }
        let secrets = self.survivors().map(|player| (player.owner, Secret::Nothing)).collect();
        let ballot = Ballot { secrets, revealing: false, deadline: self.deadline() };
        self.dice.chance = Chance::Secrets { ballot: Some(ballot) };
    }

    /// The ballot and the player's place in it, if it is in time to send something.
    fn ballot_turn(&mut self, account: ActorId) -> Result<(&mut Ballot, usize), Error> {
        let ballot = self.dice.ballot().ok_or(Error::WrongState)?;
        let place = ballot.secrets.iter().position(|(player, _)| *player == account);
        if ballot.deadline <= self.block {
            return Err(Error::TimeExpired);
        }
        Ok((ballot, place.ok_or(Error::NoSuchPlayer)?))
    }

    pub fn commit_secret(&mut self, account: ActorId, hash: [u8; 32]) -> Result<Event, Error> {
        let next_deadline = self.deadline();
        let (ballot, place) = self.ballot_turn(account)?;
        if ballot.secrets[place].1 != Secret::Nothing {
            return Err(Error::MoveHasAlreadyBeenMade);
        }
        ballot.secrets[place].1 = Secret::Committed(hash);
        if ballot.secrets.iter().all(|(_, secret)| *secret != Secret::Nothing) {
            (ballot.revealing, ballot.deadline) = (true, next_deadline);
        }
        Ok(Event::SecretCommitted)
    }

    pub fn reveal_secret(&mut self, account: ActorId, secret: [u8; 32]) -> Result<Event, Error> {
        let (ballot, place) = self.ballot_turn(account)?;
        match ballot.secrets[place].1 {
            _ if !ballot.revealing => return Err(Error::TooEarly { block: ballot.deadline }),
            Secret::Committed(hash) if hash == secret_commitment(account, secret) => {
                ballot.secrets[place].1 = Secret::Revealed(secret);
            }
            Secret::Revealed(_) => return Err(Error::MoveHasAlreadyBeenMade),
            _ => return Err(Error::WrongCommitment),
        }
        self.end_ballot_if_due();
        Ok(Event::SecretRevealed)
    }

    /// Ends the ballot if its time is up, or nobody is left to wait for.
    pub fn end_ballot_if_due(&mut self) {
        let Some(ballot) = self.dice.ballot() else { return };
        let is_revealed = |(_, secret): &(ActorId, Secret)| matches!(secret, Secret::Revealed(_));
        let is_complete = ballot.secrets.len() < 2 || ballot.secrets.iter().all(is_revealed);
        if self.block < ballot.deadline && !is_complete {
            return;
        }
        if !ballot.revealing {
            self.dice.call_off_start(self.battle);
            return self.events.push(Event::StartCalledOff { game_id: self.battle.admin });
        }
        ballot.secrets.retain(is_revealed);
        // If nobody has revealed, nobody has a better claim to the pot, and all stay in.
        if !ballot.secrets.is_empty() {
            for player in &mut self.battle.participants {
                if ballot.secrets.iter().all(|(revealer, _)| *revealer != player.owner) {
                    player.standing = Standing::Defeated;
                }
            }
        }
        self.dice.close_ballot();
        self.crown_or_pair_up();
    }

    /// A survivor gives up. Its opponent, if it has one, wins the fight.
    pub fn resign(&mut self, account: ActorId) -> Result<(), Error> {
        if self.dice.is_calling_roll() {
            return Err(Error::WrongState);
        }
        if let Ok((index, side)) = self.place(account) {
            self.walk_over(index, side.cmp(&(1 - side)));
            return Ok(());
        }
        self.player(account).standing = Standing::Defeated;
        match self.dice.ballot() {
            Some(ballot) => {
                ballot.secrets.retain(|(player, _)| *player != account);
                self.end_ballot_if_due();
            }
            None => self.crown_or_pair_up(),
        }
        Ok(())
    }
}
