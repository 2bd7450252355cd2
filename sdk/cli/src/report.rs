//! What `show` and `replay` put out: the screen, the violations and notes.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use lcdkit_codegen::text::one_line;
use lcdkit_codegen::{Appearance, Size, write_file};
use lcdkit_sim::{Nanos, Screen, Sim, Violation, ViolationKind};
use serde_json::{Value, json};

use crate::descriptor::Module;
use crate::picture::{self, Look};

/// How many violations of each kind are listed, as text and in JSON. The rest are counted.
const LISTED: usize = 3;
const LISTED_IN_JSON: usize = 20;

#[derive(clap::Args)]
pub struct Output {
    /// Draw the module as a PNG file
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Print the screen's dots rather than its text
    #[arg(long, conflicts_with = "json")]
    dots: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

/// What a command has to say beside the screen and the violations.
#[derive(Default)]
pub struct Findings {
    pub notes: Vec<String>,
    /// The text that was drawn, if it is known.
    pub printed: String,
    /// More keys for the JSON object.
    pub keys: Value,
    /// The elements of the JSON array `instructions`, which may be too many for memory.
    pub instructions: Option<Box<dyn Read>>,
}

/// Writes a file whole or not at all. A link is followed, and a device or a pipe is written to.
pub fn save(path: &Path, contents: &[u8]) -> Result<()> {
    let dangling = path.is_symlink() && !path.exists();
    let special = dangling || path.metadata().is_ok_and(|found| !found.is_file());
    let saved = match special {
        true => fs::write(path, contents),
        false => write_file(&path.canonicalize().unwrap_or(path.into()), contents),
    };
    saved.with_context(|| format!("cannot write {}", one_line(&path.to_string_lossy())))
}

impl Output {
    /// Puts everything out, and gives the command's status.
    pub fn report(&self, module: &Module, sim: &Sim, findings: Findings) -> Result<ExitCode> {
        let screen = picture_of(&sim.screen(), &findings.printed);
        let look = look_of(&module.model.appearance);
        if let Some(path) = &self.png {
            save(path, &picture::png(&screen, &look)?)?;
        }
        let out = &mut io::stdout().lock();
        let printed = if self.json {
            print_json(out, sim, findings)
        } else {
            let draw = if self.dots { picture::dots } else { picture::text };
            let frame = draw(&screen, picture::stdout_takes_colour().then_some(&look));
            print_text(out, &frame, sim, &findings.notes)
        };
        // The status is the verdict, which a closed pipe does not change.
        printed.or_else(|e| if e.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(e) })?;
        Ok(if sim.violation_counts().is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

/// The first `limit` violations of each kind.
fn listed(sim: &Sim, limit: usize) -> Vec<Violation> {
    let mut kept = Vec::<Violation>::new();
    for violation in sim.violations() {
        if kept.iter().filter(|earlier| earlier.kind == violation.kind).count() < limit {
            kept.push(violation);
        }
    }
    kept
}

fn print_text(out: &mut impl Write, frame: &str, sim: &Sim, notes: &[String]) -> io::Result<()> {
    out.write_all(frame.as_bytes())?;
    let counts = sim.violation_counts();
    match counts.iter().map(|kind| kind.1).sum::<u64>() {
        0 => writeln!(out, "No violations.")?,
        1 => writeln!(out, "1 violation:")?,
        total => writeln!(out, "{total} violations:")?,
    }
    for violation in listed(sim, LISTED) {
        let (at, kind) = (Nanos(violation.at_ns), violation.kind.name());
        writeln!(out, "  at {at}: {} [{kind}]", violation.message())?;
    }
    for (kind, count) in counts.into_iter().filter(|kind| kind.1 > LISTED as u64) {
        writeln!(out, "  and {} more [{}]", count - LISTED as u64, kind.name())?;
    }
    notes.iter().try_for_each(|note| writeln!(out, "{note}"))
}

fn print_json(out: &mut impl Write, sim: &Sim, findings: Findings) -> io::Result<()> {
    let violation = |violation: &Violation| {
        json!({
            "kind": violation.kind.name(),
            "at_ns": violation.at_ns,
            "message": violation.message(),
            "controller": violation.controller,
            "measured_ns": violation.measured_ns,
            "required_ns": violation.required_ns,
        })
    };
    let cursor = |c: &lcdkit_sim::Cursor| json!({ "row": c.row, "column": c.column, "underline": c.underline, "blink": c.blink });
    let count = |(kind, count): (ViolationKind, u64)| (kind.name(), count);
    let (screen, mut object) = (sim.screen(), findings.keys);
    object["rows"] = screen.rows().into();
    object["codes"] = screen.codes().into();
    object["cursors"] = screen.cursors().iter().map(cursor).collect();
    object["violations"] = listed(sim, LISTED_IN_JSON).iter().map(violation).collect();
    object["violation_counts"] = sim.violation_counts().into_iter().map(count).collect();
    object["notes"] = findings.notes.into();
    let text = object.to_string();
    let Some(mut instructions) = findings.instructions else { return writeln!(out, "{text}") };
    write!(out, "{},\"instructions\":[", &text[..text.len() - 1])?;
    io::copy(&mut instructions, out)?;
    writeln!(out, "]}}")
}

fn picture_of(screen: &Screen, printed: &str) -> picture::Screen {
    let ((rows, columns), cursors) = (screen.size(), screen.cursors());
    let meant = screen.as_meant(printed);
    let cell = |row, column| {
        let text = meant[usize::from(row)][usize::from(column)].clone();
        let cell = screen.cell(row, column);
        let dots = cell.dots_with_cursor().first_chunk().copied().unwrap_or_default();
        let cursor = cursors.iter().any(|cursor| (cursor.row, cursor.column) == (row, column));
        picture::Cell { text, dots, cursor }
    };
    let rows = (0..rows).map(|row| (0..columns).map(|column| cell(row, column)).collect());
    picture::Screen { rows: rows.collect(), backlight: screen.backlight().unwrap_or(true) }
}

fn look_of(appearance: &Appearance) -> Look {
    let mm = |size: Option<Size>| {
        size.map(|size| [size.width_um, size.height_um].map(|um| f64::from(um) / 1000.0))
    };
    Look {
        dot: mm(appearance.dot_size),
        dot_pitch: mm(appearance.dot_pitch),
        character: mm(appearance.character_size),
        character_pitch: mm(appearance.character_pitch),
        viewing_area: mm(appearance.viewing_area),
        outline: mm(appearance.outline),
        ink: appearance.foreground,
        background: appearance.background,
    }
}
