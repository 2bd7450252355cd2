//! A 40x4 from a Cortex-M0 under QEMU. QEMU has no display and no true time, so the pins print a
//! VCD trace, in which only the driver's delays take time:
//!
//! ```sh
//! cargo build --release --target thumbv6m-none-eabi
//! qemu-system-arm -M microbit -nographic -semihosting \
//!     -kernel target/thumbv6m-none-eabi/release/lcdkit-qemu > trace.vcd
//! lcdkit replay trace.vcd --module JHB4004A --from-power-on
//! ```
#![no_std]
#![no_main]

use core::cell::Cell;
use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use lcdkit::{Error, Lcd, bus::Parallel, glyphs, modules::JHB4004A};
use semihosting::{println, process};

struct Pin<'a> {
    name: &'static str,
    now_ns: &'a Cell<u32>,
}

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl OutputPin for Pin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        println!("#{} 0{}", self.now_ns.get(), self.name);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        println!("#{} 1{}", self.now_ns.get(), self.name);
        Ok(())
    }
}

struct Delay<'a>(&'a Cell<u32>);

impl DelayNs for Delay<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.set(self.0.get() + ns);
    }
}

fn draw() -> Result<(), Error<Infallible>> {
    let now_ns = &Cell::new(0);
    let names = ["rs", "e1", "e2", "d4", "d5", "d6", "d7"];
    println!("$timescale 1 ns $end");
    names.iter().for_each(|name| println!("$var wire 1 {name} {name} $end"));
    println!("$enddefinitions $end");
    names.iter().for_each(|name| println!("#0 0{name}"));

    let [rs, e1, e2, d4, d5, d6, d7] = names.map(|name| Pin { name, now_ns });
    let bus = Parallel::dual(rs, e1, e2, (d4, d5, d6, d7));
    let mut lcd = Lcd::builder(JHB4004A, bus, Delay(now_ns)).unicode(&[glyphs::CYRILLIC]).init()?;
    lcd.print("lcdkit on a Cortex-M0\nBoiler 68°C\nЖизнь");
    lcd.at::<3, 33>().print("the end").flush()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    process::exit(draw().is_err().into())
}
