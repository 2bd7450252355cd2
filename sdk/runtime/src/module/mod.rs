//! A module as the driver sees it: its facts, the lines of its DDRAM, and its tape.

mod facts;
pub(crate) mod lines;
pub(crate) mod tape;
mod traits;

pub use facts::{Described, Facts, Strobe, Timing};
pub use traits::{Adapter, AnyAdapter, AnyModule, Blank, Module, Sealed};
