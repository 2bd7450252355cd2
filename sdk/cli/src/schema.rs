//! `lcdkit schema`.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;

pub fn run() -> Result<ExitCode> {
    io::stdout().write_all(lcdkit_codegen::emit::json_schema().as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
