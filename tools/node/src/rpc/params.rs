//! Parameters, in each of the forms that clients send them.

use gearkit_chain::ActorId;
use jsonrpsee::{
    ConnectionId,
    core::RpcResult,
    types::{ErrorObjectOwned, Params, error::INVALID_PARAMS_CODE},
};
use parity_scale_codec::DecodeAll;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeOwned, Error},
};
use serde_json::value::RawValue;

/// A call's parameters, to be taken in order. One that is left out is `null`.
pub struct Arguments {
    values: Vec<Box<RawValue>>,
    taken: usize,
    pub client: Option<ConnectionId>,
}

pub fn invalid(cause: impl Into<String>) -> ErrorObjectOwned {
    let cause: String = cause.into().chars().take(300).collect();
    ErrorObjectOwned::owned(INVALID_PARAMS_CODE, "Invalid params", Some(cause))
}

/// The input of a runtime call.
pub fn decode<T: DecodeAll>(mut data: &[u8]) -> RpcResult<T> {
    T::decode_all(&mut data).map_err(|error| invalid(format!("data: {error}")))
}

impl Arguments {
    pub fn new(params: &Params, client: Option<ConnectionId>) -> RpcResult<Self> {
        let values: Option<_> = serde_json::from_str(params.as_str().unwrap_or("[]"))
            .map_err(|_| invalid("expected a list"))?;
        Ok(Self { values: values.unwrap_or_default(), taken: 0, client })
    }

    pub fn take<T: DeserializeOwned>(&mut self, name: &str) -> RpcResult<T> {
        let text = self.values.get(self.taken).map_or("null", |value| value.get());
        self.taken += 1;
        serde_json::from_str(text).map_err(|error| invalid(format!("{name}: {error}")))
    }

    /// A 32-byte address or hash.
    pub fn id<T: From<[u8; 32]>>(&mut self, name: &str) -> RpcResult<T> {
        let bytes = <[u8; 32]>::try_from(self.bytes(name)?);
        bytes.map(Into::into).map_err(|_| invalid(format!("{name}: expected 32 bytes")))
    }

    /// An address, as SS58 or `0x` hex.
    pub fn address(&mut self, name: &str) -> RpcResult<ActorId> {
        let address = self.take::<String>(name)?.parse();
        address.map_err(|_| invalid(format!("{name}: expected an SS58 or 0x address")))
    }

    pub fn bytes(&mut self, name: &str) -> RpcResult<Vec<u8>> {
        self.take(name).map(|Bytes(bytes)| bytes)
    }

    pub fn number<T: TryFrom<u128>>(&mut self, name: &str) -> RpcResult<T> {
        self.optional_number(name)?.ok_or_else(|| invalid(format!("{name}: missing")))
    }

    /// A number of any size, bare or as a string of digits or `0x` hex.
    pub fn optional_number<T: TryFrom<u128>>(&mut self, name: &str) -> RpcResult<Option<T>> {
        let Some(value) = self.take::<Option<Box<RawValue>>>(name)? else { return Ok(None) };
        number(name, &value).map(Some)
    }
}

pub fn number<T: TryFrom<u128>>(name: &str, value: &RawValue) -> RpcResult<T> {
    let text = value.get().trim_matches('"');
    let number =
        text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u128::from_str_radix(hex, 16));
    let fitting = number.ok().and_then(|number| number.try_into().ok());
    fitting.ok_or_else(|| invalid(format!("{name}: expected a whole number in range")))
}

/// Written as `0x` hex, and read also without the `0x` or as a list of numbers.
#[derive(Clone, PartialEq)]
pub struct Bytes(pub Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("0x{}", hex::encode(&self.0)))
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = <&RawValue>::deserialize(deserializer)?.get();
        let bytes = match value.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(text) => hex::decode(text.strip_prefix("0x").unwrap_or(text)).ok(),
            None => serde_json::from_str(value).ok(),
        };
        bytes.map(Self).ok_or_else(|| D::Error::custom("expected bytes, as hex"))
    }
}
