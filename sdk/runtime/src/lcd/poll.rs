//! The polled executor.

use super::Lcd;
use crate::bus::BlockingBus;
use crate::facts::Facts;
use crate::link::Outcome;
use crate::op::Op;
use crate::pace::{nanos, quarters};
use crate::planner::Step;
use crate::text::Text;
use crate::timer::Timer;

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

impl<M: Facts, B: BlockingBus, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Does a little of what [`Lcd::flush`] does, and says when to call again.
    ///
    /// `now_us` is a fresh reading of a clock in microseconds. It may wrap at any count, and may be
    /// as coarse as `millis.wrapping_mul(1000)`. One poll sends at most two writes, in at most one
    /// transfer, and waits for nothing longer than a strobe. You may draw between polls.
    pub fn poll(&mut self, now_us: u32) -> Outcome<B, Progress> {
        let mut writes = 0;
        self.poll_while(now_us, |lcd, op, opens| {
            writes += 1;
            let is_second_transfer = opens && writes > 1 && lcd.link.bus.wiring().on_i2c;
            writes <= 2 && !is_second_transfer && (!opens || lcd.link.owed(op.to) == 0)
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
        self.poll_while(now_us, |lcd, op, opens| {
            let cost_ns = lcd.link.bus.longest_ns(op.time, opens);
            // Each call makes headway: a write that is nearly due goes, whatever it takes.
            let goes = core::mem::take(&mut is_first) && lcd.owed_ns(op) <= cost_ns;
            if goes {
                left_ns = left_ns.max(lcd.owed_ns(op) + cost_ns);
            }
            if opens && !lcd.wait_within(op, &mut left_ns, budget_ns.max(LONG_WAIT_NS).max(cost_ns))
            {
                return false;
            }
            let fits = cost_ns <= left_ns;
            left_ns = left_ns.saturating_sub(cost_ns);
            fits || goes
        })
    }

    /// Sends writes until there are none or `admit` refuses one. It is told whether the write opens
    /// a transfer, and must then see to it that the controllers are free.
    fn poll_while(
        &mut self,
        now_us: u32,
        mut admit: impl FnMut(&mut Self, &Op, bool) -> bool,
    ) -> Outcome<B, Progress> {
        self.watch.observe(now_us, &mut self.link.pace);
        let (mut batch, mut op) = (B::Batch::default(), Op::command(0, 0));
        let mut send = || {
            loop {
                let before = self.planner;
                match self.planner.step(&mut op, &mut self.screen, &self.link) {
                    Step::Write => {}
                    Step::Again => continue,
                    Step::Done => return self.link.transmit(&mut batch).map(|()| Progress::Done),
                }
                self.make_way(&mut batch, &mut op)?;
                if !admit(self, &op, !B::is_open(&batch)) {
                    self.planner = before;
                    self.link.transmit(&mut batch)?;
                    return Ok(Progress::Again(self.watch.again_us(self.owed_ns(&op))));
                }
                self.write(&mut batch, &op)?;
            }
        };
        let result = send();
        self.watched(result)
    }

    /// The whole wait before `op` may begin a transfer.
    fn owed_ns(&self, op: &Op) -> u32 {
        let pace = &self.link.pace;
        nanos(pace.owed(op.to).saturating_sub(self.link.bus.lead())) + pace.beyond_ns()
    }

    /// Spends what `left_ns` allows on a wait of up to `longest_ns`, and says whether `op` is due.
    fn wait_within(&mut self, op: &Op, left_ns: &mut u32, longest_ns: u32) -> bool {
        while let (owed @ 1.., true) = (self.link.owed(op.to), self.owed_ns(op) <= longest_ns) {
            let overrun_ns = self.link.delay.overrun_ns(nanos(owed).min(*left_ns));
            let time = owed.min(quarters(left_ns.saturating_sub(overrun_ns)));
            if time == 0 {
                break;
            }
            self.link.sleep(time);
            *left_ns -= nanos(time) + overrun_ns;
            self.watch.skip(nanos(time));
        }
        self.link.owed(op.to) == 0
    }
}
