//! Builds C programs against the folder that `cargo xtask dist` writes, and runs them.
//!
//! `LCDKIT_C_RUNNER` names a program, with arguments, to run them under, such as Valgrind.

mod descriptors;
mod header;
mod signatures;
mod traces;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

use tempfile::TempDir;

const WARNINGS: [&str; 6] =
    ["-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Werror"];

static DIST: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dist");
    succeed(cargo().args(["xtask", "dist", "--out"]).arg(&folder));
    folder
});

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(source(".."));
    cargo
}

/// What a command prints.
#[track_caller]
fn succeed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().expect("it can be started");
    let [stdout, stderr] =
        [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(status.success(), "{command:?}: {status}\n{stdout}{stderr}");
    stdout
}

/// A folder outside the repository, in which programs are built.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// The C compiler, with its warnings as errors.
    fn cc(&self) -> Command {
        let mut cc = Command::new(env::var_os("CC").unwrap_or_else(|| "cc".into()));
        cc.current_dir(&self.0).args(["-g", "-I.", "-I"]).arg(DIST.join("include")).args(WARNINGS);
        cc
    }

    /// Makes the program that [`Project::program`] runs.
    #[track_caller]
    fn build(&self, main: &Path) -> &Self {
        let package = fs::read_to_string(DIST.join("lib/pkgconfig/lcdkit-sim.pc")).unwrap();
        let libraries = package.split_whitespace().filter(|word| word.starts_with("-l"));
        let mut cc = self.cc();
        cc.args(["-std=c99", "-o", "program"]).arg(main).arg("-L").arg(DIST.join("lib"));
        succeed(cc.arg("-llcdkit").args(libraries));
        self
    }

    fn program(&self) -> Command {
        let runner = env::var("LCDKIT_C_RUNNER").unwrap_or_default();
        let mut words = runner.split_whitespace().map(PathBuf::from).chain([self.path("program")]);
        let mut program = Command::new(words.next().unwrap());
        program.current_dir(&self.0).args(words);
        program
    }
}

#[track_caller]
fn passes(main: &str) {
    succeed(&mut Project::new().build(&source(main)).program());
}

#[test]
fn drawing() {
    passes("tests/host/drawing.c");
}

#[test]
fn misuse() {
    passes("tests/host/misuse.c");
}

#[test]
fn faults() {
    passes("tests/host/faults.c");
}

#[test]
fn hosts() {
    passes("tests/host/hosts.c");
}

#[test]
fn the_ready_ports() {
    let project = Project::new();
    let pico = ["hardware/clocks.h", "hardware/i2c.h", "pico/stdlib.h"];
    let others = ["main.h", "driver/gpio.h", "driver/i2c_master.h", "esp_rom_sys.h"];
    // `vendors.h` has all that these would.
    for header in pico.into_iter().chain(others) {
        fs::create_dir_all(project.path(header).parent().unwrap()).unwrap();
        project.write(header, "");
    }
    succeed(&mut project.build(&source("tests/host/ports.c")).program());
}

#[test]
fn the_example() {
    passes("examples/host/main.c");
}

#[test]
fn a_program_written_against_the_first_release() {
    passes("../sdk/cli/tests/compatibility/v1/program.c");
}

#[test]
fn a_program_written_against_the_second_release() {
    passes("../sdk/cli/tests/compatibility/v2/program.c");
}

/// Each block is a whole file. One that has the simulator is also run.
#[test]
fn the_manual() {
    let pages = ["../docs/c.md", "../README.md"].map(|page| fs::read_to_string(source(page)));
    let text = pages.into_iter().flatten().collect::<String>().replace("\r\n", "\n");
    let blocks: Vec<_> =
        text.split("```c\n").skip(1).filter_map(|it| it.split("```").next()).collect();
    assert!(blocks.len() >= 4);
    for block in blocks {
        let project = Project::new();
        let main = project.write("main.c", block);
        if block.contains("lcdkit_sim.h") {
            succeed(&mut project.build(&main).program());
        } else {
            succeed(project.cc().args(["-std=c99", "-c"]).arg(main));
        }
    }
}
