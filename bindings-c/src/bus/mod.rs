//! The runtime's buses on a port's callbacks, and the one bus type that leads to them.

mod callbacks;
mod channel;
mod kind;
mod kinds;

pub use channel::{require_backlight, require_color, require_readable};
pub use kind::{CBus, CLink};
