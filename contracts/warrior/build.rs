fn main() {
    gearkit_meta::write::<battle_io::WarriorMetadata>();
    gearkit_meta::skip_constructors();
}
