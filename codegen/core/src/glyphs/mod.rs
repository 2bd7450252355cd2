//! Glyphs drawn as text art, and the Rust that is generated from them.

mod derive;
mod emit;
mod parse;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

/// Every drawing in a folder of glyph art.
#[derive(Clone, Debug)]
pub struct Glyphs {
    sets: Vec<GlyphSet>,
    /// The rows of every drawing, in a set or not, by the text that it shows.
    font: BTreeMap<String, [u8; 8]>,
}

/// The glyphs of one file, which firmware links together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GlyphSet {
    /// The constant's name, such as `LATIN_1` for `latin-1.txt`.
    pub name: String,
    /// The file's documentation, as one line of plain text.
    pub description: String,
    /// The glyphs in order of character, and then the entries that draw nothing.
    pub glyphs: Vec<Glyph>,
}

/// One character's drawing, or what stands in for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glyph {
    /// The character, which is at most U+FFFF, or U+1FFFF if it is drawn.
    pub character: char,
    /// What to show when no slot is free; at most U+FFFF.
    pub base: Option<char>,
    /// What `base` is to `character`.
    pub kind: Kind,
    /// The rows, top first, with the left dot in bit 4. They are blank if it is not drawn.
    pub rows: [u8; 8],
}

/// The kinds of entry in a set. A mark is one of U+0300 to U+036F.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A drawing, and any mark that makes the character of its base.
    Drawn(Option<char>),
    /// A drawing whose base is its transliteration.
    Transliterated,
    /// No drawing: the character is its base with this mark.
    Joined(char),
    /// No drawing: the base stands in, followed by this ASCII, which is padded with zeros.
    Like([u8; 2]),
    /// No drawing: the character is the same as its base.
    Same,
}

impl Glyph {
    fn undrawn(character: char, base: char, kind: Kind) -> Self {
        Self { character, base: Some(base), kind, rows: [0; 8] }
    }

    /// Whether it has dots.
    pub fn is_drawn(&self) -> bool {
        matches!(self.kind, Kind::Drawn(_) | Kind::Transliterated)
    }

    /// The members `mark` and `dots` of C's `lcdkit_glyph`, as the runtime's `Glyph` reads them.
    pub fn packed(&self) -> (u8, [u8; 5]) {
        let column = |column: usize| {
            self.rows.iter().rev().fold(0, |dots, row| dots << 1 | row >> (4 - column) & 1)
        };
        let dots = std::array::from_fn(column);
        let (mark, dots) = match self.kind {
            Kind::Drawn(None) => (0, dots),
            Kind::Drawn(Some(mark)) | Kind::Joined(mark) => ((u32::from(mark) - 0x2FF) as u8, dots),
            Kind::Transliterated => (0x71, dots),
            Kind::Like([second, third]) => (0x72, [second, third, 0, 0, 0]),
            Kind::Same => (0x73, dots),
        };
        (mark | u8::from(self.character > '\u{FFFF}') << 7, dots)
    }
}

/// A mistake in glyph art, or a file that cannot be read.
#[derive(Clone, Debug)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    message: String,
}

impl Error {
    fn in_file(path: &Path, message: impl fmt::Display) -> Self {
        Self { path: path.into(), line: None, message: message.to_string() }
    }

    fn at(path: &Path, line: usize, message: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::in_file(path, message) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.path.display(), self.message)
    }
}

impl std::error::Error for Error {}

impl Glyphs {
    /// Reads each `.txt` file in `folder` as a set, and each one in its `rom` folder as further
    /// drawings for the simulator.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let mut glyphs = Self { sets: Vec::new(), font: BTreeMap::new() };
        let (mut places, mut derived) = (BTreeMap::new(), Vec::new());
        let rom = folder.join("rom");
        let rom_files = if rom.exists() { art_files(&rom)? } else { Vec::new() };
        for path in art_files(folder)?.iter().chain(&rom_files) {
            let text = fs::read_to_string(path).map_err(|error| Error::in_file(path, error))?;
            let sheet = parse::sheet(path, &text)?;
            for drawing in &sheet.drawings {
                let place = format!("{}:{}", path.display(), drawing.line);
                if let Some(first) = places.insert(drawing.text.clone(), place) {
                    let message = format!("{:?} is already drawn at {first}", drawing.text);
                    return Err(Error::at(path, drawing.line, message));
                }
                glyphs.font.insert(drawing.text.clone(), drawing.rows);
            }
            if !rom_files.contains(path) {
                derived.push(sheet.derived.clone());
                let set = sheet.into_set(path)?;
                if set.name == "ALL" || glyphs.sets.iter().any(|other| other.name == set.name) {
                    let message = format!("the name {} is taken; rename the file", set.name);
                    return Err(Error::in_file(path, message));
                }
                glyphs.sets.push(set);
            }
        }
        glyphs.derive(&derived);
        // Searches end sooner with the sets of drawings first.
        glyphs.sets.sort_by_key(|set| !set.glyphs.iter().all(Glyph::is_drawn));
        Ok(glyphs)
    }

    /// Adds to each set what Unicode's data gives its list of characters. A stated entry wins.
    fn derive(&mut self, lists: &[Vec<char>]) {
        let all = self.sets.iter().flat_map(|set| &set.glyphs);
        let stated: BTreeMap<_, _> = all.map(|glyph| (glyph.character, *glyph)).collect();
        let drawn = |character| stated.get(&character).copied().filter(Glyph::is_drawn);
        for (set, list) in self.sets.iter_mut().zip(lists) {
            let open = list.iter().filter(|c| stated.get(c).is_none_or(Glyph::is_drawn));
            set.glyphs.extend(open.flat_map(|&character| derive::entries(character, drawn)));
            set.glyphs.sort_by_key(|glyph| (!glyph.is_drawn(), glyph.character));
        }
    }

    /// The sets in order of file name, those of drawings alone first.
    pub fn sets(&self) -> &[GlyphSet] {
        &self.sets
    }
}

fn art_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut paths = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>())
        .map_err(|error| Error::in_file(folder, error))?;
    paths.retain(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("txt")));
    paths.sort();
    Ok(paths)
}
