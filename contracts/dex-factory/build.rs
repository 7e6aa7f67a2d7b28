fn main() {
    gearkit_meta::write::<dex_factory_io::FactoryMetadata>();
    gearkit_meta::skip_constructors();
}
