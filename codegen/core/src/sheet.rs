//! A descriptor as tables of plain text, for its page and for `lcdkit info`.

use crate::model::{About, AdapterModel, Descriptor, Model};
use crate::quantity::TIME;
use crate::spec::{Action, PROFILES};

/// One table. Its cells may hold a descriptor's free text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// The heading.
    pub title: &'static str,
    /// A sentence that comes before the table, or nothing.
    pub lead: String,
    /// The columns' headings.
    pub header: Vec<&'static str>,
    /// At least one row.
    pub rows: Vec<Vec<String>>,
}

impl Descriptor {
    /// Everything that it says but its notes, and what is derived from that.
    pub fn sections(&self) -> Vec<Section> {
        let about = self.about();
        let mut sections = match self {
            Self::Module(model) => module(model),
            Self::Adapter(model) => {
                vec![
                    facts(about, "Overview", &["", "interface", "registers", "rgb"]),
                    wiring(model),
                ]
            }
            _ => vec![
                facts(about, "Overview", &["", "interface", "init", "lines", "cgram"]),
                facts(about, "Timing", &["timing"]),
            ],
        };
        let remarks =
            about.remarks.iter().map(|r| vec![r.key.clone(), r.kind.into(), r.text.clone()]);
        sections.push(section("Corrected and inferred values", &["Key", "Status", "Why"], remarks));
        sections.retain(|section| !section.rows.is_empty());
        sections
    }
}

