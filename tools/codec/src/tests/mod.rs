mod documents;
mod forms;
mod properties;

use crate::{Metadata, Node, Result, Slot};
use gmeta::{In, InOut};
use scale_info::TypeInfo;
use std::marker::PhantomData;

struct Taking<T>(PhantomData<T>);

impl<T: TypeInfo + 'static> gmeta::Metadata for Taking<T> {
    type Init = ();
    type Handle = In<T>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<(), ()>;
}

/// The `meta.txt` of a program whose action is `T`.
fn meta_txt<T: TypeInfo + 'static>() -> String {
    <Taking<T> as gmeta::Metadata>::repr().hex()
}

pub(crate) fn metadata<T: TypeInfo + 'static>() -> Metadata {
    Metadata::parse(&meta_txt::<T>()).unwrap()
}

fn encode<T: TypeInfo + 'static>(text: &str) -> Result<Vec<u8>> {
    metadata::<T>().encode(Slot::Action, &Node::parse(text)?)
}

#[track_caller]
fn assert_error<T>(result: Result<T>, expected: &str) {
    let message = result.err().expect("it should be refused").to_string();
    assert!(message.contains(expected), "expected `{expected}` in: {message}");
}
