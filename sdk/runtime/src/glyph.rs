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

    /// One row, with the left dot in bit 4.
    pub fn row(&self, row: u8) -> u8 {
        self.0.iter().fold(0, |bits, column| (bits << 1) | ((column >> (row & 7)) & 1))
    }
}

/// How to draw one character, should the module's ROM lack it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Glyph {
    /// The character's low 16 bits.
    character: u16,
    /// The character to show when no slot is left, or 0.
    pub(crate) base: u16,
    /// Bits 0 to 6: the combining mark that makes this of `base`, less 0x2FF, or 0. Bit 7: bit 16
    /// of the character.
    mark: u8,
    pub(crate) dots: Dots,
}

/// The bit of `Glyph::mark` that belongs to the character.
const SECOND_PLANE: u8 = 0x80;

impl Glyph {
    /// A glyph for a character up to U+1FFFF, which includes the emoji; one for a later character
    /// is never used. Rows go from the top, with the left dot in bit 4.
    pub const fn new(character: char, rows: [u8; 8]) -> Self {
        let (character, mark) = match character as u32 {
            ..=0xFFFF => (character as u16, 0),
            0x1_0000..=0x1_FFFF => (character as u16, SECOND_PLANE),
            _ => (0, 0),
        };
        Self { character, base: 0, mark, dots: Dots::from_rows(&rows) }
    }

    pub(crate) const fn code_point(&self) -> u32 {
        self.character as u32 | ((self.mark & SECOND_PLANE) as u32) << 9
    }

    /// Whether this is `base` with the combining mark U+02FF plus `mark`.
    pub(crate) fn joins(&self, base: u32, mark: u8) -> bool {
        u32::from(self.base) == base && self.mark & !SECOND_PLANE == mark
    }

    /// Shows `base`, a character up to U+FFFF, in this glyph's place when no slot is left.
    #[must_use]
    pub const fn with_base(mut self, base: char) -> Self {
        self.base = if base as u32 > 0xFFFF { 0 } else { base as u16 };
        self
    }

    /// Uses this glyph also for its base followed by `mark`, one of U+0300 to U+036F.
    #[must_use]
    pub const fn with_mark(mut self, mark: char) -> Self {
        if let 0x300..=0x36F = mark as u32 {
            self.mark = self.mark & SECOND_PLANE | (mark as u32 - 0x2FF) as u8;
        }
        self
    }

    /// The character that this draws.
    pub fn character(&self) -> char {
        char::from_u32(self.code_point()).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The rows, as given to [`Glyph::new`].
    pub fn rows(&self) -> [u8; 8] {
        core::array::from_fn(|row| self.dots.row(row as u8))
    }
}
