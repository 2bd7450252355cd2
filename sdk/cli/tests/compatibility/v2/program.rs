//! A Rust program written against the second release.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use lcdkit::bus::{Backlit, Backpack, DataPort, I2cBus, OwnBus, Parallel, SpiBus};
use lcdkit::bus::{Transport, Width, Write};
use lcdkit::modules::{DOGM163, Generic16x2, Generic20x4};
use lcdkit::{Big, Coarse, Error, Lcd, Progress, glyphs};
use lcdkit_sim::{Line, Sim, hal};

#[rustfmt::skip]
#[path = "kept_1603.rs"]
mod kept_1603;

use kept_1603::Kept1603;

lcdkit::module!("tests/compatibility/v2/colour1602.toml");
lcdkit::adapter!("tests/compatibility/v2/shield.toml");

type Outcome = Result<(), Error<hal::Error>>;

#[test]
fn a_generated_module_on_spi() -> Outcome {
    let sim = Sim::new(Kept1603);
    let bus = SpiBus::new(sim.spi(1000)).clock_khz(1000);
    let mut lcd = Lcd::builder(Kept1603, bus, sim.delay()).init()?;
    lcd.set_brightness(200)?;
    lcd.print_wrapped("three rows of text that is wrapped").flush()?;
    sim.assert_rows(["three rows of", "text that is", "wrapped"]);
    sim.assert_no_violations();
    Ok(())
}

#[test]
fn a_pin_beside_spi() {
    let sim = Sim::new(DOGM163);
    let bus = SpiBus::with_rs(sim.spi(1000), sim.pin(Line::Rs));
    let mut lcd = Lcd::builder(DOGM163, bus, sim.delay()).init_direct_later().unwrap();
    lcd.print("later").unwrap();
    sim.assert_rows(["later"]);
}

#[test]
fn colours_within_a_budget() -> Outcome {
    let sim = Sim::new(KEPTRGB);
    let mut lcd = Lcd::builder(KEPTRGB, I2cBus::new(sim.i2c(400)), sim.delay()).resume()?;
    lcd.set_color(1, 2, 3)?;
    lcd.write_wrapped(format_args!("{} l", 99));
    while let Progress::Again(us) = lcd.poll_for((sim.now_ns() / 1000) as u32, 500)? {
        sim.advance_ns(u64::from(us) * 1000);
    }
    sim.assert_rows(["99 l"]);
    assert_eq!(sim.color(), Some([1, 2, 3]));

    let sim = Sim::new(Generic16x2);
    let bus = Backpack::i2c(KeptShield, sim.i2c_backpack(KeptShield, 100));
    let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init()?;
    lcd.set_color(255, 0, 255)?;
    lcd.flush()?;
    assert_eq!(sim.color(), Some([255, 0, 255]));
    Ok(())
}

#[test]
fn layouts_with_a_coarse_delay() -> Outcome {
    let sim = Sim::new(Generic20x4);
    let bus = Parallel::new(sim.pin(Line::Rs), sim.pin(Line::E1), sim.port(Width::Four)).pin_ns(0);
    let delay = Coarse::new(sim.delay().ticking(32_768), 32_768).fine(sim.delay());
    let sets = &[glyphs::VIETNAMESE, glyphs::LATIN_MORE, glyphs::CYRILLIC_MORE, glyphs::GREEK_MORE];
    let mut lcd = Lcd::builder(Generic20x4, bus, delay).unicode(sets).init()?;
    lcd.print_big("1", Big::TwoRows).write_big(2, Big::FourRows).clear();
    lcd.at::<1, 0>().print_upright_bar(1, 1, 2).print_sparkline(&[0, 4], 4, 1);
    lcd.pin_cursor(3, 3)?;
    lcd.flush()?;
    lcd.unpin_cursor().command(0x02)?;
    lcd.flush()?;
    assert!(sim.rows()[1].starts_with('█'));
    sim.assert_no_violations();
    Ok(())
}

/// Eight data lines, and strobes that are slow enough for any module.
struct Bridge([hal::Pin; 2], hal::Port, hal::Delay);

impl Transport for Bridge {
    type Error = hal::Error;

    fn width(&self) -> Width {
        Width::Eight
    }

    fn write(&mut self, write: Write) -> Result<(), hal::Error> {
        let Write { byte, rs, enables, nibble: _, backlight: _, busy_ns: _, .. } = write;
        self.0[0].set_state(rs.into())?;
        self.1.write(byte)?;
        for is_high in [enables != 0, false] {
            self.2.delay_us(1);
            self.0[1].set_state(is_high.into())?;
        }
        self.2.delay_us(1);
        Ok(())
    }
}

#[test]
fn a_bus_of_ones_own() {
    let (sim, unwired) = (Sim::new(Generic16x2), Sim::new(Generic16x2));
    let pins = [Line::Rs, Line::E1].map(|line| sim.pin(line));
    let bus = OwnBus::new(Bridge(pins, sim.port(Width::Eight), sim.delay()));
    let bus = Backlit::new(bus, unwired.pin(Line::Rs)).active_low();
    let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap();
    lcd.set_backlight(false).print("own").flush().unwrap();
    sim.assert_rows(["own"]);
    sim.assert_no_violations();
}
