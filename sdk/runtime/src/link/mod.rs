//! What a bus works with: the module, a way to wait, and the account of time.

mod line;
mod pace;
mod timer;

pub use line::{Link, Tempo};
pub use pace::{Pace, nanos, quarters, whole_quarters};
pub use timer::{Clocked, Coarse, Deadlines, Timer};
