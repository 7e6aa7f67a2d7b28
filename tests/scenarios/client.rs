//! What the contracts' gclient tests share. With `GEAR_NODE_URL` they run on that node, as Alice and Bob.

use gclient::{EventListener, EventProcessor, GearApi};
use gearkit_codec::{Metadata, Slot};
use gearkit_testing::{ActorId, Contract, Node, artifact, dist};
use gsdk::ext::{gear_core::ids::MessageId, sp_core::Bytes, subxt::utils::H256};
use jsonrpsee::{core::client::ClientT, rpc_params, ws_client::WsClientBuilder};
use parity_scale_codec::{Decode, DecodeAll, Encode};
use std::marker::PhantomData;
use tokio::sync::{Mutex, MutexGuard};

/// Tests that share a node share its accounts' nonces.
static SHARED_NODE: Mutex<()> = Mutex::const_new(());

pub struct AnyNode {
    url: String,
    _own: Option<Node>,
    _turn: Option<MutexGuard<'static, ()>>,
}

pub struct User {
    pub api: GearApi,
    pub id: ActorId,
}

impl From<GearApi> for User {
    fn from(api: GearApi) -> Self {
        Self { id: <[u8; 32]>::from(api.account_id().clone()).into(), api }
    }
}

impl AnyNode {
    pub async fn start() -> (Self, User, User) {
        let node = if let Ok(url) = std::env::var("GEAR_NODE_URL") {
            Self { url, _own: None, _turn: Some(SHARED_NODE.lock().await) }
        } else {
            let own = Node::start(&[]);
            Self { url: own.url.clone(), _own: Some(own), _turn: None }
        };
        let alice = GearApi::builder().uri(&node.url).build().await.unwrap();
        (node, alice.clone().into(), alice.with("//Bob").unwrap().into())
    }

    /// Calls a metawasm function. gclient has dropped its helper for this.
    pub async fn view<R: Decode>(
        &self,
        program: &Deployed<impl Sized>,
        function: &str,
        argument: impl Encode,
    ) -> R {
        let (id, wasm) = (H256(program.id.into()), artifact(format!("{}.meta.wasm", program.name)));
        let params =
            rpc_params![id, "0x", Bytes(function.into()), Bytes(wasm), Bytes(argument.encode())];
        let rpc = WsClientBuilder::new().build(&self.url).await.unwrap();
        let reply: Bytes = rpc.request("gear_readStateUsingWasm", params).await.unwrap();
        R::decode_all(&mut &reply[..]).unwrap()
    }
}

impl User {
    pub async fn deploy<C>(&self, name: &'static str, init: impl Encode) -> Deployed<C> {
        let (api, code) = (&self.api, artifact(format!("{name}.opt.wasm")));
        let gas =
            api.calculate_upload_gas(None, code.clone(), init.encode(), 0, true).await.unwrap();
        let (mut listener, salt) =
            (api.subscribe().await.unwrap(), gclient::now_micros().to_le_bytes());
        let (message, program, _) =
            api.upload_program(code, salt, init, gas.min_limit, 0).await.unwrap();
        assert!(listener.message_processed(message).await.unwrap().succeed());
        Deployed::at(name, program.into_bytes().into())
    }

    /// A fungible token of which this user is the admin.
    pub async fn deploy_token(&self) -> Deployed<fungible_token_io::FungibleTokenMetadata> {
        let init =
            fungible_token_io::Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 0 };
        self.deploy("fungible_token", init).await
    }

    pub async fn deploy_nft(&self) -> Deployed<nft_io::NftMetadata> {
        self.deploy("nft", crate::nft::init(None)).await
    }
}

pub struct Deployed<C> {
    pub id: ActorId,
    name: &'static str,
    contract: PhantomData<C>,
}

/// A message that is in a block.
pub struct Pending<R> {
    listener: EventListener,
    message: MessageId,
    reply: PhantomData<R>,
}

impl<C> Deployed<C> {
    pub fn at(name: &'static str, id: ActorId) -> Self {
        Self { id, name, contract: PhantomData }
    }

    pub async fn state<S: Decode>(&self, reader: &User) -> S {
        reader.api.read_state(self.id.into_bytes().into(), Vec::new()).await.unwrap()
    }
}

impl<C: Contract> Deployed<C> {
    /// The node's estimate and 10%, or the limit that the action states if that is more.
    pub async fn gas(&self, from: &User, action: &C::Action, value: u128) -> u64 {
        let (to, payload) = (self.id.into_bytes().into(), action.encode());
        let metadata = Metadata::load(&dist().join(format!("{}.meta.txt", self.name))).unwrap();
        let stated = metadata.get(Slot::Action).and_then(|ty| ty.stated_gas(&payload));
        let estimate = from.api.calculate_handle_gas(None, to, payload, value, true).await.unwrap();
        (estimate.min_limit + estimate.min_limit / 10)
            .max(stated.unwrap_or(0))
            .min(gearkit_chain::MAX_GAS)
    }

    pub async fn post(
        &self,
        from: &User,
        action: &C::Action,
        gas: u64,
        value: u128,
    ) -> Pending<C::Reply> {
        let (to, listener) = (self.id.into_bytes().into(), from.api.subscribe().await.unwrap());
        let (message, _) = from.api.send_message(to, action, gas, value).await.unwrap();
        Pending { listener, message, reply: PhantomData }
    }

    /// Returns the reply, and the value that came back with it.
    pub async fn pay(&self, from: &User, action: &C::Action, value: u128) -> (C::Reply, u128) {
        let gas = self.gas(from, action, value).await;
        self.post(from, action, gas, value).await.reply().await
    }

    pub async fn send(&self, from: &User, action: &C::Action) -> C::Reply {
        self.pay(from, action, 0).await.0
    }
}

impl<R: Decode> Pending<R> {
    pub async fn reply(mut self) -> (R, u128) {
        let (_, reply, value) = self.listener.reply_bytes_on(self.message).await.unwrap();
        (R::decode_all(&mut &reply.unwrap()[..]).unwrap(), value)
    }
}
