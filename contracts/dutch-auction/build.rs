fn main() {
    gearkit_meta::write::<dutch_auction_io::AuctionMetadata>();
    gearkit_meta::skip_constructors();
}
