//! `lcdkit info`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use lcdkit_codegen::text::one_line;
use lcdkit_codegen::{Loader, Section};

#[derive(clap::Args)]
pub struct Args {
    /// A built-in name in any letter case, or the path of a descriptor
    module: PathBuf,
    /// Print the resolved model as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut loader = Loader::default();
    let descriptor = loader.load(&[], &args.module)?;
    crate::check::warn(&loader);
    let about = descriptor.about();
    let mut out = io::stdout().lock();
    if args.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&descriptor)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    writeln!(
        out,
        "{}",
        format!("{}: {}", about.name, one_line(&about.description)).trim_end_matches(": ")
    )?;
    for section in descriptor.sections() {
        writeln!(out, "\n{}", section.title)?;
        table(&mut out, &section)?;
    }
    if !about.notes.is_empty() {
        writeln!(out, "\nNotes")?;
    }
    for note in &about.notes {
        writeln!(out, "  - {}", one_line(note))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn table(out: &mut impl Write, section: &Section) -> io::Result<()> {
    let header = section.header.iter().map(|&title| title.into()).collect();
    let body = section.rows.iter().map(|row| row.iter().map(|cell| one_line(cell)).collect());
    let rows: Vec<Vec<String>> = [header].into_iter().chain(body).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..section.header.len()).filter_map(width).collect();
    for row in &rows {
        let line: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
