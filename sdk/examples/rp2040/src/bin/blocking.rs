//! A 40x4 on seven pins of a Pico, with no executor.
//!
//! RS is on GP2, E1 and E2 on GP3 and GP4, and D4 to D7 on GP6 to GP9, all through a 5 V buffer.
//! R/W is grounded.
#![no_std]
#![no_main]

use core::fmt::Write;

use embassy_rp::gpio::{Level::Low, Output};
use embassy_time::{Delay, Duration, Instant, TICK_HZ, block_for};
use lcdkit::bus::Parallel;
use lcdkit::modules::JHB4004A;
use lcdkit::{Coarse, Lcd, text};
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    let p = embassy_rp::init(Default::default());
    let data = (
        Output::new(p.PIN_6, Low),
        Output::new(p.PIN_7, Low),
        Output::new(p.PIN_8, Low),
        Output::new(p.PIN_9, Low),
    );
    let (rs, e1, e2) =
        (Output::new(p.PIN_2, Low), Output::new(p.PIN_3, Low), Output::new(p.PIN_4, Low));
    // Embassy's delay can return a tick early. A tick of a microsecond is fine enough for strobes.
    let delay = Coarse::new(Delay, TICK_HZ as u32);
    let mut lcd = Lcd::builder(JHB4004A, Parallel::dual(rs, e1, e2, data), delay).init().unwrap();

    loop {
        // Everything is drawn each time, and only the digits that changed are sent.
        lcd.clear().print_literal(text!(JHB4004A, "Boiler 64°C"));
        write!(lcd.at::<3, 0>(), "Up {} s", Instant::now().as_secs()).unwrap();
        lcd.flush().unwrap();
        block_for(Duration::from_millis(100));
    }
}
