//! The JSON in which polkadot.js and IDEA export an account. No error quotes any of it.

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::{Engine, prelude::BASE64_STANDARD};
use crypto_secretbox::{KeyInit, XSalsa20Poly1305, aead::Aead};
use gearkit_chain::Account;
use gearkit_codec::scalars;
use serde_json::Value as Json;

/// What PKCS #8 puts before the secret, and between it and the public key.
const HEADER: [u8; 16] = [48, 83, 2, 1, 1, 48, 5, 6, 3, 43, 101, 112, 4, 34, 4, 32];
const DIVIDER: [u8; 5] = [161, 35, 3, 33, 0];
/// scrypt needs 128 · N · r bytes, and p times as many steps. polkadot.js uses an eighth of this.
const MAX_WORK: u64 = 1 << 23;
const DAMAGED: &str = "the exported key is damaged";

pub fn open(text: &str, password: impl FnOnce() -> Result<String>) -> Result<Account> {
    let json: Json = serde_json::from_str(text)
        .map_err(|error| anyhow!("the exported key is not valid JSON (line {})", error.line()))?;
    let has = |key: &str, word: &str| match &json["encoding"][key] {
        Json::Array(words) => words.iter().any(|own| own == word),
        own => own == word,
    };
    ensure!(!has("content", "batch-pkcs8"), "this is a backup of several accounts; export one");
    ensure!(has("content", "pkcs8"), "this JSON is not an account that polkadot.js has exported");
    if let Some(kind) = ["ed25519", "ecdsa", "ethereum"].iter().find(|kind| has("content", kind)) {
        bail!("this is an {kind} key, and gearkit signs only with sr25519");
    }
    let address = json["address"].as_str().and_then(|text| scalars::address(text).ok());
    let address = address.context("the exported key has no valid `address`")?;
    let encoded = json["encoded"].as_str().context("the exported key has no `encoded`")?;
    let encoded = match scalars::hex_digits(encoded).map(|_| scalars::hex(encoded)) {
        Some(Ok(bytes)) => bytes,
        _ => BASE64_STANDARD
            .decode(encoded.split_whitespace().collect::<String>())
            .ok()
            .context(DAMAGED)?,
    };
    let plain = match (has("type", "xsalsa20-poly1305"), has("type", "none")) {
        (true, _) => decrypt(&encoded, has("type", "scrypt"), &password()?)?,
        (_, true) => encoded,
        _ => bail!("the exported key has an unknown `encoding.type`"),
    };
    let secret = plain.strip_prefix(&HEADER).and_then(|rest| {
        let (secret, _public) = rest.split_last_chunk::<32>()?;
        secret.strip_suffix(&DIVIDER)
    });
    let account =
        secret.and_then(|secret| Account::from_secret_bytes(secret).ok()).context(DAMAGED)?;
    ensure!(account.address() == address, "the exported key is not that of its `address`");
    Ok(account)
}

fn decrypt(encoded: &[u8], is_stretched: bool, password: &str) -> Result<Vec<u8>> {
    let (mut key, mut sealed) = ([0; 32], encoded);
    if is_stretched {
        let (salt, rest) = encoded.split_first_chunk::<32>().context(DAMAGED)?;
        let (numbers, rest) = rest.split_first_chunk::<12>().context(DAMAGED)?;
        let [n, p, r] = [0, 1, 2].map(|index| u32::from_le_bytes(numbers.as_chunks().0[index]));
        let work = u64::from(n).saturating_mul(r.into()).saturating_mul(p.into());
        ensure!(
            n.is_power_of_two() && work <= MAX_WORK,
            "{DAMAGED}: its scrypt costs are off limits"
        );
        let costs = scrypt::Params::new(n.ilog2() as u8, r, p, key.len()).ok().context(DAMAGED)?;
        // polkadot.js takes a password that looks like hex for those bytes.
        let as_hex = password.strip_prefix("0x").and_then(|digits| hex::decode(digits).ok());
        let bytes = as_hex.as_deref().unwrap_or(password.as_bytes());
        scrypt::scrypt(bytes, salt, &costs, &mut key).ok().context(DAMAGED)?;
        sealed = rest;
    } else {
        // Until version 3 the password was the key.
        key.iter_mut().zip(password.bytes()).for_each(|(place, byte)| *place = byte);
    }
    let (nonce, sealed) = sealed.split_first_chunk::<24>().context(DAMAGED)?;
    let opened = XSalsa20Poly1305::new(&key.into()).decrypt(nonce.into(), sealed);
    opened.ok().context("the password is wrong, or the exported key is damaged")
}
