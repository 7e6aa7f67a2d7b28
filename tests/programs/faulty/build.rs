extern crate alloc;

#[path = "src/io.rs"]
mod io;

use gmeta::{In, InOut, Out};

struct Faulty;

impl gmeta::Metadata for Faulty {
    type Init = In<io::Init>;
    type Handle = InOut<io::Action, io::Reply>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = Out<io::State>;
}

fn main() {
    gearkit_meta::write::<Faulty>();
    println!("cargo::rerun-if-changed=src/io.rs");
}
