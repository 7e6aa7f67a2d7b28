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
);
