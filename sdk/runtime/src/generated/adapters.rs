//! The built-in backpacks.

/// Every built-in backpack.
pub const ALL: &[::lcdkit::AnyAdapter<'static>] = &[];
