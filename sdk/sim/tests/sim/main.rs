//! The simulator against the datasheets, driven by hand rather than by lcdkit's driver.

mod backpacks;
mod delays;
mod dialects;
mod faults;
mod host;
mod i2c;
mod instructions;
mod observing;
mod replay;
mod timing;
