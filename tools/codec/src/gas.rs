//! The gas limit that a message's documentation states, where no estimate can know it.

use crate::{MAX_DEPTH, Type, types::Shape};

const LABEL: &str = "Gas limit:";

impl Type<'_> {
    /// The number after `Gas limit:` in the doc comment of this type, or of the variant that
    /// `payload` is. Enums at the start of a variant are followed, and the largest number counts.
    pub fn stated_gas(mut self, payload: &[u8]) -> Option<u64> {
        if let Ok(Shape::Routes(routes)) = self.shape() {
            return stated_in(&routes.find(payload).ok()?.docs);
        }
        let mut most = stated_in(&self.info().ok()?.docs);
        for index in payload.iter().take(MAX_DEPTH) {
            let Ok(Shape::Enum(variants)) = self.shape() else { break };
            let Some(variant) = variants.iter().find(|variant| variant.index == *index) else {
                break;
            };
            most = most.max(stated_in(&variant.docs));
            let Some(first) = variant.fields.first() else { break };
            self = self.with_id(first.ty.id);
        }
        most
    }
}

fn stated_in(docs: &[String]) -> Option<u64> {
    docs.iter().find_map(|line| {
        let number = line.trim_start().strip_prefix(LABEL)?.split_whitespace().next()?;
        number.trim_end_matches('.').replace([',', '_'], "").parse().ok()
    })
}

#[cfg(test)]
mod tests {
    use crate::{Slot, tests::metadata};
    use scale_info::TypeInfo;

    #[derive(TypeInfo)]
    #[scale_info(capture_docs = "always")]
    #[allow(dead_code)]
    enum Action {
        /// Its words mention a Gas limit: 5 in passing.
        Cheap,
        /// Waits.
        ///
        /// Gas limit: 3,000,000,000, because it wakes.
        Wait(u8),
        /// Gas limit: 7_000.
        Play(Move),
    }

    #[derive(TypeInfo)]
    #[scale_info(capture_docs = "always")]
    #[allow(dead_code)]
    enum Move {
        /// Gas limit: plenty.
        Fold,
        /// Gas limit: 9000
        Ready,
    }

    #[test]
    fn a_variants_documentation_states_its_gas() {
        let metadata = metadata::<Action>();
        let stated = |payload: &[u8]| metadata.get(Slot::Action).unwrap().stated_gas(payload);
        assert_eq!([stated(&[0]), stated(&[]), stated(&[3])], [None; 3]);
        assert_eq!(stated(&[1, 1]), Some(3_000_000_000));
        assert_eq!([stated(&[2, 0]), stated(&[2, 1])], [Some(7_000), Some(9_000)]);
    }
}
