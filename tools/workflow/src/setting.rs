use crate::{declarations::Declarations, scope::Scope};
use std::path::Path;

/// What a file has declared, against which an invariant is read.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub declared: &'a Declarations,
    pub scope: &'a Scope,
    pub folder: &'a Path,
}
