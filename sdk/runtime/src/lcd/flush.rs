//! The blocking executor, and what all executors share.

use super::{Lcd, Watch};
use crate::bus::{BlockingBus, Bus};
use crate::error::Error;
use crate::facts::Facts;
use crate::link::Link;
use crate::op::{Op, wait};
use crate::text::Text;
use crate::time::Timer;

/// Why the display may not hold what the planner believes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    None,
    /// Nothing has been sent yet.
    Cold,
    /// A transfer was cancelled.
    #[cfg(feature = "async")]
    Cancelled,
    /// The application has asked for a recovery.
    Asked,
    /// Anything may have happened, a dip of the supply too.
    Fault,
}

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// Makes the next flush or polls do what [`Lcd::recover`] does. Polls first finish a start or a
    /// recovery that is under way, so a timer cannot keep one from its end.
    pub fn recover_later(&mut self) {
        // Only a recovery that nothing else calls for can be put off.
        let is_optional = matches!(self.doubt, Doubt::None | Doubt::Asked);
        self.doubt = if is_optional { Doubt::Asked } else { Doubt::Fault };
    }

    /// Starts the planner over if there is doubt, and says whether there was.
    #[inline(always)]
    pub(super) fn settle_doubt(&mut self) -> bool {
        let doubt = core::mem::replace(&mut self.doubt, Doubt::None);
        if doubt == Doubt::None {
            return false;
        }
        for lane in &mut self.screen.lanes {
            lane.restart(doubt != Doubt::Cold);
        }
        #[cfg(feature = "async")]
        if doubt == Doubt::Cancelled {
            self.link.hold(wait::FIRST_WAKE);
            return true;
        }
        self.link.hold(wait::POWER_ON);
        true
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Op> {
        let op = self.planned();
        if op.to == 0 { None } else { Some(op) }
    }

    /// The next write, or [`Op::NONE`]. An `Option` would come back through memory.
    #[doc(hidden)]
    #[inline]
    pub fn planned(&mut self) -> Op {
        let link = &self.link;
        self.screen.next(&link.module, link.bus.wiring(), link.contrast, &link.pace)
    }

    /// Passes on `result`, and after an error doubts everything.
    #[inline(always)]
    pub(super) fn watched<V>(
        &mut self,
        result: Result<V, Error<B::Error>>,
    ) -> Result<V, Error<B::Error>> {
        if result.is_err() {
            self.doubt = Doubt::Fault;
        }
        result
    }
}

impl<M: Facts, B: BlockingBus, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Sends what has changed. After an error, the next flush recovers the display.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>> {
        self.flush_by(
            #[inline(always)]
            |lcd| {
                let mut batch = B::Batch::default();
                while let Some(op) = lcd.next() {
                    lcd.take(op).push(&mut batch, op)?;
                }
                lcd.link.finish(&mut batch)
            },
        )
    }

    /// A flush whose loop is `send_all`. The C library has its own, which links less.
    #[doc(hidden)]
    #[inline(always)]
    pub fn flush_by(
        &mut self,
        send_all: impl FnOnce(&mut Self) -> Result<(), Error<B::Error>>,
    ) -> Result<(), Error<B::Error>> {
        self.watch = Watch::NEW;
        if self.settle_doubt() {
            self.link.note();
        }
        let result = send_all(self);
        self.watched(result)
    }

    /// Takes `op` off the plan, and gives the link to send it by.
    #[doc(hidden)]
    #[inline(always)]
    pub fn take(&mut self, op: Op) -> &mut Link<M, B, D> {
        self.screen.sent(op);
        &mut self.link
    }

    /// Brings the display back in step, whatever happened to it, and restores text, glyphs, cursor,
    /// shift and modes. It does not clear, and a healthy, unshifted display shows no change, so it
    /// can run on a timer. It first waits as at power-on, in case the supply has just dipped.
    pub fn recover(&mut self) -> Result<(), Error<B::Error>> {
        self.recover_later();
        self.flush()
    }
}
