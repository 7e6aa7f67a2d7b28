//! The accounts, programs and codes that a file names.

use crate::{
    fields::Fields,
    program::{self, Program},
    results,
    scope::Scope,
};
use anyhow::{Context, Result, anyhow, bail};
use gearkit_chain::{Account, ActorId, CodeId, code_id, created_id, engine::Recipient, wasm};
use gearkit_codec::{Error, Node, scalars, text, unknown_name};
use std::{
    cell::Cell,
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

const CODE_KEYS: [&str; 4] = ["id", "name", "path_to_wasm", "hash"];

pub struct Declarations {
    pub accounts: BTreeMap<String, Rc<Signer>>,
    pub programs: BTreeMap<String, Rc<Program>>,
    pub codes: BTreeMap<String, Rc<Code>>,
    /// Transfers to make before the first step.
    pub funding: Vec<(Rc<Signer>, ActorId, u128)>,
}

pub struct Signer {
    pub name: String,
    pub account: Account,
}

pub struct Code {
    pub id: String,
    pub name: String,
    pub hash: CodeId,
    pub wasm: Option<Wasm>,
}

#[derive(Clone)]
pub struct Wasm {
    pub code: Arc<[u8]>,
    metahash: Option<[u8; 32]>,
}

/// The entry of `table` that a step names.
pub fn find<T>(
    kind: &str,
    table: &BTreeMap<String, Rc<T>>,
    name: &str,
) -> gearkit_codec::Result<Rc<T>> {
    let names = || table.keys().map(String::as_str).collect::<Vec<_>>();
    table.get(name).cloned().ok_or_else(|| {
        if kind == "account" && name.contains(['/', ' ']) || name.starts_with("0x") {
            return Error::new(format!("expected a name from `{kind}s`, not a key or an address"));
        }
        unknown_name(kind, name, &names())
    })
}

/// The path under `key`, taken from the workflow's folder.
pub fn path(fields: &Fields, key: &str, scope: &Scope, folder: &Path) -> Result<Option<PathBuf>> {
    Ok(fields.scalar(key, scope, |text| Ok(folder.join(text)))?)
}

impl Declarations {
    pub fn program_at(&self, address: ActorId) -> Option<&Program> {
        let mut programs = self.programs.values().map(|program| &**program);
        programs.find(|program| program.address.get() == Some(address))
    }

    /// The name and address of a listed account, or of an address.
    pub fn holder(&self, text: &str) -> gearkit_codec::Result<(String, ActorId)> {
        match find("account", &self.accounts, text) {
            Ok(signer) => Ok((signer.name.clone(), signer.account.address())),
            Err(error) => scalars::address(text).map(|id| (text.to_owned(), id)).map_err(|_| error),
        }
    }

    /// Gives an address to each program whose result has been saved.
    pub fn locate_programs(&self, scope: &Scope) {
        for program in self.programs.values().filter(|program| program.saved_as.is_some()) {
            program.address.set(program.locate(scope).ok().filter(|address| !address.is_zero()));
        }
    }

    /// `salt` gives that of the program with an id.
    pub fn read(
        file: &Fields,
        folder: &Path,
        scope: &mut Scope,
        salt: impl Fn(&str) -> Vec<u8>,
    ) -> Result<Self> {
        let accounts = accounts(file, scope)?;
        let funding = funding(file, scope, &accounts)?;
        let mut loader = Loader { folder, scope, wasms: HashMap::new() };
        let codes = loader.list(file, "code", &CODE_KEYS, Loader::code)?;
        let read_program = |loader: &mut Loader, id: &str, fields: &Fields| {
            loader.program(id, fields, &codes, salt(id))
        };
        let programs = loader.list(file, "program", &program::KEYS, read_program)?;
        Ok(Self { accounts, programs, codes, funding })
    }
}

fn accounts(file: &Fields, scope: &mut Scope) -> Result<BTreeMap<String, Rc<Signer>>> {
    let mut accounts = BTreeMap::new();
    let Some(node) = file.get("accounts") else { return Ok(accounts) };
    // The usual errors quote what they found, which here may be a secret.
    let entries =
        node.entries("").map_err(|_| node.error("accounts: expected `name: secret` pairs"))?;
    for (position, (name, node)) in (1..).zip(entries) {
        let account = match node.only_entry() {
            Some((key, _)) if key.eq_ignore_ascii_case("address") => {
                Fields::of(node, &["address"])?
                    .required_scalar("address", scope, scalars::address)
                    .map(Account::without_key)
            }
            _ => {
                let misshapen = format!("accounts: entry {position} is not `name: secret`");
                let secret = scope.expand(node.text("").map_err(|_| node.error(misshapen))?);
                secret.and_then(|secret| Account::from_secret(&secret).map_err(Error::new))
            }
        };
        let account =
            account.map_err(|error| error.on_line(node.line).inside(name).inside("accounts"))?;
        scope.define("account", name, account.address().into_bytes());
        accounts.insert(name.to_string(), Rc::new(Signer { name: name.to_string(), account }));
    }
    Ok(accounts)
}

fn funding(
    file: &Fields,
    scope: &Scope,
    accounts: &BTreeMap<String, Rc<Signer>>,
) -> Result<Vec<(Rc<Signer>, ActorId, u128)>> {
    let payer = file.scalar("prefunded_account", scope, |name| find("account", accounts, name))?;
    let Some(node) = file.get("fund_accounts") else { return Ok(Vec::new()) };
    let payer =
        payer.ok_or_else(|| node.error("`fund_accounts` needs a `prefunded_account` to pay"))?;
    let transfer = |name: &str, amount: &Node| {
        let by_name = find("account", accounts, name).map(|signer| signer.account.address());
        let to = by_name.or_else(|error| scalars::address(name).map_err(|_| error))?;
        let amount = amount
            .text("an amount")
            .and_then(scalars::integer)
            .map_err(|error| error.inside(name))?;
        Ok((payer.clone(), to, amount))
    };
    Ok(file.value("fund_accounts", scope, |node| {
        let located = |(name, amount): &(Rc<str>, Node)| {
            transfer(name, amount).map_err(|error: Error| error.on_line(amount.line))
        };
        node.entries("`name: amount` pairs")?.iter().map(located).collect()
    })?)
}

struct Loader<'a> {
    folder: &'a Path,
    scope: &'a mut Scope,
    wasms: HashMap<PathBuf, Wasm>,
}

