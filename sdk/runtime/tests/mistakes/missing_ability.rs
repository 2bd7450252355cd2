use lcdkit::{Lcd, bus::I2cBus, modules::JHD1804};

fn main() {
    let sim = lcdkit_sim::Sim::new(JHD1804);
    let mut lcd = Lcd::builder(JHD1804, I2cBus::new(sim.i2c(100)), sim.delay()).init().unwrap();
    lcd.set_backlight(true);
    lcd.set_contrast(1).unwrap();
    lcd.print_bar(1, 2, 3);
}
