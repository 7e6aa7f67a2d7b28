//! Typed clients for the three token programs, and the other calls that an operation can make.

use crate::{Order, Step};
use gearkit_io::{ActorId, U256};
use gstd::{Vec, exec, vec};
use settlement_io::TokenCall;

/// A `fungible-token` program.
#[derive(Clone, Copy)]
pub struct Fungible(pub ActorId);

impl Fungible {
    /// Takes approved tokens into this program, and gives them back if the operation is undone.
    pub fn collect(self, from: ActorId, amount: u128) -> Step {
        let call = TokenCall::Transfer { from, to: exec::program_id(), amount };
        Order { token: self.0, call }.undone_by(self.pay(from, amount))
    }

    /// Sends this program's tokens.
    pub fn pay(self, to: ActorId, amount: u128) -> Order {
        Order { token: self.0, call: TokenCall::Transfer { from: exec::program_id(), to, amount } }
    }

    /// Needs the minter role.
    pub fn mint(self, to: ActorId, amount: u128) -> Order {
        Order { token: self.0, call: TokenCall::Mint { to, amount } }
    }

    /// Needs the burner role.
    pub fn burn(self, from: ActorId, amount: u128) -> Order {
        Order { token: self.0, call: TokenCall::Burn { from, amount } }
    }

    /// A step whose result is the balance.
    pub fn balance_of(self, account: ActorId) -> Step {
        Order { token: self.0, call: TokenCall::BalanceOf { account } }.into()
    }
}

/// An `nft` program, or one of its extensions.
#[derive(Clone, Copy)]
pub struct NonFungible(pub ActorId);

impl NonFungible {
    /// Takes an approved token of `from` into this program, and gives it back if the operation is
    /// undone. It is refused if `from` is not the owner.
    pub fn collect(self, from: ActorId, token_id: u128) -> Step {
        let call = TokenCall::NftTransfer { from, to: exec::program_id(), token_id };
        Order { token: self.0, call }.undone_by(self.deliver(from, token_id))
    }

    /// Sends a token that this program owns.
    pub fn deliver(self, to: ActorId, token_id: u128) -> Order {
        Order {
            token: self.0,
            call: TokenCall::NftTransfer { from: exec::program_id(), to, token_id },
        }
    }

    /// Needs the minter role. As a step, its result is the new token's id.
    pub fn mint(self, to: ActorId, metadata: nft_io::TokenMetadata) -> Order {
        Order { token: self.0, call: TokenCall::NftMint { to, metadata } }
    }

    /// Needs the burner role, unless this program is the owner.
    pub fn burn(self, from: ActorId, token_id: u128) -> Order {
        Order { token: self.0, call: TokenCall::NftBurn { from, token_id } }
    }

    /// A step that is refused if the token does not exist. Read its result with [`address_in`].
    pub fn owner_of(self, token_id: u128) -> Step {
        Order { token: self.0, call: TokenCall::NftOwner { token_id } }.into()
    }
}

/// A `multi-token` program.
#[derive(Clone, Copy)]
pub struct Multi(pub ActorId);

impl Multi {
    /// Takes tokens into this program, which must be an operator of `from`, and gives them back if
    /// the operation is undone.
    pub fn collect(self, from: ActorId, id: U256, amount: U256) -> Step {
        let call = TokenCall::MultiTransfer {
            from,
            to: exec::program_id(),
            ids: vec![id],
            amounts: vec![amount],
        };
        Order { token: self.0, call }.undone_by(self.pay(from, id, amount))
    }

    /// Sends this program's tokens.
    pub fn pay(self, to: ActorId, id: U256, amount: U256) -> Order {
        let call = TokenCall::MultiTransfer {
            from: exec::program_id(),
            to,
            ids: vec![id],
            amounts: vec![amount],
        };
        Order { token: self.0, call }
    }

    /// Mints a fungible id. Needs the minter role.
    pub fn mint(self, to: ActorId, id: U256, amount: U256) -> Order {
        let call =
            TokenCall::MultiMint { to, ids: vec![id], amounts: vec![amount], metadata: vec![None] };
        Order { token: self.0, call }
    }

    /// Mints NFTs, all or none. Needs the minter role.
    pub fn mint_nfts(self, to: ActorId, nfts: Vec<(U256, multi_token_io::TokenMetadata)>) -> Order {
        let amounts = vec![U256::one(); nfts.len()];
        let (ids, metadata) = nfts.into_iter().map(|(id, metadata)| (id, Some(metadata))).unzip();
        Order { token: self.0, call: TokenCall::MultiMint { to, ids, amounts, metadata } }
    }

    /// Needs the burner role.
    pub fn burn(self, from: ActorId, id: U256, amount: U256) -> Order {
        Order {
            token: self.0,
            call: TokenCall::MultiBurn { from, ids: vec![id], amounts: vec![amount] },
        }
    }

    /// A step whose result is the balance.
    pub fn balance_of(self, account: ActorId, id: U256) -> Step {
        Order { token: self.0, call: TokenCall::MultiBalanceOf { account, id } }.into()
    }
}

/// A step that asks `program` a question whose reply is `reply_prefix` and then an address. Read its
/// result with [`address_in`].
pub fn ask_address(program: ActorId, request: Vec<u8>, reply_prefix: Vec<u8>) -> Step {
    Order { token: program, call: TokenCall::AskAddress { request, reply_prefix } }.into()
}

/// A step that asks `program` a question, whose reply goes to [`Settles::READ_ANSWER`](crate::Settles::READ_ANSWER).
pub fn ask(program: ActorId, request: Vec<u8>) -> Step {
    Order { token: program, call: TokenCall::Ask { request } }.into()
}

/// A step that creates a program, for the existential deposit. Read its result with [`address_in`].
pub fn create_program(code_id: [u8; 32], init: Vec<u8>) -> Step {
    Order { token: ActorId::zero(), call: TokenCall::CreateProgram { code_id, init } }.into()
}

/// The address that a step gave as its result.
pub fn address_in(result: U256) -> ActorId {
    let mut bytes = [0; 32];
    result.to_little_endian(&mut bytes);
    bytes.into()
}
