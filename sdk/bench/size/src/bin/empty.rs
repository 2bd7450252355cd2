//! What every other program is measured against.
#![no_std]
#![no_main]

use lcdkit_size::{halt, text};

#[cortex_m_rt::entry]
fn main() -> ! {
    text();
    halt()
}
