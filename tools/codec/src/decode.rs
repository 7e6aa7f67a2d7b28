//! SCALE to values.

use crate::{
    Error, MAX_DEPTH, Result, Type, Value,
    types::{Field, Framing, Integer, Shape},
};
use num_bigint::{BigInt, Sign};
use parity_scale_codec::{Compact, Decode};

impl Type<'_> {
    /// Decodes all of `bytes` as this type.
    pub fn decode(self, bytes: &[u8]) -> Result<Value> {
        // Empty types take no input, so without a budget four bytes could ask for billions of them.
        let mut decoder = Decoder { input: bytes, budget: 100_000 + bytes.len() * 8 };
        // A function that gives nothing replies with no bytes, or in early Sails with its route.
        if let (Framing::After(route), [_, ..]) = (self.framing, bytes) {
            decoder.input = route.strip(bytes)?;
        }
        let value = decoder.value(self, 0)?;
        match decoder.input.len() {
            0 => Ok(value),
            left => Err(Error::new(format!("{left} of the {} bytes are left over", bytes.len()))),
        }
    }
}

struct Decoder<'a> {
    input: &'a [u8],
    budget: usize,
}

impl<'a> Decoder<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.input.split_off(..count).ok_or_else(|| Error::new("the bytes end too early"))
    }

    fn primitive<T: Decode>(&mut self, what: &str) -> Result<T> {
        if self.input.is_empty() {
            return Err(Error::new("the bytes end too early"));
        }
        T::decode(&mut self.input).map_err(|_| Error::new(format!("the bytes are not {what}")))
    }

    fn length(&mut self, fixed: Option<usize>) -> Result<usize> {
        fixed.map_or_else(|| Ok(self.primitive::<Compact<u32>>("a length")?.0 as usize), Ok)
    }

    fn integer(&mut self, integer: Integer) -> Result<Value> {
        let value = match integer {
            Integer { compact: true, .. } => {
                self.primitive::<Compact<u128>>("a compact number")?.0.into()
            }
            Integer { signed: true, .. } => BigInt::from_signed_bytes_le(self.take(integer.bytes)?),
            _ => BigInt::from_bytes_le(Sign::Plus, self.take(integer.bytes)?),
        };
        if !integer.holds(&value) {
            return Err(crate::scalars::out_of_range(&value.to_string(), &integer.name()));
        }
        Ok(Value::Integer(value, integer))
    }

    fn value(&mut self, ty: Type, depth: usize) -> Result<Value> {
        if depth > MAX_DEPTH {
            return Err(Error::new(format!("nested deeper than the limit of {MAX_DEPTH}")));
        }
        let spent = || Error::new("the bytes describe far more values than they could hold");
        self.budget = self.budget.checked_sub(1).ok_or_else(spent)?;
        let depth = depth + 1;
        Ok(match ty.shape()? {
            Shape::Bool => Value::Bool(self.primitive("true or false")?),
            Shape::Char => {
                let character = char::from_u32(self.primitive("a character")?);
                Value::Char(character.ok_or_else(|| Error::new("the bytes are not a character"))?)
            }
            Shape::Text => Value::Text(self.primitive("UTF-8 text")?),
            Shape::Integer(integer) => self.integer(integer)?,
            Shape::Bytes { len } => {
                let count = self.length(len)?;
                Value::Bytes { bytes: self.take(count)?.into(), counted: len.is_none() }
            }
            Shape::List { item, len } => {
                let count = self.length(len)?;
                let items = self.items(std::iter::repeat_n(item, count), depth)?;
                Value::List { items, counted: len.is_none() }
            }
            Shape::Tuple(types) => Value::List { items: self.items(types, depth)?, counted: false },
            Shape::Map { key, value } => {
                let count = self.length(None)?;
                let entry = |_| Ok((self.value(key, depth)?, self.value(value, depth)?));
                Value::Map((0..count).map(entry).collect::<Result<_>>()?)
            }
            Shape::Option(inner) => {
                let present: bool = self.primitive("an Option")?;
                Value::Option(present.then(|| self.value(inner, depth)).transpose()?.map(Box::new))
            }
            Shape::Struct(fields) => self.fields(ty, fields, depth)?,
            Shape::Enum(variants) => {
                let index = self.take(1)?[0];
                let unknown =
                    || Error::new(format!("{} has no variant number {index}", ty.ident()));
                let variant =
                    variants.iter().find(|variant| variant.index == index).ok_or_else(unknown)?;
                let fields =
                    (!variant.fields.is_empty()).then(|| self.fields(ty, &variant.fields, depth));
                let fields = fields.transpose().map_err(|error| error.inside(&variant.name))?;
                Value::Variant { name: variant.name.clone(), index, fields: fields.map(Box::new) }
            }
            Shape::Routes(routes) => {
                let route = routes.find(self.input)?;
                let (prefix, fields) =
                    (self.take(route.prefix.len())?.into(), routes.fields(route));
                let fields = (!fields.is_empty()).then(|| self.fields(ty, fields, depth));
                let fields = fields.transpose().map_err(|error| error.inside(&route.name))?;
                Value::Route { name: route.name.clone(), prefix, fields: fields.map(Box::new) }
            }
        })
    }

    fn items<'t>(
        &mut self,
        types: impl IntoIterator<Item = Type<'t>>,
        depth: usize,
    ) -> Result<Vec<Value>> {
        let item = |(index, ty)| self.value(ty, depth).map_err(|error| error.at_index(index));
        types.into_iter().enumerate().map(item).collect()
    }

    fn fields(&mut self, owner: Type, fields: &[Field], depth: usize) -> Result<Value> {
        if let Some(inner) = owner.newtype(fields) {
            return self.value(inner, depth);
        }
        if fields.iter().all(|field| field.name.is_none()) {
            let types = fields.iter().map(|field| owner.with_id(field.ty.id));
            return Ok(Value::List { items: self.items(types, depth)?, counted: false });
        }
        let named = |field: &Field| {
            let name = field.name.clone().unwrap_or_default();
            let value = self
                .value(owner.with_id(field.ty.id), depth)
                .map_err(|error| error.inside(&name))?;
            Ok((name, value))
        };
        fields.iter().map(named).collect::<Result<_>>().map(Value::Struct)
    }
}
