//! Calling the fungible token.

use crate::{
    cell::program,
    io::{Error, Reply},
};
use fungible_token_io::{Action, Error as TokenError, Event};
use gearkit_io::ActorId;
use gstd::{exec, msg};

pub fn own_address() -> ActorId {
    exec::program_id().into_bytes().into()
}

pub async fn transfer(tx_id: Option<u64>, from: ActorId, to: ActorId, amount: u128) -> Reply {
    let (token, call) =
        (program().token.into_bytes(), Action::Transfer { tx_id, from, to, amount });
    let sent = msg::send_for_reply_as::<_, Result<Event, TokenError>>(token.into(), call, 0, 0);
    match sent.expect("a message").await {
        Ok(Ok(_) | Err(TokenError::TxAlreadyExists)) => Ok(()),
        Ok(Err(_)) => Err(Error::TokenRefused),
        Err(_) => Err(Error::NoAnswer),
    }
}
