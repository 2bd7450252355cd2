//! Lints and builds across the repository's workspaces, some of which are for microcontrollers.

use std::process::Command;

use anyhow::Result;

use crate::cross::{CORTEX_M0, Toolchain};
use crate::root;
use crate::tool::{self, Run, say};

/// Each workspace beside the main one, and whether it is for a Cortex-M0.
const OTHERS: [(&str, bool); 6] = [
    ("bindings-c/tests/firmware/neighbour", true),
    ("sdk/bench/size", true),
    ("sdk/bench/speed", false),
    ("sdk/examples/qemu", true),
    ("sdk/examples/raspberry-pi", false),
    ("sdk/examples/rp2040", true),
];

const DENY: [&str; 3] = ["--", "--deny", "warnings"];

fn cargo_in(folder: &str, embedded: bool, subcommand: &str) -> Result<Command> {
    let mut cargo = if embedded {
        Toolchain::find(CORTEX_M0.triple)?.cargo(subcommand)
    } else {
        let mut cargo = tool::cargo();
        cargo.args([subcommand, "--quiet", "--target-dir"]).arg(tool::target_folder());
        cargo
    };
    cargo.arg("--locked").current_dir(root().join(folder));
    Ok(cargo)
}

/// Runs rustfmt, clippy and rustdoc, with warnings denied.
pub fn lint() -> Result<()> {
    say("The main workspace");
    tool::cargo().args(["fmt", "--all", "--check"]).run()?;
    let everything = ["--workspace", "--all-features"];
    cargo_in(".", false, "check")?.args(everything).arg("--all-targets").run()?;
    cargo_in(".", false, "clippy")?.args(everything).arg("--all-targets").args(DENY).run()?;
    let mut doc = cargo_in(".", false, "doc")?;
    doc.args(everything).arg("--no-deps").env("RUSTDOCFLAGS", "--deny warnings").run()?;
    // What only a microcontroller's build compiles, and the driver with no feature.
    cargo_in(".", true, "clippy")?.args(["-p", "lcdkit", "-p", "lcdkit-c"]).args(DENY).run()?;

    for (folder, embedded) in OTHERS {
        say(folder);
        tool::cargo().args(["fmt", "--check"]).current_dir(root().join(folder)).run()?;
        let targets: &[&str] = if embedded { &["--release"] } else { &["--all-targets"] };
        cargo_in(folder, embedded, "clippy")?.args(targets).args(DENY).run()?;
        if embedded && root().join(folder).join("examples").exists() {
            cargo_in(folder, true, "clippy")?.args(["--release", "--examples"]).args(DENY).run()?;
        }
    }
    Ok(())
}

/// Compiles and links the examples for real boards.
pub fn examples() -> Result<()> {
    for (folder, embedded) in OTHERS.into_iter().filter(|it| it.0.starts_with("sdk/examples")) {
        cargo_in(folder, embedded, "build")?.arg("--release").run()?;
        say(format_args!("{folder} builds"));
    }
    Ok(())
}
