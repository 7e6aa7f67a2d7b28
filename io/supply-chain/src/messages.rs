use crate::{
    ActorId, Asset, Cause, Handed, Handover, HandoverError, ItemId, ItemState, OperationId,
    StateQuery, StateReply, TokenMetadata,
};
use alloc::collections::BTreeSet;
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// Fixes who takes part, up to 1,000 of each kind, and which tokens are used.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitSupplyChain {
    pub producers: BTreeSet<ActorId>,
    pub distributors: BTreeSet<ActorId>,
    pub retailers: BTreeSet<ActorId>,
    /// The `fungible-token` in which items are paid for.
    pub ft_program: ActorId,
    /// An `nft` in which this program is a minter.
    pub nft_program: ActorId,
}

/// What can be done to an item. Each action replies with the state that the item is then in, and
/// fails with `ItemNotFound`, `WrongState` or `NotAllowed`.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SupplyChainAction {
    /// A producer makes an item, and gets its NFT.
    Produce { token_metadata: TokenMetadata },
    /// The producer offers it to distributors. The NFT, which it has approved, goes into escrow.
    PutUpForSaleByProducer { item_id: ItemId, price: u128 },
    /// A distributor orders it. The price, which it has approved, goes into escrow. `delivery_time`
    /// is in milliseconds from shipping; fails with `DeliveryTimeTooShort` or `DeliveryTimeTooLong`.
    /// It names no price, so it fails with `UnderNotice` just after that has risen: use `PurchaseAt`.
    PurchaseByDistributor { item_id: ItemId, delivery_time: u64 },
    /// The producer accepts the order, or refunds it and offers the item again. It names no order, so
    /// accepting fails with `UnderNotice` just after a cancelled one was replaced by one with a shorter
    /// delivery time: use `AnswerOrder`.
    ApproveByProducer { item_id: ItemId, approve: bool },
    /// The producer starts the delivery's clock.
    ShipByProducer(ItemId),
    /// The distributor confirms receipt and gets the NFT. On time, the producer is paid in full; in
    /// under twice the time, half; later, nothing. The rest is refunded. If the NFT has been burnt,
    /// all is refunded, and the reply is `NftGone`.
    ReceiveByDistributor(ItemId),
    /// The distributor has processed it.
    ProcessByDistributor(ItemId),
    /// The distributor has packaged it.
    PackageByDistributor(ItemId),
    /// As `PutUpForSaleByProducer`, from the distributor to retailers.
    PutUpForSaleByDistributor { item_id: ItemId, price: u128 },
    /// As `PurchaseByDistributor`, for a retailer.
    PurchaseByRetailer { item_id: ItemId, delivery_time: u64 },
    /// As `ApproveByProducer`, for the distributor.
    ApproveByDistributor { item_id: ItemId, approve: bool },
    /// As `ShipByProducer`, for the distributor.
    ShipByDistributor(ItemId),
    /// As `ReceiveByDistributor`, for the retailer.
    ReceiveByRetailer(ItemId),
    /// The retailer offers it to anyone. The NFT, which it has approved, goes into escrow.
    PutUpForSaleByRetailer { item_id: ItemId, price: u128 },
    /// Anyone pays the retailer the price, which they have approved, and gets the NFT. Like
    /// `PurchaseByDistributor`, it can fail with `UnderNotice`.
    PurchaseByConsumer(ItemId),
    /// A buyer takes its payment back when the seller has not approved, or then shipped, within
    /// three days. Fails with `TooEarly`. The seller can cancel at any time before shipping.
    CancelPurchase(ItemId),
    /// Anyone has the seller paid in full, and the buyer given the NFT, when the buyer has not
    /// confirmed within twice the delivery time and three days. Fails with `TooEarly`. If the NFT
    /// still will not go 30 days later, the buyer is refunded instead.
    ReleaseEscrow(ItemId),
    /// Within the delivery time, the seller states that it has delivered. A late confirmation then
    /// refunds at most half. Replies `DeliveryReported`; fails with `TooLate`.
    ReportDelivery(ItemId),
    /// A seller takes an unsold item, and its NFT, off sale.
    Unlist(ItemId),
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Orders or buys the item from whoever has it on sale, for `price` at most. A retailer's sale has
    /// no delivery, and ignores `delivery_time`. Fails with `TermsChanged`, and never `UnderNotice`.
    PurchaseAt { item_id: ItemId, price: u128, delivery_time: u64 },
    /// The seller accepts or refunds the order that has this buyer and delivery time. Fails with
    /// `TermsChanged` for any other, and never `UnderNotice`.
    AnswerOrder { item_id: ItemId, buyer: ActorId, delivery_time: u64, approve: bool },
    /// Calls off the caller's interrupted listing or purchase, and gives back what it took. Replies
    /// `OperationCancelled`; fails with `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The owner, at first the deployer, sends on something that arrived unasked. Replies `Returned`;
    /// fails with `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes on the owner's right, which is only to `Return`. Replies and fails with `Handover`.
    Handover(Handover),
}

