//! What a controller's address counter and display shift are, worked out from what it was sent.

use core::mem;

use lcdkit_tape::instruction::{self as op, CGRAM, DDRAM};

use crate::module::lines::{Lines, around};

#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    /// The last address that was known, as the instruction that would set it.
    address: u8,
    /// The writes since then. Only the calls that need the address follow them.
    writes: u8,
    /// The entry mode instruction.
    pub entry: u8,
    /// How far the display is shifted left, round a ring of all its addresses.
    pub shift: u8,
}

impl Counter {
    /// As initialisation leaves it, and then at an address.
    pub fn new(address: u8) -> Self {
        Self { address, writes: 0, entry: op::ENTRY_MODE | op::INCREMENT, shift: 0 }
    }

    pub fn in_cgram(&self) -> bool {
        self.address < DDRAM
    }

    pub fn increments(&self) -> bool {
        self.entry & op::INCREMENT != 0
    }

    pub fn set(&mut self, address: u8) {
        (self.address, self.writes) = (address, 0);
    }

    /// Counts a write or a read. After a `ring` of them, DDRAM's address is where it was.
    pub fn count(&mut self, ring: u8) {
        self.writes = around(self.writes, 1, if self.in_cgram() { CGRAM } else { ring });
    }

    pub fn turn(&mut self, ring: u8, left: bool) {
        self.shift = around(self.shift, if left { 1 } else { ring.wrapping_sub(1) }, ring);
    }

    /// The address. Call this before the entry mode or the lines change.
    pub fn address(&mut self, lines: Lines) -> u8 {
        for _ in 0..mem::take(&mut self.writes) {
            self.step(lines, self.increments());
        }
        self.address
    }

    pub fn step(&mut self, lines: Lines, up: bool) {
        self.address = if self.in_cgram() {
            CGRAM | self.address.wrapping_add(if up { 1 } else { u8::MAX }) & (CGRAM - 1)
        } else {
            lines.step(self.address, up)
        };
    }
}
