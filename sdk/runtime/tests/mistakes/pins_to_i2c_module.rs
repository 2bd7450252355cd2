use lcdkit::{Lcd, bus::Width, modules::JHD1804};

fn main() {
    let sim = lcdkit_sim::Sim::new(JHD1804);
    let _ = Lcd::builder(JHD1804, sim.parallel_bus(Width::Four), sim.delay());
}
