//! How DDRAM is divided into lines.

use crate::op::DDRAM;
use crate::spec::Dialect;

/// `(value + by) % length` for `value` and `by` up to `length`, without a division.
pub const fn around(value: u8, by: u8, length: u8) -> u8 {
    let sum = value.wrapping_add(by);
    if sum >= length { sum - length } else { sum }
}

/// A controller's lines. Addresses are given as the instructions that set them.
#[derive(Clone, Copy, Debug)]
pub struct Lines {
    /// The addresses in each.
    pub length: u8,
    /// From the start of one to that of the next: a power of two.
    stride: u8,
    /// The start of the last.
    last: u8,
    /// The counter steps from the end of one to the start of the next.
    steps: bool,
}

impl Lines {
    /// The lines of a controller whose line bit is `two_lines`.
    pub const fn new(dialect: &Dialect, two_lines: bool) -> Self {
        let (length, stride, count) = match dialect.line_length {
            0 if two_lines => (40, 0x40, 2),
            0 => (80, 0x80, 1),
            length => (length, dialect.line_stride, dialect.line_count),
        };
        let last = DDRAM | stride.wrapping_mul(count.wrapping_sub(1));
        Self { length, stride, last, steps: dialect.line_steps != 0 }
    }

    /// The start of an address's line, and its offset there.
    fn split(self, address: u8) -> (u8, u8) {
        let offset = address & self.stride.wrapping_sub(1);
        (address - offset, offset)
    }

    /// Whether an address exists.
    pub fn has(self, address: u8) -> bool {
        let (line, offset) = self.split(address);
        line <= self.last && offset < self.length
    }

    /// What shows in the place of an address once the display is shifted left.
    pub fn shifted(self, address: u8, shift: u8) -> u8 {
        let (line, offset) = self.split(address);
        line | around(offset, shift, self.length)
    }

    /// Where the counter goes from an address, if the datasheets say so.
    pub fn after(self, address: u8) -> Option<u8> {
        let (line, offset) = self.split(address);
        if offset.wrapping_add(1) < self.length {
            Some(address.wrapping_add(1))
        } else {
            (self.steps && line < self.last).then_some(line.wrapping_add(self.stride))
        }
    }

    /// Where the counter goes from an address, either way and round the ends.
    pub fn step(self, address: u8, up: bool) -> u8 {
        match (self.split(address), up) {
            (_, true) => self.after(address).unwrap_or(DDRAM),
            ((DDRAM, 0), false) => self.last.wrapping_add(self.length).wrapping_sub(1),
            ((line, 0), false) => {
                line.wrapping_sub(self.stride).wrapping_add(self.length).wrapping_sub(1)
            }
            (_, false) => address - 1,
        }
    }
}
