//! Where the signing key comes from. No error repeats what was given, which may be the secret.

use anyhow::{Context, Result, anyhow};
use gearkit_chain::Account;
use gearkit_codec::text;
use std::{env, path::PathBuf};

const VARIABLE: &str = "GEARKIT_KEY";

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Key {
    /// A //Uri, mnemonic or 0x seed. Others can read a command line, so keep real keys out of it
    #[arg(long, value_name = "URI")]
    key: Option<String>,
    /// The environment variable that holds the key [default: GEARKIT_KEY]
    #[arg(long, value_name = "NAME")]
    key_env: Option<String>,
    /// The file that holds the key
    #[arg(long, value_name = "FILE")]
    key_file: Option<PathBuf>,
}

impl Key {
    pub fn account(&self) -> Result<Account> {
        let (source, secret) = match self {
            Self { key: Some(secret), .. } => ("--key", secret.clone()),
            Self { key_file: Some(file), .. } => (
                "--key-file",
                text::read(file).map_err(|error| anyhow!("--key-file: the file {error}"))?,
            ),
            Self { key_env: Some(name), .. } => {
                ("--key-env", env::var(name).ok().context("--key-env: that variable is not set")?)
            }
            _ => {
                let hint = "no key: set GEARKIT_KEY, or pass --key-file, --key-env or, on a development node, --key //Alice";
                (VARIABLE, env::var(VARIABLE).ok().context(hint)?)
            }
        };
        Account::from_secret(&secret).context(source)
    }
}
