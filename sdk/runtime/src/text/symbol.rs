//! What a character comes to in cells.

use super::tag::Tag;

/// Shown for a character that cannot be shown. Every ROM has it.
pub const REPLACEMENT: u8 = b'?';

/// What one cell is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// Its code, unless the tag asks for a picture.
    pub code: u8,
    /// What the text layer wants to remember of the cell.
    pub tag: Tag,
}

impl Symbol {
    /// A space.
    pub const BLANK: Self = Self::code(b' ');
    /// What cannot be shown.
    pub const UNKNOWN: Self = Self { code: REPLACEMENT, tag: Tag::SUBSTITUTE };

    /// A cell with this code.
    pub const fn code(code: u8) -> Self {
        Self { code, tag: Tag::PLAIN }
    }
}

/// What one byte of text does to the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoded {
    /// Its cell.
    pub symbol: Symbol,
    /// The codes of any further cells, padded with zeros.
    pub rest: [u8; 2],
    /// Where it goes.
    pub place: Place,
}

impl Encoded {
    /// The next cell, with this code.
    pub const fn code(code: u8) -> Self {
        Self { symbol: Symbol::code(code), rest: [0; 2], place: Place::Next }
    }

    /// Goes on to its next cell, if it has one.
    pub fn advance(&mut self) -> bool {
        self.symbol = Symbol { code: self.rest[0], tag: Tag::FOLLOWING };
        self.rest = [self.rest[1], 0];
        self.symbol.code != 0
    }
}

/// Where a character goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the next cell.
    Next,
    /// In place of the character before, which it joins.
    Last,
    /// Nowhere: it is unfinished, or has no width.
    Nowhere,
}

/// The code of a character that needs no table: the ROM's own ASCII, and U+0000 to U+0007 for the
/// glyph slots. U+0008 is slot 0 too, for strings that end at NUL. `ascii` is the byte of
/// `Spec::ascii` that has the character's bit.
pub const fn plain(ascii: u8, code: u8) -> Option<u8> {
    if code <= 8 {
        Some(code & 7)
    } else if code < 0x80 && (ascii == u8::MAX || ascii >> (code & 7) & 1 != 0) {
        Some(code)
    } else {
        None
    }
}
