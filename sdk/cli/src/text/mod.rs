//! From the bytes that a user gives to rows of text.
//!
//! A [`Decoder`] makes plain text of them, and a [`Page`] breaks that into rows.

mod decoder;
mod escapes;
pub mod hyphens;
mod page;
mod ruler;

use std::io::{self, Write};

pub use decoder::Decoder;
pub use page::{Frame, Page, Shape};

pub const FORM_FEED: char = '\x0C';

/// Says something on standard error, unless that is gone.
pub fn warn(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "warning: {message}");
}
