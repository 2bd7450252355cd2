//! A JHD1804 on a Pico's I2C0, with SDA on GP4 and SCL on GP5, from an Embassy task.
#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::i2c::{Config, I2c, InterruptHandler};
use embassy_rp::{bind_interrupts, peripherals::I2C0};
use embassy_time::{Delay, Duration, TICK_HZ, Ticker};
use lcdkit::bus::I2cBus;
use lcdkit::modules::JHD1804;
use lcdkit::{Coarse, Glyph, Lcd, glyphs};
use panic_halt as _;

bind_interrupts!(struct Interrupts {
    I2C0_IRQ => InterruptHandler<I2C0>;
});

const GLYPHS: &[&[Glyph]] = &[glyphs!("é")];

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut config = Config::default();
    config.frequency = 100_000;
    let bus =
        I2cBus::new(I2c::new_async(p.I2C0, p.PIN_5, p.PIN_4, Interrupts, config)).clock_khz(100);
    // Embassy's delay can return a tick early.
    let delay = Coarse::new(Delay, TICK_HZ as u32);
    let mut lcd = Lcd::builder(JHD1804, bus, delay).unicode(GLYPHS).init_later().unwrap();

    let mut ticker = Ticker::every(Duration::from_millis(100));
    for level in (0..=80).cycle() {
        lcd.clear().print("Café 92°C\n").print_bar(level, 80, 16);
        // After an error, such as an unplugged display, the next flush starts it again.
        _ = lcd.flush_async().await;
        ticker.next().await;
    }
}
