//! Reading the display back.

use lcdkit_tape::instruction::{self as op, SLOTS};
use lcdkit_tape::{E1, Write};

use super::display::Lcd;
use crate::bus::channel::{Channel, ReadChannel};
use crate::error::Error;
use crate::link::Timer;
use crate::module::Facts;
use crate::module::lines::after_run;
use crate::planner::Planner;
use crate::text::Text;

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

impl<M: Facts, B: Channel<M, D>, D: Timer, T: Text> Lcd<M, B, D, T> {
    /// Flushes, then reads the display back. Unless it is [`Health::Good`], the next flush recovers
    /// it. A controller cannot be asked for its display control, entry mode or shift, so a fault in
    /// those alone goes unseen.
    pub fn check(&mut self) -> Result<Health, Error<B::Error>>
    where
        B: ReadChannel<M, D>,
    {
        self.flush()?;
        self.planner.round.allow_for(false);
        for controller in 0..self.link.module.controllers().min(2) {
            let health = self.examine(controller);
            if !matches!(health, Ok(Health::Good)) {
                self.planner.round.recover();
                return health;
            }
        }
        // This puts the cursor back.
        self.flush()?;
        Ok(Health::Good)
    }

    fn examine(&mut self, controller: u8) -> Result<Health, Error<B::Error>>
    where
        B: ReadChannel<M, D>,
    {
        let (module, from) = (self.link.module, E1 << controller);
        let Self { planner: Planner { round, screen, .. }, link, bus, .. } = self;
        if let Some(hide) = round.hide_cursor_of(from) {
            bus.send_alone(link, hide)?;
        }
        bus.send_alone(link, Write::command(from, FORTIETH))?;
        link.read_data(bus, from)?;
        let (status, after) = (link.read_status(bus, from)?, after_run(&module, FORTIETH + 1));
        if after != 0 && after & !op::DDRAM != status {
            return Ok(Health::OutOfStep);
        }

        let mut counter = None;
        let mut holds = |address: u8, mask: u8, expected: u8| -> Result<bool, Error<B::Error>> {
            if counter.replace(address.wrapping_add(1)) != Some(address) {
                bus.send_alone(link, Write::command(from, address))?;
            }
            Ok(link.read_data(bus, from)? & mask == expected)
        };
        for run in module.runs().filter(|run| run.controller == controller) {
            let cells = screen.cells().iter().skip(run.cell.into());
            for (offset, cell) in (0..run.length).zip(cells) {
                if !holds(op::DDRAM | run.address.wrapping_add(offset), u8::MAX, cell.shown)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        for slot in 0..SLOTS {
            for row in 0..8 {
                let dots = screen.glyph_row(controller, slot << 3 | row);
                let Some(dots) = dots else { break };
                if !holds(op::CGRAM | slot << 3 | row, 0x1F, dots)? {
                    return Ok(Health::Damaged);
                }
            }
        }
        Ok(Health::Good)
    }
}
