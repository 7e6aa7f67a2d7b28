//! Documents to values.

use crate::{
    Kind, MAX_DEPTH, Node, Result, Type, Value, bounds, find_name, order,
    routes::Routes,
    same_name, scalars,
    types::{Field, Framing, Integer, Shape, Variant},
};

impl Type<'_> {
    /// Reads `node` as this type. Every field must be there.
    pub fn read(self, node: &Node) -> Result<Value> {
        Reader { pattern: false, depth: 0 }.value(self, node)
    }

    /// Reads `node` as a pattern of this type, in which fields that are left out match anything.
    pub fn read_pattern(self, node: &Node) -> Result<Value> {
        Reader { pattern: true, depth: 0 }.value(self, node)
    }

    /// Encodes a whole payload. For an enum or a struct, `0x` hex is taken as already encoded, and
    /// is checked.
    pub fn encode(self, node: &Node) -> Result<Vec<u8>> {
        if let Framing::After(route) = self.framing {
            return Ok([route.prefix.clone(), self.with_id(self.id).encode(node)?].concat());
        }
        let structured = match self.shape()? {
            Shape::Struct(fields) => self.newtype(fields).is_none(),
            shape => matches!(shape, Shape::Enum(_) | Shape::Routes(_) | Shape::Tuple(_)),
        };
        match node.text("") {
            Ok(text) if structured && scalars::hex_digits(text).is_some() => {
                let checked =
                    scalars::hex(text).and_then(|bytes| self.decode(&bytes).map(|_| bytes));
                checked.map_err(|error| error.on_line(node.line))
            }
            _ => Ok(self.read(node)?.encode()),
        }
    }
}

#[derive(Clone, Copy)]
struct Reader {
    pattern: bool,
    depth: usize,
}

impl Reader {
    fn value(self, ty: Type, node: &Node) -> Result<Value> {
        // Wrappers add levels that a document does not show.
        if self.depth > MAX_DEPTH * 2 {
            return Err(node.error(format!("nested deeper than the limit of {MAX_DEPTH}")));
        }
        if node.is_unknown() {
            return Ok(Value::Any);
        }
        let inner = Self { depth: self.depth + 1, ..self };
        inner.shaped(ty, node).map_err(|error| error.on_line(node.line))
    }

    fn shaped(self, ty: Type, node: &Node) -> Result<Value> {
        Ok(match ty.shape()? {
            Shape::Bool => Value::Bool(scalars::boolean(node.text("true or false")?)?),
            Shape::Char => {
                let character = node.text("one character")?.parse();
                Value::Char(character.map_err(|_| node.mismatch("one character"))?)
            }
            Shape::Text => {
                Value::Text(node.text("text (quote it if it is empty or `null`)")?.into())
            }
            Shape::Integer(integer) => {
                let number = |node: &Node| read_integer(integer, node);
                let bounded = self.pattern.then(|| bounds::read(node, number)).flatten();
                bounded.unwrap_or_else(|| number(node))?
            }
            Shape::Bytes { .. }
                if node.items("").is_ok_and(|all| all.iter().any(Node::is_unknown)) =>
            {
                Value::Any
            }
            Shape::Bytes { len } => {
                Value::Bytes { bytes: read_bytes(len, node)?, counted: len.is_none() }
            }
            Shape::List { item, len } => {
                let count = len.map_or_else(|| node.items("a list").map(<[_]>::len), Ok)?;
                let items = self.items(std::iter::repeat_n(item, count), node)?;
                Value::List { items, counted: len.is_none() }
            }
            Shape::Tuple(types) => {
                Value::List { items: self.items(types.into_iter(), node)?, counted: false }
            }
            Shape::Map { key, value } => self.map(key, value, node)?,
            Shape::Option(inner) => Value::Option(self.option(inner, node)?.map(Box::new)),
            Shape::Struct(fields) => {
                let names = fields.iter().filter_map(|field| field.name.as_deref());
                let value = self.fields(ty, fields, unwrapped(ty, names, node))?;
                if ty.ident() == "BTreeSet" { order::set(value)? } else { value }
            }
            Shape::Enum(variants) => {
                let names = variants.iter().map(|variant| variant.name.as_str());
                self.variant(ty, variants, unwrapped(ty, names, node))?
            }
            Shape::Routes(routes) => self.route(ty, routes, node)?,
        })
    }

