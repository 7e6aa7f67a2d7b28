//! Vouchers, by the rules of Vara's `GearVoucher` pallet. A voucher's funds are in an account whose
//! address is its id.

use super::Ledger;
use crate::{
    call::{Prepaid, VoucherCall},
    failed::Failed,
    runtime::{
        constant, same_id,
        types::{
            pallet_gear_voucher::{
                internal::{VoucherId, VoucherInfo},
                pallet::{Call, Error, Event},
            },
            vara_runtime::{RuntimeError, RuntimeEvent},
        },
    },
};
use gearkit_chain::{
    ActorId,
    engine::{Item, Recipient},
};
use gsdk::ext::{gear_core::ids, sp_core::blake2_256, subxt::utils::AccountId32};
use parity_scale_codec::Encode;

type Voucher = VoucherInfo<AccountId32, u32>;

/// By spender and id.
static VOUCHERS: Item<(ActorId, ActorId), Voucher> = Item::new("GearVoucher", "Vouchers");
static ISSUED: Item<(), u64> = Item::new("GearVoucher", "Issued");

fn failed(error: Error) -> Failed {
    RuntimeError::GearVoucher(error).into()
}

fn require(holds: bool, error: Error) -> Result<(), Failed> {
    holds.then_some(()).ok_or_else(|| failed(error))
}

fn check_programs(programs: &mut Option<Vec<ids::ActorId>>) -> Result<(), Failed> {
    let Some(programs) = programs else { return Ok(()) };
    programs.sort_unstable();
    programs.dedup();
    let max = constant::<u8>("GearVoucher", "MaxProgramsAmount");
    require(programs.len() <= max.into(), Error::MaxProgramsLimitExceeded)
}

fn check_duration(blocks: u32) -> Result<(), Failed> {
    let allowed = constant("GearVoucher", "MinDuration")..=constant("GearVoucher", "MaxDuration");
    require(allowed.contains(&blocks), Error::DurationOutOfBounds)
}

