//! Searches of a ROM's tables, for run time and compile time alike.

use super::Symbol;

/// The character before the two voiced marks, U+3099 and U+309A.
const BEFORE_VOICED_MARKS: u32 = 0x3098;

/// A character's code, and its voiced mark or 0. See [`Rom::ranges`](crate::spec::Rom::ranges).
const fn search(mut ranges: &[u32], character: u32) -> Option<(u8, u8)> {
    while let [range, rest @ ..] = ranges {
        let offset = character.wrapping_sub(*range >> 15);
        if offset <= *range >> 8 & 31 {
            return Some(((*range as u8).wrapping_add(offset as u8), (*range >> 13 & 3) as u8));
        }
        ranges = rest;
    }
    None
}

/// The one or two cells that show a character.
#[inline]
pub const fn symbol(ranges: &[u32], character: u32) -> Option<Symbol> {
    let Some((code, mark)) = search(ranges, character) else { return None };
    let mut symbol = Symbol::code(code);
    if mark != 0 {
        let Some((second, _)) = search(ranges, BEFORE_VOICED_MARKS + mark as u32) else {
            return None;
        };
        symbol.second = second;
    }
    Some(symbol)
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
