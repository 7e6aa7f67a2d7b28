//! The one-line changes.

use anyhow::{Context, Result};
use std::{
    fmt, fs,
    path::{Path, PathBuf},
};

/// rustfmt's spaces tell an operator from a generic's bracket or a reference.
const SWAPS: [(&str, &str); 20] = [
    (" == ", " != "),
    (" != ", " == "),
    (" < ", " <= "),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " > "),
    (" + ", " - "),
    (" - ", " + "),
    (" * ", " / "),
    (" += ", " -= "),
    (" -= ", " += "),
    (" && ", " || "),
    (" || ", " && "),
    ("if !", "if "),
    ("true", "false"),
    ("false", "true"),
    (".min(", ".max("),
    (".max(", ".min("),
    (".is_some()", ".is_none()"),
    (".is_none()", ".is_some()"),
];

pub struct Mutant {
    pub file: PathBuf,
    /// From 0.
    line: usize,
    before: String,
    after: String,
}

impl Mutant {
    pub fn place(&self) -> String {
        format!("{}:{}", self.file.display(), self.line + 1)
    }

    pub fn applied_to(&self, source: &str) -> String {
        let line = |(index, own)| if index == self.line { &*self.after } else { own };
        source.lines().enumerate().map(line).flat_map(|line| [line, "\n"]).collect()
    }
}

impl fmt::Display for Mutant {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}\n      - {}\n      + {}",
            self.place(),
            self.before.trim(),
            self.after.trim()
        )
    }
}

/// Every mutant of the file, or of the files in the folder, but for their tests.
pub fn all_in(path: impl AsRef<Path>) -> Result<Vec<Mutant>> {
    let path = path.as_ref();
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<Result<Vec<_>>>()?;
        entries.sort();
        let inside = entries.iter().filter(|entry| !entry.ends_with("tests.rs")).map(all_in);
        return Ok(inside.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect());
    }
    let source = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let (mut mutants, mut previous) = (Vec::new(), "{");
    for (line, text) in source.lines().enumerate().take_while(|(_, text)| *text != "mod tests {") {
        if text.trim().is_empty() || text.trim().starts_with(['/', '#']) {
            continue;
        }
        let swaps = SWAPS.iter().filter(|(old, _)| text.contains(old));
        let changed = swaps.map(|(old, new)| text.replacen(old, new, 1));
        for after in changed.chain(is_statement(text, previous).then(String::new)) {
            mutants.push(Mutant { file: path.into(), line, before: text.into(), after });
        }
        previous = text;
    }
    Ok(mutants)
}

/// Whether the line is a whole statement that declares nothing, and so can be left out.
fn is_statement(line: &str, previous: &str) -> bool {
    let declares = ["let ", "use ", "const ", "type ", "fn ", "pub "];
    line.starts_with(' ')
        && line.ends_with(';')
        && previous.ends_with([';', '{', '}'])
        && line.trim().starts_with(|first: char| first.is_alphabetic() || "(*".contains(first))
        && !declares.iter().any(|word| line.trim().starts_with(word))
}
