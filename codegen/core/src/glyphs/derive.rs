//! What Unicode's data says of a character: its letter and marks, and its plain form.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Glyph, Kind};

/// The most cells that a plain form takes.
const MAX_CELLS: usize = 3;

/// The only character of `text`, if it is one that a glyph can name.
fn only(mut text: impl Iterator<Item = char>) -> Option<char> {
    text.next().filter(|c| (' '..='\u{FFFF}').contains(c) && text.next().is_none())
}

/// Each way to write `character` as another and one mark, that with its last mark first: `ệ` is `ẹ`
/// with a circumflex, and `ê` with a dot below.
pub(super) fn joinings(character: char) -> Vec<(char, char)> {
    let parts: Vec<char> = character.nfd().collect();
    let without = |index: usize| {
        let mut rest = parts.clone();
        let mark =
            Some(rest.remove(index)).filter(|mark| ('\u{300}'..='\u{36F}').contains(mark))?;
        let base = only(rest.into_iter().nfc())?;
        [base, mark].into_iter().nfc().eq([character]).then_some((base, mark))
    };
    (1..parts.len()).rev().filter_map(without).collect()
}

/// An entry that shows `character` as `text`, if that is a character and then a little ASCII.
pub(super) fn like(character: char, text: &str) -> Option<Glyph> {
    let mut characters = text.chars();
    let base = only(characters.next().into_iter()).filter(|&base| base != character)?;
    let rest = characters.as_str();
    let fits = rest.len() < MAX_CELLS && rest.bytes().all(|byte| byte.is_ascii_graphic());
    let rest = std::array::from_fn(|index| rest.as_bytes().get(index).copied().unwrap_or(0));
    fits.then(|| Glyph::undrawn(character, base, Kind::Like(rest)))
}

/// The same for the capital of `character`, if it has one of its own.
pub(super) fn capital_like(character: char, text: &str) -> Option<Glyph> {
    // Unicode still adds capitals beyond this, and what is generated must not depend on the compiler.
    let is_settled = |&capital: &char| capital != character && capital < '\u{A7B0}';
    let capital = only(character.to_uppercase()).filter(is_settled)?;
    like(capital, &text.to_uppercase())
}

/// The entries that Unicode's data gives `character`, the best stand-in first. `drawn` gives the
/// glyphs of all sets.
pub(super) fn entries(character: char, drawn: impl Fn(char) -> Option<Glyph>) -> Vec<Glyph> {
    if is_combining_mark(character) {
        return Vec::new();
    }
    let own = drawn(character);
    let mut joinings = joinings(character);
    joinings.retain(|&(base, mark)| {
        own.is_none_or(|own| (own.base, own.kind) != (Some(base), Kind::Drawn(Some(mark))))
    });
    joinings.sort_by_key(|&(base, _)| drawn(base).is_none());
    if own.is_some() || !joinings.is_empty() {
        let joined = |(base, mark)| Glyph::undrawn(character, base, Kind::Joined(mark));
        return joinings.into_iter().map(joined).collect();
    }
    if let Some(same) = only(character.nfc()).filter(|&same| same != character) {
        return vec![Glyph::undrawn(character, same, Kind::Same)];
    }
    // Only the first cell can have marks. A spacing accent comes out as a space, which is no help.
    let mut plain = character.nfkc();
    let first = plain.next().filter(|&first| first != ' ');
    let rest = plain.nfd().filter(|&c| !is_combining_mark(c));
    let text = first.map(|first| [first].into_iter().chain(rest).collect::<String>());
    text.and_then(|text| like(character, &text.replace('ʾ', "'"))).into_iter().collect()
}
