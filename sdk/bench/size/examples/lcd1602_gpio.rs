//! lcd1602-driver on a 16x2 with four data pins.
#![no_std]
#![no_main]

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin, StatefulOutputPin};
use lcd1602_driver::lcd::{Config, Ext, Lcd};
use lcd1602_driver::sender::ParallelSender;
use lcdkit_size::{AnyPin, Delay, halt, text, weigh};

/// The type of a pin that is not there.
enum NoBacklight {}

impl ErrorType for NoBacklight {
    type Error = Infallible;
}

impl OutputPin for NoBacklight {
    fn set_low(&mut self) -> Result<(), Infallible> {
        match *self {}
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        match *self {}
    }
}

impl StatefulOutputPin for NoBacklight {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        match *self {}
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (rs, e, d4, d5, d6, d7) =
        (AnyPin(0), AnyPin(1), AnyPin(4), AnyPin(5), AnyPin(6), AnyPin(7));
    let mut sender =
        ParallelSender::new_4pin_write_only(rs, e, d4, d5, d6, d7, None::<NoBacklight>);
    let mut delay = Delay;
    let mut lcd = Lcd::new(&mut sender, &mut delay, Config::default(), None);
    weigh(&lcd);
    lcd.write_str_to_pos(text(), (3, 1));
    halt()
}
