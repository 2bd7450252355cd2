//! What is known of a character without any glyph set.

/// How a character behaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Class {
    /// In no special way.
    #[default]
    Other,
    /// It takes no cell: the soft hyphen, direction marks, variation selectors and the like.
    Invisible,
    /// Nor does this, which makes one emoji of those on either side.
    Joiner,
    /// A combining mark, the keycap or a skin tone.
    Mark,
    /// A mark that voices kana, which a ROM shows in a second cell.
    VoicedMark,
    /// It may be an emoji.
    Pictograph,
    /// Two of these are a flag.
    RegionalIndicator,
    /// A space of another width.
    Space,
    /// A space at which a line does not break.
    NoBreakSpace,
    /// Full-width ASCII.
    FullWidth,
    /// Hiragana.
    Hiragana,
}

/// The characters from `first` to `last`, by their [`key`], and their class.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed)]
pub struct Span {
    first: u16,
    last: u16,
    class: Class,
}

const fn span(first: u32, last: u32, class: Class) -> Span {
    Span { first: key(first), last: key(last), class }
}

/// The classes. The first span that has a character counts.
pub const SPANS: [Span; 25] = [
    span(0x00, 0x9F, Class::Other),
    span(0xA0, 0xA0, Class::NoBreakSpace),
    span(0xAD, 0xAD, Class::Invisible),
    span(0x300, 0x36F, Class::Mark),
    span(0x483, 0x489, Class::Mark),
    span(0xA1, 0x1FFF, Class::Other),
    span(0x2007, 0x2007, Class::NoBreakSpace),
    span(0x2000, 0x200A, Class::Space),
    span(0x200D, 0x200D, Class::Joiner),
    span(0x200B, 0x200F, Class::Invisible),
    span(0x202A, 0x202E, Class::Invisible),
    span(0x202F, 0x202F, Class::NoBreakSpace),
    span(0x205F, 0x205F, Class::Space),
    span(0x2060, 0x206F, Class::Invisible),
    span(0x20D0, 0x20FF, Class::Mark),
    span(0x2190, 0x2BFF, Class::Pictograph),
    span(0x3000, 0x3000, Class::Space),
    span(0x3041, 0x3096, Class::Hiragana),
    span(0x3099, 0x309A, Class::VoicedMark),
    span(0xFE00, 0xFE0F, Class::Invisible),
    span(0xFEFF, 0xFEFF, Class::Invisible),
    span(0xFF01, 0xFF5E, Class::FullWidth),
    span(0x1_F1E6, 0x1_F1FF, Class::RegionalIndicator),
    span(0x1_F3FB, 0x1_F3FF, Class::Mark),
    span(0x1_F000, 0x1_F7FF, Class::Pictograph),
];

/// Sixteen bits for a character, which an 8-bit core compares with half the code. The emoji take
/// the numbers of the surrogates, and others beyond U+FFFF that of a character of their class.
pub const fn key(character: u32) -> u16 {
    let [_, plane, high, low] = character.to_be_bytes();
    match (plane, high) {
        (0, _) => u16::from_be_bytes([high, low]),
        (1, 0xF0..=0xF7) => u16::from_be_bytes([high - 0x18, low]),
        (1, 0xF8..) => 0xD800,
        // Tags and more variation selectors.
        (0xE, _) => 0xFE00,
        _ => 0xFFFD,
    }
}

impl Span {
    /// Its class, if it has the character of this [`key`].
    pub(crate) const fn class_of(self, key: u16) -> Option<Class> {
        if self.first <= key && key <= self.last { Some(self.class) } else { None }
    }
}

/// Whether a character takes no cell, for compile time.
pub const fn is_invisible(character: u32) -> bool {
    let mut spans = SPANS.as_slice();
    while let [span, rest @ ..] = spans {
        if let Some(class) = span.class_of(key(character)) {
            return matches!(class, Class::Invisible | Class::Joiner);
        }
        spans = rest;
    }
    false
}

/// The other case of a letter of the Greek and Cyrillic alphabets, or 0. Their other letters have
/// bases among these, as Latin ones have in ASCII.
pub fn other_case(letter: u16) -> u16 {
    let [block, low] = letter.to_be_bytes();
    let low = match (block, low) {
        (3, 0x91..=0xA9) | (4, 0x10..=0x2F) => low + 0x20,
        (3, 0xB1..=0xC9) | (4, 0x30..=0x4F) => low - 0x20,
        (4, 0x00..=0x0F | 0x50..=0x5F) => low ^ 0x50,
        _ => return 0,
    };
    u16::from_be_bytes([block, low])
}
