fn main() {
    gearkit_meta::write::<syndote_io::SyndoteMetadata>();
    gearkit_meta::skip_constructors();
}
