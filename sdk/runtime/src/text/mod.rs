//! From characters to the codes of cells: [`Ascii`], [`Unicode`], and literals.

pub(crate) mod formatted;
pub(crate) mod literal;
mod rom;
pub(crate) mod unicode;
pub(crate) mod utf8;

pub use literal::Literal;
pub use unicode::Unicode;

use crate::bus::{Sealed, Wiring};
use crate::facts::Facts;
use crate::glyph::Dots;
use crate::op::Op;
use crate::screen::{Cell, Screen, Stage};
use crate::spec::Spec;

/// Shown for a character that cannot be shown. Every ROM has it.
pub const REPLACEMENT: u8 = b'?';

/// What one character does to the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The code of its cell. With a tag, the code to show for want of a slot.
    pub code: u8,
    /// The code of a second cell, or 0.
    pub second: u8,
    /// What the text layer wants to remember of the cell, or 0.
    pub tag: u16,
    /// Where it goes.
    pub place: Place,
}

/// Where a [`Symbol`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the next cell.
    Next,
    /// In place of the character before, which it joins.
    Last,
    /// Nowhere: it has no width.
    Nowhere,
}

impl Symbol {
    /// One cell with this code.
    #[inline(always)]
    pub const fn code(code: u8) -> Self {
        Self { code, second: 0, tag: 0, place: Place::Next }
    }
}

/// The code of a character that needs no table: the ROM's own ASCII, and U+0000 to U+0007 for the
/// glyph slots. U+0008 is slot 0 too, for strings that end at NUL.
#[inline(always)]
pub const fn plain(ascii: &[u8; 16], character: u32) -> Option<u8> {
    let code = character as u8;
    if character <= 8 {
        Some(code & 7)
    } else if character < 0x80 && ascii[code as usize >> 3 & 15] >> (code & 7) & 1 != 0 {
        Some(code)
    } else {
        None
    }
}

/// How a display turns text into cells: [`Ascii`] or [`Unicode`]. This trait is sealed.
///
/// The defaults are those of ASCII, which keeps no state.
pub trait Text: Sealed {
    /// The symbol of the next character. `character` need not be a valid one.
    #[doc(hidden)]
    #[inline(always)]
    fn encode(&mut self, ascii: &[u8; 16], character: u32) -> Symbol {
        Symbol::code(plain(ascii, character).unwrap_or(REPLACEMENT))
    }

    /// The next character joins nothing before it.
    #[doc(hidden)]
    #[inline(always)]
    fn part(&mut self) {}

    /// Sets a cell's tag, and gives the old one. Called for each change of a cell or a slot.
    #[doc(hidden)]
    #[inline(always)]
    fn retag(&mut self, _cell: usize, _tag: u16) -> u16 {
        0
    }

    /// Gives slots to the tagged cells, keeping clear of the slots in `defined`. Returns the
    /// slots of each controller that now need an upload.
    #[doc(hidden)]
    #[inline(always)]
    fn resolve(&mut self, _cells: &mut [Cell], _defined: u8) -> [u8; 2] {
        [0; 2]
    }

    /// The slots of a controller that have changed hands, so that no cell may go on showing them.
    /// They are forgotten if `vacated`.
    #[doc(hidden)]
    #[inline(always)]
    fn evicted(&mut self, _controller: u8, _vacated: bool) -> u8 {
        0
    }

    /// The glyph that this layer has put in a slot.
    #[doc(hidden)]
    #[inline(always)]
    fn dots(&self, _controller: u8, _slot: u8) -> Option<Dots> {
        None
    }

    // The rest are the parts of a screen that plain text never reaches. The C library has one type
    // of display for all firmware, and leaves them out until a call needs them.

    /// Whether it does, so that these parts should share no code with the rest.
    #[doc(hidden)]
    #[inline(always)]
    fn links_late() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// [`Screen::resolve`].
    #[doc(hidden)]
    #[inline(always)]
    fn resolve_screen<C: AsRef<[Cell]> + AsMut<[Cell]>>(screen: &mut Screen<C, Self>)
    where
        Self: Sized,
    {
        screen.resolve();
    }

    /// [`Screen::prepare`], or `None` if those stages can have nothing to send.
    #[doc(hidden)]
    #[inline(always)]
    fn prepare<C: AsRef<[Cell]> + AsMut<[Cell]>>(
        screen: &mut Screen<C, Self>,
        module: &impl Facts,
        wiring: Wiring,
        contrast: u8,
        controller: u8,
    ) -> Option<(Op, Stage)>
    where
        Self: Sized,
    {
        Some(screen.prepare(module, wiring, contrast, controller))
    }

    /// [`Screen::cursor`].
    #[doc(hidden)]
    #[inline(always)]
    fn cursor<C: AsRef<[Cell]> + AsMut<[Cell]>>(
        screen: &Screen<C, Self>,
        module: &impl Facts,
        controller: u8,
    ) -> Option<u8>
    where
        Self: Sized,
    {
        screen.cursor(module, controller)
    }

    /// [`Screen::scroll`].
    #[doc(hidden)]
    #[inline(always)]
    fn scroll<C: AsRef<[Cell]> + AsMut<[Cell]>>(screen: &mut Screen<C, Self>, spec: &Spec)
    where
        Self: Sized,
    {
        screen.scroll(spec);
    }
}

/// Text of ASCII only, at no cost in tables. Any other character shows as `?`, and so does ASCII
/// that the ROM lacks.
#[derive(Debug)]
pub struct Ascii(pub(crate) ());

impl Sealed for Ascii {}
impl Text for Ascii {}

/// Text that makes glyphs: [`Unicode`]. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this display does not make glyphs",
    label = "this call needs them",
    note = "add `.unicode(&[])`, with any glyph sets, to the builder"
)]
pub trait MakesGlyphs: Text {
    /// A cell with its left `columns` lit, 1 to 5.
    #[doc(hidden)]
    fn bar(&self, columns: u8) -> Symbol;

    /// How many cells showed a substitute at the last `resolve`.
    #[doc(hidden)]
    fn substitutes(&self) -> u8;
}
