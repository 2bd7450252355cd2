//! `lcdkit list`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use lcdkit_codegen::text::one_line;
use lcdkit_codegen::{Kind, Loader, built_in_names};

pub fn run() -> Result<ExitCode> {
    let mut out = io::stdout().lock();
    let groups = [
        ("Modules", Kind::Module),
        ("\nAdapters", Kind::Adapter),
        ("\nControllers", Kind::Controller),
        ("\nROMs", Kind::Rom),
    ];
    for (title, kind) in groups {
        writeln!(out, "{title}:")?;
        for name in built_in_names(kind) {
            let descriptor = Loader::default().load(&[kind], name.as_ref())?;
            writeln!(out, "  {name:19} {}", one_line(&descriptor.about().description))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
