//! Descriptors that are tried on the display before they are saved.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::talk::{ask, say};
use crate::descriptor::Module;

/// A run of cells: its row, its first column and its DDRAM address.
pub type Run = (u8, u8, u8);

/// A module, and how the display differs from it.
#[derive(Clone)]
pub struct Draft {
    /// A built-in name, or a path.
    pub base: String,
    /// Columns, rows and the DDRAM map.
    pub geometry: Option<(u8, u8, Vec<Run>)>,
    pub rom: Option<&'static str>,
}

impl Draft {
    pub fn of(base: &str) -> Self {
        Self { base: base.into(), geometry: None, rom: None }
    }

    pub fn is_plain(&self) -> bool {
        self.geometry.is_none() && self.rom.is_none()
    }

    /// The descriptor. It extends `base`, which is a path from wherever it is saved.
    pub fn text(&self, name: &str, base: &str) -> String {
        // A string in JSON is one in TOML.
        let mut text =
            format!("schema = 1\nname = \"{name}\"\nextends = {}\n", serde_json::json!(base));
        text.extend(self.rom.map(|rom| format!("rom = \"{rom}\"\n")));
        if let Some((columns, rows, runs)) = &self.geometry {
            text += &format!("description = \"{columns}x{rows}, found by lcdkit probe\"\n");
            text += &format!("\n[geometry]\ncolumns = {columns}\nrows = {rows}\nddram = [\n");
            for (row, column, address) in runs {
                let column =
                    if *column == 0 { String::new() } else { format!("column = {column}, ") };
                text += &format!("  {{ row = {row}, {column}address = {address:#04X} }},\n");
            }
            text += "]\n";
        }
        text
    }

    pub fn load(&self) -> Result<Module> {
        if self.is_plain() {
            return Ok(Module::load(&self.base)?);
        }
        let path = Path::new(&self.base).canonicalize().ok().filter(|path| path.is_file());
        let base = path.as_deref().map_or(self.base.as_str().into(), Path::to_string_lossy);
        Ok(Module::load(temporary(&self.text("probed", &base))?.path())?)
    }
}

pub fn temporary(text: &str) -> Result<NamedTempFile> {
    let mut file = NamedTempFile::with_suffix(".toml").context("cannot make a temporary file")?;
    file.write_all(text.as_bytes())?;
    Ok(file)
}

/// Asks for a name, and saves the descriptor of that name in the current folder. Gives its path.
pub fn save(what: &str, usual: &str, text: impl Fn(&str) -> String) -> Result<String> {
    loop {
        let name =
            ask(&format!("No built-in {what} fits. Name its descriptor [{usual}]:"), |name| {
                let name = if name.is_empty() { usual } else { name.trim_end_matches(".toml") };
                let plain =
                    name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
                (plain && name.starts_with(|c: char| c.is_ascii_alphabetic()))
                    .then(|| name.to_owned())
            })?;
        let path = format!("{name}.toml");
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                say(format!("{path} exists already."))?
            }
            file => {
                file.and_then(|mut file| {
                    file.write_all(text(&name).as_bytes())
                        .inspect_err(|_| _ = fs::remove_file(&path))
                })
                .with_context(|| format!("cannot write `{path}`"))?;
                say(format!("Wrote {path}."))?;
                return Ok(path);
            }
        }
    }
}
