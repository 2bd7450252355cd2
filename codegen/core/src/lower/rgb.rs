//! A colour backlight is a device of its own on the module's I2C bus.

use super::steps::wait_ms;
use crate::diagnostic::Report;
use crate::spec::{Action, Dialect};
use crate::value::Value;

pub(super) const COLOURS: [&str; 3] = ["red", "green", "blue"];

/// The writes that prepare the device, and those that set its colour.
pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    dialect: &mut Dialect,
) -> Option<Vec<Action>> {
    let Some(rgb) = values.get("backlight.rgb") else { return Some(Vec::new()) };
    let address = rgb.number("i2c_address")?;
    dialect.color_address = address as u8;
    if values.text("interface.kind")? != "i2c" {
        let cause = "`backlight.rgb` needs a module that speaks I2C itself";
        report.error(rgb.span, cause, "for LEDs on a backpack, give its adapter an `[rgb]` table");
    } else if values.number("interface.i2c_address") == Some(address) {
        let cause = "the backlight has the address of the text controller";
        let mistake = report.error(rgb.at("i2c_address"), cause, "give each chip its own address");
        mistake.also(values.at("interface.i2c_address"), "the text controller's");
    }
    let both = Action::START | Action::RECOVER;
    let mut actions = Vec::new();
    for write in rgb.list("setup")? {
        let when = if write.number_or("once", 0)? == 1 { Action::START } else { both };
        let action = Action::new(when, Action::REGISTER, write.number("value")? as u8);
        let register = write.number("register")? as u8;
        actions.push(Action { register, wait_ms: wait_ms(write)?, ..action });
    }
    for (setting, colour) in (1..).zip(COLOURS) {
        let register = rgb.number(colour)? as u8;
        if actions.iter().any(|other| other.setting != 0 && other.register == register) {
            let cause = format!("two colours are in register 0x{register:02X}");
            report.error(rgb.at(colour), cause, "give each colour its own register");
        }
        let action = Action::new(both | Action::COLOR, Action::REGISTER, 0);
        actions.push(Action { register, setting, mask: 0xFF, ..action });
    }
    Some(actions)
}
