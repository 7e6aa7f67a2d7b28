//! Who gets a voucher, and when its funds come back.

use crate::{
    Policy,
    books::{Books, Entry},
};
use anyhow::{Context, Result, ensure};
use gearkit_chain::{Account, ActorId, Chain, VARA};
use gearkit_remote::{Remote, Voucher};
use gearkit_service::Link;
use std::path::Path;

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

pub struct Status {
    pub enabled: bool,
    pub amount: u128,
    pub duration: u32,
}

pub struct Issuer {
    link: Link,
    desk: Desk,
}

struct Desk {
    owner: Account,
    policy: Policy,
    books: Books,
}

fn unavailable(error: anyhow::Error) -> Refusal {
    eprintln!("warning: {error:#}");
    Refusal::Unavailable
}

impl Issuer {
    pub fn new(mut link: Link, owner: Account, policy: Policy, books: &Path) -> Result<Self> {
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
        Ok(Self { link, desk: Desk { owner, policy, books: Books::open(books)? } })
    }

    pub fn status(&mut self, program: ActorId) -> Result<Status, Refusal> {
        let Desk { owner, policy, books } = &self.desk;
        let funds = self.link.with(|node| node.balance(owner.address())).map_err(unavailable)?;
        let has_budget = books.total().saturating_add(policy.amount) <= policy.max_total;
        let enabled = policy.programs.contains(&program)
            && has_budget
            && funds.saturating_sub(VARA) >= policy.amount;
        Ok(Status { enabled, amount: policy.amount, duration: policy.duration })
    }

    pub fn request(&mut self, account: ActorId, program: ActorId) -> Result<ActorId, Refusal> {
        if !self.desk.policy.programs.contains(&program) {
            return Err(Refusal::UnlistedProgram);
        }
        self.link.with(|node| self.desk.grant(node, account, program)).map_err(unavailable)?
    }

    pub fn revoke_expired(&mut self) {
        let revoked = self.link.with(|node| {
            let height = node.height()?;
            self.desk
                .books
                .due(height)
                .into_iter()
                .try_for_each(|account| self.desk.revoke(node, account, height))
        });
        revoked.unwrap_or_else(|error| eprintln!("warning: {error:#}"));
    }
}

impl Desk {
    fn voucher(
        &self,
        node: &Remote,
        account: ActorId,
        program: ActorId,
    ) -> Result<Option<Voucher>> {
        let mut vouchers = node.vouchers(self.owner.address(), account)?.into_iter();
        Ok(vouchers.find(|voucher| voucher.programs.as_deref() == Some(&[program])))
    }

    /// An account has one voucher for each program, which is renewed once half of its funds or of
    /// its time is gone.
    fn grant(
        &mut self,
        node: &Remote,
        account: ActorId,
        program: ActorId,
    ) -> Result<Result<ActorId, Refusal>> {
        let Policy { amount, duration, max_per_account, max_total, .. } = self.policy;
        let (height, existing) = (node.height()?, self.voucher(node, account, program)?);
        let (funds, blocks) = existing
            .as_ref()
            .map_or((0, 0), |voucher| (voucher.balance, voucher.expiry.saturating_sub(height + 1)));
        if let Some(voucher) =
            existing.as_ref().filter(|_| funds > amount / 2 && blocks > duration / 2)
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
        let voucher =
            self.voucher(node, account, program)?.context("the chain does not list the voucher")?;
        println!("Put {top_up} on the voucher {} of {account}", voucher.id);
        Ok(Ok(voucher.id))
    }

    /// A chain lets a voucher be revoked only after its expiry.
    fn revoke(&mut self, node: &Remote, account: ActorId, height: u32) -> Result<()> {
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
