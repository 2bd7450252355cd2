//! The writes that bring the display to the screen, one at a time. It knows no bus and no time.

#[cfg(feature = "async")]
mod cut;
mod extras;
mod lane;
mod round;
mod stages;
mod writes;

#[cfg(feature = "async")]
pub use cut::Bookmark;
pub use stages::Planner;
