//! The `lcdkit` command.

mod bus;
mod capture;
mod check;
mod descriptor;
mod device;
mod generate;
mod info;
mod list;
mod new;
mod picture;
mod probe;
mod replay;
mod report;
mod scene;
mod schema;
mod show;
mod text;
mod write;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Check descriptors, generate drivers, and simulate and drive character LCDs.
///
/// Exit status is 0 for success, 1 for a bad descriptor, capture or device or a violation, and 2 for
/// wrong usage.
#[derive(Parser)]
#[command(name = "lcdkit", version)]
enum Command {
    /// List the built-in modules, adapters, controllers and ROMs
    List,
    /// Show a module's pinout, DDRAM map, timing and ratings
    Info(info::Args),
    /// Start a commented descriptor; never overwrites a file
    New(new::Args),
    /// Report every mistake in descriptors
    Check(check::Args),
    /// Write a module's code or its reference page
    Generate(generate::Args),
    /// Run the driver on the simulator, and show the screen
    Show(show::Args),
    /// Show the screen and the violations of a logic analyser's capture
    Replay(replay::Args),
    /// Show text on a real display, on Linux
    Write(write::Args),
    /// Find out what an unknown display is, on Linux
    Probe(probe::Args),
    /// Print the JSON Schema of descriptors, for an editor
    Schema,
}

/// A subcommand gives its status, or an error: a `clap::Error` for wrong usage, or any other.
fn main() -> ExitCode {
    let words = text::hyphens::shield(&Command::command(), std::env::args_os());
    let result = match Command::parse_from(words) {
        Command::List => list::run(),
        Command::Info(args) => info::run(&args),
        Command::New(args) => new::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Replay(args) => replay::run(&args),
        Command::Write(args) => write::run(&args),
        Command::Probe(args) => probe::run(&args),
        Command::Schema => schema::run(),
    };
    result.unwrap_or_else(|error| {
        if let Some(usage) = error.downcast_ref::<clap::Error>() {
            usage.exit();
        }
        if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe)
        {
            return ExitCode::SUCCESS;
        }
        // With standard error gone too, the status is all that can be said.
        _ = match error.downcast_ref::<lcdkit_codegen::Diagnostics>() {
            Some(diagnostics) => writeln!(io::stderr(), "{diagnostics}"),
            None => writeln!(io::stderr(), "error: {error:#}"),
        };
        ExitCode::FAILURE
    })
}
