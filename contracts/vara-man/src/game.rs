//! The game's state, and which rule answers which action.

use crate::scoring::check_settings;
use gearkit_io::U256;
use gearkit_lobbies::Lobbies;
use gearkit_program::Call;
use gearkit_roles::Admins;
use gearkit_sessions::Sessions;
use gearkit_settlement::{Fungible, Response, Settlement, Settles, Step, Then};
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{String, Vec, exec, vec};
use parity_scale_codec::{Decode, Encode};
use vara_man_io::{VaraManAction as Action, VaraManError as Error, VaraManEvent as Event, *};

/// When a period ends, and how many games have been rewarded in it.
pub type Tally = (u64, u64);

pub struct VaraMan {
    pub status: Status,
    pub config: Config,
    pub limits: Limits,
    pub admins: Admins,
    pub dns_info: Option<(ActorId, String)>,
    /// The token of the latest status that had one.
    pub reward_token: Option<ActorId>,
    /// The latest tokens in which a prize has been paid, of which the program may still hold some.
    pub paid_in: Vec<ActorId>,
    /// Set by `Kill`. The program exits once it owes nothing.
    pub inheritor: Option<ActorId>,

    pub tournaments: BlobMap<ActorId, Tournament, 80>,
    pub players_to_game_id: PagedMap<ActorId, ActorId, 64>,
    /// What `RegisterForTournament` leaves unnamed: all of a tournament's rules.
    pub rules_on_offer: Lobbies,
    /// What `RegisterOnTerms` leaves unnamed: the part of them that admins set.
    pub settings_on_offer: Lobbies,
    pub bids: u128,
    /// When native value last went out, and so may yet bounce.
    pub paid_at: u64,

    pub pool: u128,
    pub total_tally: Tally,
    pub tallies: PagedMap<ActorId, Tally, 48>,
    pub saved: PagedMap<ActorId, u128, 48>,
    pub saved_total: u128,

    pub sessions: Sessions<ActionsForSession>,
    pub settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    /// A single game's tokens. `resets_at` tells in which period it was counted.
    Reward {
        token: ActorId,
        player: ActorId,
        resets_at: u64,
        gold: u16,
        silver: u16,
        level: Level,
        config: Config,
        limits: Limits,
    },
    Withdrawal {
        amount: u128,
    },
    Name {
        dns: ActorId,
        name: String,
    },
    Kill {
        inheritor: ActorId,
        /// The tokens whose balance is still to be read.
        unasked: Vec<ActorId>,
    },
}

pub fn own_balance(token: ActorId) -> Step {
    Fungible(token).balance_of(exec::program_id())
}

impl VaraMan {
    pub fn new(admin: ActorId, VaraManInit { config }: VaraManInit) -> Result<Self, Error> {
        check_settings(&config, &Limits::default())?;
        Ok(Self {
            status: Status::Paused,
            config,
            limits: Limits::default(),
            admins: Admins::new(admin),
            dns_info: None,
            reward_token: None,
            paid_in: Vec::new(),
            inheritor: None,
            tournaments: BlobMap::default(),
            players_to_game_id: PagedMap::new(),
            rules_on_offer: Lobbies::default(),
            settings_on_offer: Lobbies::default(),
            bids: 0,
            paid_at: 0,
            pool: 0,
            total_tally: Tally::default(),
            tallies: PagedMap::new(),
            saved: PagedMap::new(),
            saved_total: 0,
            sessions: Sessions::default(),
            settlement: Settlement::default(),
        })
    }

    pub fn require_open(&self) -> Result<(), Error> {
        (self.status != Status::Paused).then_some(()).ok_or(Error::GameIsPaused)
    }

    pub fn pay(&mut self, call: &mut Call, to: ActorId, value: u128) {
        if value > 0 && to != call.caller {
            self.paid_at = call.now;
        }
        self.settlement.pay_in(call, to, value);
    }

