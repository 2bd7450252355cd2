//! hd44780-driver, which is on embedded-hal 0.2.

use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
use embedded_hal_02::blocking::{delay, i2c};
use embedded_hal_02::digital::v2;
use hd44780_driver::{HD44780, bus::DataBus, error::Result};
use lcdkit::bus::Width;
use lcdkit_sim::{Line::*, Sim, hal};

use super::{Put, backpack, halves, whole};
use crate::Driver;
use crate::setup::{Bus, Setup};

const NAME: &str = "hd44780-driver";

pub fn all(setup: Setup) -> Vec<Driver> {
    match setup.bus {
        Bus::Pins(width, _) => vec![halves(NAME, setup, move |sim, enable| {
            let pin = |line| Old(sim.pin(line));
            let [rs, e, d4, d5, d6, d7] = [Rs, enable, D4, D5, D6, D7].map(pin);
            if width == Width::Four {
                return put(sim, |delay| HD44780::new_4bit(rs, e, d4, d5, d6, d7, delay));
            }
            let [d0, d1, d2, d3] = [D0, D1, D2, D3].map(pin);
            put(sim, |delay| HD44780::new_8bit(rs, e, d0, d1, d2, d3, d4, d5, d6, d7, delay))
        })],
        Bus::Pcf8574(khz) if setup.module.spec().controllers == 1 => {
            let address = setup.adapter().spec().i2c_address;
            vec![whole(NAME, setup, move |sim| {
                put(sim, |delay| HD44780::new_i2c(Old(backpack(setup, sim, khz)), address, delay))
            })]
        }
        _ => Vec::new(),
    }
}

fn put<B: DataBus + 'static>(
    sim: &Sim,
    new: impl FnOnce(&mut Old<hal::Delay>) -> Result<HD44780<B>>,
) -> Put {
    let mut delay = Old(sim.delay());
    let mut lcd = new(&mut delay).unwrap();
    Box::new(move |row, column, text| {
        lcd.set_cursor_pos(row * 0x40 + column, &mut delay).unwrap();
        lcd.write_str(text, &mut delay).unwrap();
    })
}

/// A part of the simulator, with the traits of embedded-hal 0.2.
struct Old<T>(T);

impl v2::OutputPin for Old<hal::Pin> {
    type Error = hal::Error;

    fn set_low(&mut self) -> std::result::Result<(), hal::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> std::result::Result<(), hal::Error> {
        self.0.set_high()
    }
}

impl i2c::Write for Old<hal::I2c> {
    type Error = hal::Error;

    fn write(&mut self, address: u8, bytes: &[u8]) -> std::result::Result<(), hal::Error> {
        self.0.write(address, bytes)
    }
}

impl delay::DelayUs<u16> for Old<hal::Delay> {
    fn delay_us(&mut self, us: u16) {
        self.0.delay_us(us.into());
    }
}

impl delay::DelayMs<u8> for Old<hal::Delay> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.delay_ms(ms.into());
    }
}
