//! The buffered display: drawing on it, and the executors that send what is drawn.

#[cfg(feature = "async")]
mod asynch;
mod check;
mod display;
#[cfg(feature = "async")]
mod dodge;
mod flush;
mod layout;
mod poll;
mod watch;

pub use check::Health;
pub use display::Lcd;
pub use poll::Progress;
