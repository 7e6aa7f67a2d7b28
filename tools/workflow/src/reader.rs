//! Reading each type of step.

mod messages;
mod reads;

use crate::{
    declarations::{Declarations, Signer, find},
    events::Events,
    expectation::Expectation,
    fields::Fields,
    program::Program,
    scope::Scope,
    step::{Action, Metawasm},
};
use anyhow::{Result, bail, ensure};
use gearkit_chain::ActorId;
use gearkit_codec::{Error, Type, amount_pattern, scalars, unknown_name};
use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::{Path, PathBuf},
    rc::Rc,
};

/// The most blocks in one `advance`: about five weeks.
const MAX_ADVANCE: u32 = 1_000_000;

pub struct Reader<'a> {
    declared: &'a Declarations,
    scope: &'a Scope,
    folder: &'a Path,
    pub uploaded: HashSet<ActorId>,
    /// What had been uploaded at each snapshot.
    snapshots: BTreeMap<String, HashSet<ActorId>>,
    metawasms: HashMap<PathBuf, Rc<Metawasm>>,
}

/// A step's summary, and what it does and expects.
pub type Parts = (String, Action, Expectation);

impl<'a> Reader<'a> {
    pub fn new(declared: &'a Declarations, scope: &'a Scope, folder: &'a Path) -> Self {
        let (uploaded, snapshots, metawasms) = Default::default();
        Self { declared, scope, folder, uploaded, snapshots, metawasms }
    }

    /// One for reads that belong to no step, and so may name any program.
    pub fn with_all_uploaded(
        declared: &'a Declarations,
        scope: &'a Scope,
        folder: &'a Path,
    ) -> Self {
        let uploaded = declared.programs.values().filter_map(|program| program.address.get());
        Self { uploaded: uploaded.collect(), ..Self::new(declared, scope, folder) }
    }

    fn signer(&self, fields: &Fields) -> Result<Rc<Signer>> {
        Ok(fields.required_scalar("account", self.scope, |name| {
            find("account", &self.declared.accounts, name)
        })?)
    }

    fn program(&self, fields: &Fields) -> Result<(Rc<Program>, ActorId)> {
        let listed = |id: &str| find("program", &self.declared.programs, id);
        let program = fields.required_scalar("program", self.scope, listed)?;
        let address = program.locate(self.scope).map_err(|error| error.inside(&program.name))?;
        Ok((program, address))
    }

    /// The step's program, which must exist by the time the step runs.
    fn live_program(&self, fields: &Fields) -> Result<(Rc<Program>, ActorId)> {
        let (program, address) = self.program(fields)?;
        if program.creation.is_some() && !self.uploaded.contains(&address) {
            bail!(fields.node().error(format!("no earlier step uploads {}", program.name)));
        }
        Ok((program, address))
    }

    fn with_events(
        &self,
        mut expectation: Expectation,
        fields: &Fields,
        own: Option<&Rc<Program>>,
    ) -> Result<Expectation> {
        expectation.events = Events::read(fields, (self.declared, self.scope), own)?;
        Ok(expectation)
    }

    pub fn upload_code(&mut self, fields: &Fields) -> Result<Parts> {
        let code = fields
            .required_scalar("code", self.scope, |id| find("code", &self.declared.codes, id))?;
        let Some(wasm) = code.wasm.as_ref().map(|wasm| wasm.code.clone()) else {
            bail!(fields.node().error(format!("{} has no `path_to_wasm`", code.name)));
        };
        let from = self.signer(fields)?;
        let summary = format!("{} uploads {}", from.name, code.name);
        let expectation = Expectation::typed(fields, self.scope, None)?;
        Ok((summary, Action::UploadCode { from, code, wasm }, expectation))
    }

    pub fn transfer(&mut self, fields: &Fields) -> Result<Parts> {
        let from = self.signer(fields)?;
        let stand_ins = self.scope.results.stand_ins();
        let (name, to) = fields.required_scalar("to", self.scope, |to| self.declared.holder(to))?;
        let is_known = self.scope.results.stand_ins() == stand_ins;
        ensure!(!(is_known && to.is_zero()), fields.node().error("the zero address would lose it"));
        let value = fields.required_scalar("value", self.scope, scalars::integer)?;
        let summary = format!("{} transfers {value} to {name}", from.name);
        let expectation = Expectation::without_result(fields, self.scope)?;
        Ok((summary, Action::Transfer { from, to, value }, expectation))
    }

    pub fn balance(&mut self, fields: &Fields) -> Result<Parts> {
        let (name, address) = if fields.one_of("account", "program")? == "program" {
            self.program(fields).map(|(program, address)| (program.name.clone(), address))?
        } else {
            fields.required_scalar("account", self.scope, |text| self.declared.holder(text))?
        };
        let expectation = Expectation::read(fields, self.scope, amount_pattern)?;
        Ok((format!("balance of {name}"), Action::Balance(address), expectation))
    }

    pub fn advance(&mut self, fields: &Fields) -> Result<Parts> {
        let blocks = fields
            .required_scalar("blocks", self.scope, |text| at_most(text, MAX_ADVANCE.into()))?
            as u32;
        let expectation = Expectation::without_result(fields, self.scope)?;
        let expectation = self.with_events(expectation, fields, None)?;
        Ok((format!("advance {blocks} blocks"), Action::Advance(blocks), expectation))
    }

    pub fn snapshot(&mut self, fields: &Fields) -> Result<Parts> {
        let name = snapshot_name(fields)?;
        self.snapshots.insert(name.clone(), self.uploaded.clone());
        let expectation = Expectation::without_result(fields, self.scope)?;
        Ok((format!("snapshot {name}"), Action::Snapshot(name), expectation))
    }

    pub fn revert(&mut self, fields: &Fields) -> Result<Parts> {
        let name = snapshot_name(fields)?;
        let Some(uploaded) = self.snapshots.get(&name) else {
            let known: Vec<_> = self.snapshots.keys().map(String::as_str).collect();
            ensure!(!known.is_empty(), fields.node().error("no earlier step takes a snapshot"));
            bail!(unknown_name("snapshot", &name, &known).on_line(fields.node().line));
        };
        self.uploaded = uploaded.clone();
        let expectation = Expectation::without_result(fields, self.scope)?;
        Ok((format!("revert to {name}"), Action::Revert(name), expectation))
    }
}

fn snapshot_name(fields: &Fields) -> gearkit_codec::Result<String> {
    Ok(fields.required("name")?.text("a name")?.to_owned())
}

fn variant_name(ty: Option<Type>, payload: &[u8]) -> Option<String> {
    Some(ty?.decode(payload).ok()?.variant()?.0.to_owned())
}

fn at_most(text: &str, limit: u64) -> gearkit_codec::Result<u64> {
    let value = scalars::integer::<u128>(text)?;
    let over = || Error::new(format!("{value} is above the limit of {limit}"));
    u64::try_from(value).ok().filter(|value| *value <= limit).ok_or_else(over)
}
