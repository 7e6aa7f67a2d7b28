//! Where the signing key comes from. No error repeats what was given, which may be the secret.

mod exported;

use anyhow::{Context, Result, anyhow, ensure};
use gearkit_chain::Account;
use gearkit_codec::text;
use std::{
    env,
    io::{self, IsTerminal},
    path::PathBuf,
};

const VARIABLE: &str = "GEARKIT_KEY";
const PASSWORD_VARIABLE: &str = "GEARKIT_PASSWORD";

#[derive(clap::Args)]
pub struct Key {
    #[command(flatten)]
    source: KeySource,
    /// The file that holds an exported key's password [default: GEARKIT_PASSWORD, or else it is asked for]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct KeySource {
    /// A //Uri, mnemonic or 0x seed. Others can read a command line, so keep real keys out of it
    #[arg(long, value_name = "URI")]
    key: Option<String>,
    /// The environment variable that holds the key [default: GEARKIT_KEY]
    #[arg(long, value_name = "NAME")]
    key_env: Option<String>,
    /// The file that holds the key, or the JSON that polkadot.js or IDEA exports
    #[arg(long, value_name = "FILE")]
    key_file: Option<PathBuf>,
}

impl Key {
    pub fn account(&self) -> Result<Account> {
        let (source, secret) = match &self.source {
            KeySource { key: Some(secret), .. } => ("--key", secret.clone()),
            KeySource { key_file: Some(file), .. } => (
                "--key-file",
                text::read(file).map_err(|error| anyhow!("--key-file: the file {error}"))?,
            ),
            KeySource { key_env: Some(name), .. } => {
                ("--key-env", env::var(name).ok().context("--key-env: that variable is not set")?)
            }
            _ => {
                let hint = "no key: set GEARKIT_KEY, or pass --key-file, --key-env or, on a development node, --key //Alice";
                (VARIABLE, env::var(VARIABLE).ok().context(hint)?)
            }
        };
        match secret.trim_start().starts_with(['{', '[']) {
            true => exported::open(&secret, || self.password()).context(source),
            false => Account::from_secret(&secret).context(source),
        }
    }

    fn password(&self) -> Result<String> {
        if let Some(file) = &self.password_file {
            let text =
                text::read(file).map_err(|error| anyhow!("--password-file: the file {error}"));
            // A password may end in a space, but not in a line break.
            return Ok(text?.trim_end_matches('\n').into());
        }
        if let Ok(password) = env::var(PASSWORD_VARIABLE) {
            return Ok(password);
        }
        ensure!(
            io::stdin().is_terminal(),
            "the key is encrypted: set {PASSWORD_VARIABLE}, or pass --password-file"
        );
        rpassword::prompt_password("The key's password: ").context("the password cannot be read")
    }
}
