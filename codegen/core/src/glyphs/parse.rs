//! Reads one file of glyph art: bands of a line of labels over eight rows of dots.

use std::path::Path;

use super::{Error, Glyph, GlyphSet, Kind, derive};

pub(super) struct Sheet {
    description: String,
    pub(super) drawings: Vec<Drawing>,
    /// The entries of its `like` lines.
    stated: Vec<Glyph>,
    /// The characters of its `derive` lines.
    pub(super) derived: Vec<char>,
}

pub(super) struct Drawing {
    pub(super) text: String,
    base: Option<String>,
    transliterated: bool,
    pub(super) rows: [u8; 8],
    /// The line of its label.
    pub(super) line: usize,
}

pub(super) fn sheet(path: &Path, text: &str) -> Result<Sheet, Error> {
    let mut description = Vec::new();
    let (mut drawings, mut stated, mut derived) = (Vec::new(), Vec::new(), Vec::new());
    let mut lines = text.trim_start_matches('\u{FEFF}').lines().map(str::trim_ascii).zip(1..);
    while let Some((labels, line)) = lines.next() {
        if let Some(words) = labels.strip_prefix("//!") {
            description.extend(words.split_whitespace());
        }
        if labels.is_empty() || labels.starts_with("//") {
            continue;
        }
        let here = |message| Error::at(path, line, message);
        if let Some(ranges) = labels.strip_prefix("derive ") {
            for range in ranges.split_ascii_whitespace() {
                let (first, last) = range.split_once('-').unwrap_or((range, range));
                let [first, last] = [first, last].map(|end| one_character(&unescape(end)?));
                derived.extend(first.map_err(here)?..=last.map_err(here)?);
            }
            continue;
        }
        if let Some(labels) = labels.strip_prefix("like ") {
            for label in labels.split_ascii_whitespace() {
                stated.extend(like(label).map_err(here)?);
            }
            continue;
        }
        let mut band = labels
            .split_ascii_whitespace()
            .map(|label| blank_drawing(label, line))
            .collect::<Result<Vec<_>, _>>()
            .map_err(here)?;
        for row in 0..8 {
            let Some((dots, line)) = lines.next().filter(|(dots, _)| !dots.is_empty()) else {
                return Err(Error::at(path, line, format!("this band has {row} rows; it needs 8")));
            };
            fill_row(&mut band, row, dots).map_err(|message| Error::at(path, line, message))?;
        }
        drawings.append(&mut band);
    }
    Ok(Sheet { description: description.join(" "), drawings, stated, derived })
}

/// The entries of one label of a `like` line: its character's, and any capital's.
fn like(label: &str) -> Result<Vec<Glyph>, String> {
    let Drawing { text, base, .. } = blank_drawing(label, 0)?;
    let (character, base) = (one_character(&text)?, base.unwrap_or_default());
    let entry = derive::like(character, &base).ok_or_else(|| {
        format!("{label:?} needs `=`, another character, and at most two more in ASCII")
    })?;
    Ok([entry].into_iter().chain(derive::capital_like(character, &base)).collect())
}

fn blank_drawing(label: &str, line: usize) -> Result<Drawing, String> {
    if row_bits(label).is_some() {
        return Err("expected labels, found dots; a band is a line of labels and 8 rows".into());
    }
    // The first character is never the separator, so that `=` can be drawn.
    let (text, base) = match label.char_indices().skip(1).find(|&(_, c)| c == '=' || c == '~') {
        Some((at, _)) => (&label[..at], Some(&label[at + 1..])),
        None => (label, None),
    };
    let base = base.map(unescape).transpose()?;
    let transliterated = label[text.len()..].starts_with('~');
    Ok(Drawing { text: unescape(text)?, base, transliterated, rows: [0; 8], line })
}

fn unescape(label: &str) -> Result<String, String> {
    let Some(digits) = label.strip_prefix("U+") else { return Ok(label.into()) };
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.map(String::from).ok_or_else(|| format!("{label:?} is not a Unicode character"))
}

fn fill_row(band: &mut [Drawing], row: usize, line: &str) -> Result<(), String> {
    let groups: Vec<_> = line.split_ascii_whitespace().collect();
    if groups.len() != band.len() {
        let (found, labels) = (groups.len(), band.len());
        return Err(format!("expected {labels} groups of dots, one a label, found {found}"));
    }
    for (drawing, dots) in band.iter_mut().zip(groups) {
        drawing.rows[row] = row_bits(dots).ok_or_else(|| {
            format!("a row of {:?} must be 5 dots, each `#` or `.`, not {dots:?}", drawing.text)
        })?;
    }
    Ok(())
}

fn row_bits(dots: &str) -> Option<u8> {
    (dots.len() == 5 && dots.bytes().all(|dot| b"#.".contains(&dot)))
        .then(|| dots.bytes().fold(0, |bits, dot| (bits << 1) | u8::from(dot == b'#')))
}

impl Sheet {
    pub(super) fn into_set(self, path: &Path) -> Result<GlyphSet, Error> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.to_ascii_uppercase().replace('-', "_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic())
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            let message = "a set's name is a letter and then letters, digits, `-` or `_`";
            return Err(Error::in_file(path, message));
        }
        if self.drawings.is_empty() && self.stated.is_empty() && self.derived.is_empty() {
            return Err(Error::in_file(path, "this set draws no glyph"));
        }
        let mut glyphs = self
            .drawings
            .iter()
            .map(|drawing| drawing.glyph().map_err(|why| Error::at(path, drawing.line, why)))
            .collect::<Result<Vec<_>, _>>()?;
        glyphs.extend(self.stated);
        let description = match self.description.as_str() {
            "" => format!("The glyphs of {stem}.txt."),
            _ => self.description,
        };
        Ok(GlyphSet { name, description, glyphs })
    }
}

impl Drawing {
    fn glyph(&self) -> Result<Glyph, String> {
        // Only the character of a drawing has room for a 17th bit.
        let character = match self.text.parse() {
            Ok(emoji @ '\u{10000}'..='\u{1FFFF}') => emoji,
            _ => one_character(&self.text)?,
        };
        let derived = derive::joinings(character).first().copied();
        let (base, kind) = match self.base.as_deref().map(one_character).transpose()? {
            Some(base) if base == character => return Err(format!("{base:?} is its own base")),
            Some(base) if self.transliterated => (Some(base), Kind::Transliterated),
            Some(base) if derived.is_none_or(|pair| pair.0 != base) => {
                (Some(base), Kind::Drawn(None))
            }
            _ => (derived.map(|pair| pair.0), Kind::Drawn(derived.map(|pair| pair.1))),
        };
        Ok(Glyph { character, base, kind, rows: self.rows })
    }
}

fn one_character(text: &str) -> Result<char, String> {
    match text.parse() {
        Ok(character @ ' '..='\u{FFFF}') => Ok(character),
        _ => Err(format!("expected one character from U+0020 to U+FFFF, found {text:?}")),
    }
}
