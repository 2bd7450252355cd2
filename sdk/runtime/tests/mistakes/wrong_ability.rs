use lcdkit::adapters::PCF8574;
use lcdkit::modules::{DOGM162, Generic16x2, JHD1804, NHD0420CW, PT6314_20x2};
use lcdkit::{Lcd, bus::Backpack};

fn main() {
    let sim = lcdkit_sim::Sim::new(JHD1804);
    let mut plain = Lcd::builder(JHD1804, sim.i2c_bus(100), sim.delay()).init().unwrap();
    plain.set_color(1, 2, 3).unwrap();
    plain.set_brightness(1).unwrap();

    let bus = Backpack::i2c(PCF8574, sim.i2c(100));
    Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap().set_color(1, 2, 3).unwrap();

    let mut tube = Lcd::builder(PT6314_20x2, sim.spi_bus(1000), sim.delay()).init().unwrap();
    tube.set_contrast(1).unwrap();

    Lcd::builder(DOGM162, sim.spi_bus(1000), sim.delay());
    Lcd::builder(NHD0420CW, sim.spi_bus_with_rs(1000), sim.delay());
    Lcd::builder(Generic16x2, sim.spi_bus(1000), sim.delay());
}
