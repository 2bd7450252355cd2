//! Descriptors in, models and diagnostics out.

mod datasheets;
mod files;
mod free_text;
mod mistakes;
mod roms;

use std::fs;

use lcdkit_codegen::{Model, load_module};

/// A descriptor that extends `base` and goes on with `rest`.
fn extending(base: &str, rest: &str) -> String {
    format!("schema = 1\nname = \"MINE\"\nextends = \"{base}\"\n{rest}\n")
}

/// The module in a file with these contents, or its diagnostics.
fn load(contents: impl AsRef<[u8]>) -> Result<Model, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    fs::write(&path, contents).unwrap();
    load_module(path).map_err(|diagnostics| diagnostics.to_string())
}
