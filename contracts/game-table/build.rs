fn main() {
    gearkit_meta::write::<game_table_io::GameTableMetadata>();
    gearkit_meta::skip_constructors();
}
