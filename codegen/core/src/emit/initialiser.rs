//! Writes C's initialisers.

use std::fmt::Display;

pub(super) fn braces(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("{{{}}}", items.join(", "))
}

/// An array of arrays or structs. C has no empty initialiser.
pub(super) fn table<const N: usize>(mut rows: Vec<[u8; N]>) -> String {
    if rows.is_empty() {
        rows.push([0; N]);
    }
    braces(rows.iter().map(braces))
}
