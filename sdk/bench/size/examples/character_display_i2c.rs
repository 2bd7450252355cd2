//! i2c-character-display on a 16x2 that speaks I2C.
#![no_std]
#![no_main]

use i2c_character_display::{CharacterDisplayAIP31068, LcdDisplayType};
use lcdkit_size::{Delay, I2c, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut lcd = CharacterDisplayAIP31068::new(I2c, LcdDisplayType::Lcd16x2, Delay);
    if lcd.init().is_ok() {
        weigh(&lcd);
        let _ = lcd.set_cursor(3, 1);
        let _ = lcd.print(text());
    }
    halt()
}
