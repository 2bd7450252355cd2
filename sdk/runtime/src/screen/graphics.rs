//! Bars, sparklines and big digits: cells of [`Shape`]s.

use super::state::Screen;
use crate::module::Facts;
use crate::text::{Fallback, MakesGlyphs, Shape, Symbol};

/// The height of big digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Big {
    /// Two rows.
    TwoRows,
    /// Four rows.
    FourRows,
}

const DOTS_ACROSS: u8 = 5;
const DOTS_DOWN: u8 = 8;

/// The segments of each digit, as a seven-segment display numbers them from bit 0: clockwise from
/// the top, and then the middle.
const SEGMENTS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
const MIDDLE: u8 = 0x40;

/// The parts of big digits, each as the rows of dots that it lights, with the top one in bit 0.
struct Strokes {
    rows: u8,
    top: u32,
    middle: u32,
    bottom: u32,
    upper_side: u32,
    lower_side: u32,
    colon: u32,
    point: u32,
}

impl Big {
    fn strokes(self) -> Strokes {
        match self {
            Self::TwoRows => Strokes {
                rows: 2,
                top: 0x0003,
                middle: 0x00C0,
                bottom: 0xC000,
                upper_side: 0x00FF,
                lower_side: 0xFF00,
                colon: 0x3838,
                point: 0xE000,
            },
            Self::FourRows => Strokes {
                rows: 4,
                top: 0x0000_000F,
                middle: 0x0000_F000,
                bottom: 0xF000_0000,
                upper_side: 0x0000_FFFF,
                lower_side: 0xFFFF_0000,
                colon: 0x0038_3800,
                point: 0xE000_0000,
            },
        }
    }
}

impl Strokes {
    /// The three columns of cells of a digit.
    fn digit(&self, segments: u8) -> [u32; 3] {
        let lit = |segment: u8, dots| if segments >> segment & 1 != 0 { dots } else { 0 };
        let across = lit(0, self.top) | lit(6, self.middle) | lit(3, self.bottom);
        let side =
            |upper, lower| across | lit(upper, self.upper_side) | lit(lower, self.lower_side);
        [side(5, 4), across, side(1, 2)]
    }
}

/// `value` out of `full`, to the nearest of so many dots.
fn scale(value: i32, full: i32, dots: u16) -> u16 {
    let Ok(mut part) = u32::try_from(value) else { return 0 };
    if value >= full {
        return dots;
    }
    // Twenty bits are finer than any dot, and leave room to multiply.
    let mut whole = full.unsigned_abs();
    while whole >> 20 != 0 {
        (part, whole) = (part >> 1, whole >> 1);
    }
    (part * u32::from(dots) + whole / 2).checked_div(whole).unwrap_or(0) as u16
}

/// Takes up to `most` from `dots`.
fn take(dots: &mut u16, most: u8) -> u8 {
    let taken = (*dots).min(most.into());
    *dots -= taken;
    taken as u8
}

impl<M: Facts, T: MakesGlyphs> Screen<M, T> {
    pub fn substitutes(&mut self) -> u8 {
        self.text.substitutes(self.cells.as_ref(), self.defined)
    }

    pub fn print_bar(&mut self, module: &M, value: i32, full: i32, width: u8) {
        let (first, width) = self.claim(module, width);
        let mut dots = scale(value, full, u16::from(width) * u16::from(DOTS_ACROSS));
        for column in first..first + width {
            let columns = take(&mut dots, DOTS_ACROSS);
            if columns > 0 {
                let symbol = self.text.shape(Shape { rows: 0xFF, columns }, Fallback::Near);
                self.store_at(module, self.row, column, symbol);
            }
        }
    }

    /// Lets the first of `height` rows wrap or scroll as a character would, and gives how many of
    /// them are on the screen.
    fn begin_columns(&mut self, module: &M, height: u8) -> u8 {
        self.end_character(module);
        self.make_room(module);
        height.min(module.rows().saturating_sub(self.row))
    }

    /// Fills the cells from the position down, if it is on the screen, and moves it right.
    fn put_column(&mut self, module: &M, height: u8, cell: &dyn Fn(&T, u8) -> Symbol) {
        if self.column < module.columns() {
            for row in 0..height {
                self.store_at(module, self.row + row, self.column, cell(&self.text, row));
            }
            self.column += 1;
        }
    }

    pub fn print_sparkline(&mut self, module: &M, values: &[i32], full: i32, height: u8) {
        let height = self.begin_columns(module, height);
        for &value in values {
            let dots = scale(value, full, u16::from(height) * u16::from(DOTS_DOWN));
            self.put_column(module, height, &|text, row| {
                let below = u16::from(height - 1 - row) * u16::from(DOTS_DOWN);
                let lit = take(&mut dots.saturating_sub(below), DOTS_DOWN);
                text.shape(Shape::band((0xFF00_u16 >> lit) as u8), Fallback::Near)
            });
        }
    }

    pub fn print_big(&mut self, module: &M, text: &[u8], size: Big) {
        let strokes = size.strokes();
        let height = self.begin_columns(module, strokes.rows);
        let put = |screen: &mut Self, dots: u32, columns| {
            screen.put_column(module, height, &|text, row| {
                let rows = dots.to_le_bytes().get(usize::from(row)).copied().unwrap_or(0);
                text.shape(Shape { rows, columns }, Fallback::Far)
            });
        };
        // Digits are a column apart, and a colon or a point takes that column.
        let mut needs_gap = false;
        for &byte in text {
            let segments = match byte {
                b':' | b'.' => {
                    let dots = if byte == b':' { strokes.colon } else { strokes.point };
                    put(self, dots, Shape::CENTRED);
                    needs_gap = false;
                    continue;
                }
                // The rest of a character of several bytes.
                0x80..=0xBF => continue,
                b'-' => Some(MIDDLE),
                b' ' => Some(0),
                _ => SEGMENTS.get(usize::from(byte.wrapping_sub(b'0'))).copied(),
            };
            if core::mem::replace(&mut needs_gap, true) {
                put(self, 0, DOTS_ACROSS);
            }
            match segments {
                Some(segments) => strokes
                    .digit(segments)
                    .into_iter()
                    .for_each(|dots| put(self, dots, DOTS_ACROSS)),
                None => (0..3).for_each(|_| {
                    self.put_column(module, height, &|_, _| Symbol::UNKNOWN);
                }),
            }
        }
    }
}
