//! The actors that are part of the runtime.
//!
//! Each answers at Vara's address for Vara's price, and at gtest's for nothing.

use crate::{
    event::Event,
    layout::{BRIDGE_NONCE, BRIDGE_QUEUE, BRIDGE_QUEUE_ID, GTEST_BRIDGE_NONCE},
    storage::Storage,
};
use builtins_common::{
    BuiltinActorError, BuiltinContext,
    bls12_381::{self, Bls12_381OpsLowLevel, BlsOpsGasCost},
    eth_bridge::{self, Request, Response},
};
use core_processor::{
    SystemReservationContext,
    common::{
        ActorExecutionErrorReplyReason, DispatchResult, JournalNote, SuccessfulDispatchResultKind,
        TrapExplanation,
    },
};
use gear_core::{
    ids::prelude::MessageIdExt,
    limited::LimitedStr,
    message::{IncomingDispatch, ReplyMessage, ReplyPacket},
    utils::hash,
};
use gprimitives::{ActorId, H256, MessageId};
use parity_scale_codec::{Decode, Encode};
use std::sync::LazyLock;

/// Vara's BLS12-381 builtin.
pub static BLS12_381: LazyLock<ActorId> = LazyLock::new(|| vara_address(1));
/// Vara's builtin that queues messages for Ethereum.
pub static ETH_BRIDGE: LazyLock<ActorId> = LazyLock::new(|| vara_address(3));
/// gtest's BLS12-381 builtin.
pub const GTEST_BLS12_381: ActorId = ActorId::new(*b"modl/bia/bls12-381/v-\x01\0/\0\0\0\0\0\0\0\0");
/// gtest's bridge builtin, which answers and queues nothing.
pub const GTEST_ETH_BRIDGE: ActorId = ActorId::new(*b"modl/bia/eth-bridge/v-\x01\0/\0\0\0\0\0\0\0");

/// The call itself, seven storage reads and five writes.
const BRIDGE_GAS: u64 = 109_453_000 + 7 * 25_000_000 + 5 * 100_000_000;
const BRIDGE_MAX_PAYLOAD: usize = 16 << 10;

pub(crate) static ALL: LazyLock<[(ActorId, Builtin); 6]> = LazyLock::new(|| {
    [
        (*BLS12_381, Builtin::Bls),
        (vara_address(2), Builtin::Absent("The staking builtin is not simulated")),
        (*ETH_BRIDGE, Builtin::Bridge),
        (vara_address(4), Builtin::Absent("The proxy builtin is not simulated")),
        (GTEST_BLS12_381, Builtin::FreeBls),
        (GTEST_ETH_BRIDGE, Builtin::FreeBridge),
    ]
});

/// The address that Vara gives the builtin with this number.
pub fn vara_address(number: u64) -> ActorId {
    hash(&(b"built/in", number).encode()).into()
}

#[derive(Clone, Copy)]
pub(crate) enum Builtin {
    Bls,
    FreeBls,
    Bridge,
    FreeBridge,
    /// It needs pallets that the engine lacks, and refuses with these words.
    Absent(&'static str),
}

pub(crate) fn at(address: ActorId) -> Option<Builtin> {
    ALL.iter().find(|(id, _)| *id == address).map(|(_, builtin)| *builtin)
}

/// What a builtin can see and change.
pub(crate) struct Surroundings<'a> {
    pub height: u32,
    pub allowance: u64,
    pub storage: &'a mut Storage,
    pub events: &'a mut Vec<Event>,
}

impl Builtin {
    pub(crate) fn run(
        self,
        address: ActorId,
        dispatch: IncomingDispatch,
        chain: Surroundings,
    ) -> Vec<JournalNote> {
        let mut meter = BuiltinContext::new(dispatch.gas_limit(), chain.allowance);
        let payload = dispatch.payload();
        let answer = match self {
            Self::Bls => bls::<Prices<1>>(&payload, &mut meter),
            Self::FreeBls => bls::<Prices<0>>(&payload, &mut meter),
            Self::Bridge => bridge(dispatch.source(), &payload, Some(&mut meter), chain),
            Self::FreeBridge => bridge(dispatch.source(), &payload, None, chain),
            Self::Absent(words) => Err(refusal(words)),
        };
        let answer = answer
            .and_then(|bytes| bytes.try_into().map_err(|_| refusal("The reply is too large")));
        let gas = meter.to_gas_amount();
        match answer {
            Ok(payload) => {
                // No builtin here keeps any value: the bridge's fee is 0, as at Vara's genesis.
                let packet = ReplyPacket::new(payload, dispatch.value());
                let reply =
                    ReplyMessage::from_packet(MessageId::generate_reply(dispatch.id()), packet)
                        .into_dispatch(address, dispatch.source(), dispatch.id());
                let result = DispatchResult {
                    generated_dispatches: vec![(reply, 0, None)],
                    reply_sent: true,
                    ..DispatchResult::success(&dispatch, address, gas)
                };
                core_processor::process_success(
                    SuccessfulDispatchResultKind::Success,
                    result,
                    dispatch,
                )
            }
            Err(BuiltinActorError::GasAllowanceExceeded) => {
                core_processor::process_allowance_exceed(dispatch, address, 0)
            }
            Err(error) => {
                let reserved = SystemReservationContext::from_dispatch(&dispatch);
                let reason = ActorExecutionErrorReplyReason::Trap(explain(error));
                core_processor::process_execution_error(
                    dispatch,
                    address,
                    gas.burned(),
                    reserved,
                    reason,
                )
            }
        }
    }
}

