//! What the text layer remembers of a cell.

use crate::module::Blank;

/// Something that a slot can hold: a [`Shape`], or a glyph by its place in the sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Picture(u16);

/// What a cell shows if its picture gets no slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// Something that reads the same: fewer marks, the other case, a bar to the nearest cell.
    Near,
    /// A transliteration, or punctuation for a piece of a big digit.
    Far,
    /// `?`.
    Unknown,
}

/// A rectangle, or several of the same width: the pieces of bars and big digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The rows that are lit, with the top one in bit 0.
    pub rows: u8,
    /// How many columns are lit from the left, 1 to 5, or `Shape::CENTRED`.
    pub columns: u8,
}

impl Shape {
    /// The three columns in the middle.
    pub(crate) const CENTRED: u8 = 0;
    pub(crate) const BLOCK: Self = Self::band(0xFF);

    /// These rows, across the cell.
    pub(crate) const fn band(rows: u8) -> Self {
        Self { rows, columns: 5 }
    }

    /// One row, with the left dot in bit 4.
    pub(crate) fn row(self, row: u8) -> u8 {
        match self.columns {
            _ if self.rows >> (row & 7) & 1 == 0 => 0,
            Self::CENTRED => 0x0E,
            columns => !(0x1F >> (columns & 7)) & 0x1F,
        }
    }

    /// The ASCII that comes nearest.
    pub(crate) fn in_ascii(self) -> u8 {
        match self {
            Self { columns: Self::CENTRED, .. } => b'.',
            Self { columns: ..3, .. } => b' ',
            Self { rows: ..0x10, .. } => b'"',
            Self { rows, .. } if rows & 0x0F == 0 => b'_',
            _ => b'#',
        }
    }
}

impl Picture {
    pub const NONE: Self = Self(0);
    /// Shapes have the numbers before this.
    const FIRST_GLYPH: u16 = 0x600;
    /// How many entries of the sets can be named.
    pub const GLYPHS: usize = (Tag::PICTURE + 1 - Self::FIRST_GLYPH) as usize;

    pub fn of_shape(shape: Shape) -> Self {
        Self(u16::from_be_bytes([shape.columns, shape.rows]))
    }

    /// `index` is below [`Picture::GLYPHS`].
    pub fn of_glyph(index: usize) -> Self {
        Self(Self::FIRST_GLYPH + index as u16)
    }

    /// The index of its glyph, if it is not a shape.
    pub fn glyph(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_GLYPH).map(usize::from)
    }

    /// Its shape, given that it is no glyph.
    pub fn shape(self) -> Shape {
        Shape { rows: self.0 as u8, columns: (self.0 >> 8) as u8 }
    }
}

/// The picture that a cell wants, if any, with its [`Fallback`], and whether the cell is a
/// substitute even then.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Tag(u16);

impl Blank for Tag {
    const BLANK: Self = Self::PLAIN;
}

impl Tag {
    const PICTURE: u16 = 0x1FFF;
    const FAR: u16 = 0x4000;
    const UNKNOWN: u16 = 0x8000;

    /// A code of the ROM, or one of the user's slots, that shows what was printed.
    pub const PLAIN: Self = Self(0);
    /// A code that stands in for what was printed.
    pub(crate) const SUBSTITUTE: Self = Self(0x2000);
    // With no picture there is no fallback, and its bits say what else is special.
    /// The first cell of a character of several, which is a substitute if an edge cuts it off.
    pub(crate) const LEADING: Self = Self(Self::FAR);
    /// One of the others.
    pub(crate) const FOLLOWING: Self = Self(Self::UNKNOWN);
    /// A space at which words do not wrap.
    pub(crate) const NO_BREAK: Self = Self(Self::FAR | Self::UNKNOWN);

    /// The same, which wants no picture yet, wanting this one with [`Fallback::Near`].
    pub(crate) fn with(self, picture: Picture) -> Self {
        Self(self.0 | picture.0)
    }

    /// The same, which has [`Fallback::Near`], with this one.
    pub(crate) fn falling_back(self, fallback: Fallback) -> Self {
        Self(match fallback {
            Fallback::Near => self.0,
            Fallback::Far => self.0 | Self::FAR,
            Fallback::Unknown => self.0 | Self::UNKNOWN,
        })
    }

    /// The same, and [`Tag::LEADING`] or [`Tag::NO_BREAK`] unless it wants a picture.
    pub(crate) fn marked(self, special: Self) -> Self {
        if self.wants_picture() { self } else { Self(self.0 | special.0) }
    }

    /// The same, marked as a substitute if `is_one`.
    pub(crate) fn substituted(self, is_one: bool) -> Self {
        if is_one { Self(self.0 | Self::SUBSTITUTE.0) } else { self }
    }

    pub(crate) fn is_substitute(self) -> bool {
        self.0 & Self::SUBSTITUTE.0 != 0
    }

    pub(crate) fn picture(self) -> Picture {
        Picture(self.0 & Self::PICTURE)
    }

    pub(crate) fn wants_picture(self) -> bool {
        self.picture() != Picture::NONE
    }

    pub(crate) fn fallback(self) -> Fallback {
        match self.0 {
            Self::UNKNOWN.. => Fallback::Unknown,
            Self::FAR.. => Fallback::Far,
            _ => Fallback::Near,
        }
    }
}
