//! Searches of a ROM's tables, at compile time, and the parts that run time shares.

/// The character before the two voiced marks, U+3099 and U+309A.
const BEFORE_VOICED_MARKS: u32 = 0x3098;

/// No ROM has this character. Its range says that letters stand on the last row of dots.
pub const LOWERED: u32 = 0;

/// If a range holds a character, its low half with the character's own code in the low byte, and
/// otherwise 0. See [`Rom::ranges`](crate::spec::Rom::ranges).
pub const fn within(range: u32, character: u32) -> u16 {
    let offset = character.wrapping_sub(range >> 15);
    if offset <= range >> 8 & 31 { (range as u16).wrapping_add(offset as u16) } else { 0 }
}

/// The character whose cell follows that of what [`within`] found.
pub const fn second(found: u16) -> Option<u32> {
    match (found >> 8) as u8 >> 5 & 3 {
        0 => None,
        mark => Some(BEFORE_VOICED_MARKS + mark as u32),
    }
}

/// What [`within`] finds in any of the ranges, or 0.
const fn search(mut ranges: &[u32], character: u32) -> u16 {
    while let [range, rest @ ..] = ranges {
        if let found @ 1.. = within(*range, character) {
            return found;
        }
        ranges = rest;
    }
    0
}

/// The codes of the two cells that show a character. The second is 0 if one cell does, and both are
/// if the ROM lacks it.
pub const fn codes(ranges: &[u32], character: u32) -> (u8, u8) {
    let found = search(ranges, character);
    match second(found) {
        None => (found as u8, 0),
        Some(mark) => (found as u8, search(ranges, mark) as u8),
    }
}

/// The code that shows two characters in one cell.
pub const fn pair(mut pairs: &[[u16; 3]], first: u32, second: u32) -> Option<u8> {
    while let [[a, b, code], rest @ ..] = pairs {
        if *a as u32 == first && *b as u32 == second {
            return Some(*code as u8);
        }
        pairs = rest;
    }
    None
}