fn refusal(words: &'static str) -> BuiltinActorError {
    BuiltinActorError::Custom(LimitedStr::from_small_str(words))
}

/// The words are the error reply's payload, so they are Vara's.
fn explain(error: BuiltinActorError) -> TrapExplanation {
    use BuiltinActorError::*;
    let words = match error {
        InsufficientGas | GasAllowanceExceeded => return TrapExplanation::GasLimitExceeded,
        Custom(words) => return TrapExplanation::Panic(words.into()),
        InsufficientValue => "Not enough value supplied",
        DecodingError => "Message decoding error",
        EmptyG1PointsList => "Empty G1 points list",
        MapperCreationError => "Mapper creation error",
        MessageMappingError => "Message mapping error",
    };
    TrapExplanation::Panic(LimitedStr::from_small_str(words).into())
}

type Answer = Result<Vec<u8>, BuiltinActorError>;

fn bls<Costs: BlsOpsGasCost>(request: &[u8], meter: &mut BuiltinContext) -> Answer {
    bls12_381::execute_bls12_381_builtins::<Costs, Bls12_381OpsLowLevel>(request, meter)
        .map(|response| response.encode())
}

/// With no `meter`, it is gtest's.
fn bridge(
    source: ActorId,
    mut request: &[u8],
    meter: Option<&mut BuiltinContext>,
    chain: Surroundings,
) -> Answer {
    let Request::SendEthMessage { destination, payload } =
        Decode::decode(&mut request).map_err(|_| BuiltinActorError::DecodingError)?;
    let storage = chain.storage;
    let nonce = match meter {
        Some(_) => BRIDGE_NONCE.get(storage, ()).map_or(0, |words| words[0]),
        None => GTEST_BRIDGE_NONCE.get(storage, ()).unwrap_or(0),
    };
    let sender = H256(source.into_bytes());
    let hash = eth_bridge::bridge_call_hash(
        nonce.into(),
        sender,
        destination,
        &payload,
        eth_bridge::keccak256_hash,
    );
    if let Some(meter) = meter {
        meter.try_charge_gas(BRIDGE_GAS)?;
        if payload.len() > BRIDGE_MAX_PAYLOAD {
            return Err(refusal("Send message: message max payload size exceeded"));
        }
        let mut queue = BRIDGE_QUEUE.get(storage, ()).unwrap_or_default();
        queue.push(hash);
        BRIDGE_QUEUE.set(storage, (), &queue);
        BRIDGE_NONCE.set(storage, (), &[nonce + 1, 0, 0, 0]);
        chain.events.push(Event::BridgeQueued { nonce, source, destination, payload, hash });
    } else {
        GTEST_BRIDGE_NONCE.set(storage, (), &(nonce + 1));
    }
    let (block_number, nonce) = (chain.height, nonce.into());
    let queue_id = BRIDGE_QUEUE_ID.get(storage, ()).unwrap_or(0);
    Ok(Response::EthMessageQueued { block_number, hash, nonce, queue_id }.encode())
}

/// Vara's prices, times `FACTOR`.
struct Prices<const FACTOR: u64>;

impl<const FACTOR: u64> Prices<FACTOR> {
    fn linear(base: u64, each: u64, count: u32) -> u64 {
        FACTOR * (base + each * u64::from(count))
    }
}

impl<const FACTOR: u64> BlsOpsGasCost for Prices<FACTOR> {
    fn decode_bytes(bytes: u32) -> u64 {
        Self::linear(260_000, 170, bytes)
    }

    fn bls12_381_multi_miller_loop(pairs: u32) -> u64 {
        Self::linear(718_724_360, 186_286_179, pairs)
    }

    fn bls12_381_final_exponentiation() -> u64 {
        FACTOR * 632_624_000
    }

    fn bls12_381_msm_g1(points: u32) -> u64 {
        Self::linear(507_746_409, 6_150_713, points)
    }

    fn bls12_381_msm_g2(points: u32) -> u64 {
        Self::linear(1_726_420_814, 16_003_288, points)
    }

    fn bls12_381_mul_projective_g1(limbs: u32) -> u64 {
        Self::linear(41_994_000, 45_822_591, limbs)
    }

    fn bls12_381_mul_projective_g2(limbs: u32) -> u64 {
        Self::linear(125_816_000, 139_208_889, limbs)
    }

    fn bls12_381_aggregate_g1(points: u32) -> u64 {
        Self::linear(21_926_923, 823_645, points)
    }

    fn bls12_381_map_to_g2affine(bytes: u32) -> u64 {
        Self::linear(480_170_089, 681, bytes)
    }
}
