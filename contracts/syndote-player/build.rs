fn main() {
    gearkit_meta::write::<syndote_io::PlayerMetadata>();
    gearkit_meta::skip_constructors();
}
