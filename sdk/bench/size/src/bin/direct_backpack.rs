//! The instruction level on a 40x4 with a PCF8574.
#![no_std]
#![no_main]

use lcdkit::{Lcd, adapters::PCF8574, bus::Backpack, modules::JHB4004A};
use lcdkit_size::{Delay, I2c, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let bus = Backpack::i2c(PCF8574, I2c);
    if let Ok(mut lcd) = Lcd::builder(JHB4004A, bus, Delay).init_direct() {
        weigh(&lcd);
        let _ = lcd.set_position(1, 3);
        let _ = lcd.print(text());
    }
    halt()
}
