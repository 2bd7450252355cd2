//! How DDRAM is divided into lines.

use lcdkit_tape::instruction::DDRAM;

use super::facts::Facts;

/// `(value + by) % length` for `value` and `by` up to `length`, without a division.
pub const fn around(value: u8, by: u8, length: u8) -> u8 {
    let sum = value.wrapping_add(by);
    if sum >= length { sum - length } else { sum }
}

/// The addresses in each line of a controller whose line bit is `two_lines`.
pub fn length(module: &impl Facts, two_lines: bool) -> u8 {
    match module.line_length() {
        0 if two_lines => 40,
        0 => 80,
        length => length,
    }
}

/// The addresses in all of a controller's lines, whatever its line bit.
pub fn ring(module: &impl Facts) -> u8 {
    match module.line_length() {
        0 => 80,
        length => length.wrapping_mul(module.line_count()),
    }
}

/// The address that the counter can be relied on to hold after a run that stops short of `end`, or
/// 0. Past the end of a line, `end` is no cell's address, and so is as good as not knowing.
pub fn after_run(module: &impl Facts, end: u8) -> u8 {
    if module.line_steps() == 0 {
        0
    } else if end == DDRAM + 40 && module.two_lines() && module.line_length() == 0 {
        DDRAM | 0x40
    } else {
        end
    }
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
}

impl Lines {
    /// The lines of a controller whose line bit is `two_lines`.
    pub fn new(module: &impl Facts, two_lines: bool) -> Self {
        let stride = module.line_stride();
        let (stride, last) = match module.line_length() {
            0 if two_lines => (0x40, 0x40),
            0 => (0x80, 0),
            _ => (stride, stride.wrapping_mul(module.line_count().wrapping_sub(1))),
        };
        Self { length: length(module, two_lines), stride, last: DDRAM | last }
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
        let mut offset = offset.wrapping_add(shift);
        while let Some(within) = offset.checked_sub(self.length.max(1)) {
            offset = within;
        }
        line | offset
    }

    /// Where the counter goes from an address, either way and round the ends.
    pub fn step(self, address: u8, up: bool) -> u8 {
        let (line, offset) = self.split(address);
        let offset = offset.wrapping_add(if up { 1 } else { u8::MAX });
        if offset < self.length {
            line | offset
        } else if up {
            if line < self.last { line.wrapping_add(self.stride) } else { DDRAM }
        } else {
            let line = if line == DDRAM { self.last } else { line.wrapping_sub(self.stride) };
            line | self.length.wrapping_sub(1)
        }
    }
}
