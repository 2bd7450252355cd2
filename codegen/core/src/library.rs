//! Finds built-in descriptors by name.

use std::sync::LazyLock;

use toml::de::DeTable;

use crate::schema::Kind;
use crate::source::Origin;

pub(crate) struct Entry {
    pub kind: Kind,
    pub name: String,
    pub origin: Origin,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let files = lcdkit_modules::FILES.iter().enumerate();
    let mut entries: Vec<_> = files.map(|(index, file)| entry(index, file.0)).collect();
    entries.sort_by_cached_key(|entry| natural_order(&entry.name));
    entries
});

/// A file too broken to give its name goes by its path, so that loading it can say what is wrong.
fn entry(index: usize, path: &str) -> Entry {
    let origin = Origin::BuiltIn(index);
    let in_folder = |kind: &Kind| path.starts_with(&format!("{}s/", kind.name()));
    let kind = Kind::ALL.into_iter().find(in_folder).unwrap_or(Kind::Module);
    let name = origin.read().ok().and_then(|source| {
        let (table, _) = DeTable::parse_recoverable(&source.text);
        Some(table.get_ref().get("name")?.get_ref().as_str()?.trim().to_owned())
    });
    Entry { kind, name: name.unwrap_or_else(|| path.into()), origin }
}

/// Puts `generic-8x2` before `generic-16x1`, and part numbers before both.
fn natural_order(name: &str) -> (bool, String, usize, String) {
    let stem = name.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
    let digits = name[stem.len()..].bytes().take_while(u8::is_ascii_digit).count();
    (name.starts_with(char::is_lowercase), stem.into(), digits, name.into())
}

pub(crate) fn entries(kinds: &[Kind]) -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(|entry| kinds.contains(&entry.kind))
}

pub(crate) fn find(kinds: &[Kind], name: &str) -> Option<&'static Entry> {
    entries(kinds).find(|entry| entry.name.eq_ignore_ascii_case(name))
}

/// The names of the built-in descriptors of one kind.
pub fn built_in_names(kind: Kind) -> Vec<&'static str> {
    entries(&[kind]).map(|entry| entry.name.as_str()).collect()
}
