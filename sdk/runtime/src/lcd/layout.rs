//! Layouts. Firmware links only those that it calls.

use core::fmt::Display;

use super::display::Lcd;
use crate::bus::Bus;
use crate::error::Error;
use crate::module::Facts;
use crate::screen::{Align, Big};
use crate::text::formatted::{Formatted, write_pieces};
use crate::text::{MakesGlyphs, Text};

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// Fills the next `width` cells, or as many as the row has left, with `text` and blanks. Text
    /// that is too long loses its end.
    pub fn print_field(&mut self, text: impl AsRef<[u8]>, width: u8, align: Align) -> &mut Self {
        self.planner.screen.print_field(&self.link.module, text.as_ref(), width, align);
        self
    }

    /// As [`Lcd::print_field`], for a number or the result of `format_args!`.
    pub fn write_field(&mut self, value: impl Display, width: u8, align: Align) -> &mut Self {
        self.print_field(Formatted::new(format_args!("{value}")), width, align)
    }

    /// Fills the next `width` cells, or as many as the row has left, with a bar that shows `value`
    /// out of `full` to the nearest dot. It is empty below 0, and full from `full` on.
    pub fn print_bar(&mut self, value: i32, full: i32, width: u8) -> &mut Self
    where
        T: MakesGlyphs,
    {
        self.planner.screen.print_bar(&self.link.module, value, full, width);
        self
    }

    /// Fills a row with `text`, moved `step` cells left and coming round again if it is longer than
    /// the row. Count `step` up to make it run. The position stays.
    pub fn marquee(
        &mut self,
        row: u8,
        text: impl AsRef<[u8]>,
        step: u32,
    ) -> Result<(), Error<B::Error>> {
        self.link.module.cell(row, 0).ok_or(Error::OffScreen)?;
        self.planner.screen.marquee(&self.link.module, row, text.as_ref(), step);
        Ok(())
    }

    /// As [`Lcd::print`], but a word that does not fit its row starts the next. Rows break after a
    /// blank or a hyphen, and a word may come in several calls. It scrolls with
    /// [`Overflow::Scroll`](crate::Overflow::Scroll).
    pub fn print_wrapped(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.planner.screen.print_wrapped(&self.link.module, text.as_ref());
        self
    }

    /// As [`Lcd::print_wrapped`], for the result of `format_args!`.
    pub fn write_wrapped(&mut self, value: impl Display) -> &mut Self {
        write_pieces(format_args!("{value}"), |piece| _ = self.print_wrapped(piece));
        self
    }

    /// Fills `height` cells from the position down, or as many as there are, with a bar that rises
    /// to `value` out of `full`, as [`Lcd::print_bar`] counts. The position moves one cell right.
    pub fn print_upright_bar(&mut self, value: i32, full: i32, height: u8) -> &mut Self
    where
        T: MakesGlyphs,
    {
        self.print_sparkline(&[value], full, height)
    }

    /// Prints an upright bar for each of `values`, as far as the row goes.
    pub fn print_sparkline(&mut self, values: &[i32], full: i32, height: u8) -> &mut Self
    where
        T: MakesGlyphs,
    {
        self.planner.screen.print_sparkline(&self.link.module, values, full, height);
        self
    }

    /// Prints big digits with their top left at the position, which moves past them. What is off
    /// the screen is cut.
    ///
    /// A digit, `-` or blank is three cells wide, and one cell from the next. A `:` or `.` takes
    /// that cell, so `12:34` and `1234` line up. Any other character is a block of `?`.
    pub fn print_big(&mut self, text: impl AsRef<[u8]>, size: Big) -> &mut Self
    where
        T: MakesGlyphs,
    {
        self.planner.screen.print_big(&self.link.module, text.as_ref(), size);
        self
    }

    /// As [`Lcd::print_big`], for a number or the result of `format_args!`.
    pub fn write_big(&mut self, value: impl Display, size: Big) -> &mut Self
    where
        T: MakesGlyphs,
    {
        self.print_big(Formatted::new(format_args!("{value}")), size)
    }
}
