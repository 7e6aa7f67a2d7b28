//! Searches the ways in which a workflow's messages can land, for one that breaks a rule.

mod audit;
mod branches;
mod built_in;
mod coverage;
mod crew;
mod finding;
mod moves;
mod random;
mod replay;
mod search;
mod stage;
mod starving;

pub use built_in::BuiltIn;
pub use coverage::{Coverage, ProgramCoverage};
pub use finding::Finding;
pub use search::{Budget, News, Options, Search};
