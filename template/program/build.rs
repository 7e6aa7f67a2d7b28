fn main() {
    gearkit_meta::write::<my_token_io::MyTokenMetadata>();
    gearkit_meta::skip_constructors();
}
