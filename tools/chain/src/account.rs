use anyhow::{Result, anyhow, bail};
use gprimitives::ActorId;
use sp_core::{Pair as _, sr25519::Pair};

/// An sr25519 key. Neither it nor its errors ever show the secret.
#[derive(Clone)]
pub struct Account(Signer);

#[derive(Clone)]
enum Signer {
    Key(Pair),
    Keyless(ActorId),
}

impl Account {
    /// The key of a `//Uri`, a mnemonic with or without one, or a 32-byte `0x` seed.
    pub fn from_secret(secret: &str) -> Result<Self> {
        let secret = secret.trim();
        let (phrase, derivation) = secret.split_at(secret.find('/').unwrap_or(secret.len()));
        let words: Vec<_> = phrase.split_whitespace().collect();
        // Substrate would take an empty secret for its well-known development phrase.
        if secret.is_empty() {
            bail!("the secret is empty");
        }
        // It would become part of the path, and silently give another key.
        if derivation.contains(['\n', '\r']) {
            bail!("there is another line after the //Uri");
        }
        let pair = Pair::from_string(&(words.join(" ") + derivation), None);
        pair.map(|pair| Self(Signer::Key(pair))).map_err(|_| match words[..] {
            [] => anyhow!("not a valid //Uri"),
            [seed] if seed.starts_with("0x") => anyhow!("a seed must be 0x and 64 hex digits"),
            [_] => anyhow!(
                "expected a //Uri, a mnemonic or a 0x seed; a name or an address cannot sign"
            ),
            _ => anyhow!("not a valid mnemonic: check its {} words and their order", words.len()),
        })
    }

    /// The key of a 32-byte seed, or of the 64 bytes in which polkadot.js keeps a secret.
    pub fn from_secret_bytes(secret: &[u8]) -> Result<Self> {
        let pair = match <&[u8; 32]>::try_from(secret) {
            Ok(seed) => Some(Pair::from_seed(seed)),
            Err(_) => schnorrkel::SecretKey::from_ed25519_bytes(secret).ok().map(Pair::from),
        };
        pair.map(|pair| Self(Signer::Key(pair))).ok_or_else(|| anyhow!("not an sr25519 secret"))
    }

    /// Any address, for a chain that asks for no signature.
    pub fn without_key(address: ActorId) -> Self {
        Self(Signer::Keyless(address))
    }

    /// Whether its signatures are real.
    pub fn has_key(&self) -> bool {
        matches!(self.0, Signer::Key(_))
    }

    /// The account's address.
    pub fn address(&self) -> ActorId {
        match &self.0 {
            Signer::Key(pair) => pair.public().0.into(),
            Signer::Keyless(address) => *address,
        }
    }

    /// The account's signature of `message`, or zeros if it has no key.
    pub fn sign(&self, message: &[u8]) -> [u8; 64] {
        match &self.0 {
            Signer::Key(pair) => pair.sign(message).0,
            Signer::Keyless(_) => [0; 64],
        }
    }
}

/// Whether `signature` is the sr25519 signature of `message` by the account at `address`.
pub fn is_signed_by(address: ActorId, message: &[u8], signature: [u8; 64]) -> bool {
    // The zero address is the identity point, for which anyone can sign.
    !address.is_zero() && Pair::verify(&signature.into(), message, &address.into_bytes().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    const PHRASE: &str = "bottom drive obey lake curtain smoke basket hold race lonely fit walk";

    #[test]
    fn every_form_of_alices_secret_gives_her_address() {
        let alice = "5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY".parse().unwrap();
        let seed = "0xe5be9a5092b81bca64be81d212e7f2f9eba183bb7a90954f7b76361f6edb5c0a";
        let wrapped = format!(" {} //Alice\n", PHRASE.replace(' ', "\n  "));
        for secret in ["//Alice", seed, &format!("{PHRASE}//Alice"), &wrapped] {
            assert_eq!(Account::from_secret(secret).unwrap().address(), alice);
        }
    }

    #[test]
    fn a_refusal_names_the_cause_and_not_the_secret() {
        for (secret, cause) in [
            (
                &*PHRASE.replace("walk", "wolk"),
                "not a valid mnemonic: check its 12 words and their order",
            ),
            ("0xe5be9a", "a seed must be 0x and 64 hex digits"),
            (" ", "the secret is empty"),
            ("//Alice\n# my key", "there is another line after the //Uri"),
        ] {
            assert_eq!(Account::from_secret(secret).err().unwrap().to_string(), cause);
        }
    }
}
