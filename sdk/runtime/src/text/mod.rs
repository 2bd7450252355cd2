//! From characters to the codes of cells: [`Ascii`], [`Unicode`], and literals.

mod cell;
pub(crate) mod characters;
mod cluster;
pub(crate) mod formatted;
mod layer;
pub(crate) mod literal;
pub(crate) mod ranges;
mod repertoire;
mod rom;
mod slots;
mod symbol;
pub(crate) mod tables;
mod tag;
mod unicode;
pub(crate) mod utf8;

pub use cell::{Cell, slot_bit};
pub use layer::{Ascii, MakesGlyphs, Shared, Text};
pub use literal::Literal;
pub use symbol::{Encoded, Place, REPLACEMENT, Symbol, plain};
pub use tag::{Fallback, Shape, Tag};
pub use unicode::Unicode;
