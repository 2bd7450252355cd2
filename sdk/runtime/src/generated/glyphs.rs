//! The built-in glyph sets.

/// Every set.
pub const ALL: &[&[::lcdkit::Glyph]] = &[];
