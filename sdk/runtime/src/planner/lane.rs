//! One controller's share of a round: its glyphs, and its cells.

use lcdkit_tape::instruction::{DDRAM, SLOTS};

use crate::module::Facts;
use crate::text::{Cell, slot_bit};

/// Past the last of a module's runs.
const THROUGH: u8 = 8;

/// What is left of a round for one controller.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Lane {
    /// The controller's address counter, as the instruction that would set it, or 0 if unknown.
    pub counter: u8,
    /// The slots to upload, as a mask.
    pub uploads: u8,
    /// Those of them that have changed hands, and that cells may still show.
    pub evicted: u8,
    /// The module's next run to look at.
    run: u8,
    /// The cell that the scan has reached.
    pub cell: u8,
    /// The cells of this run from there on.
    pub left: u8,
    /// The instruction that addresses that cell.
    pub at: u8,
}

impl Lane {
    /// Goes back to before its first cell.
    pub fn rewind(&mut self) {
        (self.run, self.left) = (0, 0);
    }

    /// Whether it has passed all its cells.
    pub fn is_through(&self) -> bool {
        self.left == 0 && self.run >= THROUGH
    }

    /// Moves on by so many cells.
    pub fn pass(&mut self, count: u8) {
        (self.cell, self.at) = (self.cell.wrapping_add(count), self.at.wrapping_add(count));
        self.left = self.left.wrapping_sub(count);
    }

    /// Goes to the next run. It has no cells there unless that is its controller's.
    pub fn enter_run(&mut self, is_second: bool, module: &impl Facts) {
        let run = module.run(self.run);
        self.run = if run.length == 0 { THROUGH } else { self.run.wrapping_add(1) };
        (self.cell, self.at) = (run.cell, DDRAM | run.address);
        self.left = if (run.controller != 0) == is_second { run.length } else { 0 };
    }

    /// Goes past the cells of this run that show what they want.
    // Inlined into its caller, the loop spills its registers on an AVR.
    #[inline(never)]
    pub fn skip_unchanged(&mut self, from_here: &[Cell]) {
        let mut count = 0;
        for cell in from_here {
            if count == self.left || cell.wanted != cell.shown {
                break;
            }
            count += 1;
        }
        self.pass(count);
    }

    /// What a cell is to be sent now. One that wants a slot whose dots are `awaited` or still to be
    /// uploaded stays as it is, unless it shows a slot that is about to hold another glyph.
    pub fn code(&self, Cell { wanted, shown }: Cell, awaited: u8) -> u8 {
        if wanted >= SLOTS || slot_bit(wanted) & (self.uploads | awaited) == 0 {
            wanted
        } else if slot_bit(shown) & self.evicted == 0 {
            shown
        } else {
            b' '
        }
    }
}
