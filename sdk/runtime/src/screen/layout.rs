//! Fields and marquees: text laid out in part of one row.

use super::state::Screen;
use crate::module::Facts;
use crate::text::utf8::Awaited;
use crate::text::{Encoded, Place, Symbol, Text};

/// Where text sits in a field that is wider than it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Align {
    /// At the left.
    #[default]
    Left,
    /// In the middle, or half a cell left of it.
    Center,
    /// At the right.
    Right,
}

/// The blank cells between the end of a marquee's text and its start.
const MARQUEE_GAP: usize = 3;

impl<M: Facts, T: Text> Screen<M, T> {
    /// Encodes `text`, stores each of its cells in the column of `row` that `place` says, and gives
    /// their number.
    fn lay(
        &mut self,
        module: &M,
        row: u8,
        mut text: &[u8],
        place: &dyn Fn(usize) -> Option<usize>,
    ) -> usize {
        let mut count: usize = 0;
        let mut encoded = Encoded::code(0);
        loop {
            match text.split_first() {
                Some((&byte, rest)) if self.encode(module, byte, &mut encoded) => text = rest,
                Some(_) => {}
                None if self.text.part() => {
                    encoded = Encoded { symbol: Symbol::UNKNOWN, ..Encoded::code(0) };
                }
                None => break,
            }
            match encoded.place {
                Place::Nowhere => continue,
                Place::Last => count = count.saturating_sub(1),
                Place::Next => {}
            }
            loop {
                if let Some(column) = place(count) {
                    self.store_at(module, row, column as u8, encoded.symbol);
                }
                count = count.saturating_add(1);
                if !encoded.advance() {
                    break;
                }
            }
        }
        self.awaited = Awaited::default();
        count
    }

    /// Blanks up to `width` cells from the position, as many as its row has left, and moves past
    /// them. Gives the first one's column and their number.
    pub(super) fn claim(&mut self, module: &M, width: u8) -> (u8, u8) {
        self.end_character(module);
        // The first cell wraps or scrolls as any character would.
        if width == 0 || !self.make_room(module) {
            return (0, 0);
        }
        let (first, width) = (self.column, width.min(module.columns() - self.column));
        self.column += width;
        self.blank(module, self.row, first, width);
        (first, width)
    }

    pub fn print_field(&mut self, module: &M, text: &[u8], width: u8, align: Align) {
        let (first, width) = self.claim(module, width);
        let (first, width) = (usize::from(first), usize::from(width));
        let spare = width.saturating_sub(self.lay(module, self.row, text, &|_| None));
        let indent = match align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        self.lay(module, self.row, text, &|cell| (cell < width).then(|| first + indent + cell));
    }

    pub fn marquee(&mut self, module: &M, row: u8, text: &[u8], step: u32) {
        self.end_character(module);
        self.blank(module, row, 0, module.columns());
        let width = usize::from(module.columns());
        let length = self.lay(module, row, text, &|_| None);
        let period = length.saturating_add(MARQUEE_GAP);
        let offset =
            if length > width { step.checked_rem(period as u32).unwrap_or(0) as usize } else { 0 };
        self.lay(module, row, text, &|cell| {
            let column = if cell >= offset { cell - offset } else { period - offset + cell };
            (column < width).then_some(column)
        });
    }
}
