//! What is known of a character without any glyph set.

use super::ranges::Ranges;

/// How a character behaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    /// In no special way.
    pub const OTHER: Self = Self(0);
    /// It takes no cell: the soft hyphen, direction marks, variation selectors and the like.
    pub const INVISIBLE: Self = Self(1);
    /// Nor does this, which makes one emoji of those on either side.
    pub const JOINER: Self = Self(2);
    /// A combining mark, the keycap or a skin tone.
    pub const MARK: Self = Self(3);
    /// A mark that voices kana, which a ROM shows in a second cell.
    pub const VOICED_MARK: Self = Self(4);
    /// It may be an emoji.
    pub const PICTOGRAPH: Self = Self(5);
    /// Two of these are a flag.
    pub const REGIONAL_INDICATOR: Self = Self(6);
    /// A space of another width.
    pub const SPACE: Self = Self(7);
    /// A space at which a line does not break.
    pub const NO_BREAK_SPACE: Self = Self(8);
    /// Full-width ASCII.
    pub const FULL_WIDTH: Self = Self(9);
    /// Hiragana.
    pub const HIRAGANA: Self = Self(10);

    /// The class of a character that is [`narrowed`], given [`CLASSES`].
    pub fn of(character: u32, classes: &(impl Ranges + ?Sized)) -> Self {
        if character < 0x80 { Self::OTHER } else { Self(classes.search(character) as u8) }
    }

    /// The range of this class that starts at a character.
    const fn at(self, first: u32) -> u32 {
        first << 15 | self.0 as u32
    }
}

/// The classes, as [`Ranges`] of which each lasts until the next. Before them is `Class::OTHER`.
pub const CLASSES: [u32; 42] = [
    Class::NO_BREAK_SPACE.at(0xA0),
    Class::OTHER.at(0xA1),
    Class::INVISIBLE.at(0xAD),
    Class::OTHER.at(0xAE),
    Class::MARK.at(0x300),
    Class::OTHER.at(0x370),
    Class::MARK.at(0x483),
    Class::OTHER.at(0x48A),
    Class::SPACE.at(0x2000),
    Class::NO_BREAK_SPACE.at(0x2007),
    Class::SPACE.at(0x2008),
    Class::INVISIBLE.at(0x200B),
    Class::JOINER.at(0x200D),
    Class::INVISIBLE.at(0x200E),
    Class::OTHER.at(0x2010),
    Class::INVISIBLE.at(0x202A),
    Class::NO_BREAK_SPACE.at(0x202F),
    Class::OTHER.at(0x2030),
    Class::SPACE.at(0x205F),
    Class::INVISIBLE.at(0x2060),
    Class::OTHER.at(0x2070),
    Class::MARK.at(0x20D0),
    Class::OTHER.at(0x2100),
    Class::PICTOGRAPH.at(0x2190),
    Class::OTHER.at(0x2C00),
    Class::SPACE.at(0x3000),
    Class::OTHER.at(0x3001),
    Class::HIRAGANA.at(0x3041),
    Class::OTHER.at(0x3097),
    Class::VOICED_MARK.at(0x3099),
    Class::OTHER.at(0x309B),
    Class::INVISIBLE.at(0xFE00),
    Class::OTHER.at(0xFE10),
    Class::INVISIBLE.at(0xFEFF),
    Class::OTHER.at(0xFF00),
    Class::FULL_WIDTH.at(0xFF01),
    Class::OTHER.at(0xFF5F),
    Class::PICTOGRAPH.at(0x1_F000),
    Class::REGIONAL_INDICATOR.at(0x1_F1E6),
    Class::PICTOGRAPH.at(0x1_F200),
    Class::MARK.at(0x1_F3FB),
    Class::PICTOGRAPH.at(0x1_F400),
];

/// Tables hold characters of 17 bits. One beyond them becomes one of its class that none draws.
pub const fn narrowed(character: u32) -> u32 {
    match character >> 16 {
        0 | 1 => character,
        // Tags and more variation selectors.
        0xE => 0xFE00,
        _ => 0xFFFF,
    }
}

/// Whether a character takes no cell, for compile time.
pub const fn is_invisible(character: u32) -> bool {
    let mut classes = CLASSES.as_slice();
    while let [earlier @ .., range] = classes {
        if *range >> 15 <= narrowed(character) {
            return matches!(Class(*range as u8), Class::INVISIBLE | Class::JOINER);
        }
        classes = earlier;
    }
    false
}

/// The other case of a letter of the Greek and Cyrillic alphabets, or 0. Their other letters have
/// bases among these, as Latin ones have in ASCII.
pub fn other_case(letter: u16) -> u16 {
    // The first capital, and how many there are. Each small letter is 0x20 further on.
    let (first, count) = if letter < 0x400 { (0x391, 25) } else { (0x410, 32) };
    let offset = letter.wrapping_sub(first);
    if offset & !0x20 < count {
        first + (offset ^ 0x20)
    } else if (0x400..0x460).contains(&letter) {
        letter ^ 0x50
    } else {
        0
    }
}
