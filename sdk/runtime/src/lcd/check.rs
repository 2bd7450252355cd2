//! Reading the display back.

use super::{Doubt, Lcd};
use crate::bus::{BlockingBus, ReadBus};
use crate::error::Error;
use crate::facts::Facts;
use crate::op::{self, Op, SLOTS};
use crate::screen::Lane;
use crate::text::Text;
use crate::time::Timer;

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
        for controller in 0..self.link.module.spec().controllers.min(2) {
            let health = self.examine(controller);
            if !matches!(health, Ok(Health::Good)) {
                self.doubt = Doubt::Fault;
                return health;
            }
        }
        self.screen.lanes.iter_mut().for_each(Lane::forget_address);
        self.flush()?;
        Ok(Health::Good)
    }

    fn examine(&mut self, controller: u8) -> Result<Health, Error<B::Error>>
    where
        B: ReadBus,
    {
        let (module, from) = (self.link.module, 1 << controller);
        // What follows the 40th address tells the line mode, which a reset changes.
        let after = if module.spec().lines > 1 { op::SECOND_LINE } else { op::line_length(true) };
        self.link.send(Op::command(from, op::DDRAM | (op::line_length(true) - 1)))?;
        self.link.read_data(from)?;
        if self.link.read_status(from)? != after {
            return Ok(Health::OutOfStep);
        }

        let mut counter = 0;
        let mut holds = |address: u8, mask: u8, expected: u8| -> Result<bool, Error<B::Error>> {
            if core::mem::replace(&mut counter, address.wrapping_add(1)) != address {
                self.link.send(Op::command(from, address))?;
            }
            Ok(self.link.read_data(from)? & mask == expected)
        };
        for run in module.runs().iter().filter(|run| run.controller == controller) {
            for offset in 0..run.length {
                let shown = self.screen.shown(run.cell.wrapping_add(offset)).unwrap_or(b' ');
                if !holds(self.screen.address(&module, run.address, offset), u8::MAX, shown)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        for slot in 0..SLOTS {
            for row in 0..8 {
                let Some(dots) = self.screen.glyph_row(controller, slot, row) else { break };
                if !holds(op::CGRAM | slot << 3 | row, 0x1F, dots)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        Ok(Health::Good)
    }
}
