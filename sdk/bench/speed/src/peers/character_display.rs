//! i2c-character-display.

use i2c_character_display::{
    AdafruitLCDBackpack, CharacterDisplayAIP31068, CharacterDisplayDualHD44780,
    CharacterDisplayPCF8574T, LcdDisplayType,
};
use lcdkit_sim::Sim;

use super::{Put, await_power, backpack, whole};
use crate::Driver;
use crate::setup::{Bus, Setup};

const NAME: &str = "i2c-character-display";

pub fn all(setup: Setup) -> Vec<Driver> {
    let driver = |name, singly| whole(name, setup, move |sim| start(setup, sim, singly));
    match setup.bus {
        Bus::Pins(..) | Bus::Hc595(_) => Vec::new(),
        // A string goes as one stream, which a fast clock makes too quick for the controller.
        Bus::I2c(400) => {
            vec![driver(NAME, false), driver("i2c-character-display, a character a call", true)]
        }
        _ => vec![driver(NAME, false)],
    }
}

fn start(setup: Setup, sim: &Sim, singly: bool) -> Put {
    let large = setup.module.spec().controllers == 2;
    let size = if large { LcdDisplayType::Lcd40x4 } else { LcdDisplayType::Lcd16x2 };
    // The crate's traits are private, so no function can take each of its displays.
    macro_rules! on {
        ($display:ident, $i2c:expr) => {{
            let mut lcd = $display::new($i2c, size, sim.delay());
            lcd.init().unwrap();
            Box::new(move |row, column, text| {
                lcd.set_cursor(column, row).unwrap();
                for part in text.split_inclusive(|_| singly) {
                    lcd.print(part).unwrap();
                }
            })
        }};
    }
    if !matches!(setup.bus, Bus::I2c(_)) {
        await_power(setup, sim);
    }
    match setup.bus {
        Bus::I2c(khz) => on!(CharacterDisplayAIP31068, sim.i2c(khz.into())),
        Bus::Pcf8574(khz) if large => on!(CharacterDisplayDualHD44780, backpack(setup, sim, khz)),
        Bus::Pcf8574(khz) => on!(CharacterDisplayPCF8574T, backpack(setup, sim, khz)),
        Bus::Mcp23008(khz) => on!(AdafruitLCDBackpack, backpack(setup, sim, khz)),
        Bus::Pins(..) | Bus::Hc595(_) => unreachable!(),
    }
}
