//! `lcdkit check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use lcdkit_codegen::Loader;
use lcdkit_codegen::text::one_line;

#[derive(clap::Args)]
pub struct Args {
    /// Descriptors of modules, adapters, controllers or ROMs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let mut loader = Loader::default();
    let mut status = ExitCode::SUCCESS;
    for file in &args.files {
        // The status is the verdict, so a closed pipe must not stop the checking.
        _ = match loader.load(&[], file) {
            Ok(descriptor) => {
                warn(&loader);
                let file = one_line(&file.to_string_lossy());
                writeln!(io::stdout(), "{file}: {} is valid", descriptor.about().name)
            }
            Err(diagnostics) => {
                status = ExitCode::FAILURE;
                writeln!(io::stderr(), "{diagnostics}\n")
            }
        };
    }
    Ok(status)
}

/// Prints what is doubtful in the descriptor that was loaded last.
pub fn warn(loader: &Loader) {
    for warning in loader.warnings() {
        // A warning is not worth failing for.
        _ = writeln!(io::stderr(), "{warning}\n");
    }
}
