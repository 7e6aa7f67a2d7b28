//! Where the built programs are.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

/// The folder of built files: `GEARKIT_DIST`, or the nearest `dist/` in or above this folder.
pub fn dist() -> PathBuf {
    env::var_os("GEARKIT_DIST").map(PathBuf::from).unwrap_or_else(|| {
        let here = env::current_dir().expect("a current folder");
        let mut candidates = here.ancestors().map(|folder| folder.join("dist"));
        candidates.find(|dist| dist.is_dir()).expect("no dist/ folder: run `gearkit build` first")
    })
}

/// A built file, such as `nft.opt.wasm`.
pub fn artifact(name: impl AsRef<Path>) -> Vec<u8> {
    let path = dist().join(name);
    fs::read(&path)
        .unwrap_or_else(|error| panic!("{}: {error}; run `gearkit build`", path.display()))
}
