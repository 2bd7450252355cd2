//! Development tasks: `cargo xtask --help`.

mod codegen;
mod pictures;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// lcdkit's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write every generated file from the descriptors
    Codegen(codegen::Args),
    /// Redraw the pictures in docs/ with `lcdkit show`
    Pictures(pictures::Args),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Codegen(args) => codegen::run(&args),
        Task::Pictures(args) => pictures::run(&args),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    if error.is::<lcdkit_codegen::Diagnostics>() {
        eprintln!("{error}");
    } else {
        eprintln!("error: {error:#}");
    }
    ExitCode::FAILURE
}

/// The top of the repository.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the repository")
}
