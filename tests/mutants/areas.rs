//! The code that is mutated, and the tests that cover it.

/// Programs, and the scenarios that run on them.
pub struct Suite {
    pub programs: &'static [&'static str],
    pub filters: &'static [&'static str],
}

pub struct Area {
    pub path: &'static str,
    /// The crate, if it has unit tests.
    pub package: Option<&'static str>,
    /// Those that kill the most come first, because the first failure ends a trial.
    pub suites: &'static [Suite],
}

const fn suite(programs: &'static [&'static str], filters: &'static [&'static str]) -> Suite {
    Suite { programs, filters }
}

const FUNGIBLE: Suite = suite(&["fungible-token"], &["fungible_token::", "routes::"]);
const NFT: Suite = suite(&["nft", "rentable-nft", "dynamic-nft"], &["nft::", "routes::"]);
const MULTI: Suite = suite(&["multi-token"], &["multi_token::", "routes::"]);
const DEX: Suite = suite(&["dex-pair", "dex-factory"], &["dex::"]);
const CONCERT: Suite = suite(&["concert"], &["concert::"]);
const BATTLE: Suite = suite(&["battle"], &["battle::"]);
const VARA_MAN: Suite = suite(&["vara-man"], &["vara_man::"]);
const ORACLES: Suite = suite(&["oracle", "randomness-oracle"], &["oracles::"]);
/// These run on whatever the suites before them have built.
const SHARED: Suite = suite(&[], &["custody::", "stewardship::"]);

const SETTLING: &[Suite] = &[
    suite(&["kiosk"], &["settlement::"]),
    suite(&["dutch-auction"], &["auction::"]),
    DEX,
    suite(&["crowdsale"], &["crowdsale::"]),
    suite(&["supply-chain"], &["supply_chain::"]),
    CONCERT,
    suite(&["token-bridge"], &["bridge::"]),
    suite(&["guessing-game"], &["guessing_game::"]),
    ORACLES,
    VARA_MAN,
    BATTLE,
    suite(&["fungible-token", "nft", "multi-token"], &[]),
    SHARED,
];

pub const AREAS: &[Area] = &[
    Area { path: "lib/settlement/src", package: Some("gearkit-settlement"), suites: SETTLING },
    Area {
        path: "lib/transactions/src",
        package: Some("gearkit-transactions"),
        suites: &[FUNGIBLE, NFT, MULTI],
    },
    Area { path: "lib/fungible/src", package: None, suites: &[FUNGIBLE, DEX, SHARED] },
    Area { path: "lib/nft/src", package: None, suites: &[NFT, SHARED] },
    Area { path: "lib/multi/src", package: None, suites: &[MULTI, CONCERT, SHARED] },
    Area {
        path: "lib/roles/src",
        package: Some("gearkit-roles"),
        suites: &[FUNGIBLE, NFT, MULTI, ORACLES, VARA_MAN, BATTLE, SHARED],
    },
    Area { path: "lib/storage/src", package: Some("gearkit-storage"), suites: &[FUNGIBLE, NFT] },
    Area { path: "io/dex-pair/src/pool.rs", package: None, suites: &[DEX] },
];
