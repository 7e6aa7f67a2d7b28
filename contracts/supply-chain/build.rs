fn main() {
    gearkit_meta::write::<supply_chain_io::SupplyChainMetadata>();
    gearkit_meta::skip_constructors();
}
