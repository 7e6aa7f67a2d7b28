//! Scenarios on the built files in `dist/`. `make test` builds them first.

extern crate alloc;

mod auction;
mod battle;
mod bridge;
mod cli;
mod client;
mod concert;
mod crowdsale;
mod custody;
mod dex;
mod dns;
mod engine;
mod fungible_token;
mod fuzz;
mod game_table;
mod guessing_game;
mod multi_token;
mod nft;
mod node;
mod oracles;
mod routes;
mod sails;
mod sessions;
mod settlement;
mod stewardship;
mod streaming;
mod supply_chain;
mod syndote;
mod vara_man;
