//! The device of registers that colours a module's backlight.

use std::collections::BTreeMap;

use lcdkit::spec::Action;

use super::Facts;

/// It knows only what the descriptor says: which registers hold the colour, and what the others
/// must hold for that to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct ColorDevice {
    /// Those written since power-on.
    registers: BTreeMap<u8, u8>,
}

impl ColorDevice {
    pub fn write(&mut self, register: u8, value: u8) {
        self.registers.insert(register, value);
    }

    /// Red, green and blue, if the module has such a device. It is dark until it is set up.
    pub fn color(&self, facts: &Facts) -> Option<[u8; 3]> {
        let (mut color, mut setup) = ([0; 3], BTreeMap::new());
        for write in facts.color_writes().filter(|write| write.when & Action::RECOVER != 0) {
            let held = self.registers.get(&write.register);
            match write.setting {
                1..=3 => color[usize::from(write.setting) - 1] = held.copied().unwrap_or(0),
                _ => _ = setup.insert(write.register, held == Some(&write.byte)),
            }
        }
        let is_set_up = setup.values().all(|&holds| holds);
        (facts.dialect.color_address != 0).then_some(if is_set_up { color } else { [0; 3] })
    }
}
