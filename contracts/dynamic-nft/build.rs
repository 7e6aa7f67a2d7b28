fn main() {
    gearkit_meta::write::<dynamic_nft_io::DynamicNftMetadata>();
    gearkit_meta::skip_constructors();
}
