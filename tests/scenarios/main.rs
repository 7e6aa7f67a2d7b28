//! Scenarios on the built files in `dist/`. `make test` builds them first.

extern crate alloc;

mod auction;
mod bridge;
mod cli;
mod concert;
mod crowdsale;
mod dex;
mod fungible_token;
mod multi_token;
mod nft;
mod node;
mod routes;
mod settlement;
mod supply_chain;
