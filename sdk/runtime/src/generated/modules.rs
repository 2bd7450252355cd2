//! The built-in modules.

/// Every built-in module.
pub const ALL: &[::lcdkit::AnyModule<'static>] = &[];
