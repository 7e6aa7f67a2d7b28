fn main() {
    gearkit_meta::write::<multi_token_io::MultiTokenMetadata>();
    gearkit_meta::skip_constructors();
}
