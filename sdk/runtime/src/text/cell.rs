//! One cell of the buffer.

use lcdkit_tape::instruction::SLOTS;

use crate::module::Blank;

/// The code that a cell is to show, and the code that it was last sent.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub(crate) wanted: u8,
    pub(crate) shown: u8,
}

impl Blank for Cell {
    const BLANK: Self = Self::BLANK;
}

impl Cell {
    /// A cell as Clear leaves it.
    pub const BLANK: Self = Self { wanted: b' ', shown: b' ' };
}

/// The glyph slot that a code shows, as a mask.
pub fn slot_bit(code: u8) -> u8 {
    if code < SLOTS { 1 << code } else { 0 }
}
