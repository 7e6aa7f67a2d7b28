fn main() {
    gearkit_meta::write::<token_bridge_io::TokenBridgeMetadata>();
    gearkit_meta::skip_constructors();
}
