use lcdkit::{Lcd, bus::Width, modules::JHB4004A};

fn main() {
    let sim = lcdkit_sim::Sim::new(JHB4004A);
    let builder = || Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), sim.delay());
    builder().init_direct().unwrap().read_address().unwrap();
    builder().init().unwrap().check().unwrap();
}
