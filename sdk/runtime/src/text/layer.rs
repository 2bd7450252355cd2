//! The text layer of a display, and the one for ASCII.

use super::cell::Cell;
use super::symbol::{Encoded, Symbol};
use super::tag::{Fallback, Shape};
use crate::module::Sealed;

/// What sharing out the slots has changed for one controller.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shared {
    /// The slots that have changed hands.
    pub uploads: u8,
    /// Those of them that a cell shows.
    pub evicted: u8,
}

/// How a display turns text into cells: [`Ascii`] or [`Unicode`](crate::Unicode). This trait is sealed.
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

    /// Gives slots to the cells that want glyphs, keeping clear of those in `defined`. Slots change
    /// hands only as a round begins, which asks for each controller's `side` in turn. Within a round,
    /// cells get those that hold their glyphs already.
    #[doc(hidden)]
    fn share(&mut self, _cells: &mut [Cell], _defined: u8, _side: Option<u8>) -> Shared {
        Shared::default()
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

/// Text that makes glyphs: [`Unicode`](crate::Unicode). This trait is sealed.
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
