//! Glyphs drawn as text art, and the Rust that is generated from them.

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
    /// The glyphs, in order of character.
    pub glyphs: Vec<Glyph>,
}

/// One character's drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glyph {
    /// The character, which is at most U+FFFF.
    pub character: char,
    /// What to show when no slot is free; also at most U+FFFF.
    pub base: Option<char>,
    /// The combining mark, U+0300 to U+036F, that makes `character` of `base`.
    pub mark: Option<char>,
    /// The rows, top first, with the left dot in bit 4.
    pub rows: [u8; 8],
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
        let mut places = BTreeMap::new();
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
                let set = sheet.into_set(path)?;
                if set.name == "ALL" || glyphs.sets.iter().any(|other| other.name == set.name) {
                    let message = format!("the name {} is taken; rename the file", set.name);
                    return Err(Error::in_file(path, message));
                }
                glyphs.sets.push(set);
            }
        }
        Ok(glyphs)
    }

    /// The sets, in order of file name.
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
