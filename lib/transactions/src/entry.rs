use gearkit_io::transactions::TxId;
use gearkit_storage::Fixed;

/// What the log holds under a caller and an id.
#[derive(Clone, Copy)]
pub enum Entry {
    /// The call that used the id.
    Record(Record),
    /// Every id from `first` up to this one was used, and its record is gone.
    Spent { first: TxId },
}

#[derive(Clone, Copy)]
pub struct Record {
    pub call_hash: u128,
    /// Never 0, because the storage period is not.
    pub valid_until: u64,
    pub payment: u128,
    pub result: Option<u64>,
}

impl Fixed for Entry {
    const WORDS: usize = 6;

    fn store(&self, words: &mut [u64]) {
        match *self {
            Self::Spent { first } => (0_u64, first).store(&mut words[..2]),
            Self::Record(record) => {
                words[0] = record.valid_until;
                words[1] = record.result.map_or(0, |result| result + 1);
                (record.call_hash, record.payment).store(&mut words[2..]);
            }
        }
    }

    fn load(words: &[u64]) -> Self {
        if words[0] == 0 {
            return Self::Spent { first: words[1] };
        }
        let (call_hash, payment) = Fixed::load(&words[2..]);
        Self::Record(Record {
            call_hash,
            valid_until: words[0],
            payment,
            result: words[1].checked_sub(1),
        })
    }
}
