use crate::{World, artifact, world::Backend};
use gearkit_chain::{
    ActorId, Event, Failure, GAS_PRICE, Gas, Message, MessageId, Target, program_id,
};
use gmeta::{Metadata, Types};
use parity_scale_codec::{Decode, DecodeAll, Encode};
use std::marker::PhantomData;

/// A contract's wire types. Every `gmeta::Metadata` is one.
#[allow(missing_docs)]
pub trait Contract {
    type Init: Encode;
    type Action: Encode;
    type Reply: Decode;
    type Query: Encode;
    type Answer: Decode;
}

impl<M> Contract for M
where
    M: Metadata<
            Init: Types<Input: Encode>,
            Handle: Types<Input: Encode, Output: Decode>,
            State: Types<Input: Encode, Output: Decode>,
        >,
{
    type Init = <M::Init as Types>::Input;
    type Action = <M::Handle as Types>::Input;
    type Reply = <M::Handle as Types>::Output;
    type Query = <M::State as Types>::Input;
    type Answer = <M::State as Types>::Output;
}

#[track_caller]
pub fn decode<T: Decode>(mut bytes: &[u8]) -> T {
    T::decode_all(&mut bytes).expect("the bytes are of the expected type")
}

/// A program on a [`World`].
pub struct Program<'w, C> {
    /// Its address.
    pub id: ActorId,
    /// The chain that it is on.
    pub world: &'w World,
    name: String,
    contract: PhantomData<C>,
}

impl<C> Clone for Program<'_, C> {
    fn clone(&self) -> Self {
        Self::at(self.world, &self.name, self.id)
    }
}

impl<'w, C> Program<'w, C> {
    /// The program at `id`, whose built files are called `name`.
    pub fn at(world: &'w World, name: &str, id: ActorId) -> Self {
        Self { id, world, name: name.into(), contract: PhantomData }
    }

    /// A message of any bytes, whose reply is an `R`.
    pub fn raw<R>(&self, from: ActorId, payload: Vec<u8>) -> Request<'w, R> {
        Request::new(self, from, Target::Program(self.id), payload)
    }

    /// What the `state` export replies to any bytes, or why it refuses.
    pub fn read_raw(&self, query: &[u8]) -> Result<Vec<u8>, String> {
        self.world.any_chain().read_state(self.id, query).map_err(|error| error.to_string())
    }

    /// The memory that the program has written to, which is what a chain stores for it.
    pub fn memory_bytes(&self) -> usize {
        let pages = match &mut *self.world.backend() {
            Backend::Engine(chain) => chain.engine().state().page_count(self.id),
            Backend::Gtest(chain) => {
                let dump = tempfile::NamedTempFile::new().expect("a temporary file");
                let program = chain.system().get_program(self.id).expect("a program");
                program.save_memory_dump(dump.path());
                let dump = std::fs::read_to_string(dump.path()).expect("the dump is text");
                dump.matches("\"page\"").count()
            }
        };
        pages * 16 * 1024
    }

    /// The bare state, which an empty query gives.
    #[track_caller]
    pub fn state<S: Decode>(&self) -> S {
        decode(&self.read_raw(&[]).expect("the state is readable"))
    }

    /// Calls a function of the program's `.meta.wasm`. Several arguments are a tuple.
    #[track_caller]
    pub fn view<R: Decode>(&self, function: &str, arguments: impl Encode) -> R {
        let metawasm = artifact(format!("{}.meta.wasm", self.name));
        let reply = self.world.any_chain().read_state_using_wasm(
            self.id,
            &[],
            &metawasm,
            function,
            &arguments.encode(),
        );
        decode(&reply.expect("the function runs"))
    }
}

impl<'w, C: Contract> Program<'w, C> {
    /// A message that can be given value or a gas limit before it is run.
    pub fn call(&self, from: ActorId, action: &C::Action) -> Request<'w, C::Reply> {
        self.raw(from, action.encode())
    }

    /// Sends `action`, which must not panic, and returns its reply.
    #[track_caller]
    pub fn send(&self, from: ActorId, action: &C::Action) -> C::Reply {
        self.call(from, action).run().reply.expect("the program replies")
    }

    /// Reads state.
    #[track_caller]
    pub fn query(&self, query: &C::Query) -> C::Answer {
        decode(&self.read_raw(&query.encode()).expect("the query is answered"))
    }
}

/// A message that has not been sent yet.
#[must_use]
pub struct Request<'w, R> {
    world: &'w World,
    from: ActorId,
    /// What its program's built files are called.
    name: String,
    message: Message,
    reply: PhantomData<R>,
}

