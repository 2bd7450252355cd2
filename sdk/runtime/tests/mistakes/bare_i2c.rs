use lcdkit::{Lcd, modules::Generic20x4};

fn main() {
    let sim = lcdkit_sim::Sim::new(Generic20x4);
    let _ = Lcd::builder(Generic20x4, sim.i2c(100), sim.delay());
}
