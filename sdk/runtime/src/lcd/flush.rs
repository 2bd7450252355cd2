//! The step that every executor takes, and the blocking executor.

use lcdkit_tape::Write;
use lcdkit_tape::instruction::ENTRY_MODE;
use lcdkit_tape::occasion::RECOVER;

use super::display::Lcd;
use crate::bus::Bus;
use crate::bus::channel::{Channel, Outcome};
use crate::error::Error;
use crate::link::Pace;
use crate::module::Facts;
use crate::text::Text;

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// Makes the next flush or polls do what [`Lcd::recover`] does. They first finish the update or
    /// the recovery that is under way, so a timer cannot keep one from its end.
    pub fn recover_later(&mut self) {
        self.planner.round.ask(RECOVER);
    }

    /// The planner's next write, unless it has to advance.
    // Inlined into a loop, it spills its registers on an AVR.
    #[inline(never)]
    pub(super) fn next_here(&mut self) -> Option<Write> {
        let Self { planner, link, bus, .. } = self;
        planner.next(&link.module, |place, occasions| link.play(place, occasions, bus.wiring(), 0))
    }

    /// The next write, unless the display shows the screen.
    // A call of its own would add a twentieth to each write on an AVR.
    #[inline(always)]
    pub(super) fn next_write(&mut self) -> Option<Write> {
        loop {
            let write = self.next_here();
            if write.is_some() || !self.planner.advance(&self.link.module) {
                return write;
            }
        }
    }

    /// After an error, everything is in doubt.
    fn fail(&mut self) {
        self.planner.round.recover();
        // A recovery waits for the controller once the bus has answered, not before it asks.
        self.link.pace = Pace::default();
    }

    /// Passes on `result`, and sees to that.
    pub(super) fn watched<V>(&mut self, result: Outcome<B, V>) -> Outcome<B, V> {
        result.inspect_err(|_| self.fail())
    }
}

/// These need a [`BlockingBus`](crate::bus::BlockingBus), and a [`Timer`](crate::Timer) as `D`.
impl<M: Facts, B: Channel<M, D>, D, T: Text> Lcd<M, B, D, T> {
    /// Sends what has changed. After an error, the next flush recovers the display.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>> {
        self.watch.forget();
        self.planner.resume(&self.link.module);
        let mut batch = B::Batch::default();
        loop {
            let write = self.next_write();
            self.bus.send(&mut self.link, &mut batch, write).inspect_err(|_| self.fail())?;
            if write.is_none() {
                return Ok(());
            }
        }
    }

    /// Brings the display back in step, whatever happened to it, and restores text, glyphs, cursor,
    /// shift and modes. It does not clear, and a healthy, unshifted display shows no change, so it
    /// can run on a timer. It waits as at power-on, in case the supply has just dipped.
    pub fn recover(&mut self) -> Result<(), Error<B::Error>> {
        self.planner.round.recover();
        self.flush()
    }

    /// Flushes, and then sends any instruction to every controller, such as one of an extended
    /// table. Nothing comes between two commands unless you draw. The next flush allows for them
    /// having moved the address, and for Clear and Home. The driver does not follow what they do to
    /// the modes, and a recovery does not send them again.
    pub fn command(&mut self, instruction: u8) -> Result<(), Error<B::Error>> {
        // The last command may have switched tables, or may await this one as its operand.
        if self.planner.has_news() {
            self.flush()?;
        }
        self.planner.round.allow_for(instruction < ENTRY_MODE);
        self.watch.forget();
        let write = Write::instruction(self.link.module.all(), instruction);
        let result = self.bus.send_alone(&mut self.link, write);
        self.watched(result)
    }
}
