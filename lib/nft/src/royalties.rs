//! What markets are asked to pay creators.

use gearkit_storage::PagedMap;
use gearkit_terms::check_recipient;
use nft_io::{ActorId, Error, FULL_PRICE, Royalty, TokenId};

#[derive(Default)]
pub struct Royalties {
    pub default: Option<Royalty>,
    pub by_token: PagedMap<TokenId, (ActorId, u64), 24>,
}

pub fn unpack((recipient, basis_points): (ActorId, u64)) -> Royalty {
    Royalty { recipient, basis_points: basis_points as u16 }
}

impl Royalties {
    pub fn of(&self, token_id: TokenId) -> Option<Royalty> {
        self.by_token.get(&token_id).map(unpack).or(self.default)
    }

    pub fn set(
        &mut self,
        token_id: Option<TokenId>,
        royalty: Option<Royalty>,
    ) -> Result<(), Error> {
        if let Some(royalty) = royalty {
            check_recipient(royalty.recipient, &[])?;
            if royalty.basis_points > FULL_PRICE {
                return Err(Error::RoyaltyTooHigh { max: FULL_PRICE });
            }
        }
        match token_id {
            None => self.default = royalty,
            Some(token_id) => {
                let packed =
                    royalty.map(|royalty| (royalty.recipient, royalty.basis_points.into()));
                self.by_token.set(token_id, packed.unwrap_or_default());
            }
        }
        Ok(())
    }

    /// The recipient and its share of `price`, rounded down.
    pub fn due(&self, token_id: TokenId, price: u128) -> (ActorId, u128) {
        self.of(token_id).map_or((ActorId::zero(), 0), |royalty| {
            let (share, whole) = (u128::from(royalty.basis_points), u128::from(FULL_PRICE));
            // In two parts, so that the largest price does not overflow.
            (royalty.recipient, price / whole * share + price % whole * share / whole)
        })
    }
}
