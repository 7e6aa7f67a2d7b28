use std::fmt::{self, Display};

/// The result of reading or decoding.
pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong and where, in one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: String,
    message: String,
    line: Option<usize>,
}

impl Error {
    /// An error with no place yet.
    pub fn new(message: impl Display) -> Self {
        Self { path: String::new(), message: message.to_string(), line: None }
    }

    /// Notes the line, unless a more exact one is known.
    pub fn on_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Puts a field's or a variant's name in front of the path.
    pub fn inside(mut self, name: &str) -> Self {
        let joined = self.path.is_empty() || self.path.starts_with('[');
        self.path = format!("{name}{}{}", if joined { "" } else { "." }, self.path);
        self
    }

    /// Puts a list index in front of the path.
    pub fn at_index(self, index: usize) -> Self {
        self.inside(&format!("[{index}]"))
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.path.is_empty() {
            write!(out, "{}: ", self.path)?;
        }
        out.write_str(&self.message)?;
        self.line.map_or(Ok(()), |line| write!(out, " (line {line})"))
    }
}

impl std::error::Error for Error {}

/// `text` on one line, with whatever could steer a terminal or hide in it written as an escape.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{a0}'
            | '\u{200b}'
            | '\u{2028}'..='\u{202f}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}' => {
                line.extend(character.escape_unicode());
            }
            _ if character.is_control() => line.extend(character.escape_default()),
            _ => line.push(character),
        }
    }
    line
}

/// The start of a user's `text`, for quoting in an error.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(72) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}
