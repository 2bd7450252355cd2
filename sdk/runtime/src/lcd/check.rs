//! Reading the display back.

use super::{Lcd, Watch};
use crate::bus::{BlockingBus, ReadBus};
use crate::error::Error;
use crate::facts::Facts;
use crate::lines::after_run;
use crate::op::{self, Op, SLOTS};
use crate::text::Text;
use crate::timer::Timer;

/// What follows this address tells the line mode, which a reset changes.
const FORTIETH: u8 = op::DDRAM | 39;

/// What [`Lcd::check`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Health {
    /// Each controller follows instructions and holds the buffer's cells and glyphs.
    Good,
    /// A controller has lost track of nibbles, or has been reset.
    OutOfStep,
    /// A cell or a glyph differs.
    Damaged,
}

impl<M: Facts, B: BlockingBus, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Flushes, then reads the display back. Unless it is [`Health::Good`], the next flush recovers
    /// it. A controller cannot be asked for its display control, entry mode or shift, so a fault in
    /// those alone goes unseen.
    pub fn check(&mut self) -> Result<Health, Error<B::Error>>
    where
        B: ReadBus,
    {
        self.flush()?;
        self.watch = Watch::Blind;
        self.planner.forget_addresses();
        for controller in 0..self.link.module.controllers().min(2) {
            let health = self.examine(controller);
            if !matches!(health, Ok(Health::Good)) {
                self.recover_next();
                return health;
            }
        }
        // This puts the cursor back.
        self.screen.touch();
        self.flush()?;
        Ok(Health::Good)
    }

    fn examine(&mut self, controller: u8) -> Result<Health, Error<B::Error>>
    where
        B: ReadBus,
    {
        let (module, from) = (self.link.module, 1 << controller);
        let mut hide = Op::command(0, 0);
        if self.planner.hide_cursor(&mut hide, from) {
            self.link.send(&mut hide)?;
        }
        self.link.send(&mut Op::command(from, FORTIETH))?;
        self.link.read_data(from)?;
        let status = self.link.read_status(from)?;
        if after_run(&module, FORTIETH + 1).is_some_and(|after| after.get() & !op::DDRAM != status)
        {
            return Ok(Health::OutOfStep);
        }

        let mut counter = None;
        let mut holds = |address: u8, mask: u8, expected: u8| -> Result<bool, Error<B::Error>> {
            if counter.replace(address.wrapping_add(1)) != Some(address) {
                self.link.send(&mut Op::command(from, address))?;
            }
            Ok(self.link.read_data(from)? & mask == expected)
        };
        for run in module.runs().filter(|run| run.controller == controller) {
            let cells = self.screen.cells().iter().skip(run.cell.into());
            for (offset, cell) in (0..run.length).zip(cells) {
                if !holds(op::DDRAM | run.address.wrapping_add(offset), u8::MAX, cell.shown)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        for slot in 0..SLOTS {
            for row in 0..8 {
                let dots = self.screen.glyph_row(controller, self.screen.defined, slot, row);
                let Some(dots) = dots else { break };
                if !holds(op::CGRAM | slot << 3 | row, 0x1F, dots)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        Ok(Health::Good)
    }
}
