//! One controller's share of a round: its glyphs, and its cells.

use lcdkit_tape::E2;
use lcdkit_tape::instruction::{DDRAM, SLOTS};

use crate::module::Facts;
use crate::module::lines::after_run;
use crate::text::{Cell, slot_bit};

const MOST_RUNS: u8 = 8;

/// Past the last of a module's runs.
const THROUGH: u8 = u8::MAX;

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
    /// The first cell past its run.
    pub end: u8,
    /// From a cell of that run to the instruction that addresses it.
    offset: u8,
}

impl Lane {
    /// One that knows nothing of its controller.
    // The derived `default` is the same, but makes a Cortex-M0 link `memcpy`.
    #[inline(always)]
    pub const fn new() -> Self {
        Self { counter: 0, uploads: 0, evicted: 0, run: 0, cell: 0, end: 0, offset: 0 }
    }

    /// Goes back to before its first run.
    pub fn rewind(&mut self) {
        (self.run, self.end) = (0, 0);
    }

    /// Whether it has passed all its cells.
    pub fn is_through(&self) -> bool {
        self.run == THROUGH
    }

    /// The instruction that addresses its cell.
    pub fn at(&self) -> u8 {
        self.cell.wrapping_add(self.offset)
    }

    /// Goes on by a cell, and past those that show what they want as far as `trusted` has them.
    /// Says whether that leaves it at one.
    #[inline(never)]
    pub fn seek(&mut self, enable: u8, trusted: &[Cell], module: &impl Facts) -> bool {
        if self.cell < self.end {
            self.cell += 1;
        } else if self.counter == self.at() {
            self.counter = after_run(module, self.counter);
        }
        while self.cell >= self.end || !self.skip_unchanged(trusted) {
            if !self.enter_run(enable, module) {
                return false;
            }
        }
        true
    }

    /// Goes to the next run of the controller with this enable, unless it is through.
    // On an AVR, a call of its own adds a twentieth to a small update.
    #[inline(always)]
    pub fn enter_run(&mut self, enable: u8, module: &impl Facts) -> bool {
        let side = u8::from(enable == E2);
        self.end = 0;
        while self.run < MOST_RUNS {
            let run = module.run(self.run);
            if run.length == 0 {
                break;
            }
            self.run += 1;
            if run.controller == side {
                (self.cell, self.end) = (run.cell, run.cell.wrapping_add(run.length));
                self.offset = (DDRAM | run.address).wrapping_sub(run.cell);
                return true;
            }
        }
        self.run = THROUGH;
        false
    }

    /// Says whether that leaves it within its run.
    // Inlined into its caller, the loop spills its registers on an AVR.
    #[inline(never)]
    fn skip_unchanged(&mut self, cells: &[Cell]) -> bool {
        let (first, end) = (usize::from(self.cell), usize::from(self.end));
        if first < end && end <= cells.len() {
            let mut index = self.cell;
            for cell in &cells[first..end] {
                if cell.wanted != cell.shown {
                    break;
                }
                index = index.wrapping_add(1);
            }
            self.cell = index;
        }
        self.cell < self.end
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
