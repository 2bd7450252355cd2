//! Glyphs for characters that a ROM lacks.

/// The dots of a 5x8 cell by column, left first, with the top row in bit 0. Five bytes, not eight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Dots(pub [u8; 5]);

impl Dots {
    /// From rows, top first, with the left dot in bit 4.
    pub const fn from_rows(rows: &[u8; 8]) -> Self {
        let mut columns = [0; 5];
        let mut dot = 0;
        while dot < 40 {
            let (column, row) = (dot / 8, dot % 8);
            columns[column] |= ((rows[row] >> (4 - column)) & 1) << row;
            dot += 1;
        }
        Self(columns)
    }

    /// One row of these columns, with the left dot in bit 4.
    #[inline]
    pub fn row(columns: &[u8; 5], row: u8) -> u8 {
        columns.iter().fold(0, |bits, column| (bits << 1) | ((column >> (row & 7)) & 1))
    }
}

/// How to draw one character, should the module's ROM lack it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Glyph {
    pub(crate) character: u16,
    /// The character to show when no slot is left, or 0.
    pub(crate) base: u16,
    /// The combining mark that makes this of `base`, less 0x2FF, or 0.
    pub(crate) mark: u8,
    pub(crate) dots: Dots,
}

/// Characters beyond U+FFFF become 0, which text never asks for.
const fn narrow(character: char) -> u16 {
    if character as u32 > 0xFFFF { 0 } else { character as u16 }
}

impl Glyph {
    /// A glyph for a character up to U+FFFF. Rows go from the top, with the left dot in bit 4.
    pub const fn new(character: char, rows: [u8; 8]) -> Self {
        Self { character: narrow(character), base: 0, mark: 0, dots: Dots::from_rows(&rows) }
    }

    /// Shows `base` in this glyph's place when no slot is left.
    #[must_use]
    pub const fn with_base(mut self, base: char) -> Self {
        self.base = narrow(base);
        self
    }

    /// Uses this glyph also for its base followed by `mark`, one of U+0300 to U+036F.
    #[must_use]
    pub const fn with_mark(mut self, mark: char) -> Self {
        if let 0x300..=0x36F = mark as u32 {
            self.mark = (mark as u32 - 0x2FF) as u8;
        }
        self
    }

    /// The character that this draws.
    pub fn character(&self) -> char {
        char::from_u32(self.character.into()).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The rows, as given to [`Glyph::new`].
    pub fn rows(&self) -> [u8; 8] {
        core::array::from_fn(|row| Dots::row(&self.dots.0, row as u8))
    }
}
