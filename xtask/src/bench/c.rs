//! The C library on Cortex-M0 and on the ATmega328P.

use std::process::Command;

use anyhow::Result;

use super::Report;
use super::page::{self, Table};
use crate::cross::{ATMEGA328P, CORTEX_M0, Toolchain};
use crate::firmware::{Kit, measure};
use crate::tool::Run;

const CORTEX_M0_FLASH: u64 = 5120;
/// Two bytes a cell, and 128.
const CORTEX_M0_RAM: u64 = 2 * 160 + 128;
/// 7.5 ms.
const AVR_FRAME_CYCLES: u64 = 120_000;
/// 10 ms.
const AVR_PIN_CYCLES: u64 = 160_000;
const AVR_KHZ: f64 = 16_000.0;

pub fn measure() -> Result<Report> {
    let added = measure::cortex_m0(&Kit::build(&CORTEX_M0)?)?;
    let avr = Kit::build(&ATMEGA328P)?;
    let frame = measure::atmega328p(&avr, measure::AVR_EXAMPLE)?;
    let on_pins = measure::atmega328p(&avr, "tests/firmware/pin_callbacks.c")?;
    let figures = [
        ("Cortex-M0", "added flash", added.flash, Some(CORTEX_M0_FLASH), "B"),
        ("Cortex-M0", "added RAM", added.ram, Some(CORTEX_M0_RAM), "B"),
        ("Cortex-M0", "added peak stack", added.stack, None, "B"),
        ("ATmega328P", "flash of the program", frame.size.flash, None, "B"),
        ("ATmega328P", "RAM of the program", frame.size.ram, None, "B"),
        ("ATmega328P", "peak stack of the program", frame.size.stack, None, "B"),
        ("ATmega328P", "a full frame", frame.cycles, Some(AVR_FRAME_CYCLES), "cycles"),
        ("ATmega328P", "the same on pin callbacks", on_pins.cycles, Some(AVR_PIN_CYCLES), "cycles"),
    ];
    let mut report = Report::default();
    let mut table = Table::new(&["Target", "Figure", "Measured", "Ceiling"]);
    for (target, name, value, ceiling, unit) in figures {
        let show = |value: u64| match unit {
            "cycles" => format!("{value} cycles, {:.2} ms", value as f64 / AVR_KHZ),
            _ => format!("{value} {unit}"),
        };
        let most = page::ceiling(value.into(), ceiling, show);
        table.row([target.into(), name.into(), show(value.into()), most]);
        report.figure(format!("C on {target}: {name}"), value.into(), ceiling);
    }
    let compilers = &mut report.figures.compilers;
    for target in [CORTEX_M0, ATMEGA328P] {
        let gcc = Command::new(format!("{}gcc", target.tools)).arg("-dumpversion").read()?;
        compilers.push(format!("{}gcc {}", target.tools, gcc.trim()));
        compilers.push(Toolchain::find(target.triple)?.version()?);
    }
    compilers.sort();
    compilers.dedup();
    report.blocks =
        vec![("c", format!("{}\nBuilt by {}.\n", table.markdown(), compilers.join(", ")))];
    Ok(report)
}
