//! The instruction level: no buffer, and each call goes straight to the bus.

mod counter;
mod display;
mod read;

pub use display::{Direct, Function};
