//! Scenarios on the built files in `dist/`. `make test` builds them first.

mod cli;
mod fungible_token;
mod multi_token;
mod nft;
mod routes;
