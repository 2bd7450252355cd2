//! The instruction level on a 16x2 with four data pins.
#![no_std]
#![no_main]

use lcdkit::{Lcd, bus::Parallel, modules::Generic16x2};
use lcdkit_size::{DATA, Delay, Pin, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let bus = Parallel::new(Pin::<0>, Pin::<1>, DATA);
    if let Ok(mut lcd) = Lcd::builder(Generic16x2, bus, Delay).init_direct() {
        weigh(&lcd);
        let _ = lcd.set_position(1, 3);
        let _ = lcd.print(text());
    }
    halt()
}
