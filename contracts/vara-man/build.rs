fn main() {
    gearkit_meta::write::<vara_man_io::VaraManMetadata>();
    gearkit_meta::skip_constructors();
}
