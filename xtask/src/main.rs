//! Development tasks: `cargo xtask --help`.

mod arduino;
mod bench;
mod codegen;
mod cross;
mod demo;
mod dist;
mod firmware;
mod package;
mod pictures;
mod tool;
mod workspaces;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// lcdkit's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the Arduino library, and run and link sketches from its ZIP
    Arduino(arduino::Args),
    /// Measure time and size beside other drivers, and against the recorded budgets
    Bench(bench::Args),
    /// Write every generated file from the descriptors
    Codegen(codegen::Args),
    /// Generate from the descriptors, and show modules driven from Rust and C on the simulator
    Demo,
    /// Build the C library, with its header and its CMake and pkg-config files, or the Arduino library
    Dist(dist::Args),
    /// Build the examples for real boards
    Examples,
    /// Link the C library for every target, and run the example firmware in emulators
    Firmware,
    /// Run rustfmt, clippy and rustdoc on every workspace, with warnings denied
    Lint,
    /// Package the crates, and install and depend on the last commit through git
    Package,
    /// Redraw the pictures in docs/ with `lcdkit show`
    Pictures(pictures::Args),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Arduino(args) => arduino::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Codegen(args) => codegen::run(&args),
        Task::Demo => demo::run(),
        Task::Examples => workspaces::examples(),
        Task::Lint => workspaces::lint(),
        Task::Package => package::run(),
        Task::Firmware => firmware::run(),
        Task::Dist(args) => dist::run(&args),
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
