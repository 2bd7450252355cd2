//! What the application wants shown, and what it has changed. It knows no addresses and no time.

mod graphics;
mod layout;
mod print;
mod state;
mod words;

pub use graphics::Big;
pub use layout::Align;
pub use state::{Direction, Overflow, Screen};
