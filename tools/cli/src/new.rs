//! `new`: a copy of `template/` under another name. The template is a member of this workspace, so
//! that every test run builds, lints and tests it.

mod origin;

use crate::output::{Stop, say};
use anyhow::{Context, Result, ensure};
use origin::Origin;
use std::{fs, path::PathBuf};

macro_rules! template {
    ($($path:literal),*) => { [$(($path, include_str!(concat!("../../../template/", $path)))),*] };
}

const TEMPLATE: [(&str, &str); 13] = template![
    "Cargo.toml.in",
    "README.md",
    "workflow.yaml",
    "io/Cargo.toml",
    "io/src/lib.rs",
    "io/tests/node.rs",
    "io/tests/wasm.rs",
    "program/Cargo.toml",
    "program/build.rs",
    "program/src/lib.rs",
    "program/src/token.rs",
    "state/Cargo.toml",
    "state/src/lib.rs"
];

/// Cargo keeps the versions that it finds here, which are the tested ones, and drops the rest.
const LOCK: &str = include_str!("../../../Cargo.lock");
const MAX_NAME: usize = 48;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to create. Its name is the contract's: a-z, 0-9 and -
    #[arg(value_name = "NAME")]
    folder: PathBuf,
    /// The git repository of Gearkit's libraries [default: the one that this gearkit came from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

fn check_name(name: &str) -> Result<()> {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    let is_valid = name.len() <= MAX_NAME
        && name.starts_with(char::is_alphabetic)
        && name.split('-').all(is_word);
    ensure!(
        is_valid,
        "a name starts with a letter, and is up to {MAX_NAME} of a-z and 0-9 with single - between words"
    );
    ensure!(!name.ends_with("-state"), "a name cannot end in -state, which marks a state crate");
    let is_taken = |name: &str| TEMPLATE[0].1.contains(&format!("\n{name} = "));
    ensure!(
        !is_taken(name) && !is_taken(&format!("{name}-io")),
        "{name} is the name of a library that the contract depends on; choose another"
    );
    Ok(())
}

fn render(text: &str, name: &str, origin: &Origin) -> String {
    let capitalised: String =
        name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    text.replace("\n[package.metadata.gearkit]\nfixture = true\n", "")
        .replace("../dist/", "dist/")
        .replace("fixtures/", "")
        .replace("my_token", &name.replace('-', "_"))
        .replace("my-token", name)
        .replace("MyToken", &capitalised)
        .replace("SOURCE", &origin.to_toml())
}

pub fn create(Arguments { folder, git }: &Arguments) -> Result<(), Stop> {
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    check_name(name)?;
    let origin =
        git.as_deref().map_or_else(Origin::of_this_binary, |url| Origin::new(url, None))?;
    fs::create_dir(folder).with_context(|| format!("cannot create {}", folder.display()))?;

    let rendered =
        TEMPLATE.map(|(path, text)| (path.trim_end_matches(".in"), render(text, name, &origin)));
    let fixed = [
        (".gitignore", "/dist/\n/target/\n"),
        ("Cargo.lock", LOCK),
        ("rustfmt.toml", include_str!("../../../rustfmt.toml")),
    ];
    for (path, text) in rendered.iter().map(|(path, text)| (*path, text.as_str())).chain(fixed) {
        let path = folder.join(path);
        let write = || {
            fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, text))
        };
        write()
            .with_context(|| format!("cannot write {}", path.display()))
            .map_err(Stop::Failed)?;
    }
    say(format!(
        "Created {name}. In its folder, run:\n  gearkit build\n  gearkit run workflow.yaml"
    ));
    Ok(())
}
