//! The async executor.

use embedded_hal_async::delay::DelayNs;
use lcdkit_tape::{Wait, Write};

use super::display::Lcd;
use super::poll::Progress;
use crate::bus::AsyncBus;
use crate::bus::channel::Outcome;
use crate::bus::traits::Batch;
use crate::error::Error;
use crate::link::whole_quarters;
use crate::module::Facts;
use crate::planner::Bookmark;
use crate::text::Text;

/// A cancelled wait counts for nothing. So a long one goes in slices that start at 131 us and double
/// up to 8.4 ms, and a flush that is cancelled again and again keeps about half of what it waited.
const FIRST_SLICE_NS: u32 = 1 << 17;
const LONGEST_SLICE_NS: u32 = 1 << 23;

/// A transfer that is being put together, and what to allow for if it is cut short.
#[derive(Default)]
struct Held<Batch> {
    batch: Batch,
    bookmark: Bookmark,
    has_cell: bool,
    /// The time of its slowest instruction, or of one that an earlier cut left halfway.
    slowest_ns: u32,
}

impl<M: Facts, B: AsyncBus<D>, D: DelayNs, T: Text> Lcd<M, B, D, T> {
    /// As [`Lcd::flush`], awaiting waits and I2C transfers.
    ///
    /// The future may be dropped at any await, and the next flush or poll goes on from there. Few
    /// HALs clean up after a dropped transfer, so prefer [`Lcd::flush_async_for`] to a timeout.
    pub async fn flush_async(&mut self) -> Outcome<B> {
        while self.send_async(u32::MAX, FIRST_SLICE_NS).await? != Progress::Done {}
        Ok(())
    }

    /// As [`Lcd::flush_async`], but stops between two transfers once `budget_us` is spent, and then
    /// gives [`Progress::Again`] with 0.
    ///
    /// The waits that it asks for and the bus's time keep within the budget, unless one write alone
    /// takes longer. They are counted as by [`Lcd::poll_for`], but with nothing for a delay's tick.
    pub async fn flush_async_for(&mut self, budget_us: u32) -> Outcome<B, Progress> {
        self.send_async(budget_us.max(1).saturating_mul(1000), u32::MAX).await
    }

    /// As [`Lcd::recover`], awaiting waits and I2C transfers.
    pub async fn recover_async(&mut self) -> Outcome<B> {
        self.recover_later();
        self.flush_async().await
    }

    async fn send_async(&mut self, budget_ns: u32, slice_ns: u32) -> Outcome<B, Progress> {
        self.planner.resume(&self.link.module);
        let result = self.send_within(budget_ns, slice_ns).await;
        if result.is_err() {
            // A transfer that has failed was not cut, and an absent display must fail without a pause.
            self.dodge.cuts = 0;
        }
        self.watched(result)
    }

    async fn send_within(&mut self, budget_ns: u32, slice_ns: u32) -> Outcome<B, Progress> {
        let (mut held, mut left_ns) = (Held::<B::Batch>::default(), budget_ns);
        let mut has_dodged = false;
        loop {
            let Some(write) = self.next_here() else {
                if self.planner.seek(&self.link.module) {
                    continue;
                }
                self.transmit_async(&mut held).await?;
                if self.planner.advance(&self.link.module) {
                    continue;
                }
                return Ok(Progress::Done);
            };
            let (aimed, is_open) = (self.link.aim(write), held.batch.is_open());
            let owed_ns = if is_open { 0 } else { self.link.owed_ns(aimed) };
            let cost_ns = self.bus.longest_ns(&self.link, &held.batch, aimed, |_| 0);
            // Each call makes headway: it waits, or sends a write whatever that takes.
            let fits = cost_ns <= left_ns || left_ns == budget_ns;
            let goes = match is_open {
                true => !write.is_scripted() && self.bus.joins(&self.link, &held.batch, aimed),
                false => owed_ns == 0 && (has_dodged || self.dodge.cuts < 2),
            };
            if write.is_pause() || goes && fits {
                self.put_async(&mut held, write)?;
                (left_ns, has_dodged) = (left_ns.saturating_sub(cost_ns), false);
                continue;
            }
            // A drop at any of these awaits must find the write unsent.
            self.planner.round.keep(write);
            if is_open {
                self.transmit_async(&mut held).await?;
            } else if let ns @ 1.. = owed_ns.min(whole_quarters(left_ns)) {
                self.sleep_async(ns, slice_ns).await;
                left_ns = left_ns.saturating_sub(owed_ns);
            } else if owed_ns == 0 && fits {
                self.dodge.hesitate(&mut self.link.timer).await;
                has_dodged = true;
            } else {
                return Ok(Progress::Again(0));
            }
        }
    }

    fn put_async(&mut self, held: &mut Held<B::Batch>, write: Write) -> Outcome<B> {
        if !held.batch.is_open() {
            (held.bookmark, held.slowest_ns) =
                (self.planner.round.bookmark(write), self.link.unfinished_ns);
        }
        if write.is_pause() || write.is_strobe() && !write.is_nibble() {
            held.slowest_ns = held.slowest_ns.max(self.link.busy_ns(write));
        }
        held.has_cell |= self.planner.round.is_cell(write);
        let aimed = self.link.aim(write);
        self.bus.put_async(&mut self.link, &mut held.batch, aimed).map_err(Error::Bus)?;
        self.link.wrote(aimed);
        self.watch.forget();
        Ok(())
    }

    async fn sleep_async(&mut self, mut left_ns: u32, mut slice_ns: u32) {
        while let ns @ 1.. = left_ns.min(slice_ns) {
            self.link.timer.delay_ns(ns).await;
            self.link.pace.pass_ns(ns);
            self.watch.skip(ns);
            (left_ns, slice_ns) = (left_ns - ns, slice_ns.saturating_mul(2).min(LONGEST_SLICE_NS));
        }
    }

    /// Sends what is held, if anything. Meanwhile the planner and the link are as a cut leaves them,
    /// so whichever executor comes after a drop finds nothing out of the ordinary.
    async fn transmit_async(&mut self, held: &mut Held<B::Batch>) -> Outcome<B> {
        if !held.batch.is_open() {
            return Ok(());
        }
        let whole = (self.planner.round, self.link.pace, self.link.unfinished_ns);
        let has_nibbles = self.bus.wiring().has_nibbles();
        let cuts = if core::mem::take(&mut held.has_cell) { 0 } else { self.dodge.cuts };
        self.planner.round.cut(held.bookmark, has_nibbles);
        // Any of its writes may be the last to arrive. One with a long wait ends its transfer.
        let all = self.link.module.all();
        self.link.pace.start(all, self.link.pace.owed_ns(all).max(self.link.wait_ns(Wait::DATA)));
        self.link.unfinished_ns = if has_nibbles { held.slowest_ns } else { 0 };
        self.dodge.cuts = self.dodge.cuts.saturating_add(1);
        self.bus.transmit_async(&mut held.batch).await.map_err(Error::Bus)?;
        ((self.planner.round, self.link.pace, self.link.unfinished_ns), self.dodge.cuts) =
            (whole, cuts);
        Ok(())
    }
}
