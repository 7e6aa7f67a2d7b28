//! A counter on string routes, as programs were before Sails 1.

#![no_std]

use core::{cell::Cell, num::NonZeroU32};
use sails_rs::{collections::BTreeMap, prelude::*};

#[event]
#[derive(Encode, TypeInfo)]
#[codec(crate = sails_rs::scale_codec)]
#[scale_info(crate = sails_rs::scale_info)]
pub enum CounterEvent {
    Reset,
    Added(u32),
    Moved { from: u32, to: u32 },
}

#[derive(Encode, Decode, TypeInfo)]
#[codec(crate = sails_rs::scale_codec)]
#[scale_info(crate = sails_rs::scale_info)]
pub struct Everything {
    who: ActorId,
    amount: U256,
    wallet: H160,
    count: NonZeroU32,
    table: BTreeMap<u16, String>,
    bytes: Vec<u8>,
    mixed: (bool, [u16; 2]),
}

pub struct Counter<'a>(&'a Cell<u32>);

#[service(events = CounterEvent)]
impl Counter<'_> {
    #[export]
    pub fn reset(&mut self) {
        self.0.set(0);
        self.emit_event(CounterEvent::Reset).unwrap();
    }

    #[export]
    pub fn add(&mut self, value: u32) -> u32 {
        assert!(value <= 200, "TooBig");
        self.0.set(self.0.get() + value);
        self.emit_event(CounterEvent::Added(value)).unwrap();
        self.0.get()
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
    pub fn echo(&self, value: Everything) -> Everything {
        value
    }
}

pub struct Old(Cell<u32>);

#[sails_rs::program]
impl Old {
    pub fn new(start: u32) -> Self {
        Self(start.into())
    }

    pub fn counter(&self) -> Counter<'_> {
        Counter(&self.0)
    }
}
