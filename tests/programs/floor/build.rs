fn main() {
    gearkit_meta::skip_constructors();
}
