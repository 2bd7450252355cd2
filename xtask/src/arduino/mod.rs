//! The Arduino library, and sketches that are built with it and run.

pub mod sketch;

use std::path::PathBuf;

use crate::root;

/// A file of the C++ and Arduino library's folder.
pub fn source(path: &str) -> PathBuf {
    root().join("bindings-cpp").join(path)
}
