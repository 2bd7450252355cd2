//! The instructions that need R/W.

use super::Direct;
use crate::bus::{BlockingBus, ReadBus};
use crate::facts::Facts;
use crate::link::Outcome;
use crate::op;
use crate::timer::Timer;

impl<M: Facts, B: BlockingBus, D: Timer> Direct<M, B, D> {
    /// Read Busy Flag: whether a controller is still executing. No other call needs this first.
    pub fn is_busy(&mut self) -> Outcome<B, bool>
    where
        B: ReadBus,
    {
        self.start()?;
        Ok(self.link.is_busy(1)? || (self.link.module.all() != 1 && self.link.is_busy(2)?))
    }

    /// Read Address: the address counter of the controller that holds the position, once it has
    /// settled.
    pub fn read_address(&mut self) -> Outcome<B, u8>
    where
        B: ReadBus,
    {
        self.start()?;
        Ok(self.link.read_status(self.active())? & !op::BUSY)
    }

    /// Read Data: fills `codes` from DDRAM or CGRAM at the address, which moves on as in a write.
    pub fn read_codes(&mut self, codes: &mut [u8]) -> Outcome<B>
    where
        B: ReadBus,
    {
        // Reads come from a register that an address set loads and a write leaves stale.
        self.seek(self.counter.address)?;
        for code in codes {
            *code = self.link.read_data(self.active())?;
            self.counter.step(self.lines(), self.counter.increments());
        }
        if self.addressed() != self.active() {
            self.seek(self.counter.address)?;
        }
        Ok(())
    }
}
