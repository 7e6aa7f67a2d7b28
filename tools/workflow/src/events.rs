//! `expect_events`, and events as a report shows them.

use crate::{
    answer::raw,
    declarations::{Declarations, find},
    fields::Fields,
    program::{Program, untyped},
    scope::Scope,
};
use gearkit_chain::{ActorId, Event};
use gearkit_codec::{Kind, Node, Result, Slot, Value, amount_pattern};
use serde_json::{Value as Json, json};
use std::rc::Rc;

const KEYS: [&str; 3] = ["program", "to", "payload"];
/// A program's message to a user is an event, or else has the type of its replies.
const SLOTS: [Slot; 2] = [Slot::Event, Slot::Reply];

/// What a file asks of a step's events.
pub enum Events {
    Count(Value),
    /// These come in this order, with any others between them.
    Among(Vec<Wanted>),
}

pub struct Wanted {
    program: Rc<Program>,
    to: Option<ActorId>,
    /// The pattern as each type that it can be read as. With none, any payload will do.
    payloads: Vec<(Option<Slot>, Value)>,
}

impl Events {
    /// `own` is the program whose events a bare payload means.
    pub fn read(
        fields: &Fields,
        (declared, scope): (&Declarations, &Scope),
        own: Option<&Rc<Program>>,
    ) -> Result<Option<Self>> {
        let Some(node) = fields.stated("expect_events") else { return Ok(None) };
        let Kind::List(items) = &node.kind else {
            let count = |node: &Node| {
                amount_pattern(node).map_err(|_| node.mismatch("a list of events, or how many"))
            };
            return fields
                .value("expect_events", scope, count)
                .map(|count| Some(Self::Count(count)));
        };
        if items.is_empty() {
            return Ok(Some(Self::Count(0.into())));
        }
        let wanted = |(index, item)| {
            let wanted = Wanted::read(item, declared, scope, own);
            wanted.map_err(|error| error.at_index(index).inside("expect_events"))
        };
        Ok(Some(Self::Among(items.iter().enumerate().map(wanted).collect::<Result<_>>()?)))
    }

    pub fn objection(&self, events: &[Event], declared: &Declarations) -> Option<String> {
        let wanted = match self {
            Self::Count(count) if count.matches(&(events.len() as u128).into()) => return None,
            Self::Count(count) => format!("a number of events of {}", count.to_json()),
            Self::Among(all) => {
                let mut rest = events.iter();
                let missing = all.iter().find(|wanted| !rest.any(|event| wanted.matches(event)))?;
                let payload = missing.payloads.first().map_or(&Value::Any, |(_, payload)| payload);
                format!("the event {} from {}", payload.to_json(), missing.program.name)
            }
        };
        let found: Json = events.iter().map(|event| payload_of(event, declared)).collect();
        Some(format!("expected {wanted}, got {found}"))
    }
}

impl Wanted {
    fn read(
        node: &Node,
        declared: &Declarations,
        scope: &Scope,
        own: Option<&Rc<Program>>,
    ) -> Result<Self> {
        let unowned = || node.error("say whose event it is: `{program: ID, payload: …}`");
        let is_long =
            node.entries("").is_ok_and(|all| all.iter().any(|(key, _)| KEYS.contains(&&**key)));
        if !is_long {
            let program = own.ok_or_else(unowned)?.clone();
            let payloads = patterns(&program, &scope.substitute(node)?)?;
            return Ok(Self { program, to: None, payloads });
        }
        let fields = Fields::of(node, &KEYS)?;
        let named =
            fields.scalar("program", scope, |id| find("program", &declared.programs, id))?;
        let program = named.or(own.cloned()).ok_or_else(unowned)?;
        let to = fields.scalar("to", scope, |text| declared.holder(text))?.map(|(_, to)| to);
        let payloads = fields.if_stated("payload", scope, |node| patterns(&program, node))?;
        Ok(Self { program, to, payloads: payloads.unwrap_or_default() })
    }

    fn matches(&self, event: &Event) -> bool {
        let fits = |(slot, pattern): &(Option<Slot>, Value)| {
            let actual = match slot.and_then(|slot| self.program.slot(slot)) {
                Some(ty) => ty.decode(&event.payload).ok(),
                None => Some(raw(event.payload.clone())),
            };
            actual.is_some_and(|actual| pattern.matches(&actual))
        };
        self.program.address.get() == Some(event.program)
            && self.to.is_none_or(|to| to == event.to)
            && (self.payloads.is_empty() || self.payloads.iter().any(fits))
    }
}

fn patterns(program: &Program, node: &Node) -> Result<Vec<(Option<Slot>, Value)>> {
    let read = |slot| Some(program.slot(slot)?.read_pattern(node).map(|value| (Some(slot), value)));
    let mut read: Vec<_> = SLOTS.into_iter().filter_map(read).collect();
    if read.is_empty() {
        return Ok(vec![(None, raw(untyped(node, "as the program's events have no type")?))]);
    }
    if read.iter().any(Result::is_ok) {
        read.retain(Result::is_ok);
    }
    read.into_iter().collect()
}

fn payload_of(event: &Event, declared: &Declarations) -> Json {
    let program = declared.program_at(event.program);
    let decoded =
        SLOTS.into_iter().find_map(|slot| program?.slot(slot)?.decode(&event.payload).ok());
    decoded.unwrap_or_else(|| raw(event.payload.clone())).to_json()
}

pub fn describe(event: &Event, declared: &Declarations) -> Json {
    let (program, to) = (event.program.to_string(), event.to.to_string());
    json!({"program": program, "to": to, "payload": payload_of(event, declared)})
}
