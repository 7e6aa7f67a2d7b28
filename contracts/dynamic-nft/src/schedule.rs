//! Stepping through a token's media by delayed messages, each of which carries the gas for the rest.

use crate::{collection::Dynamic, cycle::Cycle};
use dynamic_nft_io::{
    DynamicAction, DynamicError, DynamicEvent, Error, MAX_PERIOD, MAX_UPDATES, STEP_GAS,
};
use gearkit_io::Extended::{Base, Own};
use gearkit_program::emit;
use gstd::{exec, msg};
use nft_io::{ActorId, TokenId};

/// What the runtime charges for each block that a delayed message waits.
const RENT: u64 = 100;
/// More than a start burns itself.
const START_GAS: u64 = 2_000_000_000;
/// The most gas that a message may be given.
const MAX_GAS: u64 = 750_000_000_000;

fn gas_for(steps: u32, period: u32) -> u64 {
    u64::from(steps) * (STEP_GAS + RENT * (u64::from(period) + 1))
}

impl Dynamic {
    pub fn start(
        &mut self,
        caller: ActorId,
        token_id: TokenId,
        count: u32,
        period: u32,
    ) -> Result<DynamicEvent, Error> {
        self.nft.ledger.require_owner(caller, token_id).map_err(Base)?;
        let cycle = self.cycles.get(&token_id).ok_or(Own(DynamicError::NoMediaList))?;
        if !(1..=MAX_UPDATES).contains(&count) {
            return Err(Own(DynamicError::InvalidCount { max: MAX_UPDATES }));
        }
        // The waiting is paid for in gas too, so a long schedule has a shorter longest period.
        let gas_a_step = (MAX_GAS - START_GAS) / u64::from(count - 1).max(1);
        let max = ((gas_a_step - STEP_GAS) / RENT - 1).min(MAX_PERIOD.into()) as u32;
        if !(1..=max).contains(&period) {
            return Err(Own(DynamicError::InvalidPeriod { max }));
        }
        if cycle.updates_left > 0 {
            return Err(Own(DynamicError::AlreadyUpdating));
        }
        self.step(token_id, cycle, caller, count, period)?;
        Ok(DynamicEvent::MetadataStartedUpdaing {
            updates_count: count,
            update_period_in_blocks: period,
            token_id,
        })
    }

    pub fn on_timer(
        &mut self,
        caller: ActorId,
        token_id: TokenId,
        owner: ActorId,
        count: u32,
        period: u32,
    ) -> Result<DynamicEvent, Error> {
        if caller != exec::program_id() {
            return Err(Own(DynamicError::NotProgram));
        }
        let due = self.cycles.get(&token_id).filter(|cycle| cycle.timer == msg::id().into_bytes());
        Ok(match due {
            Some(cycle) => self.step(token_id, cycle, owner, count, period)?,
            None => DynamicEvent::MetadataStoppedUpdating { token_id },
        })
    }

    pub fn stop(&mut self, caller: ActorId, token_id: TokenId) -> Result<DynamicEvent, Error> {
        self.nft.ledger.require_owner(caller, token_id).map_err(Base)?;
        self.cancel(token_id).ok_or(Own(DynamicError::NotUpdating))
    }

    /// Ends the token's schedule, if it has one.
    pub fn cancel(&mut self, token_id: TokenId) -> Option<DynamicEvent> {
        let cycle = self.cycles.get(&token_id).filter(|cycle| cycle.updates_left > 0)?;
        self.cycles.insert(token_id, Cycle { updates_left: 0, timer: [0; 32], ..cycle });
        Some(DynamicEvent::MetadataStoppedUpdating { token_id })
    }

    /// Makes one of `count` steps, and sends the message for the next.
    fn step(
        &mut self,
        token_id: TokenId,
        cycle: Cycle,
        owner: ActorId,
        count: u32,
        period: u32,
    ) -> Result<DynamicEvent, Error> {
        let (index, updates_left) = ((cycle.index + 1) % cycle.len, count - 1);
        let mut timer = [0; 32];
        if updates_left > 0 {
            let next = DynamicAction::UpdateMetadata {
                token_id,
                owner,
                update_period: period,
                updates_count: updates_left,
            };
            // This message pays the next one's rent, and that one pays for those after it.
            let gas = gas_for(updates_left - 1, period) + STEP_GAS;
            let sent = msg::send_with_gas_delayed(exec::program_id(), next, gas, 0, period);
            let required = gas_for(updates_left, period) + START_GAS;
            timer = sent.or(Err(Own(DynamicError::NotEnoughGas { required })))?.into_bytes();
        }
        self.cycles.insert(token_id, Cycle { index, updates_left, timer, ..cycle });
        let event = DynamicEvent::MetadataUpdated { token_id, current_media_index: index };
        emit(&event);
        Ok(event)
    }
}
