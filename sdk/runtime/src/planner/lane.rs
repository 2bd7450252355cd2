//! One controller's share of a round: its glyphs, and then its cells.

use core::num::NonZeroU8;

use crate::cell::Cell;
use crate::facts::Facts;
use crate::op::{DDRAM, SLOTS};
use crate::spec::Run;

/// What is left of a round for one controller.
#[derive(Clone, Copy, Debug)]
pub struct Lane {
    /// The controller's address counter, as the instruction that would set it, if it is known.
    pub address: Option<NonZeroU8>,
    /// The slots to upload, as a mask.
    pub uploads: u8,
    /// The runs to look at after this one, as a mask.
    pub runs: u8,
    /// The cell that the scan has reached.
    pub cell: u8,
    /// The instruction that addresses it.
    pub at: u8,
    /// The cells of this run from there on.
    pub left: u8,
}

impl Lane {
    pub const THROUGH: Self = Self { address: None, uploads: 0, runs: 0, cell: 0, at: 0, left: 0 };

    /// Whether it has looked at all the cells of its round.
    #[inline(always)]
    pub fn is_through(&self) -> bool {
        self.runs | self.left == 0
    }

    /// Goes past the cells of this run that show what they should.
    #[inline(never)]
    pub fn skip_unchanged(&mut self, cells: &[Cell]) {
        let (mut left, mut rest) = (self.left, cells.get(self.cell.into()..).unwrap_or_default());
        while let (1.., [cell, later @ ..]) = (left, rest)
            && cell.wanted == cell.shown
        {
            (left, rest) = (left - 1, later);
        }
        let skipped = self.left - left;
        (self.cell, self.at) = (self.cell.wrapping_add(skipped), self.at.wrapping_add(skipped));
        self.left = left;
    }

    #[inline(always)]
    pub fn move_on(&mut self) {
        (self.cell, self.at) = (self.cell.wrapping_add(1), self.at.wrapping_add(1));
        self.left = self.left.wrapping_sub(1);
    }

    /// If the counter is at a changed cell that is no glyph and not the last of its run: plans it,
    /// and gives its code.
    #[inline(always)]
    pub fn follow(&mut self, cells: &[Cell]) -> Option<u8> {
        let &Cell { wanted, shown } = cells.get(usize::from(self.cell))?;
        if self.left <= 1
            || self.address != NonZeroU8::new(self.at)
            || wanted == shown
            || wanted < SLOTS
        {
            return None;
        }
        self.move_on();
        self.address = NonZeroU8::new(self.at);
        Some(wanted)
    }

    /// Goes to the first of the runs that are left.
    pub fn enter_run(&mut self, module: &impl Facts) {
        let run = module.run(super::lowest_bit(self.runs));
        self.runs &= self.runs.wrapping_sub(1);
        self.enter(run, 0, run.length);
    }

    /// Goes to `count` cells that are `offset` into a run.
    pub fn enter(&mut self, run: Run, offset: u8, count: u8) {
        self.cell = run.cell.wrapping_add(offset);
        (self.at, self.left) = (DDRAM | run.address.wrapping_add(offset), count);
    }
}
