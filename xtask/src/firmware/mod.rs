//! Builds the C library for every target, links it, and runs the example firmware in emulators.

mod archive;
pub mod emulate;
pub mod measure;
mod projects;
mod releases;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::cross::{ATMEGA328P, CORTEX_M0, FAMILIES, Target, VARIANTS};
use crate::tool::{self, say};
use crate::{dist, root};

pub fn run() -> Result<()> {
    for target in &FAMILIES {
        let kit = Kit::build(target)?;
        archive::check(&kit)
            .and_then(|()| archive::check_neighbour(&kit))
            .context(target.triple)?;
        say(format!("{}: links, also beside another Rust library", target.triple));
    }
    for target in &VARIANTS {
        archive::check(&Kit::build(target)?).context(target.triple)?;
        say(format!("{}: links", target.triple));
    }
    projects::check()?;
    say("CMake and pkg-config projects build from a prebuilt folder, and CMake ones from source");

    let (cortex_m0, atmega328p) = (Kit::build(&CORTEX_M0)?, Kit::build(&ATMEGA328P)?);
    emulate::c_under_qemu(&cortex_m0).context("C under QEMU")?;
    emulate::rust_under_qemu().context("Rust under QEMU")?;
    let avr = measure::atmega328p(&atmega328p, measure::AVR_EXAMPLE).context("C under simavr")?;
    say("C and Rust under QEMU, and C under simavr: the right screens, with no violation");
    let added = measure::cortex_m0(&cortex_m0)?;
    say(format!("Cortex-M0, buffered ASCII on a 40x4: {added}"));
    say(format!("ATmega328P, a full 40x4 frame: {avr}"));
    releases::check()
}

/// A target's library, in a folder where programs are built against it.
pub struct Kit {
    target: &'static Target,
    folder: PathBuf,
}

impl Kit {
    pub fn build(target: &'static Target) -> Result<Self> {
        let folder = tool::scratch(target.triple)?;
        dist::write(target.triple, &folder)?;
        Ok(Self { target, folder })
    }

    /// The command that makes `program` of sources in `bindings-c`. It still needs the archive.
    fn compiler(&self, program: &str, sources: &[&str]) -> Command {
        let mut gcc = self.tool("gcc");
        gcc.args(self.target.c_flags.split_whitespace())
            .args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Os", "-Iinclude"])
            .args(["-Wl,--gc-sections", "-o", program])
            .args(sources.iter().map(|path| source(path)));
        gcc
    }

    /// As `compiler`, for QEMU's micro:bit.
    fn board_compiler(&self, program: &str, main: &str) -> Command {
        let mut gcc = self.compiler(program, &[main, "examples/qemu/board.c"]);
        gcc.args(["-nostartfiles", "-T"]).arg(source("examples/qemu/link.ld"));
        gcc
    }

    fn tool(&self, name: &str) -> Command {
        let mut tool = Command::new(format!("{}{name}", self.target.tools));
        tool.current_dir(&self.folder);
        tool
    }
}

const ARCHIVE: &str = "lib/liblcdkit.a";

fn source(path: &str) -> PathBuf {
    root().join("bindings-c").join(path)
}
