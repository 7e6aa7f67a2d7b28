fn main() {
    gearkit_meta::write::<dex_pair_io::PairMetadata>();
    gearkit_meta::skip_constructors();
}