impl Ledger<'_> {
    fn set_voucher(&mut self, spender: ActorId, id: ActorId, voucher: &Voucher) {
        VOUCHERS.set(self.chain.storage_mut(), (spender, id), voucher);
    }

    fn voucher(&self, spender: ActorId, id: ActorId) -> Result<Voucher, Failed> {
        VOUCHERS
            .get(self.chain.state().storage(), (spender, id))
            .ok_or_else(|| failed(Error::InexistentVoucher))
    }

    fn owned_voucher(
        &self,
        owner: ActorId,
        spender: ActorId,
        id: ActorId,
    ) -> Result<Voucher, Failed> {
        let voucher = self.voucher(spender, id)?;
        require(voucher.owner == same_id(owner), Error::BadOrigin).map(|()| voucher)
    }

    fn fund(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: Option<u128>,
        keep_alive: bool,
    ) -> Result<(), Failed> {
        self.transfer(from, to, value, keep_alive).map_err(|_| failed(Error::BalanceTransfer))
    }

    /// Whether the voucher would pay for this. Then its spender needs no funds of its own.
    pub(super) fn check_prepaid(
        &self,
        spender: ActorId,
        id: ActorId,
        call: &Prepaid,
    ) -> Result<(), Failed> {
        let voucher = self.voucher(spender, id)?;
        require(self.number < voucher.expiry, Error::VoucherExpired)?;
        let program = match call {
            Prepaid::Decline => return Ok(()),
            Prepaid::UploadCode(_) => {
                return require(voucher.code_uploading, Error::CodeUploadingDisabled);
            }
            Prepaid::Send(letter) => match letter.to {
                Recipient::Actor(program) => Some(program),
                Recipient::ReplyTo(question) => self
                    .chain
                    .state()
                    .mail(spender, question)
                    .map(|mail| mail.item.message.source()),
                _ => None,
            },
        };
        let Some(allowed) = voucher.programs else { return Ok(()) };
        let program = program.ok_or_else(|| failed(Error::UnknownDestination))?;
        require(allowed.contains(&same_id(program)), Error::InappropriateDestination)
    }

    pub(super) fn apply_voucher_call(
        &mut self,
        signer: ActorId,
        call: &VoucherCall,
    ) -> Result<(), Failed> {
        let event = match call {
            VoucherCall::Manage(call) => self.manage_voucher(signer, call.clone())?,
            VoucherCall::Use(id, call) => {
                self.check_prepaid(signer, *id, call)?;
                match call {
                    Prepaid::Send(letter) => return self.send(signer, letter, Some(*id)),
                    Prepaid::UploadCode(code) => return self.upload_code(code),
                    Prepaid::Decline => self.decline(signer, *id)?,
                }
            }
        };
        self.events.extend(event.map(RuntimeEvent::GearVoucher));
        Ok(())
    }

    fn manage_voucher(&mut self, signer: ActorId, call: Call) -> Result<Option<Event>, Failed> {
        let now = self.number;
        Ok(match call {
            Call::issue { spender, balance, mut programs, code_uploading, duration } => {
                check_duration(duration)?;
                check_programs(&mut programs)?;
                let number = ISSUED.get(self.chain.state().storage(), ()).unwrap_or(0) + 1;
                let id = blake2_256(&(b"voucher", number).encode());
                self.fund(signer, id.into(), Some(balance), true)?;
                let voucher = VoucherInfo {
                    owner: same_id(signer),
                    programs,
                    code_uploading,
                    expiry: now + duration + 1,
                };
                ISSUED.set(self.chain.storage_mut(), (), &number);
                self.set_voucher(spender.0.into(), id.into(), &voucher);
                Some(Event::VoucherIssued {
                    owner: voucher.owner,
                    spender,
                    voucher_id: VoucherId(id),
                })
            }
            Call::revoke { spender, voucher_id } => {
                let id = voucher_id.0.into();
                require(
                    now >= self.owned_voucher(signer, spender.0.into(), id)?.expiry,
                    Error::IrrevocableYet,
                )?;
                let has_funds = self.balance(id) > 0;
                self.fund(id, signer, None, false)?;
                has_funds.then_some(Event::VoucherRevoked { spender, voucher_id })
            }
            Call::update {
                spender,
                voucher_id,
                move_ownership,
                balance_top_up,
                append_programs,
                code_uploading,
                prolong_duration,
            } => {
                let id = voucher_id.0.into();
                let old = self.owned_voucher(signer, spender.0.into(), id)?;
                let mut voucher = old.clone();
                let new_owner = move_ownership.filter(|owner| *owner != old.owner);
                voucher.owner = new_owner.clone().unwrap_or(voucher.owner);
                if let Some(more) = append_programs {
                    voucher.programs =
                        voucher.programs.zip(more).map(|(own, more)| [own, more].concat());
                    check_programs(&mut voucher.programs)?;
                }
                voucher.code_uploading = code_uploading.unwrap_or(old.code_uploading);
                require(
                    voucher.code_uploading || !old.code_uploading,
                    Error::CodeUploadingEnabled,
                )?;
                if let Some(blocks) = prolong_duration.filter(|blocks| *blocks > 0) {
                    check_duration(old.expiry.saturating_sub(now).saturating_add(blocks))?;
                    voucher.expiry = blocks + if old.expiry > now { old.expiry } else { now + 1 };
                }
                let top_up = balance_top_up.unwrap_or(0);
                self.fund(signer, id, Some(top_up), false)?;
                self.set_voucher(spender.0.into(), id, &voucher);
                (voucher != old || top_up > 0).then_some(Event::VoucherUpdated {
                    spender,
                    voucher_id,
                    new_owner,
                })
            }
            Call::decline { voucher_id } => self.decline(signer, voucher_id.0.into())?,
            Call::call { .. } => unreachable!("it is converted to a prepaid call"),
        })
    }

    fn decline(&mut self, spender: ActorId, id: ActorId) -> Result<Option<Event>, Failed> {
        let (voucher, now) = (self.voucher(spender, id)?, self.number);
        require(now < voucher.expiry, Error::VoucherExpired)?;
        self.set_voucher(spender, id, &Voucher { expiry: now, ..voucher });
        Ok(Some(Event::VoucherDeclined {
            spender: same_id(spender),
            voucher_id: VoucherId(id.into_bytes()),
        }))
    }
}
