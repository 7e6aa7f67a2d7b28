//! A first look at the text, for what must be known before Sails' recursive parsers see it.

use crate::source::Source;
use gearkit_codec::Result;

/// How deep brackets, `vec` and `opt` may nest.
pub const MAX_NESTING: usize = 32;
/// The newer parser may read what is in square brackets twice, at each level.
const MAX_SQUARE_NESTING: u32 = 6;
/// How many bytes it may read again for that reason.
const MAX_REREAD: usize = 1 << 20;

pub struct Findings {
    /// Whether it has something that only the IDL of Sails 1 and later has.
    pub has_header_syntax: bool,
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Words and signs with their offsets, without comments. An annotation is one `@`.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    let to_line_end = |rest: &str| rest.find('\n').unwrap_or(rest.len());
    let word_end = |rest: &str| rest.find(|c| !is_word(c)).unwrap_or(rest.len());
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '\t', '\n']);
        while rest.starts_with("//") {
            rest = rest[to_line_end(rest)..].trim_start_matches([' ', '\t', '\n']);
        }
        let length = match rest.chars().next()? {
            _ if rest.starts_with("->") => 2,
            first if is_word(first) => word_end(rest),
            first => first.len_utf8(),
        };
        let (offset, token) = (text.len() - rest.len(), &rest[..length]);
        rest = &rest[length..];
        // `Service@0x…: Route` is no annotation.
        let is_annotation =
            token == "@" && rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if is_annotation && rest[word_end(rest)..].starts_with(':') {
            rest = &rest[to_line_end(rest)..];
        }
        Some((offset, token))
    })
}

/// Whether `text` begins as an `.idl` does.
pub fn is_idl(text: &str) -> bool {
    let first = tokens(text.trim_start()).next().map(|(_, token)| token);
    let starts = ["type", "constructor", "service", "program", "struct", "enum", "alias", "!", "@"];
    first.is_some_and(|first| starts.contains(&first))
}

/// Refuses what is nested too deep, and a type that belongs to nothing.
pub fn check(source: &Source) -> Result<Findings> {
    let mut has_header_syntax = false;
    // For each open bracket: the depth inside it, and how many of those up to it are square.
    let mut open: Vec<(usize, u32)> = Vec::new();
    let (mut depth, mut reread, mut previous) = (0, 0, (0, ""));
    for (offset, token) in tokens(&source.text) {
        let (inside, squares) = open.last().copied().unwrap_or_default();
        reread += (offset - previous.0) * ((1 << squares) - 1);
        has_header_syntax |= match (previous.1, token) {
            (_, "@" | "<") | (")", "throws") => true,
            ("functions" | "extends" | "types" | "constructors" | "services", "{") => {
                open.len() == 1
            }
            ("" | "}", "program") => open.is_empty(),
            _ => false,
        };
        let begins_item = open.is_empty() && matches!(previous.1, "" | "}" | ";" | "@");
        match token {
            "struct" | "enum" | "alias" if begins_item => {
                let cause = format!("`{token}` has to be in a service's or a program's `types`");
                return Err(source.error_at(offset, cause));
            }
            "vec" | "opt" => depth += 1,
            "(" | "{" | "[" | "<" => {
                depth += 1;
                open.push((depth, squares + u32::from(token == "[")));
            }
            ")" | "}" | "]" | ">" => depth = open.pop().map_or(0, |(inside, _)| inside - 1),
            "," | ";" => depth = inside,
            _ => {}
        }
        let excess = if depth > MAX_NESTING {
            format!("it is nested deeper than the limit of {MAX_NESTING}")
        } else if token == "[" && squares == MAX_SQUARE_NESTING {
            format!("square brackets are nested deeper than the limit of {MAX_SQUARE_NESTING}")
        } else if reread > MAX_REREAD {
            "it has more in nested square brackets than the limit allows".to_owned()
        } else {
            previous = (offset, token);
            continue;
        };
        return Err(source.error_at(offset, excess));
    }
    Ok(Findings { has_header_syntax })
}
