//! One controller's share of a round: its glyphs, and then its cells.

use core::num::NonZeroU8;

use crate::cell::{Cell, slot_bit};
use crate::facts::Facts;
use crate::op::{CGRAM, DDRAM, Op, SLOTS};

/// What is left of a round for one controller. Its writes have 0 for `to`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lane {
    /// The controller's address counter, as the instruction that would set it, if it is known.
    pub address: Option<NonZeroU8>,
    /// The slots to upload, as a mask.
    pub uploads: u8,
    /// The runs to look at after this one, as a mask.
    pub runs: u8,
    /// The cell that the scan has reached.
    cell: u8,
    /// The instruction that addresses it.
    at: u8,
    /// The cells of this run from there on.
    left: u8,
}

impl Lane {
    /// Whether it has looked at all the cells of its round.
    pub fn is_through(&self) -> bool {
        self.runs | self.left == 0
    }

    /// Whether the address counter is at `address`.
    pub fn is_at(&self, address: u8) -> bool {
        self.address == NonZeroU8::new(address)
    }

    /// The write of `byte` at `address`, or first the instruction that goes there.
    pub fn write(&self, address: u8, byte: u8) -> Op {
        if self.is_at(address) { Op::data(0, byte) } else { Op::command(0, address) }
    }

    /// The next write of a glyph. `dots` gives a row of a slot that has one.
    pub fn next_row(&mut self, dots: impl Fn(u8, u8) -> Option<u8>) -> Option<Op> {
        for slot in 0..SLOTS {
            let bit = slot_bit(slot);
            if self.uploads & bit == 0 {
                continue;
            }
            // The address counter tells how far an upload has come.
            let first = CGRAM | slot << 3;
            let address = self.address.map(u8::from).filter(|it| it & !7 == first).unwrap_or(first);
            match dots(slot, address & 7) {
                Some(row) => return Some(self.write(address, row)),
                None => self.uploads &= !bit,
            }
        }
        None
    }

    /// The write of [`Lane::next_row`] has gone.
    pub fn row_sent(&mut self) {
        let address = self.address.map_or(0, u8::from);
        if address & 7 == 7 {
            self.uploads &= !slot_bit(address >> 3 & 7);
        }
        self.address = NonZeroU8::new(address.wrapping_add(1) & !DDRAM);
    }

    /// The next write of a cell that `is_due`.
    pub fn next_cell(
        &mut self,
        module: &impl Facts,
        cells: &[Cell],
        is_due: impl Fn(Cell) -> bool,
    ) -> Option<Op> {
        loop {
            while self.left == 0 {
                self.enter_run(module)?;
            }
            match cells.get(usize::from(self.cell)) {
                Some(&cell) if is_due(cell) => return Some(self.write(self.at, cell.wanted)),
                _ => self.move_on(),
            }
        }
    }

    /// The write of [`Lane::next_cell`] has gone.
    pub fn cell_sent(&mut self, module: &impl Facts, cells: &mut [Cell], code: u8) {
        if let Some(cell) = cells.get_mut(usize::from(self.cell)) {
            cell.shown = code;
        }
        // Only the end of a run can be the end of a line.
        self.address = match self.left {
            1 => module.lines().after(self.at).and_then(NonZeroU8::new),
            _ => NonZeroU8::new(self.at.wrapping_add(1)),
        };
        self.move_on();
    }

    fn move_on(&mut self) {
        (self.cell, self.at) = (self.cell.wrapping_add(1), self.at.wrapping_add(1));
        self.left = self.left.wrapping_sub(1);
    }

    /// Goes to the first of the runs that are left, if any is.
    fn enter_run(&mut self, module: &impl Facts) -> Option<()> {
        let index = (0..8).take_while(|_| self.runs != 0).find(|it| self.runs >> it & 1 != 0)?;
        self.runs &= self.runs.wrapping_sub(1);
        let run = module.run(index)?;
        (self.cell, self.at, self.left) = (run.cell, DDRAM | run.address, run.length);
        Some(())
    }
}
