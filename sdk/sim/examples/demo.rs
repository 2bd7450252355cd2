//! Drives the five modules of the datasheets on the simulator, each on another bus.

use std::fmt::Write;

use lcdkit::adapters::PCF8574;
use lcdkit::bus::{Backpack, BlockingBus, Fits, I2cBus, Parallel, Width};
use lcdkit::modules::{GB404A, JHB4004A, JHD404A, JHD1804, USMPC4004A};
use lcdkit::{Error, Lcd, Module, glyphs};
use lcdkit_sim::{Line, Nanos, Sim, hal};

fn main() -> Result<(), Error<hal::Error>> {
    let pins = |sim: &Sim, width| {
        Parallel::dual(sim.pin(Line::Rs), sim.pin(Line::E1), sim.pin(Line::E2), sim.port(width))
    };
    show(JHB4004A, "4 bits", |sim| pins(sim, Width::Four))?;
    show(GB404A, "8 bits", |sim| pins(sim, Width::Eight))?;
    show(USMPC4004A, "4 bits with the busy flag", |sim| {
        pins(sim, Width::Four).with_rw(sim.pin(Line::Rw)).with_busy_flag()
    })?;
    show(JHD404A, "a PCF8574 backpack", |sim| {
        Backpack::i2c(PCF8574, sim.i2c_backpack(PCF8574, 100)).clock_khz(100)
    })?;
    show(JHD1804, "I2C", |sim| I2cBus::new(sim.i2c(400)))
}

fn show<M: Module, B: BlockingBus<Error = hal::Error> + Fits<M>>(
    module: M,
    wiring: &str,
    bus: impl FnOnce(&Sim) -> B,
) -> Result<(), Error<hal::Error>> {
    let sim = Sim::new(module);
    let mut lcd = Lcd::builder(module, bus(&sim), sim.delay()).unicode(glyphs::ALL).init()?;
    let columns = lcd.columns();
    _ = write!(lcd, "{} {columns}x{}\n21.5°C ", M::NAME, lcd.rows());
    lcd.print_bar(72, 100, columns - 7).print("\nGrüße · Cześć · ｺﾝﾆﾁﾊ\nПривет · 4.20 €");
    let start = sim.now_ns();
    lcd.flush()?;
    sim.assert_no_violations();

    let rule = "─".repeat(columns.into());
    println!("{} from Rust, on {wiring}: {}\n┌{rule}┐", M::NAME, Nanos(sim.now_ns() - start));
    sim.screen().as_meant("").iter().for_each(|row| println!("│{}│", row.concat()));
    println!("└{rule}┘\n");
    Ok(())
}
