//! The name service's rules.

use dns_io::*;
use gearkit_program::{
    Call,
    query::{Budget, page},
};
use gearkit_roles::{Owner, Succession};
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_terms::{check_recipient, send_back};
use gearkit_transactions::blake2_256;
use gstd::{String, Vec, vec};

/// A name's hash, in a form that the maps can hold.
type Key = ActorId;

fn key(name: &str) -> Key {
    blake2_256(name.as_bytes()).into()
}

pub struct Names {
    /// Its one power is to send back what arrived unasked.
    custodian: Owner,
    records: BlobMap<Key, Record, 256>,
    by_program: PagedMap<(ActorId, Key), (), 256>,
    /// For a name and one of its admins, who may take that admin's place.
    offers: PagedMap<(Key, ActorId), ActorId, 48>,
}

impl Names {
    pub fn new(deployer: ActorId) -> Self {
        Self {
            custodian: Owner::new(deployer),
            records: BlobMap::default(),
            by_program: PagedMap::new(),
            offers: PagedMap::new(),
        }
    }

    pub fn run(&mut self, call: &Call, action: Action) -> Result<Event, Error> {
        Ok(match action {
            Action::AddNewProgram { name, program_id } => {
                self.add(call, &name, program_id)?;
                Event::NewProgramAdded { name, program_id }
            }
            Action::ChangeProgramId { name, program_id } => {
                let record = self.managed_by(call.caller, &name)?;
                require_address(program_id)?;
                self.remove(&record);
                self.store(&Record { program_id, ..record });
                Event::ProgramIdChanged { name, program_id }
            }
            Action::DeleteProgram { name } => {
                self.delete(&self.managed_by(call.caller, &name)?);
                Event::ProgramsDeleted { names: vec![name] }
            }
            Action::DeleteMe => {
                let records: Vec<_> =
                    self.of(call.caller, None).take(NAMES_A_MESSAGE as usize).collect();
                if records.is_empty() {
                    return Err(Error::NoSuchName);
                }
                records.iter().for_each(|record| self.delete(record));
                Event::ProgramsDeleted {
                    names: records.into_iter().map(|record| record.name).collect(),
                }
            }
            Action::AddAdmin { name, admin } => {
                let mut record = self.managed_by(call.caller, &name)?;
                check_recipient(admin, &[])?;
                if !record.admins.contains(&admin) {
                    record.admins.push(admin);
                }
                if record.admins.len() > MAX_ADMINS as usize {
                    return Err(Error::TooManyAdmins { max: MAX_ADMINS });
                }
                self.store(&record);
                Event::AdminAdded { name, admin }
            }
            Action::RemoveAdmin { name, admin } => {
                let mut record = self.managed_by(call.caller, &name)?;
                record.admins.retain(|kept| *kept != admin);
                if record.admins.is_empty() {
                    return Err(Error::LastAdmin);
                }
                self.store(&record);
                self.offers.remove(&(key(&name), admin));
                Event::AdminRemoved { name, admin }
            }
            Action::Query(query) => Event::Answer(self.answer(query)),
            Action::Return { asset, to } => {
                if !self.custodian.is(call.caller) {
                    return Err(Error::NotCustodian);
                }
                send_back(asset, to, 0)?;
                Event::Returned { asset, to }
            }
            Action::Handover(step) => Event::Handover(self.custodian.hand_over(call.caller, step)?),
            Action::NameHandover { name, step } => {
                Event::NameHandover { step: self.hand_over(call.caller, &name, step)?, name }
            }
        })
    }

    fn add(&mut self, call: &Call, name: &str, program_id: ActorId) -> Result<(), Error> {
        if !is_valid_name(name) {
            return Err(Error::InvalidName { max: MAX_NAME });
        }
        require_address(program_id)?;
        match self.records.get(key(name)) {
            // A program that never heard the reply asks again.
            Some(record) if record.program_id == program_id && record.admins == [call.caller] => {}
            Some(_) => return Err(Error::NameTaken),
            None => self.store(&Record {
                name: name.into(),
                program_id,
                admins: vec![call.caller],
                registered_at: call.now,
            }),
        }
        Ok(())
    }

    fn hand_over(&mut self, caller: ActorId, name: &str, step: Handover) -> Result<Handed, Error> {
        let key = key(name);
        let mut record = self.records.get(key).ok_or(Error::NoSuchName)?;
        let mut succession = Succession::default();
        for (from, to) in self.offers.iter_under(key, None) {
            succession.step(from, true, Handover::Offer(to))?;
        }
        let handed = succession.step(caller, record.admins.contains(&caller), step)?;
        match handed {
            Handed::Offered { from, to } => self.offers.insert((key, from), to),
            Handed::Retracted { from } => _ = self.offers.remove(&(key, from)),
            Handed::Accepted { from, .. } | Handed::GivenUp { from } => {
                self.offers.remove(&(key, from));
                record.admins.retain(|admin| *admin != from && *admin != caller);
                if step == Handover::Accept {
                    record.admins.push(caller);
                }
                self.store(&record);
            }
        }
        Ok(handed)
    }

    fn managed_by(&self, caller: ActorId, name: &str) -> Result<Record, Error> {
        let record = self.records.get(key(name)).ok_or(Error::NoSuchName)?;
        record.admins.contains(&caller).then_some(record).ok_or(Error::NotAdmin)
    }

    fn store(&mut self, record: &Record) {
        let key = key(&record.name);
        self.records.insert(key, record);
        self.by_program.insert((record.program_id, key), ());
    }

    fn remove(&mut self, record: &Record) {
        let key = key(&record.name);
        self.records.remove(key);
        self.by_program.remove(&(record.program_id, key));
    }

    /// An offer goes with the name, or it could be accepted against whoever takes that next.
    fn delete(&mut self, record: &Record) {
        self.remove(record);
        let key = key(&record.name);
        for admin in &record.admins {
            self.offers.remove(&(key, *admin));
        }
    }

    fn of(&self, program_id: ActorId, after: Option<String>) -> impl Iterator<Item = Record> {
        let keys = self.by_program.iter_under(program_id, after.as_deref().map(key));
        keys.filter_map(|(key, ())| self.records.get(key))
    }

    pub fn state(&self) -> State {
        Budget::new("the Records query").blobs(&self.records);
        State { records: self.records.values_after(None).collect() }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Custodian => StateReply::Custodian(self.custodian.get()),
            StateQuery::Offers => StateReply::Offers(self.custodian.offers()),
            StateQuery::NameOffers(name) => {
                StateReply::NameOffers(self.offers.iter_under(key(&name), None).collect())
            }
            StateQuery::Record(name) => StateReply::Record(self.records.get(key(&name))),
            StateQuery::Records { after, limit } => StateReply::Records(
                self.records.values_after(after.as_deref().map(key)).take(page(limit)).collect(),
            ),
            StateQuery::NamesOf { program_id, after, limit } => StateReply::NamesOf(
                self.of(program_id, after).take(page(limit)).map(|record| record.name).collect(),
            ),
        }
    }
}

fn require_address(address: ActorId) -> Result<(), Error> {
    (!address.is_zero()).then_some(()).ok_or(Error::ZeroAddress)
}
