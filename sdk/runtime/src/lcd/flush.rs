//! The step that every executor takes, and the blocking executor.

use super::{Lcd, Watch};
use crate::bus::{BlockingBus, Bus};
use crate::error::Error;
use crate::facts::Facts;
use crate::link::Outcome;
use crate::op::{ENTRY_MODE, Op};
use crate::pace::Pace;
use crate::planner::Step;
use crate::rows::RECOVER;
use crate::script::Script;
use crate::text::Text;
use crate::timer::Timer;

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// Makes the next flush or polls do what [`Lcd::recover`] does. They first finish the update or
    /// the recovery that is under way, so a timer cannot keep one from its end.
    pub fn recover_later(&mut self) {
        self.planner.ask(RECOVER);
    }

    /// Makes a recovery the very next thing.
    pub(super) fn recover_next(&mut self) {
        self.planner.play(Script::new(RECOVER));
    }

    /// The write that the planner has just given is with the bus.
    #[inline(always)]
    pub(super) fn sent(&mut self, op: &Op) {
        if let Some(cell) = op.cell {
            self.screen.sent(cell, op.byte);
        }
        self.watch = Watch::Blind;
    }

    /// Passes on `result`, and after an error doubts everything.
    pub(super) fn watched<V>(&mut self, result: Outcome<B, V>) -> Outcome<B, V> {
        if result.is_err() {
            self.recover_next();
            // A recovery waits for the controller once the bus has answered, not before it asks.
            self.link.pace = Pace::default();
        }
        result
    }
}

impl<M: Facts, B: BlockingBus, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Sends what has changed. After an error, the next flush recovers the display.
    pub fn flush(&mut self) -> Result<(), Error<B::Error>> {
        let result = self.send_all();
        self.watched(result)
    }

    fn send_all(&mut self) -> Outcome<B> {
        let (mut batch, mut op) = (B::Batch::default(), Op::command(0, 0));
        loop {
            match self.planner.step(&mut op, &mut self.screen, &self.link) {
                Step::Write => {}
                Step::Again => continue,
                Step::Done => return self.link.transmit(&mut batch),
            }
            self.make_way(&mut batch, &mut op)?;
            if !B::is_open(&batch) {
                self.link.ready(&op)?;
            }
            self.write(&mut batch, &op)?;
        }
    }

    /// Sends `batch` unless the write that the planner has just given can join it, which a script's
    /// never does.
    #[inline(always)]
    pub(super) fn make_way(&mut self, batch: &mut B::Batch, op: &mut Op) -> Outcome<B> {
        loop {
            let fits = self.link.fit(batch, op);
            if !B::is_open(batch) || fits && !op.is_scripted {
                return Ok(());
            }
            self.link.transmit(batch)?;
        }
    }

    /// Hands that write to the bus. Nothing joins a script's.
    #[inline(always)]
    pub(super) fn write(&mut self, batch: &mut B::Batch, op: &Op) -> Outcome<B> {
        self.link.write(batch, op)?;
        self.sent(op);
        if op.is_scripted { self.link.transmit(batch) } else { Ok(()) }
    }

    /// Brings the display back in step, whatever happened to it, and restores text, glyphs, cursor,
    /// shift and modes. It does not clear, and a healthy, unshifted display shows no change, so it
    /// can run on a timer. It waits as at power-on, in case the supply has just dipped.
    pub fn recover(&mut self) -> Result<(), Error<B::Error>> {
        self.recover_next();
        self.flush()
    }

    /// Flushes, and then sends any instruction to every controller, such as one of an extended
    /// table. The driver allows for it moving the address, and for Clear and Home. It does not
    /// follow what it does to the modes, and a recovery does not send it again.
    pub fn command(&mut self, instruction: u8) -> Result<(), Error<B::Error>> {
        // Between two commands nothing is sent, since the first may have switched tables.
        self.flush()?;
        self.planner.forget_addresses();
        self.watch = Watch::Blind;
        if instruction < ENTRY_MODE {
            self.planner.doubt_all();
        }
        let result = self.link.send(&mut Op::instruction(self.link.module.all(), instruction));
        self.watched(result)
    }
}
