fn main() {
    gearkit_meta::write::<randomness_oracle_io::RandomnessOracleMetadata>();
    gearkit_meta::skip_constructors();
}