    fn items<'t>(
        self,
        types: impl ExactSizeIterator<Item = Type<'t>>,
        node: &Node,
    ) -> Result<Vec<Value>> {
        let count = types.len();
        match node.items("") {
            _ if count == 0 && stands_for_nothing(node) => Ok(Vec::new()),
            Ok(nodes) if nodes.len() == count => {
                let item = |(index, (ty, node))| {
                    self.value(ty, node).map_err(|error| error.at_index(index))
                };
                types.zip(nodes).enumerate().map(item).collect()
            }
            _ if count == 0 => Err(node.mismatch("null, because it takes no value")),
            _ => Err(node.mismatch(&format!("a list of {count}"))),
        }
    }

    fn map(self, key: Type, value: Type, node: &Node) -> Result<Value> {
        let mut entries = Vec::new();
        if let Kind::List(pairs) = &node.kind {
            for (index, pair) in pairs.iter().enumerate() {
                let mut pair = self
                    .items([key, value].into_iter(), pair)
                    .map_err(|error| error.at_index(index))?;
                entries.push((pair.remove(0), pair.remove(0)));
            }
        } else {
            for (text, node) in node.entries("a mapping or a list of pairs")? {
                let kind = Kind::Scalar { text: text.clone(), plain: false };
                let key = self.value(key, &Node { kind, line: node.line })?;
                entries.push((key, self.value(value, node).map_err(|error| error.inside(text))?));
            }
        }
        order::map(entries)
    }

    /// `None` and `Some` may be spelt out, unless the inner type has its own use for those words.
    fn option(self, inner: Type, node: &Node) -> Result<Option<Value>> {
        if node.is_null() {
            return Ok(None);
        }
        let spelt = node.only_entry().or_else(|| Some((node.text("").ok()?, node)));
        let spelt = spelt.filter(|(word, _)| same_name(word, "None") || same_name(word, "Some"));
        let Some((word, value)) = spelt else {
            return self.value(inner, node).map(Some);
        };
        let is_bare = matches!(node.kind, Kind::Scalar { .. });
        let taken = match inner.shape()? {
            Shape::Enum(variants) => variants.iter().any(|variant| same_name(&variant.name, word)),
            Shape::Text | Shape::Bytes { len: None } => is_bare,
            _ => false,
        };
        match (taken, same_name(word, "None")) {
            (false, true) if is_bare || value.is_null() => Ok(None),
            (false, false) if !is_bare => self.value(inner, value).map(Some),
            _ => self.value(inner, node).map(Some),
        }
    }

    fn variant(self, owner: Type, variants: &[Variant], node: &Node) -> Result<Value> {
        let absent = Node::null(node.line);
        let (typed, body) = match node.only_entry() {
            Some(entry) => entry,
            None => (node.text(&format!("one variant of {}", owner.ident()))?, &absent),
        };
        let names: Vec<_> = variants.iter().map(|variant| variant.name.as_str()).collect();
        let variant = &variants[find_name("variant", typed.trim(), &names)?];
        let fields = if self.pattern && node.only_entry().is_none() {
            Value::Any
        } else {
            self.fields(owner, &variant.fields, body)
                .map_err(|error| error.inside(&variant.name))?
        };
        let fields = (!variant.fields.is_empty()).then(|| Box::new(fields));
        Ok(Value::Variant { name: variant.name.clone(), index: variant.index, fields })
    }

    fn route(self, owner: Type, routes: Routes, node: &Node) -> Result<Value> {
        let (route, body) = routes.chosen(node)?;
        let declared = routes.fields(route);
        let fields = match body {
            None if self.pattern => Value::Any,
            _ => self
                .fields(owner, declared, body.unwrap_or(&Node::null(node.line)))
                .map_err(|error| error.inside(&route.name))?,
        };
        let fields = (!declared.is_empty()).then(|| Box::new(fields));
        Ok(Value::Route { name: route.name.clone(), prefix: route.prefix.clone(), fields })
    }

    fn fields(self, owner: Type, fields: &[Field], node: &Node) -> Result<Value> {
        if let Some(inner) = owner.newtype(fields) {
            return self.value(inner, node);
        }
        let types = fields.iter().map(|field| owner.with_id(field.ty.id));
        let names: Vec<_> = fields.iter().filter_map(|field| field.name.as_deref()).collect();
        if names.len() < fields.len() || fields.is_empty() {
            return Ok(Value::List { items: self.items(types, node)?, counted: false });
        }
        let mut given = vec![None; names.len()];
        if !node.is_null() {
            for (typed, value) in node.entries(&format!("the fields {}", names.join(", ")))? {
                let index =
                    find_name("field", typed, &names).map_err(|error| error.on_line(value.line))?;
                if given[index].replace(value).is_some() {
                    return Err(value.error(format!("the field `{}` is given twice", names[index])));
                }
            }
        }
        let field = |((name, ty), value): ((&str, Type), Option<&Node>)| {
            let value = match value {
                Some(value) => self.value(ty, value).map_err(|error| error.inside(name))?,
                None if self.pattern => Value::Any,
                None if matches!(ty.shape()?, Shape::Option(_)) => {
                    return Err(node
                        .error(format!("missing field `{name}`; write `{name}: null` for none")));
                }
                None => return Err(node.error(format!("missing field `{name}`"))),
            };
            Ok((name.to_owned(), value))
        };
        names.into_iter().zip(types).zip(given).map(field).collect::<Result<_>>().map(Value::Struct)
    }
}

