fn main() {
    gearkit_meta::write::<dns_io::DnsMetadata>();
    gearkit_meta::skip_constructors();
}
