use gstd::exec;

/// The least that an account can hold. A smaller payment to an empty account is lost.
pub fn existential_deposit() -> u128 {
    exec::env_vars().existential_deposit
}

/// The chain's randomness, which anyone can compute in advance. One seed serves many blocks, so a
/// program passes a `counter` that it never repeats.
pub fn random_seed(counter: u64) -> [u8; 32] {
    let mut subject = [0; 32];
    subject[..8].copy_from_slice(&counter.to_le_bytes());
    match exec::random(subject) {
        Ok((seed, _)) => seed,
        Err(_) => panic!("the chain has no randomness"),
    }
}
