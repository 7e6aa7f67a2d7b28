//! Single games. The client reports the score, so the rules bound what a false one can take.

use crate::{
    game::{Deal, Tally, VaraMan},
    scoring::{points, result},
};
use gearkit_program::{Call, existential_deposit};
use gearkit_settlement::{Fungible, Plan, Response};
use vara_man_io::{VaraManError as Error, VaraManEvent as Event, *};

/// How many earlier reward tokens `Kill` looks for.
const REMEMBERED_TOKENS: usize = 16;

impl VaraMan {
    pub fn finish_single_game(
        &mut self,
        call: &mut Call,
        player: ActorId,
        coins: (u16, u16),
        level: Level,
    ) -> Result<Response<Self>, Error> {
        self.require_open()?;
        let Self { config, limits, .. } = *self;
        let prize = points(&config, level, coins) * config.one_point_in_value;
        if prize == 0 || self.status == Status::StartedUnrewarded {
            return Ok(Response::Reply(result(&config, &limits, level, coins, false)));
        }
        let Rewards { games_left, resets_at, saved } = self.rewards(player, call.now);
        if games_left == 0 {
            return Err(Error::RewardLimitReached { resets_at });
        }
        if let Status::StartedWithFungibleToken { ft_address } = self.status {
            self.count(player, call.now);
            let deal = Deal::Reward {
                token: ft_address,
                player,
                resets_at,
                gold: coins.0,
                silver: coins.1,
                level,
                config,
                limits,
            };
            return Ok(Plan::new(
                call.caller,
                deal,
                [Fungible(ft_address).pay(player, prize).into()],
            )
            .lasting()
            .into());
        }
        self.take_from_pool(prize)?;
        self.count(player, call.now);
        // A gasless player has no account, and a payment too small to open one would be lost.
        let due = saved + prize;
        let paid = if due >= existential_deposit() { due } else { 0 };
        self.saved.set(player, due - paid);
        self.saved_total = self.saved_total + prize - paid;
        self.pay(call, player, paid);
        Ok(Response::Reply(result(&config, &limits, level, coins, true)))
    }

    pub fn note_paid_in(&mut self, token: ActorId) {
        if !self.paid_in.contains(&token) {
            if self.paid_in.len() == REMEMBERED_TOKENS {
                self.paid_in.remove(0);
            }
            self.paid_in.push(token);
        }
    }

    pub fn withdraw_saved(&mut self, call: &mut Call) -> Result<Event, Error> {
        let amount = self.saved.get(&call.caller).ok_or(Error::NothingToWithdraw)?;
        self.saved.remove(&call.caller);
        self.saved_total -= amount;
        call.value += amount;
        Ok(Event::Withdrawn { amount })
    }

    pub fn take_from_pool(&mut self, amount: u128) -> Result<(), Error> {
        self.pool = self.pool.checked_sub(amount).ok_or(Error::PoolTooSmall { pool: self.pool })?;
        Ok(())
    }

    /// The total's tally and the player's, as of `now`.
    fn tallies_at(&self, player: ActorId, now: u64) -> (Tally, Tally) {
        let period = self.limits.reward_period;
        let fresh = ((now - now % period).saturating_add(period), 0);
        let current = |tally: Tally| if tally.0 == fresh.0 { tally } else { fresh };
        (current(self.total_tally), current(self.tallies.get(&player).unwrap_or_default()))
    }

    pub fn rewards(&self, player: ActorId, now: u64) -> Rewards {
        let ((resets_at, total), (_, own)) = self.tallies_at(player, now);
        let left = |limit: u32, used: u64| limit.saturating_sub(used as u32);
        let games_left =
            left(self.limits.games_in_total, total).min(left(self.limits.games_per_player, own));
        Rewards { games_left, resets_at, saved: self.saved.get(&player).unwrap_or(0) }
    }

    fn count(&mut self, player: ActorId, now: u64) {
        let ((resets_at, total), (_, own)) = self.tallies_at(player, now);
        self.total_tally = (resets_at, total + 1);
        self.tallies.insert(player, (resets_at, own + 1));
    }

    /// Takes back a game whose reward was refused, unless its period is over.
    pub fn uncount(&mut self, player: ActorId, resets_at: u64) {
        let less = |(end, games): Tally| (end, games.saturating_sub(u64::from(end == resets_at)));
        self.total_tally = less(self.total_tally);
        self.tallies.update(player, |tally| Some(less(tally)));
    }
}
