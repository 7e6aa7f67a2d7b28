//! Who waits for whom. Changing a voucher takes a block, and looking one up must not wait for that.

use crate::{
    books::Books,
    issuer::{Issuer, Refusal, unavailable, voucher_of},
    policy::Policy,
};
use anyhow::Result;
use gearkit_chain::{Account, ActorId, Chain, VARA};
use gearkit_remote::Remote;
use gearkit_service::{Link, Worker};
use std::{path::Path, sync::Arc};
use tokio::sync::{Mutex, Semaphore};

const MAX_WAITING_NEWCOMERS: usize = 256;

pub struct Status {
    pub enabled: bool,
    pub amount: u128,
    pub duration: u32,
}

pub struct Counter {
    issuer: Worker<Issuer>,
    /// A connection that only reads.
    reader: Worker<Link>,
    owner: ActorId,
    policy: Arc<Policy>,
    books: Arc<Books>,
    waiting_room: Semaphore,
    /// Lets one newcomer at a time through to the issuer, so that a renewal waits behind no more.
    turnstile: Arc<Mutex<()>>,
}

impl Counter {
    pub fn open(link: Link, owner: Account, policy: Policy, books: &Path) -> Result<Self> {
        let (policy, books) = (Arc::new(policy), Arc::new(Books::open(books)?));
        Ok(Self {
            reader: Worker::start(link.another()?),
            owner: owner.address(),
            issuer: Worker::start(Issuer::new(link, owner, policy.clone(), books.clone())?),
            policy,
            books,
            waiting_room: Semaphore::new(MAX_WAITING_NEWCOMERS),
            turnstile: Arc::default(),
        })
    }

    async fn read<T: Send + 'static>(
        &self,
        question: impl FnOnce(&mut Remote) -> Result<T> + Send + 'static,
    ) -> Result<T, Refusal> {
        let answer = self.reader.run(|link| link.with(question)).await;
        answer.ok_or(Refusal::Unavailable)?.map_err(unavailable)
    }

    pub async fn status(&self, program: ActorId) -> Result<Status, Refusal> {
        let (owner, Policy { amount, duration, max_total, .. }) = (self.owner, &*self.policy);
        let funds = self.read(move |node| node.balance(owner)).await?;
        let enabled = self.policy.programs.contains(&program)
            && self.books.total().saturating_add(*amount) <= *max_total
            && funds.saturating_sub(VARA) >= *amount;
        Ok(Status { enabled, amount: *amount, duration: *duration })
    }

    pub async fn request(&self, account: ActorId, program: ActorId) -> Result<ActorId, Refusal> {
        if !self.policy.programs.contains(&program) {
            return Err(Refusal::UnlistedProgram);
        }
        let turn = if self.books.knows(account) {
            if let Some(voucher) = self.fresh_voucher(account, program).await? {
                return Ok(voucher);
            }
            None
        } else {
            let _seat = self.waiting_room.try_acquire().or(Err(Refusal::Unavailable))?;
            Some(self.turnstile.clone().lock_owned().await)
        };
        // The job holds the turn, because a client that hangs up does not stop it.
        let job = move |issuer: &mut Issuer| {
            let _turn = turn;
            issuer.request(account, program)
        };
        self.issuer.run(job).await.ok_or(Refusal::Unavailable)?
    }

    async fn fresh_voucher(
        &self,
        account: ActorId,
        program: ActorId,
    ) -> Result<Option<ActorId>, Refusal> {
        let owner = self.owner;
        let look_up = move |node: &mut Remote| {
            Ok((voucher_of(node, owner, account, program)?, node.height()?))
        };
        let (voucher, height) = self.read(look_up).await?;
        Ok(voucher
            .filter(|voucher| self.policy.is_fresh(voucher, height))
            .map(|voucher| voucher.id))
    }

    /// One account at a time, so that requests get in between.
    pub async fn revoke_expired(&self) {
        let revoke_all = async {
            for account in self.issuer.run(Issuer::due).await.transpose()?.unwrap_or_default() {
                self.issuer.run(move |issuer| issuer.revoke_expired(account)).await.transpose()?;
            }
            anyhow::Ok(())
        };
        revoke_all.await.unwrap_or_else(|error| eprintln!("warning: {error:#}"));
    }
}
