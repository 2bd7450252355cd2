//! Each signal of a backpack has an output of its own, and its chip is set up to drive them.

use super::expander;
use super::rgb::COLOURS;
use crate::diagnostic::Report;
use crate::model::{About, AdapterModel};
use crate::spec::{AdapterExtras, AdapterSpec};
use crate::value::Value;

/// In the order of the runtime's `Chip`.
const CHIPS: [&str; 4] = ["pcf8574", "mcp23008", "hc595", "mcp23017"];
const SIGNALS: [&str; 9] = ["rs", "rw", "e1", "e2", "d4", "d5", "d6", "d7", "backlight"];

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
    let (has_registers, on_i2c) = (chip.starts_with("mcp"), chip != "hc595");
    let keys = [
        ("registers", has_registers),
        ("rgb", chip == "mcp23017"),
        ("interface.i2c_address", on_i2c),
        ("interface.i2c_max", on_i2c),
    ];
    for (key, applies) in keys {
        if let Some(table) = values.get(key).filter(|_| !applies) {
            let cause = format!("`{key}` does not apply to the chip `{chip}`");
            report.error(table.span, cause, "remove it, or extend an adapter that has this chip");
        }
    }
    let mut extras = AdapterExtras::default();
    if let Some(rgb) = values.get("rgb") {
        colours(report, rgb, backlight, &mut extras)?;
    }
    if has_registers {
        let used = masks.into_iter().fold(0, |used, mask| used | mask);
        expander::lower(report, values, used, &mut spec, &mut extras)?;
    }
    if on_i2c {
        spec.i2c_address = values.number("interface.i2c_address")? as u8;
        spec.i2c_max_khz = values.number("interface.i2c_max")? as u16;
    }
    let spi_max_khz = values.number("interface.spi_max").filter(|_| !on_i2c).map(|khz| khz as u16);
    Some(Box::new(AdapterModel { about: *about?, spec, extras, spi_max_khz }))
}

fn colours(
    report: &mut Report,
    rgb: &Value,
    backlight: u8,
    extras: &mut AdapterExtras,
) -> Option<()> {
    extras.color_register = rgb.number("register")? as u8;
    extras.color = COLOURS.map(|colour| rgb.number(colour).map_or(0, |output| 1 << output));
    let outputs = extras.color.iter().fold(0, |all, mask| all | mask).count_ones();
    let given = COLOURS.iter().filter(|colour| rgb.get(colour).is_some()).count();
    if given != outputs as usize || given + usize::from(backlight != 0) != COLOURS.len() {
        let mend = "give two of them here and the third as `outputs.backlight`, or all three here";
        report.error(rgb.span, "red, green and blue need an output each", mend);
    }
    Some(())
}

fn masks(report: &mut Report, outputs: &Value) -> [u8; 9] {
    for (index, signal) in SIGNALS.into_iter().enumerate() {
        let Some(output) = outputs.number(signal) else { continue };
        let clashes = |other: &&&str| {
            outputs.number(other) == Some(output) && (**other, signal) != ("rw", "e2")
        };
        if let Some(other) = SIGNALS[..index].iter().find(clashes) {
            let cause = format!("`{other}` and `{signal}` are both on output {output}");
            let mut mend =
                "give each signal its own output; only `rw` and `e2` may share one".to_owned();
            let is_inherited = |name: &&str| outputs.at(name).file != outputs.span.file;
            let spare = [signal, other].into_iter().filter(is_inherited);
            for name in spare.filter(|name| ["rw", "e2", "backlight"].contains(name)) {
                mend += &format!("\nif this board has no such output, write `{name} = \"none\"`");
            }
            report.error(outputs.at(signal), cause, mend).also(outputs.at(other), "also here");
        }
    }
    SIGNALS.map(|signal| outputs.number(signal).map_or(0, |output| 1 << output))
}
