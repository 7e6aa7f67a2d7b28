fn main() {
    gearkit_meta::write::<eth_proxy_io::EthProxyMetadata>();
    gearkit_meta::skip_constructors();
}
