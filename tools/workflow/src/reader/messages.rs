//! The steps that send a message, or take one from a mailbox.

use super::{Parts, Reader, at_most, variant_name};
use crate::{
    expectation::Expectation,
    fields::Fields,
    program::{Program, untyped},
    step::{Action, Mail, Send},
};
use anyhow::{Result, anyhow, ensure};
use gearkit_chain::{
    ActorId, Gas, MAX_GAS, MAX_PAYLOAD, MessageId, Post, code_id, engine::Recipient,
};
use gearkit_codec::{Error, Node, Slot, Type, Value, amount_pattern, quoted, scalars};
use std::rc::Rc;

impl Reader<'_> {
    pub fn upload_program(&mut self, fields: &Fields) -> Result<Parts> {
        self.create(fields, "uploads", |creation| match creation {
            Recipient::Upload { .. } => Ok(creation),
            _ => Err("has a `code`, so its step is `create_program`"),
        })
    }

    pub fn create_program(&mut self, fields: &Fields) -> Result<Parts> {
        self.create(fields, "creates", |creation| match creation {
            Recipient::Upload { code, salt } => {
                Ok(Recipient::Create { code_id: code_id(&code), salt })
            }
            _ => Ok(creation),
        })
    }

    fn create(
        &mut self,
        fields: &Fields,
        verb: &str,
        recipient: fn(Recipient) -> Result<Recipient, &'static str>,
    ) -> Result<Parts> {
        let (program, address) = self.program(fields)?;
        let refuse = |why| anyhow!(fields.node().error(format!("{} {why}", program.name)));
        let creation =
            program.creation.clone().ok_or("has an `address`, so it is already uploaded");
        let to = creation.and_then(recipient).map_err(refuse)?;
        if !self.uploaded.insert(address) {
            return Err(refuse("is uploaded twice; list it again under another id"));
        }
        let (send, expectation) = self.send(fields, &program, to, Some(&program.fields()?))?;
        Ok((format!("{} {verb} {}", send.from.name, program.name), Action::Send(send), expectation))
    }

    pub fn send_message(&mut self, fields: &Fields) -> Result<Parts> {
        let (program, address) = self.live_program(fields)?;
        let (send, expectation) = self.send(fields, &program, Recipient::Actor(address), None)?;
        let payload = &send.post.payload;
        let what = send.input.and_then(|slot| variant_name(program.slot(slot), payload));
        let what = what.unwrap_or_else(|| match payload.len() {
            1 => "1 byte".into(),
            count => format!("{count} bytes"),
        });
        let summary = format!("{} sends {what} to {}", send.from.name, program.name);
        Ok((summary, Action::Send(send), expectation))
    }

    /// `entry` is set for an upload, whose payload and value come from it unless the step has its own.
    fn send(
        &self,
        fields: &Fields,
        program: &Rc<Program>,
        to: Recipient,
        entry: Option<&Fields>,
    ) -> Result<(Send, Expectation)> {
        let (scope, slot) = (self.scope, if entry.is_some() { Slot::Init } else { Slot::Action });
        let stand_ins = scope.results.stand_ins();
        let encode = |node: &Node| program.encode(slot, node);
        let post = self.post(fields, entry, to, program.slot(slot), encode)?;
        let input = fields.get("payload_hex").is_none().then_some(slot);
        let same_block = fields.scalar("same_block", scope, scalars::boolean)?.unwrap_or(false);

        let expectation = match input.and_then(|slot| program.reply_to(slot, &post.payload)) {
            // The function, and so the type of its result, is itself a result.
            None if program.is_sails() && scope.results.stand_ins() > stand_ins => {
                Expectation::read(fields, scope, |_| Ok(Value::Any))?
            }
            reply => Expectation::typed(fields, scope, reply)?,
        };
        let mut expectation = self.with_events(expectation, fields, Some(program))?;
        expectation.allow_failure |= same_block;
        let (from, program) = (self.signer(fields)?, program.clone());
        Ok((Send { from, program, post, input, same_block }, expectation))
    }

    fn post(
        &self,
        fields: &Fields,
        entry: Option<&Fields>,
        to: Recipient,
        ty: Option<Type>,
        encode: impl FnOnce(&Node) -> gearkit_codec::Result<Vec<u8>>,
    ) -> Result<Post> {
        let scope = self.scope;
        let holder = |key| entry.filter(|_| fields.stated(key).is_none()).unwrap_or(fields);
        fields.at_most_one("payload", "payload_hex")?;
        fields.at_most_one("gas_limit", "increase_gas")?;
        let payload = match fields.scalar("payload_hex", scope, scalars::hex)? {
            Some(bytes) => bytes,
            None => holder("payload").value("payload", scope, encode)?,
        };
        ensure!(
            payload.len() <= MAX_PAYLOAD,
            fields.node().error("the payload is over the limit of 8 MiB")
        );
        let stated = ty.and_then(|ty| ty.stated_gas(&payload));
        let limit = |text: &str| match text.eq_ignore_ascii_case("estimate") {
            true => Ok(Gas::Estimated { stated }),
            false => at_most(text, MAX_GAS).map(Gas::Limit),
        };
        let gas = match fields.scalar("gas_limit", scope, limit)? {
            Some(gas) => gas,
            None => {
                let margin = fields.scalar("increase_gas", scope, margin)?.unwrap_or(0.0);
                Gas::enough(stated, margin)
            }
        };
        let value = holder("value").scalar("value", scope, scalars::integer)?.unwrap_or(0);
        let waits = fields.scalar("wait", scope, scalars::boolean)?.unwrap_or(true);
        Ok(Post { to, payload, value, gas, waits })
    }

    pub fn send_reply(&mut self, fields: &Fields) -> Result<Parts> {
        let (program, address) = self.live_program(fields)?;
        let ty = program.metadata.as_ref().and_then(|metadata| metadata.answer());
        let encode = |node: &Node| match ty {
            Some(ty) => ty.encode(node),
            None => untyped(node, "as the program gives its answers no type"),
        };
        let post = self.post(fields, None, Recipient::ReplyTo(MessageId::zero()), ty, encode)?;
        let mail = self.mail(fields, address, Some(post))?;
        let expectation = Expectation::without_result(fields, self.scope)?;
        let expectation = self.with_events(expectation, fields, Some(&program))?;
        Ok((
            format!("{} answers {}", mail.from.name, program.name),
            Action::Mail(mail),
            expectation,
        ))
    }

    pub fn claim_value(&mut self, fields: &Fields) -> Result<Parts> {
        let (program, address) = self.live_program(fields)?;
        let mail = self.mail(fields, address, None)?;
        let expectation = Expectation::read(fields, self.scope, amount_pattern)?;
        let expectation = self.with_events(expectation, fields, Some(&program))?;
        let summary = format!("{} claims a message of {}", mail.from.name, program.name);
        Ok((summary, Action::Mail(mail), expectation))
    }

    fn mail(&self, fields: &Fields, program: ActorId, answer: Option<Post>) -> Result<Mail> {
        let message = fields.scalar("message", self.scope, scalars::address)?;
        let message = message.map(|id| id.into_bytes().into());
        Ok(Mail { from: self.signer(fields)?, program, message, answer })
    }
}

fn margin(text: &str) -> gearkit_codec::Result<f64> {
    let fraction =
        text.parse::<f64>().ok().filter(|fraction| fraction.is_finite() && *fraction >= 0.0);
    fraction.ok_or_else(|| {
        Error::new(format!("expected a fraction such as 0.2, found {}", quoted(text)))
    })
}
