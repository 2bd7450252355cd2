//! Reads a descriptor, however an editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::one_line;

/// The largest descriptor, in bytes.
const MAX_BYTES: usize = 1 << 20;

/// Where a descriptor is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// An index into `lcdkit_modules::FILES`.
    BuiltIn(usize),
    /// A path as the user gave it, and where that leads.
    File { shown: PathBuf, real: PathBuf },
}

const PATHS: &str = "give the path of a descriptor file; a path starts at the file that gives it, \
                     or for a macro at the crate's root";

impl Origin {
    /// The file `path`, which if relative starts from `root`.
    pub fn file(root: &Path, path: &Path) -> Self {
        let joined = root.join(path);
        Self::File { shown: path.into(), real: joined.canonicalize().unwrap_or(joined) }
    }

    /// The file that this one refers to as `path`.
    pub fn sibling(&self, path: &str) -> Option<Self> {
        let path = path.replace('\\', "/");
        match self {
            Self::BuiltIn(index) => {
                let mut parts: Vec<_> = lcdkit_modules::FILES[*index].0.split('/').collect();
                parts.pop();
                for part in path.split('/').filter(|&part| part != ".") {
                    if part == ".." {
                        parts.pop()?;
                    } else {
                        parts.push(part);
                    }
                }
                let path = parts.join("/");
                lcdkit_modules::FILES.iter().position(|file| file.0 == path).map(Self::BuiltIn)
            }
            Self::File { shown, real } => {
                let real = real.with_file_name("").join(&path);
                let shown = shown.with_file_name("").join(&path).components().collect();
                Some(Self::File { shown, real: real.canonicalize().unwrap_or(real) })
            }
        }
    }

    /// The file on disk, if there is one.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::BuiltIn(_) => None,
            Self::File { real, .. } => Some(real),
        }
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        self == other || self.path().is_some() && self.path() == other.path()
    }

    /// The name that diagnostics use.
    pub fn label(&self) -> String {
        match self {
            Self::BuiltIn(index) => format!("<built-in>/{}", lcdkit_modules::FILES[*index].0),
            Self::File { shown, .. } => one_line(&shown.to_string_lossy()),
        }
    }

    /// The file's text, or the cause and the mend of its having none.
    pub fn read(&self) -> Result<Source, (String, &'static str)> {
        let mut bytes = Vec::new();
        match self {
            Self::BuiltIn(index) => bytes.extend(lcdkit_modules::FILES[*index].1),
            Self::File { real, .. } => {
                File::open(real)
                    .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
                    .map_err(|error| (error.to_string(), PATHS))?;
            }
        }
        if bytes.len() > MAX_BYTES {
            return Err(("it is larger than 1 MiB".into(), "a descriptor is at most 1 MiB"));
        }
        let (text, is_legacy) = decode(&bytes).ok_or_else(|| {
            ("it is not UTF-8, UTF-16 or Windows-1252 text".into(), "save the descriptor as UTF-8")
        })?;
        Ok(Source { origin: self.clone(), label: self.label(), text, is_legacy })
    }
}

/// A descriptor's text, with `\n` ending each line.
pub(crate) struct Source {
    pub origin: Origin,
    pub label: String,
    pub text: String,
    /// It was read as Windows-1252, for want of anything better.
    pub is_legacy: bool,
}

fn decode(bytes: &[u8]) -> Option<(String, bool)> {
    // A descriptor starts with an ASCII character, which gives away UTF-16 that has no mark.
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [_, 0, ..] => (UTF_16LE, 0),
        [0, _, ..] => (UTF_16BE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = if encoding == WINDOWS_1252 {
        decode_legacy(bytes).into()
    } else {
        encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?
    };
    let text = text.trim_start_matches('\u{FEFF}');
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    (!text.contains('\0')).then_some((lines, encoding == WINDOWS_1252))
}

/// Reads Windows-1252, or UTF-8 into which a little of that was pasted.
fn decode_legacy(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let chunks = || bytes.utf8_chunks();
    let utf8 = chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if utf8 < chunks().map(|chunk| chunk.invalid().len()).sum() {
        return legacy(bytes).into();
    }
    chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}
