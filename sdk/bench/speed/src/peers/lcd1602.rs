//! lcd1602-driver.

use embedded_hal::delay::DelayNs;
use lcd1602_driver::command::DataWidth;
use lcd1602_driver::lcd::{Config, Ext, Lcd};
use lcd1602_driver::sender::{I2cSender, ParallelSender, SendCommand};
use lcdkit::bus::Width;
use lcdkit_sim::{Line, Line::*, Sim, hal};

use super::{Put, backpack, halves, watch, whole};
use crate::Driver;
use crate::setup::{Bus, Setup};

const WITH_FLAG: &str = "lcd1602-driver, busy flag";
const NO_BACKLIGHT: Option<hal::Pin> = None;

pub fn all(setup: Setup) -> Vec<Driver> {
    match setup.bus {
        Bus::Pins(width, _) => {
            let on = |name, flag| halves(name, setup, move |sim, e| on_pins(sim, e, width, flag));
            vec![on("lcd1602-driver", false), on(WITH_FLAG, true)]
        }
        // On I2C it always reads the flag, so R/W cannot serve as a second enable.
        Bus::Pcf8574(khz) if setup.module.spec().controllers == 1 => {
            vec![whole(WITH_FLAG, setup, move |sim| {
                let i2c = Box::leak(Box::new(backpack(setup, sim, khz)));
                put(sim, I2cSender::new(i2c, setup.adapter().spec().i2c_address), DataWidth::Bit4)
            })]
        }
        _ => Vec::new(),
    }
}

fn on_pins(sim: &Sim, enable: Line, width: Width, flag: bool) -> Put {
    macro_rules! on {
        ($new:ident, $bits:ident, $($control:expr),*; $($data:expr),*) => {{
            let sender = ParallelSender::$new(
                $(sim.pin($control),)* $(sim.open_drain_pin($data),)* NO_BACKLIGHT
            );
            put(sim, sender, DataWidth::$bits)
        }};
    }
    match (width, flag) {
        (Width::Four, false) => on!(new_4pin_write_only, Bit4, Rs, enable; D4, D5, D6, D7),
        (Width::Four, true) => on!(new_4pin, Bit4, Rs, Rw, enable; D4, D5, D6, D7),
        (Width::Eight, false) => {
            on!(new_8pin_write_only, Bit8, Rs, enable; D0, D1, D2, D3, D4, D5, D6, D7)
        }
        (Width::Eight, true) => on!(new_8pin, Bit8, Rs, Rw, enable; D0, D1, D2, D3, D4, D5, D6, D7),
    }
}

fn put<const READS: bool>(
    sim: &Sim,
    sender: impl SendCommand<Watched, READS> + 'static,
    width: DataWidth,
) -> Put {
    // The display borrows these for as long as it lives.
    let (sender, delay) = (Box::leak(Box::new(sender)), Box::leak(Box::new(Watched(sim.clone()))));
    // The default is the shortest interval that it accepts.
    let mut lcd = Lcd::new(sender, delay, Config::default().set_data_width(width), None);
    Box::new(move |row, column, text| lcd.write_str_to_pos(text, (column, row)))
}

struct Watched(Sim);

impl DelayNs for Watched {
    fn delay_ns(&mut self, ns: u32) {
        watch(&self.0);
        self.0.advance_ns(ns.into());
    }
}
