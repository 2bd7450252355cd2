//! Compiles each release's programs against its own header, and runs them with today's archive.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::measure::{self, Frame};
use super::{ARCHIVE, Kit};
use crate::cross::{self, ATMEGA328P};
use crate::tool::{self, Run, say};
use crate::{dist, root};

/// A release, and its programs for the host.
struct Release {
    commit: &'static str,
    headers: &'static [&'static str],
    programs: &'static [&'static str],
    /// What they include from their own folders.
    included: &'static [&'static str],
}

const RELEASES: [Release; 2] = [
    Release {
        commit: "51fa474",
        headers: &["lcdkit.h", "lcdkit_sim.h"],
        programs: &[
            "bindings-c/examples/host/main.c",
            "bindings-c/tests/host/drawing.c",
            "bindings-c/tests/host/faults.c",
            "sdk/cli/tests/compatibility/v1/program.c",
        ],
        included: &[
            "bindings-c/tests/host/check.h",
            "sdk/cli/tests/compatibility/v1/kept_1202.h",
            "sdk/cli/tests/compatibility/v1/kept_backpack.h",
        ],
    },
    Release {
        commit: "650df82",
        headers: &[
            "lcdkit.h",
            "lcdkit_glyphs.h",
            "lcdkit_modules.h",
            "lcdkit_roms.h",
            "lcdkit_sim.h",
        ],
        programs: &[
            "bindings-c/examples/host/main.c",
            "bindings-c/tests/host/drawing.c",
            "bindings-c/tests/host/faults.c",
            "bindings-c/tests/host/hosts.c",
            "bindings-c/tests/host/misuse.c",
            "sdk/cli/tests/compatibility/v2/program.c",
        ],
        included: &["bindings-c/tests/host/check.h", "sdk/cli/tests/compatibility/v2/kept_1603.h"],
    },
];

pub fn check() -> Result<()> {
    for release in &RELEASES {
        let commit = release.commit;
        if release.show("README.md").is_err() {
            say(format!("commit {commit} is absent, so that release's header is not tried"));
        } else {
            let frame = release.run().with_context(|| format!("the header of {commit}"))?;
            say(format!("With {commit}'s header, its programs run, and its AVR example: {frame}"));
        }
    }
    Ok(())
}

impl Release {
    fn run(&self) -> Result<Frame> {
        let host = tool::scratch("release")?;
        dist::write(&cross::host()?, &host)?;
        self.use_headers(&host)?;
        self.included.iter().try_for_each(|path| self.copy(path, &host))?;
        let mut pkg_config = Command::new("pkg-config");
        pkg_config.env("PKG_CONFIG_PATH", host.join("lib/pkgconfig"));
        let flags = pkg_config.args(["--cflags", "--libs", "lcdkit-sim"]).read()?;
        for &program in self.programs {
            fs::write(host.join("main.c"), self.show(program)?)?;
            let mut cc = tool::program("CC", "cc");
            cc.current_dir(&host).args(["-std=c99", "-Wall", "-Wextra", "-Werror", "main.c"]);
            cc.args(["-o", "program"]).args(flags.split_whitespace()).run().context(program)?;
            Command::new(host.join("program")).current_dir(&host).read().context(program)?;
        }

        let kit = Kit::build(&ATMEGA328P)?;
        self.use_headers(&kit.folder)?;
        self.copy("bindings-c/examples/avr/main.c", &kit.folder)?;
        kit.compiler("example.elf", &[]).args(["main.c", ARCHIVE]).run()?;
        measure::under_simavr(&kit)
    }

    /// A file as it has it.
    fn show(&self, path: &str) -> Result<String> {
        let file = format!("{}:{path}", self.commit);
        Command::new("git").current_dir(root()).args(["show", &file]).read()
    }

    /// Leaves a folder that `dist` has written with its headers, and no others.
    fn use_headers(&self, folder: &Path) -> Result<()> {
        let include = folder.join("include");
        fs::remove_dir_all(&include)?;
        fs::create_dir(&include)?;
        let copy = |name| self.copy(&format!("bindings-c/include/{name}"), &include);
        self.headers.iter().try_for_each(copy)
    }

    /// Puts one of its files in a folder.
    fn copy(&self, path: &str, folder: &Path) -> Result<()> {
        Ok(fs::write(folder.join(path.rsplit('/').next().unwrap_or(path)), self.show(path)?)?)
    }
}
