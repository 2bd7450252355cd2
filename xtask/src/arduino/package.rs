//! Writes the Arduino library, as a folder and as a ZIP.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use anyhow::{Context, Result};
use lcdkit_codegen::write_file;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::boards::Place;
use super::source;
use crate::cross::Toolchain;
use crate::dist::{self, read};
use crate::root;
use crate::tool::{self, Run};

/// Contents by their path in the library.
type Files = BTreeMap<String, Vec<u8>>;

/// The libraries that forward the old headers' names to lcdkit.
pub const OLD_NAMES: [&str; 2] = ["LiquidCrystal", "LiquidCrystal_I2C"];

/// Writes a folder and a ZIP for lcdkit and for each of those, once everything has been made.
pub fn write(places: &[Place], out: &Path) -> Result<()> {
    let mut files = sources(places)?;
    let mut archives = BTreeMap::new();
    for Place { folder, target, .. } in places {
        if !archives.contains_key(target) {
            archives.insert(target, dist::archive(&Toolchain::find(target)?)?);
        }
        // PlatformIO looks only here, whatever the float ABI is.
        let archive = match target.starts_with("thumb") && !folder.contains('/') {
            true => for_any_float_abi(&archives[target])?,
            false => archives[target].clone(),
        };
        files.insert(format!("src/{folder}/liblcdkit.a"), archive);
    }
    let mut files = with_zip("lcdkit", files)?;
    for name in OLD_NAMES {
        files.extend(with_zip(name, filled(&source("old-names").join(name), places)?)?);
    }
    files.iter().try_for_each(|(path, contents)| {
        let path = out.join(path);
        write_file(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    })
}

/// A library's files in a folder of its name, and the ZIP of that.
fn with_zip(name: &str, files: Files) -> Result<Files> {
    let in_folder = files.into_iter().map(|(path, it)| (format!("{name}/{path}"), it));
    let mut files = Files::from_iter(in_folder);
    files.insert(format!("{name}.zip"), zip(name, &files)?);
    Ok(files)
}

/// A folder's files with its templates filled in, and the licences.
fn filled(folder: &Path, places: &[Place]) -> Result<Files> {
    let mut files = Files::new();
    add_folder(&mut files, folder, "")?;
    let signs = BTreeSet::from_iter(places.iter().map(|place| format!("defined({})", place.sign)));
    let boards = Vec::from_iter(signs).join(" || \\\n      ");
    for (path, template) in std::mem::take(&mut files) {
        let Some(path) = path.strip_suffix(".in") else {
            files.insert(path, template);
            continue;
        };
        let text = String::from_utf8(template)?.replace("@VERSION@", env!("CARGO_PKG_VERSION"));
        files.insert(path.into(), text.replace("@BOARDS@", &boards).into());
    }
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        files.insert(licence.into(), read(&root().join(licence))?);
    }
    Ok(files)
}

/// All of lcdkit's but the archives.
fn sources(places: &[Place]) -> Result<Files> {
    let mut files = filled(&source("arduino"), places)?;
    let c_headers = dist::HEADERS.map(|path| (path, root().join("bindings-c").join(path)));
    for (path, file) in c_headers.into_iter().chain(dist::CPP_HEADERS.map(|it| (it, source(it)))) {
        files.insert(path.replace("include/", "src/"), read(&file)?);
    }
    files.insert("keywords.txt".into(), keywords(&files).into());
    Ok(files)
}

fn add_folder(files: &mut Files, folder: &Path, prefix: &str) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = format!("{prefix}{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            add_folder(files, &entry.path(), &format!("{path}/"))?;
        } else {
            files.insert(path, read(&entry.path())?);
        }
    }
    Ok(())
}

/// What the IDE colours: the types that the C++ headers declare, and their public methods.
fn keywords(files: &Files) -> String {
    let is_cpp = |path: &str| {
        path.ends_with(".hpp")
            || path.ends_with(".h") && !dist::HEADERS.contains(&&*path.replace("src/", "include/"))
    };
    let mut found = BTreeSet::from([("lcdkit", 1)]);
    for (_, contents) in files.iter().filter(|(path, _)| is_cpp(path)) {
        let (mut is_public, mut is_detail) = (true, false);
        for line in str::from_utf8(contents).unwrap_or_default().lines() {
            let mut words = line.split([' ', '(', ';']).filter(|word| !word.is_empty());
            match (words.next(), words.next(), words.next()) {
                (Some("namespace"), Some("detail"), _) => is_detail = true,
                _ if line.ends_with("// namespace detail") => is_detail = false,
                (Some("private:" | "protected:"), ..) => is_public = false,
                (Some("public:"), ..) => is_public = true,
                _ if line.starts_with("     ") => {}
                (Some("enum"), _, Some(name))
                | (Some("class" | "struct" | "using"), Some(name), _)
                    if !is_detail && !line.starts_with(' ') =>
                {
                    found.insert((name, 1));
                }
                (Some("Status" | "void" | "size_t"), Some(name), _)
                    if is_public && line.starts_with(' ') && line.contains('(') =>
                {
                    found.insert((name, 2));
                }
                _ => {}
            }
        }
    }
    // These match too, and are not for a sketch.
    found.retain(|(word, _)| {
        !["length", "namespace", "open", "start", "status", "wait"].contains(word)
    });
    found.iter().map(|(word, kind)| format!("{word}\tKEYWORD{kind}\n")).collect()
}

/// An Arm archive without the note of its float ABI. No function takes or gives a float.
fn for_any_float_abi(archive: &[u8]) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("liblcdkit.a");
    fs::write(&file, archive)?;
    let mut objcopy = tool::program("OBJCOPY", "arm-none-eabi-objcopy");
    objcopy.arg("--remove-section=.ARM.attributes").arg(&file).run()?;
    read(&file)
}

fn zip(name: &str, files: &Files) -> Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    zip.add_directory(format!("{name}/"), options)?;
    for (path, contents) in files {
        zip.start_file(path, options)?;
        zip.write_all(contents)?;
    }
    Ok(zip.finish()?.into_inner())
}
