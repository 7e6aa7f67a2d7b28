//! The name service's rules.

use dns_io::*;
use gearkit_program::{
    Call,
    query::{Budget, page},
};
use gearkit_storage::{BlobMap, PagedMap};
use gearkit_transactions::blake2_256;
use gstd::{String, Vec, vec};

/// A name's hash, in a form that the maps can hold.
type Key = ActorId;

fn key(name: &str) -> Key {
    blake2_256(name.as_bytes()).into()
}

#[derive(Default)]
pub struct Names {
    records: BlobMap<Key, Record, 256>,
    by_program: PagedMap<(ActorId, Key), (), 256>,
}

impl Names {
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
                self.remove(&self.managed_by(call.caller, &name)?);
                Event::ProgramsDeleted { names: vec![name] }
            }
            Action::DeleteMe => {
                let records: Vec<_> =
                    self.of(call.caller, None).take(NAMES_A_MESSAGE as usize).collect();
                if records.is_empty() {
                    return Err(Error::NoSuchName);
                }
                records.iter().for_each(|record| self.remove(record));
                Event::ProgramsDeleted {
                    names: records.into_iter().map(|record| record.name).collect(),
                }
            }
            Action::AddAdmin { name, admin } => {
                let mut record = self.managed_by(call.caller, &name)?;
                require_address(admin)?;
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
                Event::AdminRemoved { name, admin }
            }
            Action::Query(query) => Event::Answer(self.answer(query)),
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
