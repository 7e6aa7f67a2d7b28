use crate::{results::STAND_IN, scope::Scope};
use gearkit_codec::{Node, Result, find_name};

/// A mapping whose keys are all known.
pub struct Fields<'a> {
    node: &'a Node,
    values: Vec<(&'static str, &'a Node)>,
}

impl<'a> Fields<'a> {
    /// Refuses any key that is not one of `known`, in snake_case or camelCase.
    pub fn of(node: &'a Node, known: &[&'static str]) -> Result<Self> {
        let mut values = Vec::new();
        for (key, value) in node.entries(&format!("a mapping with {}", known.join(", ")))? {
            let name =
                known[find_name("key", key, known).map_err(|error| error.on_line(value.line))?];
            if values.iter().any(|(seen, _)| *seen == name) {
                return Err(value.error(format!("`{name}` is given twice")));
            }
            values.push((name, value));
        }
        Ok(Self { node, values })
    }

    pub fn node(&self) -> &'a Node {
        self.node
    }

    /// The value of `name`, even if it is null.
    pub fn stated(&self, name: &str) -> Option<&'a Node> {
        self.values.iter().find(|(key, _)| *key == name).map(|(_, value)| *value)
    }

    /// The value of `name`. Null is the same as leaving it out.
    pub fn get(&self, name: &str) -> Option<&'a Node> {
        self.stated(name).filter(|value| !value.is_null())
    }

    pub fn required(&self, name: &str) -> Result<&'a Node> {
        self.get(name).ok_or_else(|| self.node.error(format!("missing `{name}`")))
    }

    /// Reads `name` after substitution. One that is left out is read as null.
    pub fn value<T>(
        &self,
        name: &str,
        scope: &Scope,
        read: impl FnOnce(&Node) -> Result<T>,
    ) -> Result<T> {
        let absent = Node::null(self.node.line);
        let node = self.stated(name).unwrap_or(&absent);
        let value = scope.substitute(node).and_then(|node| read(&node));
        value.map_err(|error| error.on_line(node.line).inside(name))
    }

    /// The same for a key that means something even when it is null.
    pub fn if_stated<T>(
        &self,
        name: &str,
        scope: &Scope,
        read: impl FnOnce(&Node) -> Result<T>,
    ) -> Result<Option<T>> {
        self.stated(name).map(|_| self.value(name, scope, read)).transpose()
    }

    /// Parses the text of `name` after substitution, if it is there.
    pub fn scalar<T>(
        &self,
        name: &str,
        scope: &Scope,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(name).map(|_| self.required_scalar(name, scope, parse)).transpose()
    }

    pub fn required_scalar<T>(
        &self,
        name: &str,
        scope: &Scope,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        self.required(name)?;
        self.value(name, scope, |node| {
            parse(if node.is_unknown() { STAND_IN } else { node.text("a single value")? })
        })
    }

    /// The one of `a` and `b` that is there.
    pub fn one_of(&self, a: &'static str, b: &'static str) -> Result<&'static str> {
        match (self.get(a), self.get(b)) {
            (Some(_), None) => Ok(a),
            (None, Some(_)) => Ok(b),
            (None, None) => Err(self.node.error(format!("missing `{a}` or `{b}`"))),
            (Some(_), Some(_)) => Err(self.node.error(format!("give `{a}` or `{b}`, not both"))),
        }
    }

    /// Refuses a mapping that has both `a` and `b`.
    pub fn at_most_one(&self, a: &'static str, b: &'static str) -> Result<()> {
        self.get(a).map_or(Ok(()), |_| self.one_of(a, b).map(drop))
    }
}