/// The state that an item has come to, or the reply to an action that changes none.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum SupplyChainEvent {
    Produced(ItemId),
    ForSaleByProducer(ItemId),
    PurchasedByDistributor(ItemId),
    ApprovedByProducer(ItemId),
    ShippedByProducer(ItemId),
    ReceivedByDistributor(ItemId),
    ProcessedByDistributor(ItemId),
    PackagedByDistributor(ItemId),
    ForSaleByDistributor(ItemId),
    PurchasedByRetailer(ItemId),
    ApprovedByDistributor(ItemId),
    ShippedByDistributor(ItemId),
    ReceivedByRetailer(ItemId),
    ForSaleByRetailer(ItemId),
    PurchasedByConsumer(ItemId),
    /// The seller's statement is recorded.
    DeliveryReported(ItemId),
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    /// The item's NFT has left the escrow undelivered. The buyer has its whole price back, and the
    /// item is as it was before it was offered.
    NftGone(ItemId),
    /// The operation is undone.
    OperationCancelled {
        operation: OperationId,
    },
    /// `to` has the asset.
    Returned {
        asset: Asset,
        to: ActorId,
    },
    /// The step that the handover has taken.
    Handover(Handed),
}

impl ItemState {
    /// The event that says that an item has come to this state.
    pub fn event(self, item_id: ItemId) -> SupplyChainEvent {
        match self {
            Self::Produced => SupplyChainEvent::Produced(item_id),
            Self::ForSaleByProducer => SupplyChainEvent::ForSaleByProducer(item_id),
            Self::PurchasedByDistributor => SupplyChainEvent::PurchasedByDistributor(item_id),
            Self::ApprovedByProducer => SupplyChainEvent::ApprovedByProducer(item_id),
            Self::ShippedByProducer => SupplyChainEvent::ShippedByProducer(item_id),
            Self::ReceivedByDistributor => SupplyChainEvent::ReceivedByDistributor(item_id),
            Self::ProcessedByDistributor => SupplyChainEvent::ProcessedByDistributor(item_id),
            Self::PackagedByDistributor => SupplyChainEvent::PackagedByDistributor(item_id),
            Self::ForSaleByDistributor => SupplyChainEvent::ForSaleByDistributor(item_id),
            Self::PurchasedByRetailer => SupplyChainEvent::PurchasedByRetailer(item_id),
            Self::ApprovedByDistributor => SupplyChainEvent::ApprovedByDistributor(item_id),
            Self::ShippedByDistributor => SupplyChainEvent::ShippedByDistributor(item_id),
            Self::ReceivedByRetailer => SupplyChainEvent::ReceivedByRetailer(item_id),
            Self::ForSaleByRetailer => SupplyChainEvent::ForSaleByRetailer(item_id),
            Self::PurchasedByConsumer => SupplyChainEvent::PurchasedByConsumer(item_id),
        }
    }
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// A participant, a token or a recipient is the zero address.
    ZeroAddress,
    /// There are more than `max` participants of one kind.
    TooManyParticipants {
        max: u32,
    },
    ItemNotFound,
    /// The item is in this state, in which the action makes no sense.
    WrongState(ItemState),
    /// The caller is not the participant whose turn it is, or not the owner.
    NotAllowed,
    /// The delivery time is above `max` milliseconds.
    DeliveryTimeTooLong {
        max: u64,
    },
    /// The metadata has more than `max` bytes of text.
    MetadataTooLong {
        max: u32,
    },
    /// The other party still has time. Try again from this block time on.
    TooEarly {
        from: u64,
    },
    /// The delivery time is over.
    TooLate,
    /// That operation holds what this call needs. Try again, or `Resume` it.
    Busy {
        operation: OperationId,
    },
    /// That operation is still open. `Resume` it, or send the same action again.
    Unfinished {
        operation: OperationId,
        cause: Cause,
    },
    /// No operation with this id is open. Another message may have finished it.
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// The order was over 10 minutes old when someone else carried it on, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner can cancel it.
    NotYourOperation,
    /// The operation has taken effect, or has sent a call that cannot be undone.
    TooLateToCancel,
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// The delivery time is under `min` milliseconds.
    DeliveryTimeTooShort {
        min: u64,
    },
    /// The price or the order is not the one that was named, or changed while the payment was on its
    /// way. Nothing is charged.
    TermsChanged,
    /// The terms have just got worse. Name them, or try again from this block time on.
    UnderNotice {
        until: u64,
    },
    /// The address is this program or one of its tokens, where an asset would be lost.
    InvalidRecipient,
    /// Why the step of a handover was refused.
    Handover(HandoverError),
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, UnderNotice, InvalidRecipient, Handover);
