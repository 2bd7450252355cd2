//! What a controller's address counter and display shift are, worked out from what it was sent.

use crate::op::{self, CGRAM, DDRAM, SECOND_LINE};

#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    /// The address, as the instruction that would set it.
    pub address: u8,
    /// The entry mode instruction.
    pub entry: u8,
    /// How far the display is shifted left.
    shift: u8,
    pub two_lines: bool,
}

impl Counter {
    /// As initialisation leaves it.
    #[inline(always)]
    pub fn new(two_lines: bool) -> Self {
        Self { address: DDRAM, entry: op::ENTRY_MODE | op::INCREMENT, shift: 0, two_lines }
    }

    /// After Clear or Home.
    #[inline(always)]
    pub fn rewind(&mut self) {
        (self.address, self.shift) = (DDRAM, 0);
    }

    #[inline(always)]
    pub fn in_cgram(&self) -> bool {
        self.address < DDRAM
    }

    /// Whether a DDRAM address exists.
    pub fn has(&self, address: u8) -> bool {
        let offset = if self.two_lines { address & !SECOND_LINE } else { address };
        offset < op::line_length(self.two_lines)
    }

    /// The instruction that addresses the cell which, unshifted, has `address`.
    #[inline(always)]
    pub fn seen(&self, address: u8) -> u8 {
        op::shifted(address, self.shift, self.two_lines)
    }

    #[inline]
    pub fn turn(&mut self, left: bool) {
        let length = op::line_length(self.two_lines);
        self.shift = op::around(self.shift, if left { 1 } else { length - 1 }, length);
    }

    #[inline]
    pub fn step(&mut self, up: bool) {
        // The bits that stay, the length of the ring, and the bit that flips at its end.
        let (kept, length, flip) = match (self.in_cgram(), self.two_lines) {
            (true, _) => (CGRAM, CGRAM, 0),
            (false, true) => (DDRAM | SECOND_LINE, op::line_length(true), SECOND_LINE),
            (false, false) => (DDRAM, op::line_length(false), 0),
        };
        let line = self.address & kept;
        let offset = (self.address - line).wrapping_add(if up { 1 } else { u8::MAX });
        self.address = if offset < length {
            line | offset
        } else {
            line ^ flip | if up { 0 } else { length - 1 }
        };
    }
}
