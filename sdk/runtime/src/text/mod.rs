//! From characters to the codes of cells: [`Ascii`], [`Unicode`], and literals.

pub(crate) mod characters;
mod cluster;
pub(crate) mod formatted;
pub(crate) mod literal;
mod repertoire;
mod rom;
mod slots;
pub(crate) mod tables;
mod tag;
mod unicode;
pub(crate) mod utf8;

pub use literal::Literal;
pub use tag::{Fallback, Shape, Tag};
pub use unicode::Unicode;

use crate::bus::Sealed;
use crate::cell::Cell;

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

/// What sharing out the slots has changed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shared {
    /// For each controller, the slots that need an upload.
    pub uploads: [u8; 2],
    /// Whether any cell has another code.
    pub recoded: bool,
}

/// The code of a character that needs no table: the ROM's own ASCII, and U+0000 to U+0007 for the
/// glyph slots. U+0008 is slot 0 too, for strings that end at NUL. `ascii` is the byte of
/// `Spec::ascii` that has the character's bit.
#[inline(always)]
pub const fn plain(ascii: u8, code: u8) -> Option<u8> {
    if code <= 8 {
        Some(code & 7)
    } else if code < 0x80 && ascii >> (code & 7) & 1 != 0 {
        Some(code)
    } else {
        None
    }
}

/// How a display turns text into cells: [`Ascii`] or [`Unicode`]. This trait is sealed.
///
/// The defaults are those of ASCII, which keeps no state.
pub trait Text: Sealed {
    /// Whether it decodes text. If not, it keeps no state, and printing does without it.
    #[doc(hidden)]
    fn decodes(&self) -> bool {
        false
    }

    /// Makes `encoded` the cells of the next byte of UTF-8, and says whether that is taken. One that
    /// breaks off a character is not: the cell is then that character's.
    #[doc(hidden)]
    fn encode(&mut self, _byte: u8, _encoded: &mut Encoded) -> bool {
        true
    }

    /// The next byte continues and joins nothing. Says whether that breaks off a character which
    /// has no cell yet.
    #[doc(hidden)]
    fn part(&mut self) -> bool {
        false
    }

    /// Puts a symbol in the cell at `index`, and gives the one that was there.
    #[doc(hidden)]
    fn store(&mut self, _index: u8, cell: &mut Cell, symbol: Symbol) -> Symbol {
        Symbol::code(core::mem::replace(&mut cell.wanted, symbol.code))
    }

    /// As a round begins: gives slots to the cells that want glyphs, keeping clear of those in
    /// `defined`. No slot then changes hands until the next round.
    #[doc(hidden)]
    fn share(&mut self, _cells: &mut [Cell], _defined: u8) -> Shared {
        Shared::default()
    }

    /// Within a round: gives cells that were drawn meanwhile the slots that hold their glyphs.
    #[doc(hidden)]
    fn refresh(&mut self, _cells: &mut [Cell]) {}

    /// The index of a cell that still shows a slot which has changed hands.
    #[doc(hidden)]
    fn stale_cell(&mut self, _cells: &[Cell]) -> Option<u8> {
        None
    }

    /// A row of the glyph that this layer has put in a slot.
    #[doc(hidden)]
    fn glyph_row(&self, _controller: u8, _slot: u8, _row: u8) -> Option<u8> {
        None
    }
}

/// Text of ASCII only, at no cost in tables. Any other character shows as `?`, and so does ASCII
/// that the ROM lacks.
#[derive(Debug)]
pub struct Ascii(pub(crate) ());

impl Ascii {
    #[doc(hidden)]
    pub const NEW: Self = Self(());
}

impl Sealed for Ascii {}
impl Text for Ascii {}

/// Text that makes glyphs: [`Unicode`]. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this display does not make glyphs",
    label = "this call needs them",
    note = "add `.unicode(&[])`, with any glyph sets, to the builder"
)]
pub trait MakesGlyphs: Text {
    /// A cell that shows a shape, whose likeness in ASCII is `fallback`.
    #[doc(hidden)]
    fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol;

    /// How many cells would show a substitute if the slots were shared out now.
    #[doc(hidden)]
    fn substitutes(&mut self, cells: &[Cell], defined: u8) -> u8;
}
