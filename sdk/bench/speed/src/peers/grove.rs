//! grove-lcd-rgb.

use grove_lcd_rgb::GroveLcd;

use super::whole;
use crate::Driver;
use crate::setup::{Bus, Setup};

pub fn all(setup: Setup) -> Vec<Driver> {
    let Bus::I2c(khz) = setup.bus else { return Vec::new() };
    vec![whole("grove-lcd-rgb", setup, move |sim| {
        let mut lcd = GroveLcd::new(sim.i2c(khz.into()), sim.delay());
        lcd.begin(setup.module.spec().columns, setup.module.spec().rows).unwrap();
        Box::new(move |row, column, text| {
            lcd.set_cursor(column, row).and_then(|()| lcd.print(text)).unwrap();
        })
    })]
}
