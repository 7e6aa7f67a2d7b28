//! Numbers, bytes and addresses as people write them.

use crate::{Error, Result, quoted};
use gprimitives::ActorId;
use num_bigint::BigInt;

/// One VARA is 10^12 of the native token's smallest unit.
const VARA_DECIMALS: u32 = 12;
/// Longer than any 256-bit number, so that no input can make the arithmetic slow.
const MAX_DIGITS: usize = 160;

/// An exact integer from `1000`, `1_000`, `-5`, `0xff`, `1e18` or `1.5 VARA`.
pub(crate) fn big_integer(text: &str) -> Result<BigInt> {
    let refuse = |why: &str| Error::new(format!("{} {why}", quoted(text)));
    let not_a_number =
        || refuse("is not a number; write digits, 0x hex or an amount like 1.5 VARA");
    if text.len() > MAX_DIGITS {
        return Err(refuse("is too long for a number"));
    }
    let lower = text.trim().to_ascii_lowercase().replace('_', "");
    let (sign, unsigned) = match lower.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, lower.strip_prefix('+').unwrap_or(&lower)),
    };
    let digits = |digits: &str, radix| {
        let valid = digits.chars().all(|digit| digit.is_digit(radix));
        BigInt::parse_bytes(digits.as_bytes(), radix).filter(|_| valid).ok_or_else(not_a_number)
    };
    if let Some(hex) = unsigned.strip_prefix("0x") {
        return Ok(digits(hex, 16)? * sign);
    }
    let (number, scale) = match (unsigned.strip_suffix("vara"), unsigned.split_once('e')) {
        (Some(amount), _) => (amount.trim_end(), VARA_DECIMALS),
        (None, Some((number, exponent))) => {
            (number, exponent.parse::<u8>().map_err(|_| not_a_number())?.into())
        }
        (None, None) => (unsigned, 0),
    };
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let ten = BigInt::from(10);
    let scaled = digits(&format!("{whole}{fraction}"), 10)? * ten.pow(scale);
    let divisor = ten.pow(fraction.len() as u32);
    // `1.000` is one in some countries and a thousand in others.
    if &scaled % &divisor != BigInt::ZERO || (scale == 0 && fraction.len() == 3) {
        return Err(refuse("is not a whole number of the smallest unit"));
    }
    Ok(scaled / divisor * sign)
}

/// An unsigned integer or amount that must fit `T`.
pub fn integer<T: TryFrom<BigInt>>(text: &str) -> Result<T> {
    T::try_from(big_integer(text)?).map_err(|_| out_of_range(text, std::any::type_name::<T>()))
}

pub(crate) fn out_of_range(text: &str, type_name: &str) -> Error {
    Error::new(format!("{} is out of range for {type_name}", quoted(text)))
}

/// `true` or `false`, in any case.
pub fn boolean(text: &str) -> Result<bool> {
    let parsed = text.trim().to_ascii_lowercase().parse();
    parsed.map_err(|_| Error::new(format!("expected true or false, found {}", quoted(text))))
}

/// What follows `0x`, if `text` begins with it.
pub fn hex_digits(text: &str) -> Option<&str> {
    let text = text.trim();
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Bytes from hex, with or without `0x`. White space is ignored.
pub fn hex(text: &str) -> Result<Vec<u8>> {
    let digits: String = hex_digits(text).unwrap_or(text).split_whitespace().collect();
    if let Some(stray) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
        return Err(Error::new(format!("is not hex: it has {}", quoted(&stray.to_string()))));
    }
    hex::decode(digits).map_err(|_| Error::new("has an odd number of hex digits"))
}

/// Bytes from `0x` hex, or else the UTF-8 of the text.
pub fn bytes(text: &str) -> Result<Vec<u8>> {
    hex_digits(text).map_or_else(|| Ok(text.into()), |_| hex(text))
}

/// An address from 32 bytes of `0x` hex, or from SS58 with any network prefix.
pub fn address(text: &str) -> Result<ActorId> {
    if hex_digits(text).is_some() {
        let bytes = hex(text)?;
        let wrong_length = |_| Error::new(format!("expected 32 bytes, found {}", bytes.len()));
        return ActorId::try_from(&bytes[..]).map_err(wrong_length);
    }
    let ss58 = Some(text.trim()).filter(|text| (47..=50).contains(&text.len()));
    ss58.and_then(|text| text.parse().ok()).ok_or_else(|| {
        // A key pasted in place of an address must not be printed back.
        let secret = text.contains("//") || text.split_whitespace().count() >= 12;
        let found = if secret { "a secret key".to_owned() } else { quoted(text) };
        Error::new(format!(
            "{found} is not an address: write 0x hex, or SS58 with a valid checksum"
        ))
    })
}
