//! How many cells a text takes, which only the driver knows.

use lcdkit::modules::Generic40x2;
use lcdkit::spec::Rom;
use lcdkit::{AnyModule, Lcd, bus::Width, glyphs};
use lcdkit_sim::Sim;

pub type Ruler<'a> = Box<dyn FnMut(&str) -> usize + 'a>;

/// Measures a few characters, by printing them to a wide display with this ROM that is never flushed.
pub fn ruler(rom: Rom<'_>) -> anyhow::Result<Ruler<'_>> {
    let wide = AnyModule::from(Generic40x2);
    let sim = Sim::new(wide);
    let module = AnyModule::new(wide.name(), wide.spec(), wide.limits(), rom);
    let builder = Lcd::builder(module, sim.parallel_bus(Width::Four), sim.delay());
    let mut lcd = builder.unicode(glyphs::ALL).init_later()?;
    Ok(Box::new(move |text| lcd.print("\r").print(text).position().1.into()))
}
