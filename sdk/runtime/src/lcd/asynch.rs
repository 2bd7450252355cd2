//! The async executor.

use core::mem;

use embedded_hal_async::delay::DelayNs;

use super::Lcd;
use super::cuts::Held;
use crate::bus::{AsyncBus, Interface};
use crate::error::Error;
use crate::facts::Facts;
use crate::link::Outcome;
use crate::op::{BOTH, Op, wait};
use crate::pace::{Quarters, nanos};
use crate::planner::{Planner, Step};
use crate::text::Text;

/// A cancelled wait counts for nothing. So a long one goes in slices that start at 131 us and
/// double, and a flush that is cancelled again and again keeps about half of what it waited.
const FIRST_SLICE: Quarters = 512;

impl<M: Facts, B: AsyncBus<D>, D: DelayNs, T: Text> Lcd<M, B, D, T> {
    /// As [`Lcd::flush`], awaiting waits and I2C transfers.
    ///
    /// The future may be dropped at any await, and the next flush goes on from there. If it was in
    /// an I2C transfer, the next flush gets back in step and sends that transfer's writes again.
    pub async fn flush_async(&mut self) -> Outcome<B> {
        let result = self.send_all_async().await;
        if result.is_err() {
            self.cuts = self.cuts.after_error();
        }
        self.watched(result)
    }

    /// As [`Lcd::recover`], awaiting waits and I2C transfers.
    pub async fn recover_async(&mut self) -> Outcome<B> {
        self.recover_later();
        self.flush_async().await
    }

    async fn send_all_async(&mut self) -> Outcome<B> {
        let (mut batch, mut op, mut first) = (B::Batch::default(), Op::command(0, 0), self.planner);
        let mut held = Held::default();
        let has_nibbles = self.link.bus.wiring().interface == Interface::FourBits;
        loop {
            // A transfer holds one script's write, or writes of one round, so it can be taken back.
            if B::is_open(&batch) && self.planner.is_between_rounds() {
                self.transmit_async(&mut batch, first, held).await?;
            }
            let before = self.planner;
            match self.planner.step(&mut op, &mut self.screen, &self.link) {
                Step::Write => {}
                Step::Again => continue,
                Step::Done => return Ok(()),
            }
            if has_nibbles {
                self.cuts.allow_for(&mut op);
            }
            // Until the write is with the bus, a drop must find it unplanned.
            let after = mem::replace(&mut self.planner, before);
            if !self.link.fit(&batch, &mut op) {
                self.transmit_async(&mut batch, first, held).await?;
                self.link.fit(&batch, &mut op);
            }
            if !B::is_open(&batch) {
                self.ready_async(op.to).await;
                self.cuts.dodge(&mut self.link.delay).await;
                (first, held) = (before, Held::default());
            }
            self.planner = after;
            self.link.put(&op, |bus, module, settings, it| {
                bus.put_async(&mut batch, module, &op, settings, it)
            })?;
            self.sent(&op);
            held.add(&op);
        }
    }

    async fn ready_async(&mut self, to: u8) {
        let mut slice = FIRST_SLICE;
        while let time @ 1.. = self.link.owed(to).min(slice) {
            self.link.delay.delay_ns(nanos(time)).await;
            self.link.pace.pass(time);
            self.watch.skip(nanos(time));
            slice = slice.saturating_mul(2);
        }
    }

    /// Sends a batch that the planner began in the state `before`. Until that is done, the display
    /// holds the state that a drop should leave.
    async fn transmit_async(
        &mut self,
        batch: &mut B::Batch,
        before: Planner,
        held: Held,
    ) -> Outcome<B> {
        let cut_short = before.cut_short(&self.planner, self.link.bus.wiring());
        let (planner, pace) = (mem::replace(&mut self.planner, cut_short), self.link.pace);
        // Any write of the batch may be the last to arrive. One with a long wait ends its batch.
        self.link.pace.start(BOTH, pace.owed_ns(BOTH).max(self.link.wait_ns(wait::DATA)));
        let cuts = self.cuts;
        self.cuts = cuts.after_cut(held);
        self.link.bus.transmit_async(batch).await.map_err(Error::Bus)?;
        (self.planner, self.link.pace, self.cuts) = (planner, pace, cuts.after_end(held));
        Ok(())
    }
}
