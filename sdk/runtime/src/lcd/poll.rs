//! The polled executor.

use super::{Doubt, Lcd};
use crate::bus::BlockingBus;
use crate::error::Error;
use crate::facts::Facts;
use crate::screen::Lane;
use crate::text::Text;
use crate::time::{Pace, Timer};

/// What is left to do after a poll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// The display shows the buffer. There is no need to poll until you draw again.
    Done,
    /// Poll again after this many microseconds. Sooner or later does no harm.
    Again(u32),
}

/// Learns from readings of a clock of unknown resolution how much time has certainly passed.
///
/// The reading that a poll is given was taken before its write, so it cannot time that write. The
/// next one may lag the write by a tick. Time counts from the first reading that differs from that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// Bytes, so that this needs no alignment.
    reading: [u8; 4],
    /// How many different readings there have been since the last write, up to 2.
    readings: u8,
}

impl Watch {
    pub const NEW: Self = Self { reading: [0; 4], readings: 0 };

    fn observe(&mut self, now_us: u32, pace: &mut Pace) {
        let before = core::mem::replace(&mut self.reading, now_us.to_le_bytes());
        let elapsed_us = now_us.wrapping_sub(u32::from_le_bytes(before));
        match self.readings {
            0 => self.readings = 1,
            1 if elapsed_us == 0 => {}
            1 => {
                self.readings = 2;
                // A tick that is no whole number of microseconds is read up to one short.
                pace.0
                    .iter_mut()
                    .filter(|busy| **busy > 0)
                    .for_each(|busy| *busy = busy.saturating_add(1000));
            }
            // A reading from the past is a stale one, not an hour gone by.
            _ if (elapsed_us as i32) < 0 => self.readings = 1,
            _ => pace.pass(elapsed_us.min(u32::MAX / 1000) * 1000),
        }
    }

    fn progress(&self, owed_ns: u32) -> Progress {
        Progress::Again(match self.readings {
            _ if owed_ns == 0 => 0,
            0 => 0,
            1 => 1,
            _ => owed_ns.div_ceil(1000),
        })
    }
}

impl<M: Facts, B: BlockingBus, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Does a little of what [`Lcd::flush`] does, and says when to call again.
    ///
    /// `now_us` is a fresh reading of a clock in microseconds. It may wrap at 2³², and may be as
    /// coarse as `millis.wrapping_mul(1000)`. One poll sends at most two writes, in at most one
    /// transfer, and waits for nothing longer than a strobe. You may draw between polls.
    pub fn poll(&mut self, now_us: u32) -> Result<Progress, Error<B::Error>> {
        let mut lanes = self.screen.lanes.iter().take(self.link.module.spec().controllers.into());
        let defers = self.doubt == Doubt::Asked && lanes.any(Lane::is_starting);
        if !defers && self.settle_doubt() {
            self.link.note();
            self.watch = Watch::NEW;
        }
        self.watch.observe(now_us, &mut self.link.pace);
        let result = self.send_some();
        self.watched(result)?;
        let idle = if defers { Progress::Again(0) } else { Progress::Done };
        Ok(self.next().map_or(idle, |op| self.watch.progress(self.link.owed(op))))
    }

    fn send_some(&mut self) -> Result<(), Error<B::Error>> {
        let mut batch = B::Batch::default();
        for _ in 0..2 {
            let Some(op) = self.next() else { break };
            if !self.link.append(&mut batch, op) {
                if B::is_open(&batch) || self.link.owed(op) > 0 {
                    break;
                }
                self.link.open(&mut batch, op)?;
            }
            self.screen.sent(op);
            self.watch = Watch::NEW;
        }
        self.link.finish(&mut batch)
    }
}
