//! Two constructors, one service under two routes, inheritance, events and a declared error.

#![no_std]

use core::{cell::Cell, num::NonZeroU32};
use sails_rs::{collections::BTreeMap, prelude::*};

#[event]
#[sails_type]
pub enum CounterEvent {
    // Not in alphabetical order, which is how the header numbers them.
    Reset,
    Added(u32),
    Moved { from: u32, to: u32 },
}

#[sails_type]
pub enum CounterError {
    Zero,
    TooBig { limit: u32 },
}

pub struct Counter<'a>(&'a Cell<u32>);

#[service(events = CounterEvent)]
impl Counter<'_> {
    #[export]
    pub fn reset(&mut self) {
        self.0.set(0);
        self.emit_event(CounterEvent::Reset).unwrap();
    }

    #[export(unwrap_result)]
    pub fn add(&mut self, value: u32) -> Result<u32, CounterError> {
        match value {
            0 => return Err(CounterError::Zero),
            201.. => return Err(CounterError::TooBig { limit: 200 }),
            _ => self.0.set(self.0.get() + value),
        }
        self.emit_event(CounterEvent::Added(value)).unwrap();
        Ok(self.0.get())
    }

    #[export]
    pub fn set(&mut self, to: u32) -> Result<(), String> {
        if to == self.0.get() {
            return Err("unchanged".into());
        }
        self.emit_event(CounterEvent::Moved { from: self.0.replace(to), to }).unwrap();
        Ok(())
    }

    #[export]
    pub fn value(&self) -> u32 {
        self.0.get()
    }

    #[export]
    pub fn kind(&self) -> String {
        "counter".into()
    }
}

#[sails_type]
pub struct Pair<T: ReflectHash> {
    left: T,
    right: Option<T>,
}

#[sails_type]
pub struct Everything {
    who: ActorId,
    amount: U256,
    wallet: H160,
    count: NonZeroU32,
    pair: Pair<i16>,
    table: BTreeMap<u16, String>,
    bytes: Vec<u8>,
    mixed: (bool, [u16; 2]),
}

pub struct Mirror<'a>(Counter<'a>);

impl<'a> From<Mirror<'a>> for Counter<'a> {
    fn from(mirror: Mirror<'a>) -> Self {
        mirror.0
    }
}

#[service(extends = Counter<'a>)]
impl<'a> Mirror<'a> {
    #[export]
    pub fn echo(&self, value: Everything) -> Everything {
        value
    }

    #[export]
    pub fn kind(&self) -> String {
        "mirror".into()
    }
}

pub struct Demo([Cell<u32>; 3]);

#[sails_rs::program]
impl Demo {
    #[export(unwrap_result)]
    pub fn new(start: u32) -> Result<Self, String> {
        if start > 1_000 {
            return Err("too high a start".into());
        }
        Ok(Self([start; 3].map(Cell::new)))
    }

    pub fn empty() -> Self {
        Self(Default::default())
    }

    pub fn counter(&self) -> Counter<'_> {
        Counter(&self.0[0])
    }

    pub fn spare(&self) -> Counter<'_> {
        Counter(&self.0[1])
    }

    pub fn mirror(&self) -> Mirror<'_> {
        Mirror(Counter(&self.0[2]))
    }
}
