fn main() {
    gearkit_meta::write::<fungible_token_io::FungibleTokenMetadata>();
    gearkit_meta::skip_constructors();
}