fn section(
    title: &'static str,
    header: &[&'static str],
    rows: impl Iterator<Item = Vec<String>>,
) -> Section {
    Section { title, lead: String::new(), header: header.to_vec(), rows: rows.collect() }
}

/// The facts in these top-level tables, of which `""` is the top itself.
fn facts(about: &About, title: &'static str, tables: &[&str]) -> Section {
    let rows = about.facts.iter().filter_map(|fact| {
        let table = fact.key.split_once('.').map_or("", |(table, _)| table);
        let covers = |key: &str| format!("{}.", fact.key).starts_with(&format!("{key}."));
        let remark = about.remarks.iter().find(|remark| covers(&remark.key));
        let mark = remark.map(|remark| format!(" ({})", remark.kind)).unwrap_or_default();
        tables.contains(&table).then(|| vec![fact.key.clone(), fact.text.clone() + &mark])
    });
    section(title, &["Key", "Value"], rows)
}

fn module(model: &Model) -> Vec<Section> {
    let about = &model.about;
    let pins = (1..).zip(&model.pins).map(|(number, pin): (u32, _)| {
        vec![number.to_string(), pin.name.clone(), pin.function.into()]
    });
    vec![
        facts(about, "Overview", &["", "geometry", "interface", "init", "lines", "cgram"]),
        section("Pinout", &["Pin", "Signal", "Function"], pins),
        ddram(model),
        Section {
            lead: "Execution times hold at the reference frequency, and scale as 1/f.".into(),
            ..facts(about, "Timing", &["timing"])
        },
        waits(model),
        steps(model),
        script(model),
        facts(about, "Ratings", &["electrical", "temperature"]),
        facts(about, "Glass and backlight", &["display", "backlight"]),
        facts(about, "Sizes", &["mechanical"]),
    ]
}

fn ddram(model: &Model) -> Section {
    let Model { spec, dialect, .. } = model;
    let mut runs = spec.runs.clone();
    runs.sort_by_key(|run| run.cell);
    let rows = runs.into_iter().map(|run| {
        let column = run.cell % spec.columns;
        vec![
            (run.cell / spec.columns).to_string(),
            format!("{column} to {}", column + run.length - 1),
            if model.is_parallel() { format!("E{}", run.controller + 1) } else { "none".into() },
            format!("0x{:02X} to 0x{:02X}", run.address, run.address + run.length - 1),
        ]
    });
    let lines = match dialect.line_count {
        0 => format!("The line mode is {}-line.", spec.lines),
        count => {
            let bit = if spec.lines == 2 { "set" } else { "clear" };
            format!(
                "DDRAM is {count} x {} addresses, and the line bit is {bit}.",
                dialect.line_length
            )
        }
    };
    Section {
        lead: format!("Rows and columns count from 0. {lines}"),
        ..section("DDRAM map", &["Row", "Columns", "Enable", "Addresses"], rows)
    }
}

fn waits(Model { spec, limits, .. }: &Model) -> Section {
    let rows = (0..PROFILES.len()).map(|profile| {
        let start = [PROFILES[profile].into(), format!("{} kHz", limits.profile_khz[profile])];
        let waits = spec.waits[profile][..4].iter().map(|&ns| TIME.show(ns.into()));
        start.into_iter().chain(waits).collect()
    });
    let header = ["Profile", "Slowest oscillator", "Instruction", "Data", "Clear", "Power-on"];
    section("The driver's waits", &header, rows)
}

fn steps(Model { spec, .. }: &Model) -> Section {
    let rows = spec.steps.iter().map(|step| {
        let contrast = (spec.contrast >> step.contrast_shift) & step.contrast_mask;
        let instruction = match step.instruction | contrast {
            set @ 0x20..=0x3F => format!("function set, with the low bits {:03b}", set & 7),
            other => format!("0x{other:02X}"),
        };
        let wait =
            if step.wait_ms == 0 { "as usual".into() } else { format!("{} ms", step.wait_ms) };
        vec![instruction, wait]
    });
    section("Extra initialisation", &["Instruction", "Wait"], rows)
}

/// What is sent on each occasion, with the level as it starts and a white backlight.
fn script(model: &Model) -> Section {
    let Model { spec, dialect, script, .. } = model;
    let (bus, width) = match model.is_parallel() {
        true => (Action::FOUR_BITS, 0x00),
        false => (Action::SERIAL, 0x10),
    };
    let bits = |rotate: u8, mask| spec.contrast.rotate_right(rotate.into()) & mask;
    let function = (0x20 | width | ((spec.lines - 1) << 3))
        ^ dialect.function
        ^ bits(dialect.function_rotate, dialect.function_mask);
    let show = |action: &Action| {
        let setting =
            if action.setting == 0 { bits(action.rotate, action.mask) } else { action.mask };
        let byte = action.byte ^ setting;
        let write = match action.kind {
            Action::DATA => format!("d{byte:02X}"),
            Action::NIBBLE => format!("n{:X}", byte >> 4),
            Action::FUNCTION => format!("{:02X}", function ^ byte),
            Action::REGISTER => format!("{:02X}={byte:02X}", action.register),
            _ => format!("{byte:02X}"),
        };
        if action.wait_ms == 0 { write } else { format!("{write} ({} ms)", action.wait_ms) }
    };
    let occasions = ["Start", "Recovery", "Contrast or brightness", "Colour"];
    let rows = (0..).zip(occasions).filter_map(|(bit, occasion): (u8, _)| {
        let sent = script.iter().filter(|it| it.when >> bit & 1 != 0 && it.buses & bus != 0);
        let writes: Vec<_> = sent.map(show).collect();
        (!writes.is_empty()).then(|| vec![occasion.into(), writes.join(" ")])
    });
    let lead = format!(
        "In hexadecimal, {}. A byte is an instruction, d marks data, n a nibble, and = a register \
         of the backlight.",
        if model.is_parallel() { "on four data lines" } else { "on its serial bus" }
    );
    Section { lead, ..section("Scripts", &["Occasion", "Writes"], rows) }
}

fn wiring(AdapterModel { spec, .. }: &AdapterModel) -> Section {
    let [d4, d5, d6, d7] = spec.data;
    let backlight =
        if spec.backlight_low == 1 { "backlight, on when low" } else { "backlight, on when high" };
    let signals = [
        ("RS", spec.rs),
        ("R/W", spec.rw),
        ("E1", spec.e1),
        ("E2", spec.e2),
        ("DB4", d4),
        ("DB5", d5),
        ("DB6", d6),
        ("DB7", d7),
        (backlight, spec.backlight),
    ];
    let rows = (0..8).map(|output| {
        let here: Vec<_> = signals.iter().filter(|s| s.1 == 1 << output).map(|s| s.0).collect();
        vec![output.to_string(), if here.is_empty() { "unused".into() } else { here.join(" or ") }]
    });
    section("Wiring", &["Output", "Signal"], rows)
}