/// Looks inside `{TypeName: …}`, unless the type has a member of that name.
fn unwrapped<'n, 'm>(
    ty: Type,
    mut members: impl Iterator<Item = &'m str>,
    node: &'n Node,
) -> &'n Node {
    match node.only_entry() {
        Some((key, inner))
            if same_name(key, ty.ident()) && !members.any(|name| same_name(name, key)) =>
        {
            inner
        }
        _ => node,
    }
}

/// Null, `[]` or `{}`.
pub(crate) fn is_nothing(node: &Node) -> bool {
    match &node.kind {
        Kind::Scalar { .. } => node.is_null(),
        Kind::List(items) => items.is_empty(),
        Kind::Map(entries) => entries.is_empty(),
    }
}

/// Tools that cannot send an empty payload have taught people to write `0x00` for it.
pub(crate) fn stands_for_nothing(node: &Node) -> bool {
    is_nothing(node) || matches!(node.text("").map(scalars::hex_digits), Ok(Some("" | "00")))
}

fn read_integer(integer: Integer, node: &Node) -> Result<Value> {
    let text = node.text("a number")?;
    let value = scalars::big_integer(text)?;
    if !integer.holds(&value) {
        return Err(scalars::out_of_range(text, &integer.name()));
    }
    Ok(Value::Integer(value, integer))
}

fn read_bytes(len: Option<usize>, node: &Node) -> Result<Vec<u8>> {
    let bytes = match (&node.kind, len) {
        (Kind::List(items), _) => {
            let byte = |item: &Node| scalars::integer::<u8>(item.text("a byte")?);
            let indexed = |(index, item)| byte(item).map_err(|error| error.at_index(index));
            items.iter().enumerate().map(indexed).collect::<Result<_>>()?
        }
        (_, Some(32)) => {
            scalars::address(node.text("an address or 32 bytes of hex")?)?.into_bytes().into()
        }
        (_, Some(_)) => scalars::hex(node.text("0x hex")?)?,
        (_, None) => scalars::bytes(node.text("0x hex, text or a list of bytes")?)?,
    };
    match len {
        Some(len) if len != bytes.len() => {
            Err(node.error(format!("expected {len} bytes, found {}", bytes.len())))
        }
        _ => Ok(bytes),
    }
}
