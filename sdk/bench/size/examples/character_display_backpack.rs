//! i2c-character-display on a 40x4 with a PCF8574.
#![no_std]
#![no_main]

use i2c_character_display::{CharacterDisplayDualHD44780, LcdDisplayType};
use lcdkit_size::{Delay, I2c, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = CharacterDisplayDualHD44780::new(I2c, LcdDisplayType::Lcd40x4, Delay);
    if lcd.init().is_ok() {
        weigh(&lcd);
        let _ = lcd.set_cursor(3, 1);
        let _ = lcd.print(text());
    }
    halt()
}
