//! Buses.

mod port;

pub use port::{DataPort, ReadPort, Width};
