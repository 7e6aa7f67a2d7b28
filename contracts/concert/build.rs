fn main() {
    gearkit_meta::write::<concert_io::ConcertMetadata>();
    gearkit_meta::skip_constructors();
}
