use lcdkit::{Lcd, adapters::MCP23008, bus::Backpack, bus::Parallel, bus::Width, modules::JHB4004A};
use lcdkit_sim::{Line, Sim};

fn main() {
    let sim = Sim::new(JHB4004A);
    let bus = Parallel::new(sim.pin(Line::Rs), sim.pin(Line::E1), sim.port(Width::Four));
    let _ = Lcd::builder(JHB4004A, bus, sim.delay());
    let _ = Lcd::builder(JHB4004A, Backpack::i2c(MCP23008, sim.i2c(100)), sim.delay());
}
