//! What a controller's address counter and display shift are, worked out from what it was sent.

use crate::lines::{Lines, around};
use crate::op::{self, CGRAM, DDRAM};

#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    /// The address, as the instruction that would set it.
    pub address: u8,
    /// The entry mode instruction.
    pub entry: u8,
    /// How far the display is shifted left.
    pub shift: u8,
}

impl Counter {
    /// As initialisation leaves it.
    pub const NEW: Self = Self { address: DDRAM, entry: op::ENTRY_MODE | op::INCREMENT, shift: 0 };

    pub fn in_cgram(&self) -> bool {
        self.address < DDRAM
    }

    pub fn increments(&self) -> bool {
        self.entry & op::INCREMENT != 0
    }

    pub fn turn(&mut self, lines: Lines, left: bool) {
        let by = if left { 1 } else { lines.length.wrapping_sub(1) };
        self.shift = around(self.shift, by, lines.length);
    }

    pub fn step(&mut self, lines: Lines, up: bool) {
        self.address = if self.in_cgram() {
            CGRAM | self.address.wrapping_add(if up { 1 } else { u8::MAX }) & (CGRAM - 1)
        } else {
            lines.step(self.address, up)
        };
    }
}
