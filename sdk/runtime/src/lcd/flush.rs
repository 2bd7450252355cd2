//! The step that every executor takes, and the blocking executor.

use super::{Lcd, Watch};
use crate::bus::{BlockingBus, Bus, Fit};
use crate::error::Error;
use crate::facts::Facts;
use crate::link::Outcome;
use crate::op::{ENTRY_MODE, Op};
use crate::pace::Pace;
use crate::script::{RECOVER, Script};
use crate::text::Text;
use crate::timer::Timer;

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// Makes the next flush or polls do what [`Lcd::recover`] does. They first finish the update or
    /// the recovery that is under way, so a timer cannot keep one from its end.
    pub fn recover_later(&mut self) {
        self.planner.ask(RECOVER);
    }

    /// Makes a start that first waits for the supply the very next thing.
    pub(crate) fn start_patiently(&mut self) {
        self.planner.play(self.link.patient_start());
    }

    /// Makes a recovery the very next thing.
    pub(super) fn recover_next(&mut self) {
        self.planner.play(Script::new(RECOVER));
    }

    /// The next write and how it goes on the bus. With `None`, an open batch has to be sent before
    /// any more, and otherwise the display shows the screen.
    pub(super) fn next(&mut self, batch: &B::Batch) -> Option<(Op, Fit)> {
        let op = self.planner.next(&mut self.screen, &self.link, B::is_open(batch))?;
        Some((op, self.link.bus.fit(batch, &op, self.link.pace.owed(op.to))?))
    }

    /// The write that [`Lcd::next`] gave is with the bus.
    pub(super) fn sent(&mut self, op: &Op) {
        self.planner.sent(&mut self.screen, &self.link.module, op);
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
        self.send_while(|lcd, op, _, opens| {
            if opens {
                lcd.link.ready(op, lcd.planner.is_scripted())?;
            }
            Ok(true)
        })
    }

    /// Sends writes until there are none or `admit` refuses one. It is told whether the write opens
    /// a transfer, and must then see to it that the controllers are free.
    pub(super) fn send_while(
        &mut self,
        mut admit: impl FnMut(&mut Self, &Op, Fit, bool) -> Outcome<B, bool>,
    ) -> Outcome<B> {
        let mut batch = B::Batch::default();
        let mut send = || loop {
            let opens = !B::is_open(&batch);
            match self.next(&batch) {
                Some((op, fit)) if admit(self, &op, fit, opens)? => {
                    self.link.write(&mut batch, &op, fit)?;
                    self.sent(&op);
                }
                None if !opens => self.link.transmit(&mut batch)?,
                _ => return self.link.transmit(&mut batch),
            }
        };
        let result = send();
        self.watched(result)
    }

    /// Initialises a display from [`Builder::init_later`](crate::Builder::init_later) as
    /// [`Builder::init`](crate::Builder::init) would have.
    #[doc(hidden)]
    pub fn start(&mut self) -> Outcome<B> {
        self.start_patiently();
        self.link.note();
        self.flush()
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
        let result = self.link.send(Op::instruction(self.link.module.all(), instruction), false);
        self.watched(result)
    }
}
