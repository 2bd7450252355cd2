//! Compiles the first release's programs against its header, and runs them with today's archive.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::{ARCHIVE, Kit, measure};
use crate::cross::{self, ATMEGA328P};
use crate::tool::{self, Run, say};
use crate::{dist, root};

const COMMIT: &str = "51fa474";

const HOST_PROGRAMS: [&str; 4] = [
    "bindings-c/examples/host/main.c",
    "bindings-c/tests/host/drawing.c",
    "bindings-c/tests/host/faults.c",
    "sdk/cli/tests/compatibility/v1/program.c",
];

/// What they include from their own folders.
const INCLUDED: [&str; 3] = [
    "bindings-c/tests/host/check.h",
    "sdk/cli/tests/compatibility/v1/kept_1202.h",
    "sdk/cli/tests/compatibility/v1/kept_backpack.h",
];

pub fn check() -> Result<()> {
    if show("README.md").is_err() {
        say(format!("commit {COMMIT} is absent, so the first release's header is not tried"));
        return Ok(());
    }
    let host = tool::scratch("first-release")?;
    dist::write(&cross::host()?, &host)?;
    use_old_headers(&host)?;
    copy(&INCLUDED, &host)?;
    let mut pkg_config = Command::new("pkg-config");
    pkg_config.env("PKG_CONFIG_PATH", host.join("lib/pkgconfig"));
    let flags = pkg_config.args(["--cflags", "--libs", "lcdkit-sim"]).read()?;
    for program in HOST_PROGRAMS {
        fs::write(host.join("main.c"), show(program)?)?;
        let mut cc = tool::program("CC", "cc");
        cc.current_dir(&host).args(["-std=c99", "-Wall", "-Wextra", "-Werror", "main.c"]);
        cc.args(["-o", "program"]).args(flags.split_whitespace()).run().context(program)?;
        Command::new(host.join("program")).current_dir(&host).read().context(program)?;
    }

    let kit = Kit::build(&ATMEGA328P)?;
    use_old_headers(&kit.folder)?;
    fs::write(kit.folder.join("main.c"), show("bindings-c/examples/avr/main.c")?)?;
    kit.compiler("example.elf", &[]).args(["main.c", ARCHIVE]).run()?;
    let frame = measure::under_simavr(&kit)?;
    say(format!(
        "With the first release's header, its host programs run, and its AVR example: {frame}"
    ));
    Ok(())
}

/// A file as the first release has it.
fn show(path: &str) -> Result<String> {
    Command::new("git").current_dir(root()).arg("show").arg(format!("{COMMIT}:{path}")).read()
}

/// Leaves a folder that `dist` has written with the first release's headers, and no others.
fn use_old_headers(folder: &Path) -> Result<()> {
    let include = folder.join("include");
    fs::remove_dir_all(&include)?;
    fs::create_dir(&include)?;
    copy(&["bindings-c/include/lcdkit.h", "bindings-c/include/lcdkit_sim.h"], &include)
}

/// Puts files of the first release in a folder.
fn copy(paths: &[&str], folder: &Path) -> Result<()> {
    for path in paths {
        fs::write(folder.join(path.rsplit('/').next().unwrap_or(path)), show(path)?)?;
    }
    Ok(())
}
