//! A frame and a number on an Arduino Uno under simavr, at the default timing.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use super::Report;
use super::page::{self, Table};
use crate::arduino::sketch::{PINS, UNO, Wiring, Workshop};
use crate::arduino::{boards, package, source};
use crate::cross::{ATMEGA328P, Toolchain};
use crate::tool::{self, Run};

const ROWS: [&str; 4] = [
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/",
    "abcdefghijklmnopqrstuvwxyz!#$%&()<=>?@[]",
    "lcdkit-on-an-ATmega328P:-every-cell-of-a",
    "40x4,written-through-real-port-pins.....",
];

struct Display {
    name: &'static str,
    module: &'static str,
    /// Rows and columns.
    size: (usize, usize),
    wiring: Wiring,
    /// What tells a sketch of it.
    defines: &'static [&'static str],
}

const SMALL: Display = Display {
    name: "16x2, pins",
    module: "Generic-16x2",
    size: (2, 16),
    wiring: PINS,
    defines: &["PANEL GENERIC_16X2", "MODULE Generic16x2"],
};
const LARGE: Display = Display {
    name: "40x4, pins",
    module: "JHB4004A",
    size: (4, 40),
    wiring: PINS,
    defines: &["PANEL JHB4004A", "MODULE JHB4004A", "DUAL_PINS"],
};
const BACKPACK: Display = Display {
    name: "16x2, backpack",
    wiring: Wiring::I2c(0x27),
    defines: &["PANEL GENERIC_16X2", "MODULE Generic16x2", "BACKPACK"],
    ..SMALL
};
const CYRILLIC: Display =
    Display { name: "16x2, pins, Unicode", defines: &["MODULE Generic16x2", "UNICODE"], ..SMALL };

const FIGURES: [(&str, &str); 5] =
    [("flash", "B"), ("RAM", "B"), ("stack", "B"), ("frame", "us"), ("number", "us")];

/// An interface's name and its sketch.
const CLASS: (&str, &str) = ("class", "class.ino");
const OLD_PINS: (&str, &str) = ("`LiquidCrystal`", "old_class.ino");
const OLD_I2C: (&str, &str) = ("`LiquidCrystal_I2C`", "old_class.ino");
const C_API: (&str, &str) = ("C API", "c_api.ino");

/// Each program, with the ceilings of its figures. 0 is none.
const PROGRAMS: [((&str, &str), Display, [u64; 5]); 9] = [
    (CLASS, SMALL, [5500, 350, 0, 3000, 470]),
    (CLASS, LARGE, [5800, 750, 0, 9000, 470]),
    (CLASS, BACKPACK, [8500, 560, 0, 18_000, 1800]),
    (CLASS, CYRILLIC, [15_000, 600, 0, 0, 0]),
    (OLD_PINS, SMALL, [2500, 120, 80, 3000, 0]),
    (OLD_I2C, BACKPACK, [5500, 370, 120, 19_500, 0]),
    (C_API, SMALL, [7000, 0, 0, 0, 0]),
    (C_API, LARGE, [7000, 0, 0, 0, 0]),
    (C_API, BACKPACK, [9500, 0, 0, 0, 0]),
];

pub fn measure() -> Result<Report> {
    let libraries = tool::scratch("uno")?;
    package::write(&boards::of_target(UNO.mcu, None)?, &libraries)?;
    let workshop = Workshop::new(&UNO, &libraries)?;
    let empty = workshop.build("void setup() {}\nvoid loop() {}\n")?;
    let mut report = Report::default();
    let mut table =
        Table::new(&["Interface", "Wiring", "Flash", "RAM", "Stack", "Frame", "Number"]);
    for ((interface, sketch), display, ceilings) in PROGRAMS {
        let sketch = fs::read_to_string(source("tests/bench").join(sketch))?;
        let name = format!("Uno, {interface}, {}", display.name);
        let values = work(&workshop, &sketch, &display, empty).context(name.clone())?;
        let mut row = vec![interface.into(), display.name.into()];
        for (((figure, unit), value), ceiling) in FIGURES.into_iter().zip(values).zip(ceilings) {
            let ceiling = (ceiling > 0).then_some(ceiling);
            let most = page::ceiling(value, ceiling, |most| format!(" (at most {most})"));
            row.push(format!("{value} {unit}{most}"));
            report.figure(format!("{name}: {figure}"), value, ceiling);
        }
        table.row(row);
    }
    let gcc = Command::new("avr-gcc").arg("-dumpversion").read()?;
    let compilers =
        vec![format!("avr-gcc {}", gcc.trim()), Toolchain::find(ATMEGA328P.triple)?.version()?];
    report.blocks =
        vec![("uno", format!("{}\nBuilt by {}.\n", table.markdown(), compilers.join(", ")))];
    report.figures.compilers = compilers;
    Ok(report)
}

/// The figures of one sketch on one display, whose screens must be right.
fn work(shop: &Workshop, sketch: &str, display: &Display, empty: (u32, u32)) -> Result<[u64; 5]> {
    let (rows, columns) = display.size;
    let mut rows: Vec<_> = ROWS[..rows].iter().map(|row| row[..columns].to_owned()).collect();
    let defines = display.defines.iter().map(|define| format!("#define {define}\n"));
    let literals = format!("#define ROWS \"{}\"\n", rows.join("\", \""));
    let (flash, ram) = shop.build(&(defines.collect::<String>() + &literals + sketch))?;
    let trace = shop.run(display.wiring, 1000)?;
    trace.judge(display.module, Some(2), &rows)?;
    rows[1].replace_range(4..8, "1235");
    trace.judge(display.module, Some(4), &rows)?;
    let span = |from| anyhow::Ok((trace.time_of(from + 1)? - trace.time_of(from)?).div_ceil(1000));
    Ok([(flash - empty.0).into(), (ram - empty.1).into(), trace.stack, span(1)?, span(3)?])
}
