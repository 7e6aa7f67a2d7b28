use gearkit_chain::engine::Refusal;

/// Why an extrinsic gets into no block.
#[derive(Debug)]
pub enum Invalid {
    Malformed(String),
    Unsupported(String),
    BadSignature,
    Unfunded,
    /// It is longer or heavier than Vara takes.
    TooLarge,
    Stale,
    NonceTaken,
    NonceGap,
    PoolFull,
    /// No block can be made, as when a fork's source has gone.
    NoBlock(Refusal),
}

impl From<parity_scale_codec::Error> for Invalid {
    fn from(error: parity_scale_codec::Error) -> Self {
        Self::Malformed(error.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

impl From<Refusal> for Invalid {
    fn from(refusal: Refusal) -> Self {
        Self::NoBlock(refusal)
    }
}
