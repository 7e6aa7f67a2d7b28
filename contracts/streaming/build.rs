fn main() {
    gearkit_meta::write::<streaming_io::StreamingMetadata>();
    gearkit_meta::skip_constructors();
}
