//! Glyphs for characters that a ROM lacks.

/// The dots of a 5x8 cell by column, left first, with the top row in bit 0. Five bytes, not eight.
pub type Dots = [u8; 5];

/// Between [`Dots`] and rows, which go from the top and have the left dot in bit 4.
pub mod dots {
    use super::Dots;

    /// Makes `columns` show these rows, and says whether that is a change.
    pub const fn draw(columns: &mut Dots, rows: &[u8; 8]) -> bool {
        let (mut column, mut bit, mut differs) = (0, 0x10, false);
        while column < 5 {
            let (mut row, mut dots) = (8, 0);
            while row > 0 {
                row -= 1;
                dots = dots << 1 | (rows[row] & bit != 0) as u8;
            }
            differs |= columns[column] != dots;
            columns[column] = dots;
            (column, bit) = (column + 1, bit >> 1);
        }
        differs
    }

    /// One row.
    pub fn row(columns: &Dots, row: u8) -> u8 {
        let (mut dots, bit) = (0, 1 << (row & 7));
        for column in columns {
            dots = dots << 1 | u8::from(column & bit != 0);
        }
        dots
    }
}

/// How to draw one character, should the module's ROM lack it.
///
/// Some built-in sets also have entries that draw nothing, and only
/// say what stands in for their character. Their rows are blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Glyph {
    /// The character's low 16 bits.
    character: u16,
    /// The character to show when no slot is left, or 0.
    base: u16,
    /// Bits 0 to 6: the combining mark that makes this of `base`, less 0x2FF, or one of the
    /// kinds below, or 0. Bit 7: bit 16 of the character.
    mark: u8,
    pub(crate) dots: Dots,
}

/// The bit of `Glyph::mark` that belongs to the character.
const SECOND_PLANE: u8 = 0x80;

/// The characters that fill their cell to its edges, and so stand on no baseline.
const BLOCKS: core::ops::RangeInclusive<u16> = 0x2500..=0x259F;

/// What a base is to its character: a value of `Glyph::mark`. The generator writes them for C too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind(u8);

impl Kind {
    /// It reads the same. So it does with any value that is not below.
    pub const NEAR: Self = Self(0);
    /// Its transliteration, a last resort.
    pub const TRANSLITERATION: Self = Self(0x71);
    /// It reads the same when the ASCII follows that is in place of the dots.
    pub const LIKE: Self = Self(0x72);
    /// It is the same character.
    pub const SAME: Self = Self(0x73);
}

impl Glyph {
    /// A glyph for a character up to U+1FFFF, which includes the emoji; one for a later character
    /// is never used. Rows go from the top, with the left dot in bit 4.
    pub const fn new(character: char, rows: [u8; 8]) -> Self {
        let (character, mark) = match character as u32 {
            ..=0xFFFF => (character as u16, 0),
            0x1_0000..=0x1_FFFF => (character as u16, SECOND_PLANE),
            _ => (0, 0),
        };
        let mut dots = [0; 5];
        dots::draw(&mut dots, &rows);
        Self { character, base: 0, mark, dots }
    }

    pub(crate) const fn code_point(&self) -> u32 {
        self.character as u32 | ((self.mark & SECOND_PLANE) as u32) << 9
    }

    /// The character to show in its place, or 0.
    pub(crate) fn base(&self) -> u16 {
        self.base
    }

    pub(crate) fn kind(&self) -> Kind {
        Kind(self.mark)
    }

    /// The low 16 bits of its character.
    pub(crate) fn key(&self) -> u16 {
        self.character
    }

    /// Its character if that has 16 bits, and the base that reads the same. 0 is none.
    pub(crate) fn letters(&self) -> (u16, u16) {
        let letter = if self.mark & SECOND_PLANE == 0 { self.character } else { 0 };
        (letter, if self.kind() == Kind::TRANSLITERATION { 0 } else { self.base })
    }

    /// The rows that have a dot, with the top one in bit 0.
    fn lit_rows(&self) -> u8 {
        self.dots[0] | self.dots[1] | self.dots[2] | self.dots[3] | self.dots[4]
    }

    /// Whether this is `base` with a combining mark.
    pub(crate) fn joins(&self, base: u16, mark: u16) -> bool {
        self.base == base && u16::from(self.mark & !SECOND_PLANE) + 0x2FF == mark
    }

    /// A blank glyph is a drawing only if it has no mark.
    pub(crate) fn is_drawn(&self) -> bool {
        self.kind() != Kind::LIKE && (self.mark & !SECOND_PLANE == 0 || self.lit_rows() != 0)
    }

    /// Whether it stands on a baseline, with a blank row below.
    pub(crate) fn can_be_lowered(&self) -> bool {
        self.lit_rows() < 0x80 && !BLOCKS.contains(&self.letters().0)
    }

    /// As [`Glyph::with_base`], but the other case comes before `letter`.
    pub(crate) const fn with_transliteration(self, letter: char) -> Self {
        Self { mark: Kind::TRANSLITERATION.0, ..self.with_base(letter) }
    }

    /// No drawing: `character` is `base` with `mark`.
    pub(crate) const fn joined(character: char, base: char, mark: char) -> Self {
        Self::new(character, [0; 8]).with_base(base).with_mark(mark)
    }

    /// No drawing: `base` stands in for `character`, followed by the ASCII in `rest`.
    pub(crate) const fn like(character: char, base: char, rest: [u8; 2]) -> Self {
        Self {
            mark: Kind::LIKE.0,
            dots: [rest[0], rest[1], 0, 0, 0],
            ..Self::same(character, base)
        }
    }

    /// No drawing: `character` is `base` by another number.
    pub(crate) const fn same(character: char, base: char) -> Self {
        Self { mark: Kind::SAME.0, ..Self::new(character, [0; 8]).with_base(base) }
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
        let dots = if self.is_drawn() { self.dots } else { [0; 5] };
        core::array::from_fn(|row| dots::row(&dots, row as u8))
    }
}