impl<'w, R> Request<'w, R> {
    fn new<C>(to: &Program<'w, C>, from: ActorId, target: Target, payload: Vec<u8>) -> Self {
        let message = Message { target, payload, value: 0, gas: Gas::Auto { margin: 0.0 } };
        Self { world: to.world, from, name: to.name.clone(), message, reply: PhantomData }
    }

    /// Who sends it.
    pub fn sender(&self) -> ActorId {
        self.from
    }

    /// Whether its program has exited.
    pub(crate) fn is_for_nobody(&self) -> bool {
        matches!(self.message.target, Target::Program(to) if !self.world.chain().system().is_active_program(to))
    }

    /// The same message, whose reply is not looked at.
    pub fn untyped(&self) -> Request<'w, ()> {
        Request {
            world: self.world,
            from: self.from,
            name: self.name.clone(),
            message: self.message.clone(),
            reply: PhantomData,
        }
    }

    /// Attaches native value.
    pub fn value(mut self, value: u128) -> Self {
        self.message.value = value;
        self
    }

    /// Sets the gas limit.
    pub fn gas(mut self, limit: u64) -> Self {
        self.message.gas = Gas::Limit(limit);
        self
    }

    /// Queues the message for the next block, and runs nothing.
    #[track_caller]
    pub fn queue(&self) -> MessageId {
        self.world.queue(self.from, &self.name, &self.message)
    }

    /// Sends the message and waits for its reply's bytes.
    #[track_caller]
    pub fn run_raw(self) -> Sent<Vec<u8>> {
        let before = self.world.balance(self.from);
        let id = self.queue();
        let outcome = self.world.settle(&[id]).remove(0);
        let after = self.world.balance(self.from) + u128::from(outcome.activity.gas) * GAS_PRICE;
        Sent {
            reply: outcome.reply,
            gas: outcome.activity.gas,
            events: outcome.activity.events,
            paid: before as i128 - after as i128,
        }
    }

    /// Sends the message and waits for its reply.
    #[track_caller]
    pub fn run(self) -> Sent<R>
    where
        R: Decode,
    {
        let Sent { reply, gas, events, paid } = self.run_raw();
        Sent { reply: reply.map(|bytes| decode(&bytes)), gas, events, paid }
    }
}

/// What came of a message.
#[derive(Debug)]
pub struct Sent<R> {
    /// The reply, unless the program panicked or could not run.
    pub reply: Result<R, Failure>,
    /// The gas of every execution that it caused.
    pub gas: u64,
    /// What programs sent to users and to the zero address.
    pub events: Vec<Event>,
    /// The native value that the sender is out of, gas apart. A refund is negative.
    pub paid: i128,
}

impl<R> Sent<R> {
    /// The events that went to the zero address.
    #[track_caller]
    pub fn announced<E: Decode>(&self) -> Vec<E> {
        self.events
            .iter()
            .filter(|event| event.to.is_zero())
            .map(|event| decode(&event.payload))
            .collect()
    }

    /// The words with which the program panicked.
    #[track_caller]
    pub fn panic(&self) -> &str {
        match &self.reply {
            Err(Failure::Panic(message)) => message,
            Err(failure) => panic!("expected a panic, got {failure}"),
            Ok(_) => panic!("expected a panic, got a reply"),
        }
    }
}

impl World {
    /// Queues the messages in one block, in order, and returns their replies.
    #[track_caller]
    pub fn together<R: Decode>(&self, requests: &[Request<R>]) -> Vec<Result<R, Failure>> {
        let ids: Vec<_> = requests.iter().map(Request::queue).collect();
        let outcomes = self.settle(&ids);
        outcomes.into_iter().map(|outcome| outcome.reply.map(|bytes| decode(&bytes))).collect()
    }

    /// Uploads the built program `name`, such as `nft` or `fixtures/floor`.
    #[track_caller]
    pub fn deploy<C: Contract>(&self, name: &str, from: ActorId, init: &C::Init) -> Program<'_, C> {
        self.try_deploy(name, from, init.encode(), 0).expect("the init succeeds")
    }

    /// Uploads a program with any init payload and value.
    pub fn try_deploy<C>(
        &self,
        name: &str,
        from: ActorId,
        payload: Vec<u8>,
        value: u128,
    ) -> Result<Program<'_, C>, Failure> {
        let code = artifact(format!("{name}.opt.wasm"));
        let salt = (self.accounts.borrow().len() as u64).encode();
        let program = Program::at(self, name, program_id(&code, &salt));
        self.accounts.borrow_mut().push(program.id);
        let target = Target::New { code: code.into(), salt };
        let sent = Request::<()>::new(&program, from, target, payload).value(value).run_raw();
        sent.reply.map(|_| program)
    }
}
