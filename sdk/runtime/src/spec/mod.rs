//! A module's facts as plain data: what the generator writes and the driver and simulator read.
//!
//! Firmware does not need this module. Each struct starts from its `EMPTY` value and has its
//! fields assigned, so generated code keeps compiling when fields are added. The `#[repr(C)]` ones
//! are also the structs of the C header.

mod adapter;
mod dialect;
mod limits;
mod module;
mod protocol;
mod rom;

pub use adapter::{AdapterExtras, AdapterSpec, Chip};
pub use dialect::{Action, Dialect, SpiFraming};
pub use limits::{BusLimits, Limits};
pub(crate) use module::MAX_CELLS;
pub use module::{Run, Spec, Step};
pub use protocol::{Opcodes, Protocol};
pub use rom::Rom;
