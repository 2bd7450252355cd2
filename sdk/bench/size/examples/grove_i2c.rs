//! grove-lcd-rgb on a 16x2 that speaks I2C.
#![no_std]
#![no_main]

use grove_lcd_rgb::GroveLcd;
use lcdkit_size::{Delay, I2c, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = GroveLcd::new(I2c, Delay);
    if lcd.begin(16, 2).is_ok() {
        weigh(&lcd);
        let _ = lcd.set_cursor(3, 1);
        let _ = lcd.print(text());
    }
    halt()
}
