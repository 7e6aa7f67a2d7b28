//! The types and routes that an `.idl` comes to, in the form that a `meta.txt` has.

use crate::source::invalid;
use gearkit_codec::{Metadata, Result, Route, RouteKind};
use parity_scale_codec::Encode;
use scale_info::{
    Path, PortableRegistry, PortableType, TypeDef, TypeDefArray, TypeDefComposite,
    TypeDefPrimitive as Primitive, TypeDefSequence, TypeDefTuple, TypeDefVariant, TypeParameter,
    form::PortableForm,
};
use std::collections::{BTreeMap, HashSet};

pub type Field = scale_info::Field<PortableForm>;
pub type Variant = scale_info::Variant<PortableForm>;
pub type Definition = TypeDef<PortableForm>;
type Type = scale_info::Type<PortableForm>;

/// How far generics and inheritance may expand a file, in bytes of encoded types.
const MAX_EXPANSION: usize = 4 << 20;

#[derive(Default)]
pub struct Interface {
    types: Vec<Type>,
    built_in: BTreeMap<Type, u32>,
    routes: Vec<Route>,
    names: HashSet<(bool, bool, String)>,
    spent: usize,
    pub has_services: bool,
}

pub fn field(name: Option<&str>, ty: u32, docs: &[String]) -> Field {
    Field { name: name.map(str::to_owned), ty: ty.into(), type_name: None, docs: docs.into() }
}

pub fn unnamed(ty: u32) -> Field {
    field(None, ty, &[])
}

pub fn structure(owner: &str, fields: Vec<Field>) -> Result<Definition> {
    distinct("field", owner, fields.iter().filter_map(|field| field.name.as_deref()))?;
    Ok(TypeDef::Composite(TypeDefComposite { fields }))
}

/// The variants are numbered in the order given, as an IDL has no other way to say.
pub fn enumeration(
    owner: &str,
    variants: Vec<(&str, Vec<Field>, &[String])>,
) -> Result<Definition> {
    if variants.len() > 256 {
        return Err(invalid(format!("`{owner}` has more than 256 variants")));
    }
    distinct("variant", owner, variants.iter().map(|variant| variant.0))?;
    let variant = |((name, fields, docs), index): ((&str, Vec<Field>, &[String]), u8)| {
        distinct("field", name, fields.iter().filter_map(|field| field.name.as_deref()))?;
        Ok(Variant { name: name.to_owned(), fields, index, docs: docs.into() })
    };
    let variants = variants.into_iter().zip(0..=u8::MAX).map(variant).collect::<Result<_>>()?;
    Ok(TypeDef::Variant(TypeDefVariant { variants }))
}

pub fn distinct<'a>(
    what: &str,
    owner: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Result<()> {
    let mut seen = HashSet::new();
    match names.into_iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(invalid(format!("`{owner}` has the {what} `{name}` twice"))),
        None => Ok(()),
    }
}

fn assemble(path: &[&str], params: &[u32], type_def: Definition, docs: &[String]) -> Type {
    let param = |ty: &u32| TypeParameter { name: String::new(), ty: Some((*ty).into()) };
    Type {
        path: Path { segments: path.iter().map(|part| part.to_string()).collect() },
        type_params: params.iter().map(param).collect(),
        type_def,
        docs: docs.into(),
    }
}

