//! lcd on a 16x2 with four data pins.
#![no_std]
#![no_main]

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use lcd::{Display, DisplayBlink, DisplayCursor, DisplayMode, FunctionDots, FunctionLine};
use lcdkit_size::{DATA, Delay, Pin, halt, text, weigh};

struct Pins;

impl lcd::Hardware for Pins {
    fn rs(&mut self, bit: bool) {
        let Ok(()) = Pin::<0>.set_state(bit.into());
    }

    fn enable(&mut self, bit: bool) {
        let Ok(()) = Pin::<1>.set_state(bit.into());
    }

    fn data(&mut self, data: u8) {
        let (mut d4, mut d5, mut d6, mut d7) = DATA;
        let Ok(()) = d4.set_state((data & 1 != 0).into());
        let Ok(()) = d5.set_state((data & 2 != 0).into());
        let Ok(()) = d6.set_state((data & 4 != 0).into());
        let Ok(()) = d7.set_state((data & 8 != 0).into());
    }
}

impl lcd::Delay for Pins {
    fn delay_us(&mut self, us: u32) {
        Delay.delay_us(us);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    Delay.delay_ms(15);
    let mut lcd = Display::new(Pins);
    lcd.init(FunctionLine::Line2, FunctionDots::Dots5x8);
    lcd.display(DisplayMode::DisplayOn, DisplayCursor::CursorOff, DisplayBlink::BlinkOff);
    weigh(&lcd);
    lcd.position(3, 1);
    lcd.print(text());
    halt()
}
