//! The text of an `.idl` with what it includes, and where each line came from.

use gearkit_codec::{Error, Result, quoted, text};
use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

/// The most bytes that an `.idl` may have, with all that it includes. Sails embeds no more.
pub const MAX_SIZE: usize = 1 << 20;
const MAX_FILES: usize = 64;

#[derive(Default)]
pub struct Source {
    pub text: String,
    /// For each line of `text`, its place in `included` unless it is the first file's, and its number.
    origins: Vec<(Option<usize>, usize)>,
    included: Vec<String>,
    seen: Vec<PathBuf>,
    size: usize,
    /// The first include that is a URL. Nothing is fetched.
    remote: Option<String>,
}

pub fn is_named_idl(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("idl"))
}

/// The error for a file that Sails or our limits refuse.
pub fn invalid(cause: impl Display) -> Error {
    Error::new(format!("is not a usable .idl: {cause}"))
}

impl Source {
    pub fn new(text: &str, path: Option<&Path>) -> Result<Self> {
        let mut source = Self::default();
        source.seen.extend(path.and_then(|path| path.canonicalize().ok()));
        source.append(text, path, None)?;
        Ok(source)
    }

    fn append(&mut self, text: &str, path: Option<&Path>, file: Option<usize>) -> Result<()> {
        self.size += text.len();
        if self.size > MAX_SIZE {
            return Err(invalid(format!("it is larger than the limit of {} MiB", MAX_SIZE >> 20)));
        }
        for (number, line) in (1..).zip(text.lines()) {
            match line.trim().strip_prefix("!@include:") {
                Some(name) => {
                    self.include(name.trim().trim_matches(['"', '\'']), path, (file, number))?
                }
                None => {
                    self.text.extend([line, "\n"]);
                    self.origins.push((file, number));
                }
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        name: &str,
        from: Option<&Path>,
        origin: (Option<usize>, usize),
    ) -> Result<()> {
        if name.contains("://") {
            self.remote.get_or_insert_with(|| name.to_owned());
            return Ok(());
        }
        let refuse = |why: &dyn Display| {
            self.error_from(origin, format!("the included {} {why}", quoted(name)))
        };
        let folder =
            from.and_then(Path::parent).ok_or_else(|| refuse(&"needs a file to be relative to"))?;
        let path = folder.join(name);
        if !is_named_idl(&path) {
            return Err(refuse(&"does not end in .idl"));
        }
        let identity =
            path.canonicalize().map_err(|error| refuse(&format!("cannot be read: {error}")))?;
        if self.seen.contains(&identity) {
            return Ok(());
        }
        if self.included.len() == MAX_FILES {
            return Err(refuse(&format!("is over the limit of {MAX_FILES} files")));
        }
        let text = text::read(&path).map_err(|error| refuse(&error))?;
        self.seen.push(identity);
        self.included.push(name.to_owned());
        self.append(&text, Some(&path), Some(self.included.len() - 1))
    }

    fn error_from(&self, (file, line): (Option<usize>, usize), cause: impl Display) -> Error {
        match file {
            Some(file) => invalid(format!("in {}, {cause}", quoted(&self.included[file]))),
            None => invalid(cause),
        }
        .on_line(line)
    }

    /// An error about the byte at `offset` of the text.
    pub fn error_at(&self, offset: usize, cause: impl Display) -> Error {
        let before = self.text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
        match self.origins.get(before).or(self.origins.last()) {
            Some(origin) => self.error_from(*origin, cause),
            None => invalid(cause),
        }
    }

    /// The error for what a parser could not take at `offset`.
    pub fn unexpected(&self, offset: usize, expected: &str) -> Error {
        let rest =
            self.text.get(offset..).unwrap_or_default().trim_start_matches([' ', '\t', '\n']);
        let word = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        let found = match (word, rest.chars().next()) {
            (_, None) => "it ends too early".to_owned(),
            (Some(word), _) if !word.is_empty() => format!("unexpected {}", quoted(word)),
            (_, Some('\u{a0}')) => "a no-break space, where only a plain one may stand".to_owned(),
            (_, Some(other)) => format!("unexpected {}", quoted(&other.to_string())),
        };
        let hint =
            if expected.is_empty() { String::new() } else { format!("; expected {expected}") };
        self.error_at(self.text.len() - rest.len(), found + &hint)
    }

    /// Blames a failure on the include that was not fetched, if there is one.
    pub fn explain_missing<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match &self.remote {
            Some(url) => Error::new(format!(
                "{error}; it includes {}, which is not fetched: save that file and include it by its path",
                quoted(url)
            )),
            None => error,
        })
    }
}
