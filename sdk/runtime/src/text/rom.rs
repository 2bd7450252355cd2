//! Searches of a ROM's tables, for run time and compile time alike.

/// The character before the two voiced marks, U+3099 and U+309A.
const BEFORE_VOICED_MARKS: u32 = 0x3098;

/// The range that holds a character, with the character's own code in its low byte, or 0. See
/// [`Rom::ranges`](crate::spec::Rom::ranges).
const fn search(mut ranges: &[u32], character: u32) -> u32 {
    while let [range, rest @ ..] = ranges {
        let offset = character.wrapping_sub(*range >> 15);
        if offset <= *range >> 8 & 31 {
            return range.wrapping_add(offset);
        }
        ranges = rest;
    }
    0
}

/// The codes of the two cells that show a character. The second is 0 if one cell does, and both are
/// if the ROM lacks it.
#[inline]
pub const fn codes(ranges: &[u32], character: u32) -> (u8, u8) {
    let found = search(ranges, character);
    match found >> 13 & 3 {
        0 => (found as u8, 0),
        mark => (found as u8, search(ranges, BEFORE_VOICED_MARKS + mark) as u8),
    }
}

/// The code that shows two characters in one cell.
#[inline]
pub const fn pair(mut pairs: &[[u16; 3]], first: u32, second: u32) -> Option<u8> {
    while let [[a, b, code], rest @ ..] = pairs {
        if *a as u32 == first && *b as u32 == second {
            return Some(*code as u8);
        }
        pairs = rest;
    }
    None
}

/// Joiners, direction marks, variation selectors and the byte-order mark.
#[inline]
pub const fn is_invisible(character: u32) -> bool {
    matches!(character, 0x200B..=0x200F | 0xFE00..=0xFE0F | 0xFEFF)
}
