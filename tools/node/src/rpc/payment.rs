//! Quotes of Vara's fees. They are the same whether or not this node charges them.

use super::{
    context::{Module, Node, look, method},
    params::Arguments,
};
use crate::{
    block::Block,
    call::Call,
    events::vara_weight,
    runtime::types::{
        frame_support::dispatch::DispatchClass,
        pallet_transaction_payment::types::RuntimeDispatchInfo,
    },
    transaction::{Extrinsic, decode_call},
};
use anyhow::Result;
use gearkit_chain::engine::fees::{Fee, Weight};
use jsonrpsee::core::RpcResult;
use parity_scale_codec::Encode;
use serde_json::json;
use std::sync::Arc;

pub struct Quote {
    weight: Weight,
    /// None for an extrinsic that is not signed.
    fee: Option<Fee>,
}

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["payment_queryInfo"], |node, arguments| async {
        let quote = requested(node, arguments).await?;
        let weight = json!({"ref_time": quote.weight.time, "proof_size": quote.weight.proof});
        Ok(json!({"weight": weight, "class": "normal", "partialFee": quote.total().to_string()}))
    })?;
    method(module, &["payment_queryFeeDetails"], |node, arguments| async {
        let parts = requested(node, arguments).await?.fee.map(|fee| {
            let [base, length, weight] =
                [fee.base, fee.length, fee.weight].map(|part| format!("{part:#x}"));
            json!({"baseFee": base, "lenFee": length, "adjustedWeightFee": weight})
        });
        Ok(json!({"inclusionFee": parts}))
    })
}

async fn requested(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Quote> {
    let (bytes, block) = (arguments.bytes("extrinsic")?, node.block_at(arguments.take("at")?)?);
    Quote::of_extrinsic(&block, &bytes, bytes.len()).await
}

impl Quote {
    /// Clients ask with a false signature, so that is not checked.
    pub async fn of_extrinsic(block: &Block, bytes: &[u8], length: usize) -> RpcResult<Self> {
        let Extrinsic { seal, call } = Extrinsic::split(bytes)?;
        let is_signed = seal.is_some();
        let quote = Self::of_call(block, call, length).await?;
        Ok(Self { fee: quote.fee.filter(|_| is_signed), ..quote })
    }

    pub async fn of_call(block: &Block, call: &[u8], length: usize) -> RpcResult<Self> {
        let call = Call::new(decode_call(call)?)?;
        let weight = call.weight();
        let fee = look(block, move |chain| call.fee(weight, length, chain.state())).await?;
        Ok(Self { weight, fee: Some(fee) })
    }

    fn total(&self) -> u128 {
        self.fee.map_or(0, Fee::total)
    }

    /// As a `RuntimeDispatchInfo`.
    pub fn info(&self) -> Vec<u8> {
        let (weight, class) = (vara_weight(self.weight), DispatchClass::Normal);
        RuntimeDispatchInfo { weight, class, partial_fee: self.total() }.encode()
    }

    /// As a `FeeDetails`, with no tip.
    pub fn details(&self) -> Vec<u8> {
        (self.fee.map(|fee| (fee.base, fee.length, fee.weight)), 0_u128).encode()
    }
}
