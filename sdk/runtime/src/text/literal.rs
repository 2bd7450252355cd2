//! Text and glyph sets worked out at compile time.
//!
//! The macros call these functions in `const` items only, so a panic here is a compile error.

use core::marker::PhantomData;

use super::characters::is_invisible;
use super::rom;
use super::symbol::plain;
use crate::glyph::Glyph;
use crate::module::Module;

/// Text encoded for the module `M` at compile time, by [`text!`](crate::text!).
#[derive(Clone, Copy, Debug)]
pub struct Literal<M> {
    pub(crate) codes: &'static [u8],
    pub(crate) position: Option<(u8, u8)>,
    module: PhantomData<M>,
}

impl<M> Literal<M> {
    #[doc(hidden)]
    pub const fn new(codes: &'static [u8], position: Option<(u8, u8)>) -> Self {
        Self { codes, position, module: PhantomData }
    }

    /// The ROM codes, one a cell.
    pub const fn codes(&self) -> &'static [u8] {
        self.codes
    }
}

/// Encodes a string for a module at compile time, so that firmware needs no table for it.
///
/// `text!(Module, "...")` prints at the current position and must fit one row.
/// `text!(Module, row, column, "...")` prints there and must fit the rest of that row. A character
/// that the module's ROM lacks is a compile error.
///
/// ```
/// use lcdkit::modules::JHD1804;
///
/// assert_eq!(lcdkit::text!(JHD1804, 1, 13, "5°C").codes(), b"5\xDFC");
/// ```
#[macro_export]
macro_rules! text {
    (@ $module:ty, $position:expr, $text:expr) => {{
        const __ROW: $crate::__private::Row = $crate::__private::encode::<$module>($text, $position);
        const __CODES: [u8; __ROW.length] = __ROW.codes();
        const { $crate::Literal::<$module>::new(&__CODES, $position) }
    }};
    ($module:ty, $row:expr, $column:expr, $text:expr $(,)?) => {
        $crate::text!(@ $module, ::core::option::Option::Some(($row, $column)), $text)
    };
    ($module:ty, $text:expr $(,)?) => {
        $crate::text!(@ $module, ::core::option::Option::None, $text)
    };
}

/// A glyph set of just these characters, picked from the built-in sets at compile time.
///
/// ```
/// const MINE: &[lcdkit::Glyph] = lcdkit::glyphs!("ÄÖÜ€");
///
/// assert_eq!(MINE[3].character(), '€');
/// ```
#[macro_export]
macro_rules! glyphs {
    ($characters:expr $(,)?) => {{
        const __PICKED: [$crate::Glyph; $crate::__private::count($characters)] =
            $crate::__private::pick($characters);
        &__PICKED
    }};
}

/// The first character of valid UTF-8, its bytes, and the rest.
const fn split_character(text: &[u8]) -> Option<(u32, &[u8], &[u8])> {
    let [lead, ..] = text else { return None };
    let ones = lead.leading_ones() as usize;
    let (bytes, rest) = text.split_at(if ones == 0 { 1 } else { ones });
    let mut character = (*lead & (0x7F >> ones)) as u32;
    let mut index = 1;
    while index < bytes.len() {
        character = character << 6 | (bytes[index] & 0x3F) as u32;
        index += 1;
    }
    Some((character, bytes, rest))
}

/// Stops the compilation with the parts joined.
#[track_caller]
const fn refuse(mut parts: &[&[u8]]) -> ! {
    let mut message = [0; 512];
    let mut length = 0;
    while let [part, rest @ ..] = parts {
        if let Some((place, _)) = message.split_at_mut(length).1.split_at_mut_checked(part.len()) {
            place.copy_from_slice(part);
            length += part.len();
        }
        parts = rest;
    }
    match core::str::from_utf8(message.split_at(length).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("this text cannot be shown"),
    }
}

/// The codes of up to a row of text.
#[derive(Debug)]
pub struct Row {
    codes: [u8; 256],
    /// How many.
    pub length: usize,
}

impl Row {
    /// The codes, given that `N` is the length.
    pub const fn codes<const N: usize>(&self) -> [u8; N] {
        let mut codes = [0; N];
        codes.copy_from_slice(self.codes.split_at(N).0);
        codes
    }
}

/// See [`text!`](crate::text!).
#[track_caller]
pub const fn encode<M: Module>(text: &str, position: Option<(u8, u8)>) -> Row {
    let name = M::NAME.as_bytes();
    let (row, column) = if let Some(position) = position { position } else { (0, 0) };
    if row >= M::SPEC.rows {
        refuse(&[b"this row is off the screen of ", name, b"; rows count from 0"]);
    }
    if column >= M::SPEC.columns {
        refuse(&[b"this column is off the screen of ", name, b"; columns count from 0"]);
    }
    let mut encoded = Row { codes: [0; 256], length: 0 };
    let mut rest = text.as_bytes();
    while let Some((character, bytes, mut later)) = split_character(rest) {
        let mut code = plain(M::SPEC.ascii[character as usize >> 3 & 15], bytes[0]);
        let mut second = 0;
        if let Some((next, _, after)) = split_character(later)
            && let Some(both) = rom::pair(M::ROM.pairs, character, next)
        {
            (code, later) = (Some(both), after);
        } else if let (None, (first @ 1.., mark)) = (code, rom::codes(M::ROM.ranges, character)) {
            (code, second) = (Some(first), mark);
        }
        rest = later;
        let Some(code) = code else {
            if is_invisible(character) {
                continue;
            }
            if character < 0x20 {
                refuse(&[b"a literal is one row of text, with no line break or tab"]);
            }
            let mend = b"`; give it to `print` on a display built with `.unicode(..)`";
            refuse(&[b"the ROM of ", name, b" has no `", bytes, mend]);
        };
        let cells = if second == 0 { 1 } else { 2 };
        if encoded.length + cells > (M::SPEC.columns - column) as usize {
            refuse(&[b"the text `", text.as_bytes(), b"` runs off the screen of ", name]);
        }
        encoded.codes[encoded.length] = code;
        encoded.codes[encoded.length + 1] = second;
        encoded.length += cells;
    }
    encoded
}

/// The number of characters.
pub const fn count(text: &str) -> usize {
    let (mut rest, mut count) = (text.as_bytes(), 0);
    while let Some((_, _, later)) = split_character(rest) {
        (rest, count) = (later, count + 1);
    }
    count
}

const fn built_in(character: u32) -> Option<Glyph> {
    let mut sets = crate::glyphs::ALL;
    while let [set, later_sets @ ..] = sets {
        let mut set = *set;
        while let [glyph, later @ ..] = set {
            if glyph.code_point() == character {
                return Some(*glyph);
            }
            set = later;
        }
        sets = later_sets;
    }
    None
}

/// See [`glyphs!`](crate::glyphs!).
#[track_caller]
pub const fn pick<const N: usize>(characters: &str) -> [Glyph; N] {
    let mut picked = [Glyph::new('\0', [0; 8]); N];
    let (mut rest, mut index) = (characters.as_bytes(), 0);
    while let Some((character, bytes, later)) = split_character(rest) {
        let Some(glyph) = built_in(character) else {
            refuse(&[b"no built-in glyph set has `", bytes, b"`; draw it with `Glyph::new`"]);
        };
        picked[index] = glyph;
        (rest, index) = (later, index + 1);
    }
    picked
}
