//! Turns models into source code and pages.

pub mod c;
mod c_dialect;
pub mod classic;
pub mod cpp;
mod expand;
mod initialiser;
mod json_schema;
pub mod markdown;
pub mod rust;
mod rust_dialect;
mod starter;

pub use expand::expand;
pub use json_schema::json_schema;
pub use starter::starter;
