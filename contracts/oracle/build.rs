fn main() {
    gearkit_meta::write::<oracle_io::OracleMetadata>();
    gearkit_meta::skip_constructors();
}
