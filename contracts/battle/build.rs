fn main() {
    gearkit_meta::write::<battle_io::BattleMetadata>();
    gearkit_meta::skip_constructors();
}