    /// `player` is the caller, or the account whose key the caller is.
    fn act(
        &mut self,
        call: &mut Call,
        player: ActorId,
        action: Action,
    ) -> Result<Response<Self>, Error> {
        Ok(Response::Reply(match action {
            Action::CreateNewTournament { tournament_name, name, level, duration_ms } => {
                self.create(call, player, tournament_name, name, level, duration_ms)?
            }
            Action::StartTournament => self.start(player, call.now)?,
            Action::RegisterForTournament { admin_id, name } => {
                self.register(call, player, admin_id, name, None)?
            }
            Action::RegisterOnTerms { admin_id, name, level, duration_ms } => {
                self.register(call, player, admin_id, name, Some((level, duration_ms)))?
            }
            Action::CancelRegister => {
                self.unregister(call, self.tournament_of(player)?, player)?;
                Event::RegisterCanceled
            }
            Action::CancelTournament => self.cancel(call, self.tournament(player)?)?,
            Action::DeletePlayer { player_id } => {
                self.unregister(call, self.tournament(player)?, player_id)?;
                Event::PlayerDeleted { player_id }
            }
            Action::RecordTournamentResult { time, gold_coins, silver_coins } => {
                self.record(player, time, (gold_coins, silver_coins), call.now)?
            }
            Action::FinishTournament { admin_id, time_start } => {
                self.finish(call, admin_id, time_start)?
            }
            Action::FinishSingleGame { gold_coins, silver_coins, level } => {
                return self.finish_single_game(
                    call,
                    player,
                    self.limits.coins(gold_coins, silver_coins)?,
                    level,
                );
            }
            Action::LeaveGame => self.leave(call, player)?,
            Action::WithdrawSaved => self.withdraw_saved(call)?,

            Action::ChangeStatus(status) => self.for_admin(player)?.change_status(status)?,
            Action::ChangeConfig(config) => {
                check_settings(&config, &self.for_admin(player)?.limits)?;
                self.config = config;
                Event::ConfigChanged(config)
            }
            Action::AddAdmin(admin) => {
                self.for_admin(player)?.check_recipient(admin)?;
                self.admins.add(player, admin)?;
                Event::AdminAdded(admin)
            }
            Action::RemoveAdmin(admin) => {
                self.admins.remove(player, admin)?;
                Event::AdminRemoved(admin)
            }
            Action::Handover(step) => self.hand_over(player, step)?,
            Action::ChangeLimits(limits) => {
                check_settings(&self.for_admin(player)?.config, &limits)?;
                self.limits = limits;
                Event::LimitsChanged(limits)
            }
            Action::FundPool => self.fund_pool(call)?,
            Action::WithdrawPool { amount } => {
                self.for_admin(player)?.take_from_pool(amount)?;
                call.value += amount;
                Event::PoolChanged { pool: self.pool }
            }
            Action::WithdrawTokens { ft_address, amount } => {
                return self.for_admin(player)?.withdraw_tokens(player, ft_address, amount);
            }
            Action::CloseTournament { admin_id } => {
                let tournament = self.for_admin(player)?.tournament(admin_id)?;
                self.cancel(call, tournament)?
            }
            Action::RegisterName { dns, name } => {
                return self.for_admin(player)?.register_name(call, dns, name);
            }
            Action::Kill { inheritor } => return self.for_admin(player)?.kill(call, inheritor),

            Action::CreateSession(terms) => {
                let key = terms.key;
                let expires = self.sessions.create(player, terms, call.now)?;
                Event::SessionCreated { account: player, key, expires }
            }
            Action::CreateSignedSession(signed) => {
                let account = signed.owner;
                let expires =
                    self.sessions.create_signed(exec::program_id(), player, signed, call.now)?;
                Event::SessionCreated { account, key: player, expires }
            }
            Action::DeleteSession => {
                self.sessions.delete(player);
                Event::SessionDeleted
            }
            Action::ForAccount { account, action } => {
                let (permission, action) = action.split();
                self.sessions.authorise(account, player, permission, call.now)?;
                return self.act(call, account, action);
            }

            Action::Resume(id) => return Ok(Response::Resume(id)),
            Action::Cancel(id) => return Ok(Response::Cancel(id)),
            Action::Return { asset, to } => {
                self.for_admin(player)?.check_recipient(to)?;
                gearkit_terms::check_recipient(to, asset.token().as_slice())?;
                return Ok(Response::Return(asset, to));
            }
            Action::Withdraw => Event::Withdrawn { amount: self.settlement.withdraw(call)? },
            Action::Query(query) => Event::Answer(self.answer(query, call.now)),
        }))
    }
}

impl Settles for VaraMan {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        self.act(call, call.caller, action)
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        let event = match deal {
            Deal::Reward { token, gold, silver, level, config, limits, .. } => {
                self.note_paid_in(*token);
                crate::scoring::result(config, limits, *level, (*gold, *silver), true)
            }
            Deal::Withdrawal { amount } => Event::TokensWithdrawn { amount: *amount },
            Deal::Name { dns, name } => {
                self.dns_info = Some((*dns, name.clone()));
                Event::NameRegistered { name: name.clone() }
            }
            Deal::Kill { .. } if !result.is_zero() => {
                return Err(Error::TokensLeft { amount: result.low_u128() });
            }
            Deal::Kill { inheritor, unasked } => match unasked.pop() {
                Some(token) => return Ok(Then::Steps(vec![own_balance(token)])),
                None => self.doom(*inheritor, now)?,
            },
        };
        Ok(Then::Done(event, Vec::new()))
    }

    fn owes(&self, asset: &Asset) -> U256 {
        match asset {
            Asset::Native { .. } => (self.bids + self.pool + self.saved_total).into(),
            // Reward tokens are the admins' until a game is finished, and then an operation's.
            _ => U256::zero(),
        }
    }

    fn release(&mut self, deal: &Deal, _: &Error) {
        if let Deal::Reward { player, resets_at, .. } = *deal {
            self.uncount(player, resets_at);
        }
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<Event, Error> {
        Err(if matches!(deal, Deal::Name { .. }) { Error::NameRefused } else { error })
    }
}