impl Loader<'_> {
    /// Reads the list of this `kind`, by id.
    fn list<T>(
        &mut self,
        file: &Fields,
        kind: &str,
        keys: &[&'static str],
        read: impl Fn(&mut Self, &str, &Fields) -> Result<T>,
    ) -> Result<BTreeMap<String, Rc<T>>> {
        let section = format!("{kind}s");
        let nodes = file.get(&section).map(|node| node.items("a list")).transpose();
        let mut table = BTreeMap::new();
        for (index, node) in nodes.context(section.clone())?.unwrap_or_default().iter().enumerate()
        {
            let place = || format!("{section}[{index}]");
            let fields = Fields::of(node, keys).with_context(place)?;
            let id = fields
                .required_scalar("id", self.scope, |id| Ok(id.to_owned()))
                .with_context(place)?;
            let entry = read(self, &id, &fields).with_context(|| format!("{kind} {id}"))?;
            if table.insert(id.clone(), Rc::new(entry)).is_some() {
                bail!(node.error(format!("two {section} have the id {id}")));
            }
        }
        Ok(table)
    }

    fn name(&self, fields: &Fields, fallback: String) -> Result<String> {
        Ok(fields.scalar("name", self.scope, |name| Ok(name.to_owned()))?.unwrap_or(fallback))
    }

    fn wasm(&mut self, fields: &Fields) -> Result<Option<Wasm>> {
        let Some(path) = path(fields, "path_to_wasm", self.scope, self.folder)? else {
            return Ok(None);
        };
        if !self.wasms.contains_key(&path) {
            let read = || {
                let code = text::read_bytes(&path)?;
                wasm::validate_program(&code)?;
                anyhow::Ok(Wasm { metahash: wasm::metahash(&code)?, code: code.into() })
            };
            let wasm =
                read().map_err(|error| anyhow!("path_to_wasm: {} {error:#}", path.display()))?;
            self.wasms.insert(path.clone(), wasm);
        }
        Ok(Some(self.wasms[&path].clone()))
    }

    fn code(&mut self, id: &str, fields: &Fields) -> Result<Code> {
        let wasm = self.wasm(fields)?;
        let stated = fields.scalar("hash", self.scope, scalars::address)?.map(ActorId::into_bytes);
        let hash = match (wasm.as_ref().map(|wasm| code_id(&wasm.code).into_bytes()), stated) {
            (Some(real), Some(stated)) if real != stated => {
                bail!(fields.node().error("`hash` is not the hash of `path_to_wasm`"))
            }
            (Some(hash), _) | (_, Some(hash)) => hash,
            (None, None) => bail!(fields.node().error("missing `path_to_wasm` or `hash`")),
        };
        self.scope.define("code", id, hash);
        let name = self.name(fields, format!("code {id}"))?;
        Ok(Code { id: id.into(), name, hash: hash.into(), wasm })
    }

    fn program(
        &mut self,
        id: &str,
        fields: &Fields,
        codes: &BTreeMap<String, Rc<Code>>,
        salt: Vec<u8>,
    ) -> Result<Program> {
        fields.at_most_one("path_to_wasm", "code")?;
        fields.at_most_one("path_to_meta", "path_to_idl")?;
        let code = fields.scalar("code", self.scope, |id| find("code", codes, id))?;
        let wasm = self.wasm(fields)?.or_else(|| code.as_ref()?.wasm.clone());
        let saved_as =
            fields.get("address").and_then(|node| results::lone_path(node.text("").ok()?));
        let (address, creation) = match (saved_as, fields.get("address"), code, &wasm) {
            (Some(path), ..) => {
                self.scope.define_late_program(id, path);
                (None, None)
            }
            (_, Some(_), ..) => (fields.scalar("address", self.scope, scalars::address)?, None),
            (_, _, Some(code), _) => {
                let address = created_id(code.hash, &salt);
                (Some(address), Some(Recipient::Create { code_id: code.hash, salt }))
            }
            (.., Some(Wasm { code, .. })) => {
                let address = created_id(code_id(code), &salt);
                (Some(address), Some(Recipient::Upload { code: code.clone(), salt }))
            }
            _ => bail!(fields.node().error("missing `path_to_wasm` or `address`, or a `code`")),
        };
        if let Some(address) = address {
            self.scope.define("program", id, address.into_bytes());
        }

        let key = if fields.get("path_to_idl").is_some() { "path_to_idl" } else { "path_to_meta" };
        let meta_path = path(fields, key, self.scope, self.folder)?;
        let load = |path: &PathBuf| {
            let refuse = |why: &dyn std::fmt::Display| anyhow!("{key}: {} {why}", path.display());
            let metadata = gearkit_idl::load(path).map_err(|error| refuse(&error))?;
            if !metadata.fits(wasm.as_ref().and_then(|wasm| wasm.metahash)) {
                let why = "does not match the wasm's metahash: they come from different builds";
                return Err(refuse(&why));
            }
            Ok(metadata)
        };
        let beside_meta = meta_path.as_ref().map(|path| path.with_extension("wasm"));
        Ok(Program {
            id: id.into(),
            name: self.name(fields, format!("program {id}"))?,
            address: Cell::new(address),
            saved_as: saved_as.map(str::to_owned),
            creation,
            metadata: meta_path.as_ref().map(load).transpose()?,
            metawasm: path(fields, "path_to_state", self.scope, self.folder)?.or(beside_meta),
            entry: fields.node().clone(),
        })
    }
}
