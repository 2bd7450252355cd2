use lcdkit::{Lcd, bus::I2cBus, modules::JHB4004A};

fn main() {
    let sim = lcdkit_sim::Sim::new(JHB4004A);
    let _ = Lcd::builder(JHB4004A, I2cBus::new(sim.i2c(100)), sim.delay());
}
