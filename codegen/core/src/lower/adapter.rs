//! Each signal of a backpack has an output of its own, and its chip is set up to drive them.

use crate::diagnostic::Report;
use crate::model::{About, AdapterModel};
use crate::spec::AdapterSpec;
use crate::value::Value;

/// In the order of the runtime's `Chip`.
const CHIPS: [&str; 3] = ["pcf8574", "mcp23008", "hc595"];
const SIGNALS: [&str; 9] = ["rs", "rw", "e1", "e2", "d4", "d5", "d6", "d7", "backlight"];
const MAX_SETUP: usize = 4;

// The MCP23008's registers.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const GPIO: u8 = 0x09;
const OLAT: u8 = 0x0A;
/// The bit of IOCON that stops the register address from advancing.
const SEQOP: u8 = 0x20;

pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    about: Option<Box<About>>,
) -> Option<Box<AdapterModel>> {
    let masks = values.get("outputs").map_or([0; 9], |outputs| masks(report, outputs));
    let [rs, rw, e1, e2, d4, d5, d6, d7, backlight] = masks;
    let chip = values.text("chip")?;
    let mut spec = AdapterSpec {
        chip: CHIPS.iter().position(|&known| known == chip)? as u8,
        rs,
        rw,
        e1,
        e2,
        data: [d4, d5, d6, d7],
        backlight,
        backlight_low: u8::from(values.text("outputs.backlight_active") == Some("low")),
        ..AdapterSpec::default()
    };
    for (key, applies) in [("registers", chip == "mcp23008"), ("interface", chip != "hc595")] {
        if let Some(table) = values.get(key).filter(|_| !applies) {
            let cause = format!("`{key}` does not apply to the chip `{chip}`");
            report.error(table.span, cause, "remove it, or extend an adapter that has this chip");
        }
    }
    if chip == "mcp23008" {
        let used = masks.into_iter().fold(0, |used, mask| used | mask);
        registers(report, values.get("registers")?, used, &mut spec)?;
    }
    if chip != "hc595" {
        spec.i2c_address = values.number("interface.i2c_address")? as u8;
        spec.i2c_max_khz = values.number("interface.i2c_max")? as u16;
    }
    Some(Box::new(AdapterModel { about: *about?, spec }))
}

fn masks(report: &mut Report, outputs: &Value) -> [u8; 9] {
    for (index, signal) in SIGNALS.into_iter().enumerate() {
        let Some(output) = outputs.number(signal) else { continue };
        let clashes = |other: &&&str| {
            outputs.number(other) == Some(output) && (**other, signal) != ("rw", "e2")
        };
        if let Some(other) = SIGNALS[..index].iter().find(clashes) {
            let cause = format!("`{other}` and `{signal}` are both on output {output}");
            let mend = "give each signal its own output; only `rw` and `e2` may share one";
            report.error(outputs.at(signal), cause, mend).also(outputs.at(other), "also here");
        }
    }
    SIGNALS.map(|signal| outputs.number(signal).map_or(0, |output| 1 << output))
}

fn registers(report: &mut Report, table: &Value, used: u8, spec: &mut AdapterSpec) -> Option<()> {
    (spec.has_register, spec.register) = (1, table.number("output")? as u8);
    if ![GPIO, OLAT].contains(&spec.register) {
        let cause = "this register does not drive an MCP23008's outputs";
        report.error(table.at("output"), cause, "write 0x09 (GPIO) or 0x0A (OLAT)");
    }
    for (index, write) in table.get("setup")?.list("")?.iter().enumerate() {
        let (register, value) = (write.number("register")? as u8, write.number("value")? as u8);
        if index == MAX_SETUP {
            let mend = format!("keep it within {MAX_SETUP}");
            report.error(write.span, "`registers.setup` has too many writes", mend);
        } else if register > OLAT {
            let cause = format!("an MCP23008 has no register 0x{register:02X}");
            report.error(write.at("register"), cause, "write one from 0x00 to 0x0A");
        } else if register >= GPIO && value & (spec.e1 | spec.e2 | spec.rw) != 0 {
            let cause = "this write raises an enable line or R/W";
            report.error(write.at("value"), cause, "leave those bits zero");
        }
        spec.setup.push([register, value]);
    }
    let last =
        |register| spec.setup.iter().rfind(|write| write[0] == register).map(|write| write[1]);
    if last(IODIR).is_none_or(|inputs| inputs & used != 0) {
        let cause = "`registers.setup` leaves a wired pin an input";
        report.error(table.at("setup"), cause, "write 0x00 to register 0x00 (IODIR)");
    }
    if last(IOCON).is_none_or(|flags| flags & SEQOP == 0) {
        let cause = "`registers.setup` leaves sequential mode on, so bytes cannot stream";
        report.error(table.at("setup"), cause, "write 0x20 to register 0x05 (IOCON)");
    }
    Some(())
}
