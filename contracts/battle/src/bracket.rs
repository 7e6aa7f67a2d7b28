//! A battle under way: moves, fights, and who meets whom. Nothing here sends a message.

use crate::{
    combat::{fight, reload},
    dice::Dice,
};
use battle_io::*;
use core::cmp::Ordering;
use gstd::Vec;

pub struct Bracket<'a> {
    pub battle: &'a mut Battle,
    pub block: u32,
    pub now: u64,
    pub dice: &'a mut Dice,
    /// What is to be announced.
    pub events: Vec<Event>,
}

impl Bracket<'_> {
    pub fn player(&mut self, account: ActorId) -> &mut Player {
        let mut players = self.battle.participants.iter_mut();
        players.find(|player| player.owner == account).expect("it is in this battle")
    }

    pub fn survivors(&self) -> impl Iterator<Item = &Player> {
        self.battle.participants.iter().filter(|player| player.standing != Standing::Defeated)
    }

    pub fn deadline(&self) -> u32 {
        self.block + self.battle.config.time_for_move_in_blocks
    }

    /// A fighter's pair, and its side in it.
    pub fn place(&self, account: ActorId) -> Result<(usize, usize), Error> {
        let side_in = |(index, pair): (usize, &Pair)| {
            Some((index, pair.players.iter().position(|player| *player == account)?))
        };
        self.battle.pairs.iter().enumerate().find_map(side_in).ok_or(Error::NoSuchPair)
    }

    /// The block in which something is next overdue.
    pub fn next_deadline(&self) -> Option<u32> {
        let rests = self.survivors().filter_map(|player| match player.standing {
            Standing::Resting { until } => Some(until),
            _ => None,
        });
        let ballot = match &self.dice.chance {
            Chance::Secrets { ballot: Some(ballot) } => Some(ballot.deadline),
            _ => None,
        };
        self.battle.pairs.iter().map(|pair| pair.deadline).chain(rests).chain(ballot).min()
    }

    /// Pairs those who wait, by lot. An odd one goes on waiting.
    pub fn pair_up(&mut self) {
        let waiting = self.survivors().filter(|player| player.standing == Standing::Waiting);
        let mut waiting: Vec<_> = waiting.map(|player| player.owner).collect();
        // Secret lots are drawn among all survivors, so that nobody picks an opponent by its timing.
        let is_early = self.dice.is_secret() && waiting.len() < self.survivors().count();
        if is_early || waiting.len() < 2 {
            return;
        }
        self.dice.draw_lots(&mut waiting);
        for players in waiting.as_chunks::<2>().0 {
            players.iter().for_each(|player| self.player(*player).standing = Standing::Fighting);
            self.battle.pairs.push(self.round(*players, 1, None));
        }
    }

    fn round(&self, players: [ActorId; 2], round: u8, last_moves: Option<[Move; 2]>) -> Pair {
        let (choices, deadline) = ([Choice::Nothing; 2], self.deadline());
        Pair {
            players,
            choices,
            round,
            revealing: false,
            round_start_time: self.now,
            deadline,
            last_moves,
        }
    }

    pub fn next_fight(&mut self, account: ActorId) -> Result<Event, Error> {
        let Standing::Resting { .. } = self.player(account).standing else {
            return Err(Error::AlreadyHaveBattle);
        };
        self.player(account).standing = Standing::Waiting;
        self.pair_up();
        Ok(if self.place(account).is_ok() { Event::NextBattleStarted } else { Event::EnemyWaiting })
    }

    /// Where a fighter is, if it is in time to send something in this mode.
    fn turn(&self, account: ActorId, hidden: bool) -> Result<(usize, usize), Error> {
        let (index, side) = self.place(account)?;
        if hidden != self.battle.hidden_moves {
            return Err(Error::WrongMode);
        }
        (self.block < self.battle.pairs[index].deadline)
            .then_some((index, side))
            .ok_or(Error::TimeExpired)
    }

    pub fn make_move(&mut self, account: ActorId, choice: Move) -> Result<Event, Error> {
        let (index, side) = self.turn(account, false)?;
        if self.battle.pairs[index].choices[side] != Choice::Nothing {
            return Err(Error::MoveHasAlreadyBeenMade);
        }
        match reload(self.player(account), choice) {
            0 => Ok(self.choose(index, side, choice)),
            rounds => Err(Error::MoveReloading { rounds }),
        }
    }

    pub fn commit(&mut self, account: ActorId, commitment: [u8; 32]) -> Result<Event, Error> {
        let (index, side) = self.turn(account, true)?;
        let pair = &mut self.battle.pairs[index];
        if pair.choices[side] != Choice::Nothing {
            return Err(Error::MoveHasAlreadyBeenMade);
        }
        pair.choices[side] = Choice::Committed(commitment);
        if !pair.choices.contains(&Choice::Nothing) {
            self.open_reveal(index);
        }
        Ok(Event::MoveMade)
    }

    /// One who has not committed by now attacks.
    fn open_reveal(&mut self, index: usize) {
        let deadline = self.deadline();
        let pair = &mut self.battle.pairs[index];
        (pair.revealing, pair.deadline, pair.round_start_time) = (true, deadline, self.now);
        pair.choices = pair.choices.map(|choice| {
            if choice == Choice::Nothing { Choice::Made(Move::Attack) } else { choice }
        });
    }

    pub fn reveal(
        &mut self,
        account: ActorId,
        choice: Move,
        salt: [u8; 32],
    ) -> Result<Event, Error> {
        // The reveal must not depend on a clock that may have stopped.
        let (index, _) = self.place(account)?;
        if self.is_due_to_reveal(index) {
            self.open_reveal(index);
        }
        let (index, side) = self.turn(account, true)?;
        let Pair { revealing, deadline, choices, .. } = self.battle.pairs[index];
        match choices[side] {
            _ if !revealing => Err(Error::TooEarly { block: deadline }),
            Choice::Committed(hash) if hash == commitment(account, choice, salt) => {
                self.dice.add_salt(account, salt);
                let is_ready = reload(self.player(account), choice) == 0;
                Ok(self.choose(index, side, if is_ready { choice } else { Move::Attack }))
            }
            Choice::Made(_) => Err(Error::MoveHasAlreadyBeenMade),
            _ => Err(Error::WrongCommitment),
        }
    }

    fn is_due_to_reveal(&self, index: usize) -> bool {
        let pair = &self.battle.pairs[index];
        let has_commitment =
            pair.choices.iter().any(|choice| matches!(choice, Choice::Committed(_)));
        // In a secret battle, one fighter's salt alone would let that fighter choose the dodges.
        !pair.revealing && has_commitment && pair.deadline <= self.block && !self.dice.is_secret()
    }

    fn choose(&mut self, index: usize, side: usize, choice: Move) -> Event {
        let choices = &mut self.battle.pairs[index].choices;
        choices[side] = Choice::Made(choice);
        match *choices {
            [Choice::Made(first), Choice::Made(second)] => self.play(index, [first, second]),
            _ => Event::MoveMade,
        }
    }

    /// Does for one player what the clock would.
    pub fn force(&mut self, account: ActorId, victories: u8, round: u8) -> Result<(), Error> {
        let Player { standing, number_of_victories, .. } = *self.player(account);
        let due = |block| (block <= self.block).then_some(()).ok_or(Error::TooEarly { block });
        if victories != number_of_victories {
            return Err(Error::NoSuchPair);
        }
        if let Some(ballot) = self.dice.ballot() {
            due(ballot.deadline)?;
            self.end_ballot_if_due();
            return Ok(());
        }
        if let Standing::Resting { until } = standing {
            due(until)?;
            return self.next_fight(account).map(drop);
        }
        let (index, _) = self.place(account)?;
        if round != self.battle.pairs[index].round {
            return Err(Error::NoSuchPair);
        }
        due(self.battle.pairs[index].deadline)?;
        self.time_out(index);
        Ok(())
    }

    /// Does everything that is overdue.
    pub fn tick(&mut self) {
        if self.dice.ballot().is_some() {
            return self.end_ballot_if_due();
        }
        for index in (0..self.battle.pairs.len()).rev() {
            if self.battle.pairs[index].deadline <= self.block {
                self.time_out(index);
            }
        }
        for player in &mut self.battle.participants {
            if matches!(player.standing, Standing::Resting { until } if until <= self.block) {
                player.standing = Standing::Waiting;
            }
        }
        self.pair_up();
    }

    fn time_out(&mut self, index: usize) {
        if self.is_due_to_reveal(index) {
            return self.open_reveal(index);
        }
        let Pair { choices, revealing, .. } = self.battle.pairs[index];
        if self.dice.is_secret() && !revealing {
            let [first, second] = choices.map(|choice| choice != Choice::Nothing);
            return self.walk_over(index, first.cmp(&second));
        }
        // Any milder penalty would let the second to reveal choose after seeing the other's move.
        let moves = choices.map(|choice| match choice {
            Choice::Nothing => Some(Move::Attack),
            Choice::Made(choice) => Some(choice),
            Choice::Committed(_) => None,
        });
        match moves {
            [Some(first), Some(second)] => drop(self.play(index, [first, second])),
            [first, second] => self.walk_over(index, first.is_some().cmp(&second.is_some())),
        }
    }

    fn play(&mut self, index: usize, moves: [Move; 2]) -> Event {
        let Pair { players, round, .. } = self.battle.pairs[index];
        let mut fighters = players.map(|account| *self.player(account));
        let throw = self.dice.throw(&fighters, round);
        fight(&mut fighters, moves, throw.rolls);
        fighters.into_iter().for_each(|fighter| *self.player(fighter.owner) = fighter);

        let health = fighters.map(|fighter| fighter.player_settings.health);
        if health.contains(&0) || round == MAX_ROUNDS {
            self.end_fight(index, health[0].cmp(&health[1]), throw.lot);
        } else {
            self.battle.pairs[index] = self.round(players, round + 1, Some(moves));
        }
        let [player_1, player_2] = [0, 1].map(|side| (players[side], moves[side], health[side]));
        let event = || Event::RoundAction { round, player_1, player_2 };
        self.events.push(event());
        event()
    }

    /// Ends a fight without playing its round.
    pub fn walk_over(&mut self, index: usize, result: Ordering) {
        let Pair { players, round, .. } = self.battle.pairs[index];
        let fighters = players.map(|account| *self.player(account));
        let throw = self.dice.throw(&fighters, round);
        self.end_fight(index, result, throw.lot);
    }

    /// `result` is how the first fighter did against the second, and `lot` who wins a draw too many.
    fn end_fight(&mut self, index: usize, result: Ordering, lot: usize) {
        let players = self.battle.pairs.remove(index).players;
        let is_final = self.survivors().count() == 2;
        let may_draw = players.iter().all(|player| self.player(*player).draws < MAX_DRAWS);
        let winner = match result {
            Ordering::Greater => Some(0),
            Ordering::Less => Some(1),
            Ordering::Equal if is_final || may_draw => None,
            Ordering::Equal => Some(lot),
        };
        let (health, until) = (self.battle.config.health, self.deadline());
        for (side, account) in players.into_iter().enumerate() {
            let player = self.player(account);
            match winner {
                Some(winner) if winner != side => {
                    player.standing = Standing::Defeated;
                    continue;
                }
                Some(_) => player.number_of_victories += 1,
                None => player.draws += 1,
            }
            (player.player_settings.health, player.reflect_reload, player.ultimate_reload) =
                (health, 0, 0);
            player.standing = Standing::Resting { until };
        }
        if is_final {
            self.crown();
        }
    }

    fn crown(&mut self) {
        let winners = self.survivors().map(|player| player.owner).collect();
        self.battle.state = Stage::GameIsOver { winners };
    }

    /// Goes on after players have dropped out between fights.
    pub fn crown_or_pair_up(&mut self) {
        if self.survivors().count() == 1 { self.crown() } else { self.pair_up() }
    }
}
