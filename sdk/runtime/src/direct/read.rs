//! The instructions that need R/W.

use lcdkit_tape::instruction::BUSY;
use lcdkit_tape::{E1, E2, Wait};

use super::display::Direct;
use crate::bus::channel::{Channel, Outcome, ReadChannel};
use crate::link::Timer;
use crate::module::Facts;
use crate::module::lines::ring;

impl<M: Facts, B: Channel<M, D>, D: Timer> Direct<M, B, D> {
    /// Read Busy Flag: whether a controller is still executing. No other call needs this first.
    pub fn is_busy(&mut self) -> Outcome<B, bool>
    where
        B: ReadChannel<M, D>,
    {
        self.start()?;
        let (all, first_ns) = (self.link.module.all(), self.link.wait_ns(Wait::FLAG));
        let mut flag = |from| self.bus.fetch(&mut self.link, from, false, first_ns);
        Ok(flag(E1)? >= BUSY || all != E1 && flag(E2)? >= BUSY)
    }

    /// Read Address: the address counter of the controller that holds the position, once it has
    /// settled.
    pub fn read_address(&mut self) -> Outcome<B, u8>
    where
        B: ReadChannel<M, D>,
    {
        self.start()?;
        let from = self.active();
        Ok(self.link.read_status(&mut self.bus, from)? & !BUSY)
    }

    /// Read Data: fills `codes` from DDRAM or CGRAM at the address, which moves on as in a write.
    pub fn read_codes(&mut self, codes: &mut [u8]) -> Outcome<B>
    where
        B: ReadChannel<M, D>,
    {
        // Reads come from a register that an address set loads and a write leaves stale.
        self.seek_again()?;
        for code in codes {
            let from = self.active();
            *code = self.link.read_data(&mut self.bus, from)?;
            self.counter.count(ring(&self.link.module));
        }
        if self.addressed() != self.active() {
            self.seek_again()?;
        }
        Ok(())
    }
}
