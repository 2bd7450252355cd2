//! A pinout has each signal that its interface needs, once.

use crate::diagnostic::Report;
use crate::model::Pin;
use crate::text::quoted;
use crate::value::Value;

/// Each signal's names, the usual one first, and its function.
const SIGNALS: &[(&[&str], &str)] = &[
    (&["VSS", "GND"], "Ground"),
    (&["VDD", "VCC"], "Logic supply"),
    (&["VO", "V0", "VEE"], "Contrast voltage"),
    (&["LED+", "LEDA", "A", "BLA"], "Backlight anode"),
    (&["LED-", "LEDK", "K", "BLK"], "Backlight cathode"),
    (&["NC"], "Not connected"),
    (&["RS"], "Register select: low for instructions, high for data"),
    (&["R/W", "RW"], "Low to write, high to read"),
    (&["E1", "E", "EN", "EN1"], "Enable"),
    (&["E2", "EN2"], "Enable of the second controller"),
    (&["DB0", "D0"], "Data bit 0, unused on a 4-bit bus"),
    (&["DB1", "D1"], "Data bit 1, unused on a 4-bit bus"),
    (&["DB2", "D2"], "Data bit 2, unused on a 4-bit bus"),
    (&["DB3", "D3"], "Data bit 3, unused on a 4-bit bus"),
    (&["DB4", "D4"], "Data bit 4"),
    (&["DB5", "D5"], "Data bit 5"),
    (&["DB6", "D6"], "Data bit 6"),
    (&["DB7", "D7"], "Data bit 7, and the busy flag"),
    (&["SCL"], "I2C clock"),
    (&["SDA"], "I2C data"),
];
/// Those that a connector may have on several pins.
const REPEATABLE: [&str; 6] = ["VSS", "VDD", "VO", "LED+", "LED-", "NC"];
const LOW_DATA: [&str; 4] = ["DB0", "DB1", "DB2", "DB3"];

pub(super) fn lower(report: &mut Report, values: &Value) -> Option<Vec<Pin>> {
    let (mut pins, mut found) = (Vec::new(), Vec::new());
    for value in values.list("interface.pins")? {
        let name = value.text("")?;
        let known = SIGNALS.iter().find(|s| s.0.iter().any(|s| s.eq_ignore_ascii_case(name)));
        pins.push(Pin { name: name.into(), function: known.map_or("", |signal| signal.1) });
        let Some(signal) = known.map(|signal| signal.0[0]) else { continue };
        if let Some(&(_, first)) = found.iter().find(|(other, _)| *other == signal)
            && !REPEATABLE.contains(&signal)
        {
            let cause = format!("the pinout has {} twice", quoted(name));
            report.error(value.span, cause, "rename one of the pins").also(first, "first here");
        }
        found.push((signal, value.span));
    }
    if pins.is_empty() {
        return Some(pins);
    }

    let has = |signal: &&str| found.iter().any(|(other, _)| other == signal);
    let mut needed = vec!["VSS", "VDD"];
    let kind = values.text("interface.kind")?;
    if kind == "i2c" {
        needed.extend(["SCL", "SDA"]);
    } else if kind == "parallel" {
        let runs = values.list("geometry.ddram").unwrap_or_default();
        needed.extend(["RS", "R/W", "E1"]);
        needed.extend(runs.iter().any(|run| run.text("enable") == Some("E2")).then_some("E2"));
        needed.extend(LOW_DATA.iter().filter(|_| LOW_DATA.iter().any(has)));
        needed.extend(["DB4", "DB5", "DB6", "DB7"]);
    }
    needed.retain(|signal| !has(signal));
    if !needed.is_empty() {
        let cause =
            format!("the pinout lacks `{}`, which this {kind} module needs", needed.join("`, `"));
        let mend = "list every pin in `interface.pins`, or write `pins = []` to give no pinout";
        report.error(values.at("interface.pins"), cause, mend);
    }
    Some(pins)
}
