//! The runtime's top-level modules import in one direction.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// A file without its comments.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    text.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|it| [it, "\n"])
        .collect()
}

fn names(code: &str) -> impl Iterator<Item = &str> {
    let words = code.split(|it: char| !it.is_alphanumeric() && it != '_');
    words.filter(|word| !["", "crate", "__private"].contains(word))
}

/// The first name of each path that `rest` begins with, be it one or a group.
fn heads(rest: &str) -> Vec<&str> {
    match rest.strip_prefix('{') {
        Some(group) => {
            group.split(';').next().unwrap().split(',').filter_map(|it| names(it).next()).collect()
        }
        None => names(rest).take(1).collect(),
    }
}

#[test]
fn there_is_no_cycle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&source.join("lib.rs"));
    // The module behind each name that the root exports.
    let mut owners = BTreeMap::new();
    for export in root.split("pub use ").skip(1).filter_map(|it| it.split(';').next()) {
        let owner = names(export).next().unwrap();
        owners.extend(
            names(export).filter(|it| it.starts_with(char::is_uppercase)).map(|it| (it, owner)),
        );
    }

    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    for file in files(&source).into_iter().filter(|file| !file.ends_with("lib.rs")) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let module = path.iter().find(|&it| it != "generated").unwrap().to_str().unwrap();
        // A macro's paths are its caller's imports.
        let mut code = code(&file).replace("$crate::", "").replace("::lcdkit::", "crate::");
        if path.iter().count() == 1 || path.ends_with(format!("{module}/mod")) {
            code = code.replace("super::", "crate::");
        }
        let used = code.split("crate::").skip(1).flat_map(heads);
        let used = used.map(|name| owners.get(name).copied().unwrap_or(name));
        imports
            .entry(module.into())
            .or_default()
            .extend(used.filter(|&it| it != module).map(String::from));
    }
    assert!(imports["lcd"].contains("planner") && imports["checks"].contains("module"));

    // Takes away those that import nothing which is left, until none is.
    while !imports.is_empty() {
        let is_leaf = |used: &BTreeSet<_>| used.iter().all(|it| !imports.contains_key(it));
        let leaf = imports.iter().find(|(_, used)| is_leaf(used));
        let leaf = leaf.unwrap_or_else(|| panic!("there is a cycle among {imports:#?}")).0.clone();
        imports.remove(&leaf);
    }
}
