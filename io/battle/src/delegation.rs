//! What a session's key can do.

use crate::{Action, ActorId, Appearance, Move};
use alloc::string::String;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What a session can allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum ActionsForSession {
    CreateNewBattle,
    Register,
    CancelRegister,
    DeletePlayer,
    CancelTournament,
    StartBattle,
    MakeMove,
    StartNextFight,
    ExitGame,
    SetHiddenMoves,
    CommitMove,
    RevealMove,
}

/// The action of the same name, for another account.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum PlayerAction {
    CreateNewBattle {
        battle_name: String,
        user_name: String,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    Register {
        game_id: ActorId,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        user_name: String,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    CancelRegister,
    DeletePlayer {
        player_id: ActorId,
    },
    CancelTournament,
    StartBattle,
    MakeMove {
        warrior_move: Move,
    },
    StartNextFight,
    ExitGame,
    SetHiddenMoves {
        hidden: bool,
    },
    CommitMove {
        commitment: [u8; 32],
    },
    RevealMove {
        warrior_move: Move,
        salt: [u8; 32],
    },
    /// Allowed with `Register`.
    RegisterOnTerms {
        game_id: ActorId,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        user_name: String,
        attack: u16,
        defence: u16,
        dodge: u16,
        time_creation: u64,
        hidden_moves: bool,
    },
    /// Allowed with `CreateNewBattle`.
    CreateSecretBattle {
        battle_name: String,
        user_name: String,
        warrior_id: Option<ActorId>,
        appearance: Option<Appearance>,
        attack: u16,
        defence: u16,
        dodge: u16,
    },
    /// Allowed with `CommitMove`.
    CommitSecret {
        commitment: [u8; 32],
    },
    /// Allowed with `RevealMove`.
    RevealSecret {
        secret: [u8; 32],
    },
    /// Allowed with `ExitGame`.
    Resign,
}

sessions_io::delegate_actions!(PlayerAction => Action, ActionsForSession:
    CreateNewBattle { battle_name, user_name, warrior_id, appearance, attack, defence, dodge },
    Register { game_id, warrior_id, appearance, user_name, attack, defence, dodge },
    CancelRegister {},
    DeletePlayer { player_id },
    CancelTournament {},
    StartBattle {},
    MakeMove { warrior_move },
    StartNextFight {},
    ExitGame {},
    SetHiddenMoves { hidden },
    CommitMove { commitment },
    RevealMove { warrior_move, salt },
    RegisterOnTerms {
        game_id, warrior_id, appearance, user_name, attack, defence, dodge, time_creation, hidden_moves
    } as Register,
    CreateSecretBattle {
        battle_name, user_name, warrior_id, appearance, attack, defence, dodge
    } as CreateNewBattle,
    CommitSecret { commitment } as CommitMove,
    RevealSecret { secret } as RevealMove,
    Resign {} as ExitGame,
);
