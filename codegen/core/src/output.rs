//! Writes generated files whole or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::{fs, process};

/// Replaces the file at `path` with `contents`, making its folder if need be.
///
/// A file that is already right is left alone, so that nothing is rebuilt for it.
pub fn write_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let mut temporary = path.as_os_str().to_owned();
    temporary.push(format!(".{}.tmp", process::id()));
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = fs::File::create_new(&temporary)?;
    let written = file.write_all(contents);
    drop(file);
    written.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| {
        // The first error is the one to report.
        _ = fs::remove_file(&temporary);
    })
}
