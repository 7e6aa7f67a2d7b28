fn main() {
    gearkit_meta::write::<nft_io::NftMetadata>();
    gearkit_meta::skip_constructors();
}
