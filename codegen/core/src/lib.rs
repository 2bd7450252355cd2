//! Turns lcdkit descriptors into Rust, C and Markdown.
//!
//! This crate serves the `lcdkit` command and macros. Its interface changes with each release.
//!
//! A descriptor is read (`source`), checked against the schema (`parse`), merged with the files
//! that it names (`resolve`), and validated and derived (`lower`) into a [`Model`], which the
//! emitters in [`emit`] write out.
//!
//! ```
//! let model = lcdkit_codegen::load_module("jhd1804")?;
//! assert_eq!((model.spec.columns, model.spec.rows), (16, 2));
//! # Ok::<(), lcdkit_codegen::Diagnostics>(())
//! ```

mod diagnostic;
pub mod emit;
pub mod glyphs;
mod library;
mod load;
mod lower;
mod model;
mod output;
mod parse;
mod quantity;
mod resolve;
mod schema;
mod sheet;
mod source;
pub mod spec;
mod tape;
pub mod text;
mod value;

pub use diagnostic::Diagnostics;
pub use library::built_in_names;
pub use load::{BuiltIns, Loader, load_adapter, load_module};
pub use model::{
    About, AdapterModel, Appearance, Constant, Descriptor, Fact, Model, Pin, Remark, Size,
};
pub use output::write_file;
pub use schema::Kind;
pub use sheet::Section;
