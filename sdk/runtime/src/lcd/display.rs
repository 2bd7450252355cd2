//! The buffered display, and drawing on it.

use lcdkit_tape::instruction::{self as op, SLOTS};
use lcdkit_tape::occasion::{LEVEL, LIGHT};

#[cfg(feature = "async")]
use super::dodge::Dodge;
use super::watch::Watch;
use crate::bus::{BacklightBus, Bus, ColorBus};
use crate::checks::{HasBrightness, HasColumn, HasContrast, HasRow, HasSlot};
use crate::error::{Error, require};
use crate::link::Link;
use crate::module::Facts;
use crate::planner::Planner;
use crate::screen::{Direction, Overflow, Screen};
use crate::text::{Ascii, Cell, Literal, MakesGlyphs, Text};

/// A buffered display: the module `M` on the bus `B`, with the delay `D` and the text layer `T`.
///
/// Drawing changes only the buffer. [`Lcd::flush`], [`Lcd::poll`] or `flush_async` then sends what
/// differs from the display. Rows and columns count from 0.
// The cells come last, since C's lie beyond the end.
#[repr(C)]
pub struct Lcd<M: Facts, B, D, T = Ascii> {
    pub(super) link: Link<M, D>,
    pub(super) bus: B,
    pub(super) watch: Watch,
    #[cfg(feature = "async")]
    pub(super) dodge: Dodge,
    pub(super) planner: Planner<M, T>,
}

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// A display on a bus that fits, in `cells` that are filled with `Cell::BLANK`. `due` has the
    /// occasions for the scripts that it still needs.
    #[doc(hidden)]
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn new(link: Link<M, D>, bus: B, cells: M::Storage<Cell>, text: T, due: u8) -> Self {
        Self {
            link,
            bus,
            watch: Watch::default(),
            #[cfg(feature = "async")]
            dodge: Dodge::default(),
            planner: Planner::new(Screen::new(cells, text), due),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> u8 {
        self.link.module.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> u8 {
        self.link.module.columns()
    }

    /// Blanks the buffer and goes to the top left. Cells that are then drawn as they were are not
    /// sent, so redrawing everything costs nothing and does not flicker.
    pub fn clear(&mut self) -> &mut Self {
        self.planner.screen.clear(&self.link.module);
        self
    }

    /// Goes to a position that is checked at compile time.
    pub fn at<const ROW: u8, const COLUMN: u8>(&mut self) -> &mut Self
    where
        M: HasRow<ROW> + HasColumn<COLUMN>,
    {
        self.planner.screen.set_position(&self.link.module, ROW, COLUMN);
        self
    }

    /// Goes to a position, or fails with [`Error::OffScreen`].
    pub fn set_position(&mut self, row: u8, column: u8) -> Result<(), Error<B::Error>> {
        require(row < self.rows() && column < self.columns(), Error::OffScreen)?;
        self.planner.screen.set_position(&self.link.module, row, column);
        Ok(())
    }

    /// The row and column of the position. After the end of a row it stays on the last cell until
    /// more is printed.
    pub fn position(&self) -> (u8, u8) {
        self.planner.screen.position(&self.link.module)
    }

    /// Prints at the position.
    ///
    /// `\n` starts the next row, `\r` goes to the start of this one, and a tab is a space. `\0` to
    /// `\x07` are the glyph slots.
    pub fn print(&mut self, text: &str) -> &mut Self {
        self.print_utf8(text.as_bytes())
    }

    /// Prints bytes that should be UTF-8. A malformed sequence shows as `?`, and a character may be
    /// split across calls.
    pub fn print_utf8(&mut self, text: &[u8]) -> &mut Self {
        if self.planner.screen.text.decodes() {
            self.planner.screen.print_decoded(&self.link.module, text);
        } else {
            self.print_ascii(text);
        }
        self
    }

    /// What [`Lcd::print_utf8`] does with a text layer that decodes nothing.
    #[doc(hidden)]
    pub fn print_ascii(&mut self, text: &[u8]) {
        self.planner.screen.print_ascii(&self.link.module, text);
    }

    /// Prints raw codes of the module's ROM, one a cell.
    pub fn print_codes(&mut self, codes: &[u8]) -> &mut Self {
        self.planner.screen.print_codes(&self.link.module, codes);
        self
    }

    /// Prints what [`text!`](crate::text!) encoded.
    pub fn print_literal(&mut self, literal: Literal<M>) -> &mut Self {
        if let Some((row, column)) = literal.position {
            self.planner.screen.set_position(&self.link.module, row, column);
        }
        self.print_codes(literal.codes)
    }

    /// Says what printing does at the end of a row and of the screen.
    pub fn set_overflow(&mut self, overflow: Overflow) -> &mut Self {
        self.planner.screen.overflow = overflow;
        self
    }

    /// Moves every row one column; what leaves at one end comes in at the other. Positions go on
    /// meaning the cells as they are seen. On a module whose rows are whole lines of DDRAM, such as
    /// a 40x4, this costs one instruction.
    pub fn shift_display(&mut self, direction: Direction) -> &mut Self {
        self.planner.with_all().shift(&self.link.module, direction);
        self
    }

    /// Shows or hides everything, keeping the contents.
    pub fn set_display(&mut self, on: bool) -> &mut Self {
        self.planner.screen.set_control(op::DISPLAY, on);
        self
    }

    /// Shows or hides the underline of the cursor.
    pub fn set_cursor(&mut self, on: bool) -> &mut Self {
        self.planner.with_all().set_control(op::CURSOR, on);
        self
    }

    /// Starts or stops the blinking block of the cursor.
    pub fn set_blink(&mut self, on: bool) -> &mut Self {
        self.planner.with_all().set_control(op::BLINK, on);
        self
    }

    /// Keeps the cursor on one cell, wherever the position goes, or fails with
    /// [`Error::OffScreen`]. It shows while [`Lcd::set_cursor`] or [`Lcd::set_blink`] is on.
    pub fn pin_cursor(&mut self, row: u8, column: u8) -> Result<(), Error<B::Error>> {
        require(row < self.rows() && column < self.columns(), Error::OffScreen)?;
        self.planner.screen.pin_cursor(Some((row, column)));
        Ok(())
    }

    /// Lets the cursor follow the position, as it does at first.
    pub fn unpin_cursor(&mut self) -> &mut Self {
        self.planner.screen.pin_cursor(None);
        self
    }

    /// Switches the backlight, at the next flush.
    pub fn set_backlight(&mut self, on: bool) -> &mut Self
    where
        B: BacklightBus,
    {
        if core::mem::replace(&mut self.link.backlight, on) != on {
            self.planner.round.ask(LIGHT);
        }
        self
    }

    /// Colours the backlight, at the next flush. It starts white. Where each colour can only be on
    /// or off, 128 and up is on. Hardware that was chosen at run time and has no colours gives
    /// [`Error::WrongBus`].
    pub fn set_color(&mut self, red: u8, green: u8, blue: u8) -> Result<(), Error<B::Error>>
    where
        B: ColorBus<M>,
    {
        if let (occasion, true) = self.link.set_color(&self.bus, [red, green, blue])? {
            self.planner.round.ask(occasion);
        }
        Ok(())
    }

    /// Sets the contrast, at the next flush. Above the module's highest it fails with
    /// [`Error::OutOfRange`].
    pub fn set_contrast(&mut self, contrast: u8) -> Result<(), Error<B::Error>>
    where
        M: HasContrast,
    {
        if self.link.set_level(contrast, false)? {
            self.planner.round.ask(LEVEL);
        }
        Ok(())
    }

    /// Sets the brightness of a display that gives its own light, at the next flush. Above the
    /// module's highest it fails with [`Error::OutOfRange`].
    pub fn set_brightness(&mut self, brightness: u8) -> Result<(), Error<B::Error>>
    where
        M: HasBrightness,
    {
        if self.link.set_level(brightness, true)? {
            self.planner.round.ask(LEVEL);
        }
        Ok(())
    }

    /// As [`Lcd::define_glyph`], for a slot that is checked at compile time.
    pub fn glyph<const SLOT: u8>(&mut self, rows: [u8; 8]) -> &mut Self
    where
        M: HasSlot<SLOT>,
    {
        self.planner.with_glyphs().define_glyph(SLOT, &rows);
        self
    }

    /// Draws the glyph in a slot, 0 to 7, which `\0` to `\x07` then print. Rows go from the top,
    /// with the left dot in bit 4. Made glyphs keep clear of the slot from now on.
    pub fn define_glyph(&mut self, slot: u8, rows: [u8; 8]) -> Result<(), Error<B::Error>> {
        self.define_glyph_from(slot, &rows)
    }

    /// The same, with no copy of the rows.
    #[doc(hidden)]
    pub fn define_glyph_from(&mut self, slot: u8, rows: &[u8; 8]) -> Result<(), Error<B::Error>> {
        require(slot < SLOTS && slot < self.link.module.slots(), Error::OutOfRange)?;
        self.planner.with_glyphs().define_glyph(slot, rows);
        Ok(())
    }

    /// Gives a slot back to made glyphs. Cells that print it become blank.
    pub fn release_glyph(&mut self, slot: u8) -> Result<(), Error<B::Error>> {
        require(slot < SLOTS, Error::OutOfRange)?;
        self.planner.screen.release_glyph(slot);
        Ok(())
    }

    /// How many cells of the buffer show a stand-in or `?` for want of a glyph or a slot.
    pub fn substitutes(&mut self) -> u8
    where
        T: MakesGlyphs,
    {
        self.planner.screen.substitutes()
    }

    /// Gives back the bus and the delay. The display keeps showing what was flushed.
    pub fn release(self) -> (B, D) {
        (self.bus, self.link.timer)
    }

    /// Puts another text layer in its place.
    #[doc(hidden)]
    pub fn set_text(&mut self, text: T) {
        self.planner.with_glyphs().text = text;
    }

    /// The link and the text layer.
    #[doc(hidden)]
    pub fn parts(&mut self) -> (&Link<M, D>, &mut T) {
        (&self.link, &mut self.planner.screen.text)
    }
}

impl<M: Facts, B, D, T> core::fmt::Debug for Lcd<M, B, D, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Lcd").finish_non_exhaustive()
    }
}

/// Prints to the buffer, and never fails.
impl<M: Facts, B: Bus, D, T: Text> core::fmt::Write for Lcd<M, B, D, T> {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        self.print(text);
        Ok(())
    }
}

/// Prints to the buffer.
#[cfg(feature = "ufmt")]
impl<M: Facts, B: Bus, D, T: Text> ufmt_write::uWrite for Lcd<M, B, D, T> {
    type Error = core::convert::Infallible;

    fn write_str(&mut self, text: &str) -> Result<(), Self::Error> {
        self.print(text);
        Ok(())
    }
}
