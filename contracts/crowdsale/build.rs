fn main() {
    gearkit_meta::write::<crowdsale_io::CrowdsaleMetadata>();
    gearkit_meta::skip_constructors();
}
