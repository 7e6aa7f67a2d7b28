use super::*;
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};
use std::collections::{BTreeMap, BTreeSet};

/// The rules again, in a few lines and with plain maps.
#[derive(Default)]
struct Model {
    owners: BTreeMap<TokenId, ActorId>,
    approvals: BTreeMap<TokenId, ActorId>,
    operators: BTreeSet<(ActorId, ActorId)>,
    next: TokenId,
}

impl Model {
    /// Applies the action if the rules allow it.
    fn apply(&mut self, caller: ActorId, action: &Action) -> Option<()> {
        let acts_for = |owner| owner == caller || self.operators.contains(&(owner, caller));
        match *action {
            Action::Mint { to, .. } => {
                self.owners.insert(self.next, to);
                self.next += 1;
            }
            Action::Transfer { to, token_id } => {
                (acts_for(*self.owners.get(&token_id)?)
                    || self.approvals.get(&token_id) == Some(&caller))
                .then_some(())?;
                self.owners.insert(token_id, to);
                self.approvals.remove(&token_id);
            }
            Action::Approve { to, token_id } => {
                acts_for(*self.owners.get(&token_id)?).then_some(())?;
                self.approvals.insert(token_id, to);
            }
            Action::Burn { token_id } => {
                (self.owners.get(&token_id) == Some(&caller)).then_some(())?;
                self.owners.remove(&token_id);
                self.approvals.remove(&token_id);
            }
            Action::SetOperator { operator, approved: true } => {
                self.operators.insert((caller, operator));
            }
            Action::SetOperator { operator, .. } => {
                self.operators.remove(&(caller, operator));
            }
            _ => unreachable!("the test sends no other action"),
        }
        Some(())
    }

    fn assert_matches(&self, state: State) {
        let mut lists = BTreeMap::<_, Vec<_>>::new();
        self.owners
            .iter()
            .for_each(|(token_id, owner)| lists.entry(*owner).or_default().push(*token_id));
        assert_eq!(state.owner_by_id, Vec::from_iter(self.owners.clone()));
        assert_eq!(state.tokens_for_owner, Vec::from_iter(lists));
        assert_eq!(state.token_approvals, Vec::from_iter(self.approvals.clone()));
        assert_eq!(state.operators, Vec::from_iter(self.operators.clone()));
        assert!(state.token_metadata_by_id.iter().map(|entry| &entry.0).eq(self.owners.keys()));
        assert_eq!(state.token_id, self.next);
    }
}

#[test]
fn owners_lists_and_approvals_follow_the_rules_through_any_calls() {
    on_each(|nft, users @ [alice, bob, _]| {
        let mut rng = StdRng::seed_from_u64(1);
        let (mut model, mut refusals) = (Model::default(), 0);
        model.apply(alice, &mint(bob));
        nft.send(alice, &Action::GrantMinterRole { to: ZERO });
        for step in 0..1_200 {
            let [caller, to] = [(); 2].map(|()| *users.choose(&mut rng).unwrap());
            let token_id = rng.gen_range(0..=model.next);
            let action = match rng.gen_range(0..12) {
                0..2 => mint(to),
                2..7 => transfer(to, token_id),
                7..9 => approve(to, token_id),
                9..11 => Action::Burn { token_id },
                _ => Action::SetOperator { operator: to, approved: rng.gen_bool(0.3) },
            };
            let ran = nft.call(caller, &action).run().reply.is_ok();
            assert_eq!(ran, model.apply(caller, &action).is_some(), "step {step}: {action:?}");
            refusals += usize::from(!ran);
            if step % 20 == 19 {
                model.assert_matches(state(nft));
            }
        }
        assert!((300..900).contains(&refusals) && model.owners.len() > 100, "{refusals} refusals");
    });
}
