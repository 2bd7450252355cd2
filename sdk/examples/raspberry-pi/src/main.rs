//! Scrolls standard input up a 20x4 that has a PCF8574 backpack on a Raspberry Pi's I2C header.

use std::error::Error;

use lcdkit::adapters::PCF8574;
use lcdkit::bus::Backpack;
use lcdkit::modules::Generic20x4;
use lcdkit::{Lcd, Overflow, glyphs};
use linux_embedded_hal::{Delay, I2cdev};

fn main() -> Result<(), Box<dyn Error>> {
    let bus = Backpack::i2c(PCF8574, I2cdev::new("/dev/i2c-1")?).address(0x27).clock_khz(100);
    let mut lcd = Lcd::builder(Generic20x4, bus, Delay).unicode(glyphs::ALL).init()?;
    lcd.set_overflow(Overflow::Scroll);
    for line in std::io::stdin().lines() {
        lcd.print(&line?).print("\n").flush()?;
    }
    Ok(())
}
