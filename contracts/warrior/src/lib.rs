//! A warrior for Battle. It first belongs to its deployer, and looks as its init says.

#![no_std]

use battle_io::{
    ActorId, Appearance, Error, WarriorAction, WarriorInfo, WarriorQuery, WarriorState,
};
use gearkit_program::{Call, StateCell, decode, or_refuse, query, refuse, reply};
use gearkit_roles::Owner;
use gearkit_terms::send_back;

struct Warrior {
    owner: Owner,
    appearance: Appearance,
}

impl Warrior {
    fn info(&self) -> WarriorInfo {
        WarriorInfo { owner: self.owner.get(), appearance: self.appearance.clone() }
    }

    fn run(&mut self, caller: ActorId, action: WarriorAction) -> Result<WarriorInfo, Error> {
        match action {
            WarriorAction::Describe => {}
            WarriorAction::Handover(step) => _ = self.owner.hand_over(caller, step)?,
            WarriorAction::Return { asset, to } if self.owner.is(caller) => {
                send_back(asset, to, 0)?
            }
            WarriorAction::Return { .. } => return Err(Error::NotOwnerOfWarrior),
        }
        Ok(self.info())
    }
}

static WARRIOR: StateCell<Warrior> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    WARRIOR.start(|call| {
        let appearance: Appearance = decode(call.payload);
        if !appearance.is_valid() {
            refuse(&Error::InvalidAppearance);
        }
        Warrior { owner: Owner::new(call.caller), appearance }
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        let info = WARRIOR.with(|warrior| warrior.run(call.caller, decode(call.payload)));
        reply(&or_refuse(info), call.value);
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    WARRIOR.with(|warrior| {
        let answer = |query: WarriorQuery, _: u64| match query {
            WarriorQuery::All => WarriorState::All(warrior.info()),
            WarriorQuery::Offers => WarriorState::Offers(warrior.owner.offers()),
        };
        query::serve(|| warrior.info(), answer)
    });
}
