//! Where an asset may be sent, and sending back one that arrived unasked.

use gearkit_io::{
    ActorId,
    terms::{Asset, InvalidRecipient, ReturnError},
};
use gearkit_program::limbs;
use gstd::{exec, msg};
use parity_scale_codec::Encode;

/// Refuses the zero address, this program, and `own_programs`: its tokens and the programs that it
/// works with, none of which would ever pass an asset on.
pub fn check_recipient(to: ActorId, own_programs: &[ActorId]) -> Result<(), InvalidRecipient> {
    if to.is_zero() {
        Err(InvalidRecipient::Zero)
    } else if own_programs.contains(&to) || to == exec::program_id() {
        Err(InvalidRecipient::OwnProgram)
    } else {
        Ok(())
    }
}

/// The native value that this program holds beyond `owed` and what the current message attached.
/// The runtime already leaves the program's existential deposit out.
pub fn spare_value(owed: u128) -> u128 {
    exec::value_available().saturating_sub(msg::value()).saturating_sub(owed)
}

/// Sends back an asset from a program that owes nobody any token of another program, and
/// `native_owed` in native value. One that does owe tokens uses settlement's `Response::Return`.
///
/// It does not wait for the token, which refuses what the program does not hold.
pub fn send_back(asset: Asset, to: ActorId, native_owed: u128) -> Result<(), ReturnError> {
    check_recipient(to, asset.token().as_slice()).map_err(ReturnError::Recipient)?;
    let from = exec::program_id();
    // Each token's plain transfer, by its frozen index: their enums would add 20 KB of code.
    let sent = match asset {
        Asset::Native { amount } if amount > spare_value(native_owed) => {
            return Err(ReturnError::NotSurplus);
        }
        // With any gas, a user's payment would wait in the mailbox.
        Asset::Native { amount } => msg::send_bytes_with_gas(to, [], 0, amount),
        Asset::Fungible { token, amount } => {
            msg::send_bytes(token, (0_u8, None::<u64>, from, to, amount).encode(), 0)
        }
        Asset::Nft { token, token_id } => msg::send_bytes(token, (2_u8, to, token_id).encode(), 0),
        Asset::Multi { token, id, amount } => {
            msg::send_bytes(token, (1_u8, from, to, limbs(id), limbs(amount)).encode(), 0)
        }
    };
    assert!(sent.is_ok(), "NotEnoughGas: the asset cannot be sent");
    Ok(())
}
