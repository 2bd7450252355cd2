//! The instruction level on a 16x2 that speaks I2C.
#![no_std]
#![no_main]

use lcdkit::{Lcd, bus::I2cBus, modules::JHD1804};
use lcdkit_size::{Delay, I2c, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let bus = I2cBus::new(I2c);
    if let Ok(mut lcd) = Lcd::builder(JHD1804, bus, Delay).init_direct() {
        weigh(&lcd);
        let _ = lcd.set_position(1, 3);
        let _ = lcd.print(text());
    }
    halt()
}
