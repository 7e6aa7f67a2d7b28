//! The Sails string routes by which wallets and explorers talk to tokens.
//!
//! A call is `service ++ method ++ arguments` in SCALE, its reply repeats both names, and an event
//! is `service ++ event ++ fields`, sent to the zero address. A refusal is a panic.
//!
//! A route's first byte is also some variant's index: 12 for a three-letter service, 16 for a
//! four-letter one. That variant must begin with an `Option`, whose tag is never a letter.

#![no_std]
#![warn(missing_docs)]

use gearkit_io::roles::{Role, RoleError};
use gearkit_program::{Call, Raw, decode, emit, reply};
use gearkit_roles::Roles;
use gstd::exec;
use parity_scale_codec::{Decode, DecodeAll, Encode};

/// Reads an init payload in either form, and replies in that form with the attached value.
///
/// `construct` makes the init from the arguments of the `New` route. Bytes that are valid in both
/// forms are taken as the plain init.
pub fn init<Init: Decode, Arguments: Decode>(
    call: &Call,
    construct: impl FnOnce(Arguments) -> Init,
) -> Init {
    const NEW: &[u8] = b"\x0cNew";
    let plain = Init::decode_all(&mut &*call.payload);
    let (init, answer) = match (plain, call.payload.strip_prefix(NEW)) {
        (Ok(init), _) => (init, &[][..]),
        (Err(_), Some(arguments)) => (construct(decode(arguments)), NEW),
        (Err(_), None) => (decode(call.payload), &[][..]),
    };
    reply(&Raw(answer), call.value);
    init
}

/// A call to a service.
pub struct Route<'a> {
    /// Who sent it, and the value that its reply returns.
    pub call: &'a Call<'a>,
    service: &'static str,
    method: &'a [u8],
    arguments: &'a [u8],
}

impl<'a> Route<'a> {
    /// The call, if its payload begins with the name of `service`. Names are under 64 bytes, so
    /// each length takes one byte.
    pub fn parse(service: &'static str, call: &'a Call<'a>) -> Option<Self> {
        let named = call.payload.strip_prefix(&[(service.len() as u8) << 2])?;
        let rest = named.strip_prefix(service.as_bytes())?;
        let method = rest.split_first().filter(|(length, _)| length.is_multiple_of(4));
        let method =
            method.and_then(|(length, rest)| rest.split_at_checked(usize::from(length >> 2)));
        let (method, arguments) = method.unwrap_or_else(|| unknown());
        Some(Self { call, service, method, arguments })
    }

    /// The method's name, to match on.
    pub fn method(&self) -> &str {
        core::str::from_utf8(self.method).unwrap_or_default()
    }

    /// The call's arguments. Several are a tuple.
    pub fn arguments<T: Decode>(&self) -> T {
        decode(self.arguments)
    }

    /// Replies to a method that has no arguments.
    pub fn answer(&self, result: &impl Encode) {
        self.arguments::<()>();
        self.reply(result);
    }

    /// Replies with the method's result.
    pub fn reply(&self, result: &impl Encode) {
        let names = &self.call.payload[..self.call.payload.len() - self.arguments.len()];
        reply(&(Raw(names), result), self.call.value);
    }

    /// Sends one of the service's events.
    pub fn emit(&self, event: &str, fields: &impl Encode) {
        emit(&(self.service, event, fields));
    }

    /// Serves the nine role methods that all the token standards share. Any other is refused, so
    /// this is a service's last resort.
    pub fn serve_roles(&self, roles: &mut Roles) -> Result<(), RoleError> {
        const METHODS: [(Role, [&str; 3]); 3] = [
            (Role::Admin, ["Admins", "GrantAdminRole", "RevokeAdminRole"]),
            (Role::Minter, ["Minters", "GrantMinterRole", "RevokeMinterRole"]),
            (Role::Burner, ["Burners", "GrantBurnerRole", "RevokeBurnerRole"]),
        ];
        for (role, names) in &METHODS {
            match names.iter().position(|name| name.as_bytes() == self.method) {
                None => continue,
                Some(0) => self.answer(&roles.holders(*role)),
                Some(position) => {
                    let (grants, account) = (position == 1, self.arguments());
                    let change = if grants { Roles::grant } else { Roles::revoke };
                    change(roles, self.call.caller, *role, account)?;
                    assert!(!grants || account != exec::program_id(), "InvalidRecipient");
                    self.reply(&());
                }
            }
            return Ok(());
        }
        unknown()
    }
}

fn unknown() -> ! {
    panic!("UnknownRoute: the service has no such method")
}
