//! A type registry, seen as the few shapes that people read and write.

use crate::{Error, Result, Route, routes::Routes};
use scale_info::{PortableRegistry, TypeDef, TypeDefPrimitive as Primitive, form::PortableForm};

pub(crate) type Field = scale_info::Field<PortableForm>;
pub(crate) type Variant = scale_info::Variant<PortableForm>;

/// One type of a `meta.txt`, an `.idl` or a `.meta.wasm`.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub(crate) registry: &'a PortableRegistry,
    pub(crate) id: u32,
    pub(crate) framing: Framing<'a>,
}

/// What a whole payload has besides its value.
#[derive(Clone, Copy)]
pub(crate) enum Framing<'a> {
    Plain,
    /// It is one of these routes with its fields, and no type of the registry.
    Routes(Routes<'a>),
    /// It begins with this route, which its value leaves out.
    After(&'a Route),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    pub bytes: usize,
    pub signed: bool,
    pub compact: bool,
    pub nonzero: bool,
}

pub(crate) enum Shape<'a> {
    Bool,
    Char,
    Text,
    Integer(Integer),
    /// `len` is set for an array.
    Bytes {
        len: Option<usize>,
    },
    List {
        item: Type<'a>,
        len: Option<usize>,
    },
    Map {
        key: Type<'a>,
        value: Type<'a>,
    },
    Tuple(Vec<Type<'a>>),
    Option(Type<'a>),
    Struct(&'a [Field]),
    Enum(&'a [Variant]),
    Routes(Routes<'a>),
}

impl<'a> Type<'a> {
    pub(crate) fn new(registry: &'a PortableRegistry, id: u32) -> Self {
        Self { registry, id, framing: Framing::Plain }
    }

    pub(crate) fn with_id(self, id: u32) -> Self {
        Self::new(self.registry, id)
    }

    pub(crate) fn info(self) -> Result<&'a scale_info::Type<PortableForm>> {
        let missing = || Error::new(format!("the metadata is damaged: it has no type {}", self.id));
        self.registry.resolve(self.id).ok_or_else(missing)
    }

    /// The last part of the type's path, or nothing for a built-in type.
    pub(crate) fn ident(self) -> &'a str {
        self.info().ok().and_then(|info| info.path.segments.last()).map_or("", |name| name)
    }

    /// Whether the type is an enum with a variant of exactly this name that has no fields.
    pub fn has_unit_variant(self, name: &str) -> bool {
        self.fields_of(name).is_some_and(<[_]>::is_empty)
    }

    /// The names of an enum's variants, or of a Sails program's routes.
    pub fn variant_names(self) -> Vec<&'a str> {
        match self.shape() {
            Ok(Shape::Enum(variants)) => variants.iter().map(|variant| &*variant.name).collect(),
            Ok(Shape::Routes(routes)) => routes.iter().map(|route| &*route.name).collect(),
            _ => Vec::new(),
        }
    }

    /// The type of the only field of the variant `name`.
    pub fn variant_field(self, name: &str) -> Option<Self> {
        self.newtype(self.fields_of(name)?)
    }

    fn fields_of(self, name: &str) -> Option<&'a [Field]> {
        match self.shape().ok()? {
            Shape::Enum(variants) => {
                Some(&variants.iter().find(|variant| variant.name == name)?.fields)
            }
            Shape::Routes(routes) => {
                Some(routes.fields(routes.iter().find(|route| route.name == name)?))
            }
            _ => None,
        }
    }

    pub(crate) fn newtype(self, fields: &[Field]) -> Option<Self> {
        match fields {
            [only] if only.name.is_none() => Some(self.with_id(only.ty.id)),
            _ => None,
        }
    }

    pub(crate) fn shape(self) -> Result<Shape<'a>> {
        if let Framing::Routes(routes) = self.framing {
            return Ok(Shape::Routes(routes));
        }
        Ok(match &self.info()?.type_def {
            TypeDef::Primitive(primitive) => primitive_shape(primitive),
            TypeDef::Sequence(list) => self.with_id(list.type_param.id).listed(None),
            TypeDef::Array(array) => {
                self.with_id(array.type_param.id).listed(Some(array.len as usize))
            }
            TypeDef::Tuple(tuple) => {
                Shape::Tuple(tuple.fields.iter().map(|item| self.with_id(item.id)).collect())
            }
            TypeDef::Compact(compact) => {
                let integer = self.with_id(compact.type_param.id).wrapped_integer();
                let integer = integer.filter(|integer| !integer.signed && integer.bytes <= 16);
                let integer =
                    integer.ok_or_else(|| Error::new("only unsigned integers can be compact"))?;
                Shape::Integer(Integer { compact: true, ..integer })
            }
            TypeDef::Composite(composite) => {
                self.well_known(&composite.fields).unwrap_or(Shape::Struct(&composite.fields))
            }
            TypeDef::Variant(definition) => match &definition.variants[..] {
                [none, some] if self.ident() == "Option" && (none.index, some.index) == (0, 1) => {
                    self.newtype(&some.fields)
                        .map_or(Shape::Enum(&definition.variants), Shape::Option)
                }
                variants => Shape::Enum(variants),
            },
            TypeDef::BitSequence(_) => return Err(Error::new("bit sequences are not supported")),
        })
    }

    fn listed(self, len: Option<usize>) -> Shape<'a> {
        match self.info().map(|info| &info.type_def) {
            Ok(TypeDef::Primitive(Primitive::U8)) => Shape::Bytes { len },
            _ => Shape::List { item: self, len },
        }
    }

    /// The structs that people think of as numbers and maps.
    fn well_known(self, fields: &[Field]) -> Option<Shape<'a>> {
        let inner = &self.newtype(fields)?.info().ok()?.type_def;
        match (self.ident(), inner) {
            ("U128" | "U256" | "U512", TypeDef::Array(limbs)) if limbs.len <= 8 => {
                let limb = self.with_id(limbs.type_param.id).wrapped_integer()?;
                Some(Shape::Integer(Integer {
                    bytes: limb.bytes * limbs.len.max(1) as usize,
                    ..limb
                }))
            }
            (name, TypeDef::Primitive(_)) if name.starts_with("NonZero") => {
                Some(Shape::Integer(Integer { nonzero: true, ..self.wrapped_integer()? }))
            }
            ("BTreeMap", TypeDef::Sequence(entries)) => {
                let TypeDef::Tuple(pair) =
                    &self.with_id(entries.type_param.id).info().ok()?.type_def
                else {
                    return None;
                };
                let [key, value] = pair.fields[..] else { return None };
                Some(Shape::Map { key: self.with_id(key.id), value: self.with_id(value.id) })
            }
            _ => None,
        }
    }

    /// The primitive integer that this type is, or wraps in single-field structs.
    fn wrapped_integer(mut self) -> Option<Integer> {
        for _ in 0..crate::MAX_DEPTH {
            match &self.info().ok()?.type_def {
                TypeDef::Composite(wrapper) if wrapper.fields.len() == 1 => {
                    self = self.with_id(wrapper.fields[0].ty.id);
                }
                TypeDef::Primitive(primitive) => match primitive_shape(primitive) {
                    Shape::Integer(integer) => return Some(integer),
                    _ => return None,
                },
                _ => return None,
            }
        }
        None
    }
}

