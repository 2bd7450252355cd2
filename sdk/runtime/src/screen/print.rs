//! Text that flows from the position: line breaks, wrapping and scrolling.

use super::Screen;
use crate::facts::Facts;
use crate::op::SLOTS;
use crate::text::{Encoded, Place, Symbol, Text, plain};

/// What printing does at the end of a row and of the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Overflow {
    /// Go on in the next row. Text past the last row is dropped.
    #[default]
    Wrap,
    /// Drop text until the next line break or position.
    Clip,
    /// Go on in the next row, moving all rows up when there is none.
    Scroll,
}

impl<M: Facts, T: Text> Screen<M, T> {
    fn new_line(&mut self, module: &M) {
        self.scroll_if_past_the_end(module);
        (self.row, self.column) = (self.row.saturating_add(1).min(module.rows()), 0);
    }

    fn scroll_if_past_the_end(&mut self, module: &M) {
        if self.row < module.rows() || self.overflow != Overflow::Scroll {
            return;
        }
        self.row = self.row.wrapping_sub(1);
        for column in 0..module.columns() {
            let mut carried = Symbol::BLANK;
            for row in (0..module.rows()).rev() {
                carried = self.store(module, row, column, carried);
            }
        }
    }

    /// Wraps and scrolls if the position is past an end, and says whether it is then on the screen.
    pub(super) fn make_room(&mut self, module: &M) -> bool {
        let is_inside = |screen: &Self| module.cell(screen.row, screen.column).is_some();
        if !is_inside(self) {
            if self.column >= module.columns() && self.overflow != Overflow::Clip {
                self.new_line(module);
            }
            self.scroll_if_past_the_end(module);
        }
        is_inside(self)
    }

    /// Puts one cell at the position, which moves on.
    pub(super) fn put(&mut self, module: &M, symbol: Symbol) {
        if self.make_room(module) {
            self.store(module, self.row, self.column, symbol);
            self.column += 1;
        } else {
            self.text.part();
        }
    }

    fn character(
        &mut self,
        module: &M,
        character: u32,
        put: impl Copy + Fn(&mut Self, &M, Symbol),
    ) {
        if character == u32::from(b'\n') {
            self.text.part();
            self.new_line(module);
        } else if character == u32::from(b'\r') {
            self.text.part();
            self.column = 0;
        } else {
            let encoded = self.encode(module, character);
            match encoded.place {
                Place::Nowhere => return,
                Place::Last => self.column = self.column.saturating_sub(1),
                Place::Next => {}
            }
            encoded.put_cells(|symbol| put(self, module, symbol));
        }
    }

    pub(super) fn encode(&mut self, module: &M, character: u32) -> Encoded {
        let character = if character == u32::from(b'\t') { b' '.into() } else { character };
        self.text.encode(character, plain(module.ascii(character as u8), character))
    }

    /// Marks a character that will never be finished, and lets nothing join the last one. Any
    /// drawing but `print` begins with this.
    pub(super) fn end_character(&mut self, module: &M) {
        if let Some(broken) = self.utf8.interrupt(0) {
            self.character(module, broken, Self::put);
        }
        self.text.part();
        self.touch();
    }

    pub fn print(&mut self, module: &M, text: &[u8]) {
        self.print_with(module, text, Self::put);
    }

    /// Prints with another way to put each cell.
    pub(super) fn print_with(
        &mut self,
        module: &M,
        text: &[u8],
        put: impl Copy + Fn(&mut Self, &M, Symbol),
    ) {
        for &byte in text {
            if let Some(broken) = self.utf8.interrupt(byte) {
                self.character(module, broken, put);
            }
            if let Some(character) = self.utf8.push(byte) {
                self.character(module, character, put);
            }
        }
        self.touch();
    }

    pub fn print_codes(&mut self, module: &M, codes: &[u8]) {
        self.end_character(module);
        let aliased = if module.dialect().aliases == 0 { 0 } else { 2 * SLOTS };
        for &code in codes {
            self.put(module, Symbol::code(if code < aliased { code & 7 } else { code }));
        }
    }
}
