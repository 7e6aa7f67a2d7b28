//! `read_state`.

use super::{Parts, Reader, variant_name};
use crate::{
    declarations::path,
    expectation::Expectation,
    fields::Fields,
    program::Program,
    step::{Action, Metawasm, Read, Way},
};
use anyhow::{Result, anyhow, bail};
use gearkit_chain::{ASKER, ActorId, wasm};
use gearkit_codec::{Node, Slot, StateFunctions, text};
use std::{path::PathBuf, rc::Rc};

impl Reader<'_> {
    pub fn read_state(&mut self, fields: &Fields) -> Result<Parts> {
        let (program, address) = self.live_program(fields)?;
        match (program.is_sails(), fields.get("function"), fields.get("account")) {
            (true, Some(stray), _) => bail!(stray.error("a Sails program is read by `query`")),
            (false, _, Some(stray)) => bail!(stray.error("only a Sails query has an `account`")),
            (_, Some(_), _) => return self.call_function(fields, program, address),
            _ => {}
        }
        if let Some(stray) = fields.get("args").or(fields.get("path_to_state")) {
            bail!(stray.error("`args` and `path_to_state` need a `function`"));
        }
        let has_all = program.slot(Slot::Query).is_some_and(|query| query.has_unit_variant("All"));
        let bare =
            fields.get("query").is_none() && has_all && program.state_type(&[], true).is_some();
        let all = Node::plain("All", fields.node().line);
        let query = fields.value("query", self.scope, |node| {
            program.encode(Slot::Query, if bare { &all } else { node })
        })?;
        let asker = fields.scalar("account", self.scope, |text| self.declared.holder(text))?;
        let way = match program.is_sails() {
            true => Way::Message(asker.map_or(ASKER, |(_, address)| address)),
            false => Way::State { bare },
        };
        let what = variant_name(program.slot(Slot::Query), &query).unwrap_or("the state".into());
        let expectation = Expectation::typed(fields, self.scope, program.state_type(&query, bare))?;
        let summary = format!("read {what} of {}", program.name);
        Ok((summary, Action::Read(Read { program, address, query, way }), expectation))
    }

    fn call_function(
        &mut self,
        fields: &Fields,
        program: Rc<Program>,
        address: ActorId,
    ) -> Result<Parts> {
        let file =
            path(fields, "path_to_state", self.scope, self.folder)?.or(program.metawasm.clone());
        let file = file.ok_or_else(|| {
            fields.node().error("a `function` needs `path_to_state` or `path_to_meta`")
        })?;
        let metawasm = self.metawasm(file)?;
        let function =
            fields.required_scalar("function", self.scope, |name| metawasm.functions.find(name))?;
        let argument = fields.value("args", self.scope, |node| function.encode_arguments(node))?;
        let encode_query =
            |_| fields.value("query", self.scope, |node| program.encode(Slot::Query, node));
        let query = fields.get("query").map(encode_query).transpose()?.unwrap_or_default();
        let expectation = Expectation::typed(fields, self.scope, function.output)?;
        let name = function.name.to_owned();
        let summary = format!("call {name} on {}", program.name);
        let way = Way::Function { metawasm, name, argument };
        Ok((summary, Action::Read(Read { program, address, query, way }), expectation))
    }

    fn metawasm(&mut self, file: PathBuf) -> Result<Rc<Metawasm>> {
        if !self.metawasms.contains_key(&file) {
            let load = || {
                let code = text::read_bytes(&file)?;
                let functions = StateFunctions::decode(&wasm::metawasm_functions(&code)?)?;
                anyhow::Ok(Rc::new(Metawasm { code, functions }))
            };
            let metawasm =
                load().map_err(|error| anyhow!("path_to_state: {} {error:#}", file.display()))?;
            self.metawasms.insert(file.clone(), metawasm);
        }
        Ok(self.metawasms[&file].clone())
    }
}
