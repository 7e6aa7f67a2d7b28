//! Who gets a voucher, and when its funds come back.

use crate::{
    books::{Books, Entry},
    policy::{Policy, blocks_left},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{Account, ActorId, VARA};
use gearkit_remote::{Remote, Voucher};
use gearkit_service::Link;
use std::sync::Arc;

/// What a renewal's transaction is counted as, so that declining and asking again has an end.
const RENEWAL_FEE: u128 = VARA / 10;
/// For this many blocks after its expiry, gas that a program has reserved may come back to a voucher.
const LATE_REFUNDS: u32 = 864_000;

pub enum Refusal {
    UnlistedProgram,
    AccountLimit,
    TotalLimit,
    /// The node, the chain or the disk failed. The log says how.
    Unavailable,
}

pub struct Issuer {
    link: Link,
    desk: Desk,
}

struct Desk {
    owner: Account,
    policy: Arc<Policy>,
    books: Arc<Books>,
}

pub fn unavailable(error: anyhow::Error) -> Refusal {
    eprintln!("warning: {error:#}");
    Refusal::Unavailable
}

/// The voucher for just this program that `owner` has issued to `account`.
pub fn voucher_of(
    node: &Remote,
    owner: ActorId,
    account: ActorId,
    program: ActorId,
) -> Result<Option<Voucher>> {
    let mut vouchers = node.vouchers(owner, account)?.into_iter();
    Ok(vouchers.find(|voucher| voucher.programs.as_deref() == Some(&[program])))
}

impl Issuer {
    pub fn new(
        mut link: Link,
        owner: Account,
        policy: Arc<Policy>,
        books: Arc<Books>,
    ) -> Result<Self> {
        ensure!(
            policy.amount > VARA,
            "--amount must be above the 1 VARA that a voucher's account keeps"
        );
        let smaller_limit = policy.max_per_account.min(policy.max_total);
        ensure!(
            policy.amount <= smaller_limit,
            "--amount is above --max-per-account or --max-total"
        );
        link.with(|node| {
            let allowed = node.voucher_durations()?;
            ensure!(
                allowed.contains(&policy.duration),
                "--duration must be from {} to {} blocks",
                allowed.start(),
                allowed.end()
            );
            for program in &policy.programs {
                ensure!(node.has_program(*program)?, "there is no program at {program}");
            }
            Ok(())
        })?;
        Ok(Self { link, desk: Desk { owner, policy, books } })
    }

    pub fn request(&mut self, account: ActorId, program: ActorId) -> Result<ActorId, Refusal> {
        self.link.with(|node| self.desk.grant(node, account, program)).map_err(unavailable)?
    }

    pub fn due(&mut self) -> Result<Vec<ActorId>> {
        Ok(self.desk.books.due(self.link.with(|node| node.height())?))
    }

    pub fn revoke_expired(&mut self, account: ActorId) -> Result<()> {
        self.link.with(|node| self.desk.revoke(node, account, node.height()?))
    }
}

impl Desk {
    /// An account has one voucher for each program, which is renewed once half of its funds or of
    /// its time is gone.
    fn grant(
        &self,
        node: &Remote,
        account: ActorId,
        program: ActorId,
    ) -> Result<Result<ActorId, Refusal>> {
        let Policy { amount, duration, max_per_account, max_total, .. } = *self.policy;
        let look_up = || voucher_of(node, self.owner.address(), account, program);
        let (height, existing) = (node.height()?, look_up()?);
        let (funds, blocks) = existing
            .as_ref()
            .map_or((0, 0), |voucher| (voucher.balance, blocks_left(voucher, height)));
        if let Some(voucher) =
            existing.as_ref().filter(|voucher| self.policy.is_fresh(voucher, height))
        {
            return Ok(Ok(voucher.id));
        }

        let (top_up, before) = (amount.saturating_sub(funds), self.books.entry(account));
        let cost = top_up + if existing.is_some() { RENEWAL_FEE } else { 0 };
        let refusal = if before.spent.saturating_add(cost) > max_per_account {
            Some(Refusal::AccountLimit)
        } else {
            (self.books.total().saturating_add(cost) > max_total).then_some(Refusal::TotalLimit)
        };
        if let Some(refusal) = refusal {
            let usable = existing.filter(|_| funds > VARA && blocks > 0);
            return Ok(usable.map(|voucher| voucher.id).ok_or(refusal));
        }
        // Booked first, so that a crash or a lost answer can only count too much.
        let revoke_at = Some(before.revoke_at.unwrap_or(u32::MAX).min(height + duration));
        self.books.write(account, Entry { spent: before.spent + cost, revoke_at })?;
        let made = match &existing {
            Some(voucher) => {
                node.renew_voucher(&self.owner, voucher, top_up, duration.saturating_sub(blocks))?
            }
            None => node.issue_voucher(&self.owner, account, program, amount, duration)?,
        };
        if let Err(cause) = made {
            self.books.write(account, before)?;
            anyhow::bail!("the chain refused a voucher for {account}: {cause}");
        }
        let voucher = look_up()?.context("the chain does not list the voucher")?;
        println!("Put {top_up} on the voucher {} of {account}", voucher.id);
        Ok(Ok(voucher.id))
    }

    /// A chain lets a voucher be revoked only after its expiry.
    fn revoke(&self, node: &Remote, account: ActorId, height: u32) -> Result<()> {
        let vouchers = node.vouchers(self.owner.address(), account)?;
        let (expired, live): (Vec<_>, Vec<_>) =
            vouchers.iter().partition(|voucher| voucher.expiry <= height);
        for voucher in expired.iter().filter(|voucher| voucher.balance > 0) {
            node.revoke_voucher(&self.owner, voucher)?.map_err(anyhow::Error::msg)?;
            let entry = self.books.entry(account);
            self.books.write(
                account,
                Entry { spent: entry.spent.saturating_sub(voucher.balance), ..entry },
            )?;
            println!("Took {} back from the voucher {} of {account}", voucher.balance, voucher.id);
        }
        let may_refill = expired.iter().any(|voucher| height - voucher.expiry < LATE_REFUNDS);
        let recheck = may_refill.then(|| height + self.policy.duration);
        let revoke_at = live.iter().map(|voucher| voucher.expiry).chain(recheck).min();
        self.books.write(account, Entry { revoke_at, ..self.books.entry(account) })
    }
}
