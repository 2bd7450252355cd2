//! hd44780-driver on a 16x2 with four data pins.
#![no_std]
#![no_main]

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use embedded_hal_02::{blocking::delay, digital::v2};
use hd44780_driver::HD44780;
use lcdkit_size::{DATA, Delay, Pin, halt, text, weigh};

/// A stub, with the traits of embedded-hal 0.2.
struct Old<T>(T);

impl<P: OutputPin> v2::OutputPin for Old<P> {
    type Error = P::Error;

    fn set_low(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }
}

impl delay::DelayUs<u16> for Old<Delay> {
    fn delay_us(&mut self, us: u16) {
        self.0.delay_us(us.into());
    }
}

impl delay::DelayMs<u8> for Old<Delay> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.delay_ms(ms.into());
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (rs, e, (d4, d5, d6, d7), delay) = (Old(Pin::<0>), Old(Pin::<1>), DATA, &mut Old(Delay));
    if let Ok(mut lcd) = HD44780::new_4bit(rs, e, Old(d4), Old(d5), Old(d6), Old(d7), delay) {
        weigh(&lcd);
        let _ = lcd.set_cursor_pos(0x43, delay);
        let _ = lcd.write_str(text(), delay);
    }
    halt()
}
