//! What can be read from a collection.

use crate::{Nft, royalties::unpack};
use alloc::{vec, vec::Vec};
use gearkit_program::query::{Budget, collect, page};
use nft_io::{ActorId, Royalty, State, StateQuery, StateReply, TokenId};

/// The most that a token adds to the state apart from its metadata: its id four times, and its
/// owner, its approved account, and its owner's own entry.
const TOKEN_BYTES: usize = 4 * 16 + 3 * 32 + 4;

impl Nft {
    /// The room in one reply, with the refusal that points to this program's paged queries.
    pub fn budget() -> Budget {
        Budget::new("the Tokens and OwnerTokensPage queries")
    }

    /// The whole state. An extension takes its own part from `budget` too.
    pub fn state(&self, budget: &mut Budget) -> State {
        let ledger = &self.ledger;
        let tokens = budget.entries(&ledger.tokens, TOKEN_BYTES);
        let operators = budget.entries(&ledger.operators, 32 + 32);
        let royalties = budget.entries(&self.royalties.by_token, 16 + 32 + 2);
        budget.blobs(&ledger.metadata);

        let mut state = State {
            owner_by_id: self.owners(None, tokens),
            token_approvals: Vec::new(),
            token_metadata_by_id: Vec::with_capacity(tokens),
            tokens_for_owner: Vec::new(),
            token_id: ledger.next_id(),
            owner: self.deployer,
            collection: self.collection.clone(),
            config: self.config,
            symbol: self.symbol.clone(),
            roles: self.roles.members(),
            operators: collect(ledger.operators.iter().map(|(pair, ())| pair), operators),
            default_royalty: self.royalties.default,
            royalties: self.own_royalties(None, royalties),
            tx_config: self.transactions.config(),
        };
        for (token_id, holding) in ledger.tokens.iter() {
            state
                .token_metadata_by_id
                .push((token_id, ledger.metadata(token_id).unwrap_or_default()));
            if !holding.approved.is_zero() {
                state.token_approvals.push((token_id, holding.approved));
            }
        }
        for ((owner, token_id), ()) in ledger.by_owner.iter() {
            match state.tokens_for_owner.last_mut() {
                Some((last, tokens)) if *last == owner => tokens.push(token_id),
                _ => state.tokens_for_owner.push((owner, vec![token_id])),
            }
        }
        state
    }

    /// Answers a query as of `now`.
    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        let (ledger, log) = (&self.ledger, &self.transactions);
        let holding = |token_id| ledger.holding(token_id).ok();
        match query {
            StateQuery::All => StateReply::All(self.state(&mut Self::budget())),
            StateQuery::Config => StateReply::Config(self.config),
            StateQuery::Collection => StateReply::Collection(self.collection.clone()),
            StateQuery::Owner => StateReply::Owner(self.deployer),
            StateQuery::CurrentTokenId => StateReply::CurrentTokenId(ledger.next_id()),
            StateQuery::OwnerById { token_id } => {
                StateReply::OwnerById(holding(token_id).map(|holding| holding.owner))
            }
            StateQuery::TokenApprovals { token_id } => {
                let approved = holding(token_id).map(|holding| holding.approved);
                StateReply::TokenApprovals(approved.filter(|approved| !approved.is_zero()))
            }
            StateQuery::TokenMetadata { token_id } => {
                StateReply::TokenMetadata(ledger.metadata(token_id))
            }
            StateQuery::OwnerTokens { owner } => {
                let count = ledger.balance_of(owner);
                Self::budget().spend(count * 16);
                StateReply::OwnerTokens(
                    (count > 0).then(|| collect(ledger.tokens_of(owner, None), count)),
                )
            }
            StateQuery::OwnerTokensPage { owner, after, limit } => {
                StateReply::OwnerTokensPage(collect(ledger.tokens_of(owner, after), page(limit)))
            }
            StateQuery::Tokens { after, limit } => {
                StateReply::Tokens(self.owners(after, page(limit)))
            }
            StateQuery::BalanceOf { owner } => {
                StateReply::BalanceOf(ledger.balance_of(owner) as u128)
            }
            StateQuery::IsOperator { owner, operator } => {
                StateReply::IsOperator(ledger.is_operator(owner, operator))
            }
            StateQuery::Operators { owner, after, limit } => {
                let operators =
                    ledger.operators.iter_under(owner, after).map(|(operator, ())| operator);
                StateReply::Operators(collect(operators, page(limit)))
            }
            StateQuery::Royalty { token_id } => {
                StateReply::Royalty(holding(token_id).and(self.royalties.of(token_id)))
            }
            StateQuery::Symbol => StateReply::Symbol(self.symbol.clone()),
            StateQuery::Roles => StateReply::Roles(self.roles.members()),
            StateQuery::TxConfig => StateReply::TxConfig(log.config()),
            StateQuery::GetTxValidityTime { account, tx_id } => {
                StateReply::GetTxValidityTime(log.valid_until(account, tx_id, now))
            }
            StateQuery::IsTxUsed { account, tx_id } => {
                StateReply::IsTxUsed(log.is_used(account, tx_id))
            }
            StateQuery::Transactions { account, after, limit } => {
                StateReply::Transactions(collect(log.records(account, after), page(limit)))
            }
            StateQuery::Offers => StateReply::Offers(self.roles.offers()),
            StateQuery::PaymentsHeld => StateReply::PaymentsHeld(log.payments_held()),
            StateQuery::AllOperators { after, limit } => {
                let pairs = ledger.operators.iter_after(after.as_ref()).map(|(pair, ())| pair);
                StateReply::AllOperators(collect(pairs, page(limit)))
            }
            StateQuery::DefaultRoyalty => StateReply::DefaultRoyalty(self.royalties.default),
            StateQuery::Royalties { after, limit } => {
                StateReply::Royalties(self.own_royalties(after, page(limit)))
            }
        }
    }

    fn own_royalties(&self, after: Option<TokenId>, count: usize) -> Vec<(TokenId, Royalty)> {
        let royalties = self.royalties.by_token.iter_after(after.as_ref());
        collect(royalties.map(|(token_id, royalty)| (token_id, unpack(royalty))), count)
    }

    fn owners(&self, after: Option<TokenId>, count: usize) -> Vec<(TokenId, ActorId)> {
        let tokens = self.ledger.tokens.iter_after(after.as_ref());
        collect(tokens.map(|(token_id, holding)| (token_id, holding.owner)), count)
    }
}