impl Interface {
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent += bytes;
        if self.spent > MAX_EXPANSION {
            let limit = MAX_EXPANSION >> 20;
            return Err(invalid(format!(
                "its types and routes expand past the limit of {limit} MiB"
            )));
        }
        Ok(())
    }

    /// The id of a type that is defined later, so that types can refer to each other.
    pub fn reserve(&mut self) -> Result<u32> {
        self.spend(64)?;
        self.types.push(assemble(&[], &[], Primitive::Bool.into(), &[]));
        Ok(self.types.len() as u32 - 1)
    }

    pub fn define(
        &mut self,
        id: u32,
        path: &[&str],
        params: &[u32],
        definition: Definition,
        docs: &[String],
    ) -> Result<()> {
        self.types[id as usize] = assemble(path, params, definition, docs);
        self.spend(self.types[id as usize].encoded_size())
    }

    fn built_in(&mut self, path: &[&str], params: &[u32], definition: Definition) -> Result<u32> {
        let ty = assemble(path, params, definition, &[]);
        self.spend(ty.encoded_size())?;
        if let Some(id) = self.built_in.get(&ty) {
            return Ok(*id);
        }
        let id = self.reserve()?;
        self.types[id as usize] = ty.clone();
        self.built_in.insert(ty, id);
        Ok(id)
    }

    fn wrapper(&mut self, name: &str, inner: u32) -> Result<u32> {
        self.built_in(&[name], &[], structure(name, vec![unnamed(inner)])?)
    }

    pub fn primitive(&mut self, primitive: Primitive) -> Result<u32> {
        self.built_in(&[], &[], primitive.into())
    }

    pub fn nonzero(&mut self, primitive: Primitive) -> Result<u32> {
        let name = format!("NonZero{primitive:?}");
        let inner = self.primitive(primitive)?;
        self.wrapper(&name, inner)
    }

    /// An address or a hash.
    pub fn bytes(&mut self, name: &str, len: u32) -> Result<u32> {
        let byte = self.primitive(Primitive::U8)?;
        let array = self.array(byte, len)?;
        self.wrapper(name, array)
    }

    pub fn list(&mut self, item: u32) -> Result<u32> {
        self.built_in(&[], &[], TypeDef::Sequence(TypeDefSequence { type_param: item.into() }))
    }

    pub fn array(&mut self, item: u32, len: u32) -> Result<u32> {
        self.built_in(&[], &[], TypeDef::Array(TypeDefArray { len, type_param: item.into() }))
    }

    pub fn tuple(&mut self, items: &[u32]) -> Result<u32> {
        let fields = items.iter().map(|item| (*item).into()).collect();
        self.built_in(&[], &[], TypeDef::Tuple(TypeDefTuple { fields }))
    }

    pub fn map(&mut self, key: u32, value: u32) -> Result<u32> {
        let entry = self.tuple(&[key, value])?;
        let entries = self.list(entry)?;
        self.wrapper("BTreeMap", entries)
    }

    pub fn set(&mut self, member: u32) -> Result<u32> {
        let members = vec![unnamed(self.list(member)?)];
        self.built_in(&["BTreeSet"], &[member], structure("BTreeSet", members)?)
    }

    pub fn option(&mut self, inner: u32) -> Result<u32> {
        let variants = vec![("None", vec![], &[][..]), ("Some", vec![unnamed(inner)], &[][..])];
        self.built_in(&["Option"], &[inner], enumeration("Option", variants)?)
    }

    pub fn result(&mut self, ok: u32, err: u32) -> Result<u32> {
        let variants =
            vec![("Ok", vec![unnamed(ok)], &[][..]), ("Err", vec![unnamed(err)], &[][..])];
        self.built_in(&["Result"], &[ok, err], enumeration("Result", variants)?)
    }

    pub fn add(&mut self, route: Route) -> Result<()> {
        let name = &route.name;
        distinct("field", name, route.fields.iter().filter_map(|field| field.name.as_deref()))?;
        let key =
            (route.kind == RouteKind::Constructor, route.kind == RouteKind::Event, name.clone());
        if !self.names.insert(key) {
            return Err(invalid(format!("`{name}` is declared twice")));
        }
        self.spend(256 + (name, &route.prefix, &route.fields, &route.docs).encoded_size())?;
        self.routes.push(route);
        Ok(())
    }

    pub fn finish(self) -> Result<Metadata> {
        if self.routes.is_empty() && !self.has_services {
            return Err(invalid("it declares no constructor and no service"));
        }
        let types = (0..).zip(self.types).map(|(id, ty)| PortableType { id, ty }).collect();
        Ok(Metadata::of_routes(self.routes, PortableRegistry { types }))
    }
}
