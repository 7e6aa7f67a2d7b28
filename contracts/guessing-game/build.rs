fn main() {
    gearkit_meta::write::<guessing_game_io::GuessingGameMetadata>();
    gearkit_meta::skip_constructors();
}
