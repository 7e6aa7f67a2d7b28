fn main() {
    gearkit_meta::write::<rentable_nft_io::RentableNftMetadata>();
    gearkit_meta::skip_constructors();
}
