//! The same with the ROM's Unicode and made glyphs. The sets are hidden, and empty.
#![no_std]
#![no_main]

use lcdkit::{Lcd, bus::Parallel, modules::JHB4004A};
use lcdkit_size::{DATA, Delay, Pin, halt, text, weigh};

#[cortex_m_rt::entry]
fn main() -> ! {
    let bus = Parallel::dual(Pin::<0>, Pin::<1>, Pin::<2>, DATA);
    if let Ok(mut lcd) =
        Lcd::builder(JHB4004A, bus, Delay).unicode(core::hint::black_box(&[])).init()
    {
        weigh(&lcd);
        let _ = lcd.set_position(1, 3);
        let _ = lcd.print(text()).flush();
    }
    halt()
}
