use alloc::vec::Vec;
use core::fmt::{self, Debug};
use parity_scale_codec::{Decode, Encode, Error, Input, Output};
use scale_info::{Type, TypeDef, TypeInfo};

/// One enum on the wire and in `meta.txt`, made of the variants of two.
///
/// An extension adds its own variants to a base contract's without copying them. It numbers them
/// from 64 with `#[codec(index = …)]`, which leaves the base room to grow. One that takes a base
/// variant's number replaces that variant.
#[derive(Clone, PartialEq, Eq)]
pub enum Extended<Base, Own> {
    /// A variant of the base contract.
    Base(Base),
    /// A variant of the extension.
    Own(Own),
}

impl<Base: Debug, Own: Debug> Debug for Extended<Base, Own> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Base(variant) => variant.fmt(out),
            Self::Own(variant) => variant.fmt(out),
        }
    }
}

impl<Base: Encode, Own: Encode> Encode for Extended<Base, Own> {
    fn encode_to<T: Output + ?Sized>(&self, out: &mut T) {
        match self {
            Self::Base(variant) => variant.encode_to(out),
            Self::Own(variant) => variant.encode_to(out),
        }
    }
}

impl<Base: Decode, Own: Decode> Decode for Extended<Base, Own> {
    fn decode<I: Input>(input: &mut I) -> Result<Self, Error> {
        let index = input.read_byte()?;
        let mut replay = Replay { index: Some(index), rest: input, read_on: false };
        match Own::decode(&mut replay) {
            // An enum that stops at the index does not have that variant.
            Err(_) if !replay.read_on => {
                replay.index = Some(index);
                Base::decode(&mut replay).map(Self::Base)
            }
            own => own.map(Self::Own),
        }
    }
}

impl<Base: TypeInfo + 'static, Own: TypeInfo + 'static> TypeInfo for Extended<Base, Own> {
    type Identity = Self;

    fn type_info() -> Type {
        let mut info = Own::type_info();
        let (TypeDef::Variant(own), TypeDef::Variant(base)) =
            (&mut info.type_def, Base::type_info().type_def)
        else {
            panic!("only enums can be extended");
        };
        let taken: Vec<_> = own.variants.iter().map(|variant| variant.index).collect();
        own.variants
            .extend(base.variants.into_iter().filter(|variant| !taken.contains(&variant.index)));
        own.variants.sort_unstable_by_key(|variant| variant.index);
        info
    }
}

/// An input with its first byte put back.
struct Replay<'a, I> {
    index: Option<u8>,
    rest: &'a mut I,
    read_on: bool,
}

impl<I: Input> Input for Replay<'_, I> {
    fn remaining_len(&mut self) -> Result<Option<usize>, Error> {
        self.read_on |= self.index.is_none();
        Ok(self.rest.remaining_len()?.map(|len| len + usize::from(self.index.is_some())))
    }

    fn read(&mut self, mut into: &mut [u8]) -> Result<(), Error> {
        if let Some(index) = self.index.take_if(|_| !into.is_empty()) {
            into[0] = index;
            into = &mut into[1..];
        }
        self.read_on |= !into.is_empty();
        self.rest.read(into)
    }
}
