//! A PCF8574 backpack whose pin map is not built in.

use anyhow::Result;
use embedded_hal::i2c::I2c as _;

use super::talk::{confirm, say};
use crate::bus::Bus;
use crate::device::{Connection, I2c};

/// Which output has each pin.
pub struct PinMap {
    address: u8,
    control: [u8; 3],
    data: [u8; 4],
    backlight: u8,
    active_low: bool,
}

impl PinMap {
    pub fn text(&self, name: &str) -> String {
        let Self { address, control: [rs, rw, e1], data: [d4, d5, d6, d7], backlight, .. } = self;
        let active = if self.active_low { "low" } else { "high" };
        format!(
            "schema = 1\nkind = \"adapter\"\nname = \"{name}\"\nchip = \"pcf8574\"\n\n\
             [interface]\ni2c_address = {address:#04X}\ni2c_max = \"400 kHz\"\n\n\
             [outputs]\nrs = {rs}\nrw = {rw}\ne1 = {e1}\nd4 = {d4}\nd5 = {d5}\nd6 = {d6}\nd7 = {d7}\n\
             backlight = {backlight}\nbacklight_active = \"{active}\"\n"
        )
    }
}

/// Finds the backlight's output, and gives the maps that go with it. Boards have the data lines in
/// a row on one half of the port, and the backlight with the other pins on the other half.
pub fn candidates(connection: &Connection, address: u8) -> Result<Vec<PinMap>> {
    say("No built-in backpack fits. The backlight tells where to look for the other pins.")?;
    let _turn = connection.turn(&Bus::I2c, || true)?;
    let mut i2c = I2c::open(&connection.device)?;
    let mut is_lit = |outputs: u8| {
        i2c.write(address, &[outputs])?;
        confirm("Is the backlight lit now?")
    };
    let (active_low, mut backlight) = (is_lit(0x00)?, 0);
    for (bit, outputs) in [0xAA, 0xCC, 0xF0].into_iter().enumerate() {
        backlight |= u8::from(is_lit(outputs)? != active_low) << bit;
    }
    // No change at all may mean output 0, or a backlight that nothing switches.
    if backlight == 0 && is_lit(0x01)? == active_low {
        return Ok(Vec::new());
    }
    let half = backlight & 4;
    let others: Vec<_> = (half..half + 4).filter(|&output| output != backlight).collect();
    let mut maps = Vec::new();
    for data in [[0, 1, 2, 3], [3, 2, 1, 0]].map(|order| order.map(|output| output + (half ^ 4))) {
        for order in [[0, 1, 2], [2, 1, 0], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1]] {
            let control = order.map(|index| others[index]);
            maps.push(PinMap { address, control, data, backlight, active_low });
        }
    }
    Ok(maps)
}
