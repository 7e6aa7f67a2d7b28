//! What a session's key can do.

use crate::{ActorId, Level, VaraManAction};
use alloc::string::String;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What a session can allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ActionsForSession {
    CreateNewTournament,
    RegisterForTournament,
    CancelRegister,
    CancelTournament,
    DeletePlayer,
    FinishSingleGame,
    StartTournament,
    RecordTournamentResult,
    LeaveGame,
}

/// The action of the same name, for another account.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum PlayerAction {
    CreateNewTournament {
        tournament_name: String,
        name: String,
        level: Level,
        duration_ms: u32,
    },
    RegisterForTournament {
        admin_id: ActorId,
        name: String,
    },
    CancelRegister,
    CancelTournament,
    DeletePlayer {
        player_id: ActorId,
    },
    FinishSingleGame {
        gold_coins: u128,
        silver_coins: u128,
        level: Level,
    },
    StartTournament,
    RecordTournamentResult {
        time: u128,
        gold_coins: u128,
        silver_coins: u128,
    },
    LeaveGame,
    /// Allowed with `RegisterForTournament`.
    RegisterOnTerms {
        admin_id: ActorId,
        name: String,
        level: Level,
        duration_ms: u32,
    },
}

sessions_io::delegate_actions!(PlayerAction => VaraManAction, ActionsForSession:
    CreateNewTournament { tournament_name, name, level, duration_ms },
    RegisterForTournament { admin_id, name },
    CancelRegister {},
    CancelTournament {},
    DeletePlayer { player_id },
    FinishSingleGame { gold_coins, silver_coins, level },
    StartTournament {},
    RecordTournamentResult { time, gold_coins, silver_coins },
    LeaveGame {},
    RegisterOnTerms { admin_id, name, level, duration_ms } as RegisterForTournament,
);
