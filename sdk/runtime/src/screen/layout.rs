//! Fields, marquees and bars: text laid out in part of one row.

use super::{Cell, Screen};
use crate::facts::Facts;
use crate::text::utf8::Utf8;
use crate::text::{MakesGlyphs, Place, Symbol, Text};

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

const DOTS_A_CELL: u32 = 5;

#[doc(hidden)]
impl<C: AsRef<[Cell]> + AsMut<[Cell]>, T: Text> Screen<C, T> {
    /// Encodes `text`, stores each of its cells where `place` says, and gives their number.
    fn lay(
        &mut self,
        module: &impl Facts,
        text: &[u8],
        place: &dyn Fn(usize) -> Option<usize>,
    ) -> usize {
        let mut utf8 = Utf8::default();
        let mut count: usize = 0;
        self.text.part();
        for byte in text.iter().copied().map(Some).chain([None]) {
            let broken = utf8.interrupt(byte.unwrap_or(0));
            for character in [broken, byte.and_then(|byte| utf8.push(byte))].into_iter().flatten() {
                let symbol = self.encode(module, character);
                match symbol.place {
                    Place::Nowhere => continue,
                    Place::Last => count = count.saturating_sub(1),
                    Place::Next => {}
                }
                let second = (symbol.second != 0).then_some(Symbol::code(symbol.second));
                for symbol in [Some(symbol), second].into_iter().flatten() {
                    if let Some(index) = place(count) {
                        self.store(index, symbol);
                    }
                    count = count.saturating_add(1);
                }
            }
        }
        self.text.part();
        count
    }

    /// Blanks up to `width` cells from the position, as many as its row has left, and moves past
    /// them. Gives the first one's index and their number.
    fn claim(&mut self, module: &impl Facts, width: u8) -> (usize, usize) {
        self.end_character(module);
        self.touch();
        if width == 0 {
            return (0, 0);
        }
        // The first cell wraps or scrolls as any character would.
        self.make_room(module.spec());
        let Some(first) = module.cell(self.row, self.column) else { return (0, 0) };
        let width = width.min(module.spec().columns - self.column);
        self.column += width;
        self.blank(first.into(), width.into());
        (first.into(), width.into())
    }

    pub fn print_field(&mut self, module: &impl Facts, text: &[u8], width: u8, align: Align) {
        let (first, width) = self.claim(module, width);
        let spare = width.saturating_sub(self.lay(module, text, &|_| None));
        let indent = match align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        self.lay(module, text, &|cell| (cell < width).then(|| first + indent + cell));
    }

    pub fn marquee(&mut self, module: &impl Facts, first: u8, text: &[u8], step: u32) {
        self.end_character(module);
        self.touch();
        let (first, width) = (usize::from(first), usize::from(module.spec().columns));
        self.blank(first, width);
        let length = self.lay(module, text, &|_| None);
        let period = length.saturating_add(MARQUEE_GAP);
        let offset =
            if length > width { step.checked_rem(period as u32).unwrap_or(0) as usize } else { 0 };
        self.lay(module, text, &|cell| {
            let column = if cell >= offset { cell - offset } else { period - offset + cell };
            (column < width).then(|| first + column)
        });
    }

    pub fn print_bar(&mut self, module: &impl Facts, value: i32, full: i32, width: u8)
    where
        T: MakesGlyphs,
    {
        let (first, width) = self.claim(module, width);
        let (mut value, mut full) = (value.min(full).max(0) as u32, full.max(0) as u32);
        // Twenty bits are finer than any dot, and leave room to multiply.
        while full >> 20 != 0 {
            (value, full) = (value >> 1, full >> 1);
        }
        let scaled = value * width as u32 * DOTS_A_CELL + full / 2;
        let mut dots = scaled.checked_div(full).unwrap_or(0);
        for index in first..first + width {
            let columns = dots.min(DOTS_A_CELL);
            if columns > 0 {
                self.store(index, self.text.bar(columns as u8));
            }
            dots -= columns;
        }
    }
}
