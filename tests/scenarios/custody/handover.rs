use super::*;

impl Subject<'_> {
    #[track_caller]
    fn step(&self, from: ActorId, step: Handover, expected: Result<Handed, HandoverError>) {
        let expected = expected.map(|handed| format!("Handover({handed:?})"));
        let expected = expected.map_err(|error| format!("Handover({error:?})"));
        assert_eq!(self.ask(from, (self.hand_over)(step)), expected);
    }

    fn offers(&self) -> Vec<(ActorId, ActorId)> {
        (self.read_offers)(&self.program)
    }

    /// Tries to use the power.
    #[track_caller]
    fn is_held_by(&self, account: ActorId) -> bool {
        self.top_up(VARA);
        let used =
            self.send_back(account, Asset::Native { amount: VARA }, self.program.world.user());
        used.map_err(|error| assert_eq!(error, self.not_holder)).is_ok()
    }
}

#[test]
fn a_power_moves_only_when_its_successor_accepts() {
    on_each(|subject| {
        let (from, [to, mistyped]) = (subject.holder, subject.program.world.users());
        subject.step(to, Handover::Offer(to), Err(HandoverError::NotHolder));
        for lost in [ActorId::zero(), from] {
            subject.step(from, Handover::Offer(lost), Err(HandoverError::InvalidSuccessor));
        }
        subject.step(from, Handover::Offer(mistyped), Ok(Handed::Offered { from, to: mistyped }));
        subject.step(to, Handover::Accept, Err(HandoverError::NoOffer));
        subject.step(from, Handover::Retract, Ok(Handed::Retracted { from }));
        subject.step(mistyped, Handover::Accept, Err(HandoverError::NoOffer));

        subject.step(from, Handover::Offer(to), Ok(Handed::Offered { from, to }));
        assert_eq!(subject.offers(), [(from, to)]);
        assert_eq!([from, to].map(|account| subject.is_held_by(account)), [true, false]);
        subject.step(to, Handover::Accept, Ok(Handed::Accepted { from, to }));
        assert_eq!([from, to].map(|account| subject.is_held_by(account)), [false, true]);
        assert_eq!(subject.offers(), []);
    });
}

#[test]
fn a_power_that_is_given_up_takes_its_offer_with_it() {
    on_each(|subject| {
        let (from, to) = (subject.holder, subject.program.world.user());
        subject.step(to, Handover::GiveUp, Err(HandoverError::NotHolder));
        subject.step(from, Handover::Offer(to), Ok(Handed::Offered { from, to }));
        subject.step(from, Handover::GiveUp, Ok(Handed::GivenUp { from }));
        subject.step(to, Handover::Accept, Err(HandoverError::NoOffer));
        assert_eq!([from, to].map(|account| subject.is_held_by(account)), [false, false]);
    });
}
