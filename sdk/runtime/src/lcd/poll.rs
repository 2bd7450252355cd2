//! The polled executor.

use lcdkit_tape::Write;

use super::display::Lcd;
use crate::bus::channel::{Channel, Outcome};
use crate::bus::traits::Batch;
use crate::link::{Timer, whole_quarters};
use crate::module::Facts;
use crate::text::Text;

/// What is left to do after a poll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// The display shows the buffer. There is no need to poll until you draw again.
    Done,
    /// Poll again after this many microseconds. Sooner or later does no harm.
    Again(u32),
}

/// A wait that is longer than this and than a budget is left to the clock: a start has such waits,
/// and the main loop has better uses for them.
const LONG_WAIT_NS: u32 = 1_000_000;

impl<M: Facts, B: Channel<M, D>, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Does a little of what [`Lcd::flush`] does, and says when to call again.
    ///
    /// `now_us` is a fresh reading of a clock in microseconds. It may wrap at any count, and may be
    /// as coarse as `millis.wrapping_mul(1000)`. One poll sends at most two writes, in at most one
    /// transfer, and waits for nothing longer than a strobe. You may draw between polls.
    pub fn poll(&mut self, now_us: u32) -> Outcome<B, Progress> {
        let mut writes = 0;
        self.poll_while(now_us, |lcd, batch, write| {
            writes += 1;
            let is_second_transfer = writes > 1 && lcd.bus.wiring().is_i2c();
            writes <= 2 && (batch.is_open() || !is_second_transfer && lcd.link.owed_ns(write) == 0)
        })
    }

    /// As [`Lcd::poll`], but sends all that fits in `budget_us`, with the waits between the writes.
    ///
    /// The waits and the bus's time keep within the budget, unless one write alone takes longer.
    /// The time of the code is not counted, nor that of pins whose speed is not stated. An I2C
    /// clock that is not stated is taken for 100 kHz.
    pub fn poll_for(&mut self, now_us: u32, budget_us: u32) -> Outcome<B, Progress> {
        let budget_ns = budget_us.min(u32::MAX / 1000) * 1000;
        let (mut left_ns, mut is_first) = (budget_ns, true);
        self.poll_while(now_us, |lcd, batch, write| {
            let (cost_ns, owed_ns) =
                (lcd.bus.cost_ns(&lcd.link, batch, write), lcd.link.owed_ns(write));
            // Each call makes headway: a write that is nearly due goes, whatever it takes.
            if core::mem::take(&mut is_first) && owed_ns <= cost_ns {
                let overrun_ns = if owed_ns == 0 { 0 } else { lcd.link.timer.overrun_ns(owed_ns) };
                if overrun_ns <= cost_ns {
                    left_ns =
                        left_ns.max(owed_ns.saturating_add(overrun_ns).saturating_add(cost_ns));
                }
            }
            if !batch.is_open() && owed_ns != 0 {
                let is_short = owed_ns <= budget_ns.max(LONG_WAIT_NS).max(cost_ns);
                if !is_short || lcd.wait_within(owed_ns, &mut left_ns) < owed_ns {
                    return false;
                }
            }
            left_ns.checked_sub(cost_ns).map(|rest_ns| left_ns = rest_ns).is_some()
        })
    }

    /// Sends writes until there are none or `admit` refuses one. Unless the write joins an open
    /// batch, that must see to it that the controllers are free.
    fn poll_while(
        &mut self,
        now_us: u32,
        mut admit: impl FnMut(&mut Self, &B::Batch, Write) -> bool,
    ) -> Outcome<B, Progress> {
        self.watch.observe(now_us, &mut self.link.pace);
        self.planner.resume(&self.link.module);
        let (mut batch, mut progress) = (B::Batch::default(), Progress::Done);
        let mut send = || {
            while let Some(write) = self.next_write() {
                let aimed = self.link.aim(write);
                if batch.is_open() && !self.bus.admits(&self.link, &batch, write) {
                    self.bus.send_due(&mut self.link, &mut batch, None)?;
                }
                // A pause belongs to the write before it.
                if !write.is_pause() && !admit(self, &batch, aimed) {
                    self.planner.round.keep(write);
                    progress = Progress::Again(self.watch.again_us(self.link.owed_ns(aimed)));
                    break;
                }
                self.watch.forget();
                self.bus.send_due(&mut self.link, &mut batch, Some(write))?;
            }
            self.bus.send_due(&mut self.link, &mut batch, None)
        };
        let result = send();
        self.watched(result).map(|()| progress)
    }

    /// Spends what `left_ns` allows on a wait, and gives how much of that has passed.
    fn wait_within(&mut self, owed_ns: u32, left_ns: &mut u32) -> u32 {
        let overrun_ns = self.link.timer.overrun_ns(owed_ns.min(*left_ns));
        let ns = owed_ns.min(whole_quarters(left_ns.saturating_sub(overrun_ns)));
        if ns != 0 {
            self.link.sleep_ns(ns);
            self.watch.skip(ns);
            *left_ns -= ns + overrun_ns;
        }
        ns
    }
}