fn primitive_shape(primitive: &Primitive) -> Shape<'static> {
    let (bytes, signed) = match primitive {
        Primitive::Bool => return Shape::Bool,
        Primitive::Char => return Shape::Char,
        Primitive::Str => return Shape::Text,
        Primitive::U8 => (1, false),
        Primitive::U16 => (2, false),
        Primitive::U32 => (4, false),
        Primitive::U64 => (8, false),
        Primitive::U128 => (16, false),
        Primitive::U256 => (32, false),
        Primitive::I8 => (1, true),
        Primitive::I16 => (2, true),
        Primitive::I32 => (4, true),
        Primitive::I64 => (8, true),
        Primitive::I128 => (16, true),
        Primitive::I256 => (32, true),
    };
    Shape::Integer(Integer { bytes, signed, compact: false, nonzero: false })
}

impl Integer {
    pub fn name(self) -> String {
        let nonzero = if self.nonzero { "non-zero " } else { "" };
        format!("{nonzero}{}{}", if self.signed { 'i' } else { 'u' }, self.bytes * 8)
    }

    pub fn holds(self, value: &num_bigint::BigInt) -> bool {
        let limit = num_bigint::BigInt::from(1) << (self.bytes * 8 - usize::from(self.signed));
        let lowest = if self.signed { -&limit } else { 0.into() };
        (lowest..limit).contains(value) && !(self.nonzero && *value == 0.into())
    }
}
