//! What a file asks of a step.

use crate::{
    answer::{Answer, raw, words},
    events::Events,
    fields::Fields,
    program::untyped,
    report::with_commas,
    scope::Scope,
};
use gearkit_codec::{Node, Result, Type, Value, amount_pattern, scalars};

#[derive(Default)]
pub struct Expectation {
    pattern: Option<Value>,
    error: Option<String>,
    pub allow_failure: bool,
    /// Whether the message has to be answered, even if it may be refused.
    needs_reply: bool,
    pub gas: Option<Value>,
    pub events: Option<Events>,
}

impl Expectation {
    pub const KEYS: [&str; 3] = ["expect", "expect_error", "allow_failure"];
    /// Those of the steps in which programs run.
    pub const ACTIVITY_KEYS: [&str; 2] = ["expect_gas", "expect_events"];

    /// `pattern` reads `expect` as the type of the step's result.
    pub fn read(
        fields: &Fields,
        scope: &Scope,
        pattern: impl FnOnce(&Node) -> Result<Value>,
    ) -> Result<Self> {
        fields.at_most_one("expect", "expect_error")?;
        let error_name = |node: &Node| {
            let name = node.text("an error's name").ok().filter(|name| !words(name).is_empty());
            name.map(str::to_owned).ok_or_else(|| node.mismatch("an error's name"))
        };
        Ok(Self {
            pattern: fields.if_stated("expect", scope, pattern)?,
            error: fields.if_stated("expect_error", scope, error_name)?,
            allow_failure: fields
                .scalar("allow_failure", scope, scalars::boolean)?
                .unwrap_or(false),
            needs_reply: fields.scalar("expect_reply", scope, scalars::boolean)?.unwrap_or(false),
            gas: fields.if_stated("expect_gas", scope, amount_pattern)?,
            events: None,
        })
    }

    /// Reads a pattern of `ty`, or raw bytes if there is no type.
    pub fn typed(fields: &Fields, scope: &Scope, ty: Option<Type>) -> Result<Self> {
        Self::read(fields, scope, |node| match ty {
            Some(ty) => ty.read_pattern(node),
            None => untyped(node, "as the reply has no type").map(raw),
        })
    }

    /// For a step that has no result.
    pub fn without_result(fields: &Fields, scope: &Scope) -> Result<Self> {
        Self::read(fields, scope, |node| Err(node.error("this step has no result to expect")))
    }

    /// Why `answer` stops the run, if it does. What the file states is checked even when failure
    /// is allowed.
    pub fn objection(&self, answer: &Answer) -> Option<String> {
        let found = || match (&answer.result, &answer.refusal) {
            (Some(result), _) => result.to_json().to_string(),
            (None, Some(refusal)) => refusal.text.clone(),
            (None, None) => "an empty reply".to_owned(),
        };
        if let Some(name) = &self.error {
            let named = answer.refusal.as_ref().is_some_and(|refusal| refusal.is_named(name));
            return (!named).then(|| format!("expected the error {name}, got {}", found()));
        }
        if let Some(pattern) = &self.pattern {
            let nothing = answer.refusal.is_none().then(|| raw(Vec::new()));
            let matched = answer
                .result
                .as_ref()
                .or(nothing.as_ref())
                .is_some_and(|result| pattern.matches(result));
            return (!matched).then(|| format!("expected {}, got {}", pattern.to_json(), found()));
        }
        let is_unanswered = |text: &str| answer.result.is_none() && text.starts_with("NoReply");
        let text = &answer.refusal.as_ref()?.text;
        (!self.allow_failure || (self.needs_reply && is_unanswered(text))).then(|| text.clone())
    }

    pub fn gas_objection(&self, gas: u64) -> Option<String> {
        let wanted = self.gas.as_ref().filter(|wanted| !wanted.matches(&u128::from(gas).into()))?;
        Some(format!("expected the gas {}, got {}", wanted.to_json(), with_commas(gas)))
    }
}
