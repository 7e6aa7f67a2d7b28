//! Why a call failed, as Vara's pallets would say it.

use crate::runtime::types::{
    pallet_gear::pallet::Error as GearError,
    pallet_gear_bank::pallet::Error as BankError,
    sp_runtime::{DispatchError, ModuleError, TokenError},
    vara_runtime::RuntimeError,
};
use gearkit_chain::engine::Refusal;
use parity_scale_codec::Encode;

pub struct Failed(pub DispatchError);

impl From<TokenError> for Failed {
    fn from(error: TokenError) -> Self {
        Self(DispatchError::Token(error))
    }
}

impl From<RuntimeError> for Failed {
    fn from(error: RuntimeError) -> Self {
        let bytes = error.encode();
        Self(DispatchError::Module(ModuleError { index: bytes[0], error: [bytes[1], 0, 0, 0] }))
    }
}

impl From<Refusal> for Failed {
    fn from(refusal: Refusal) -> Self {
        let error = match refusal {
            Refusal::GasLimitTooHigh(_) => GearError::GasLimitTooHigh,
            Refusal::ProgramExists(_) => GearError::ProgramAlreadyExists,
            Refusal::InactiveProgram(_) => GearError::InactiveProgram,
            Refusal::InvalidCode(_) => GearError::ProgramConstructionFailed,
            Refusal::CodeExists(_) => GearError::CodeAlreadyExists,
            Refusal::NoCode(_) => GearError::CodeDoesntExist,
            Refusal::NoMail(_) => GearError::MessageNotFound,
            Refusal::InsufficientBalance { .. } => {
                return RuntimeError::GearBank(BankError::InsufficientBalance).into();
            }
            _ => return Self(DispatchError::Other),
        };
        RuntimeError::Gear(error).into()
    }
}
