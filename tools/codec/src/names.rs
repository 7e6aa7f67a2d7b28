//! Matching the names that people type to the names in a type.

use crate::{Error, Result, quoted};

fn folded(name: &str) -> impl Iterator<Item = char> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    name.chars().filter(|c| !matches!(c, '_' | '-')).map(|c| c.to_ascii_lowercase())
}

/// Whether two names differ only in case and word separators.
pub fn same_name(a: &str, b: &str) -> bool {
    folded(a).eq(folded(b))
}

/// The index of `typed` among `names`, in any case. `what` is the kind of name, for the error.
pub fn find_name(what: &str, typed: &str, names: &[&str]) -> Result<usize> {
    if let Some(exact) = names.iter().position(|name| *name == typed) {
        return Ok(exact);
    }
    let mut matches = (0..names.len()).filter(|&index| same_name(names[index], typed));
    match (matches.next(), matches.next()) {
        (Some(only), None) => Ok(only),
        (Some(a), Some(b)) => Err(Error::new(format!(
            "{} could be `{}` or `{}`; write it exactly",
            quoted(typed),
            names[a],
            names[b]
        ))),
        (None, _) => Err(unknown_name(what, typed, names)),
    }
}

/// The error for a name that is none of `names`, with the nearest of them.
pub fn unknown_name(what: &str, typed: &str, names: &[&str]) -> Error {
    let short = |name| folded(name).take(64).collect::<String>();
    let wanted = short(typed);
    let distance = |name| strsim::damerau_levenshtein(&wanted, &short(name));
    let hint = match names.iter().copied().min_by_key(|name| distance(name)) {
        None => "there are none".to_owned(),
        Some(near) if distance(near) <= 2.max(wanted.len() / 3) => {
            format!("did you mean `{near}`?")
        }
        Some(near) if names.len() > 24 => format!("the nearest is `{near}`"),
        Some(near) => format!("the nearest is `{near}`, out of {}", names.join(", ")),
    };
    Error::new(format!("unknown {what} {}; {hint}", quoted(typed)))
}
