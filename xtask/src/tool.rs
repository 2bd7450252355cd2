//! Runs other programs, and says what to install when one is missing.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};

use crate::root;

/// The start of a program's name, and the Debian packages that bring it.
const PACKAGES: &[(&str, &str)] = &[
    ("arm-none-eabi-", "gcc-arm-none-eabi libnewlib-arm-none-eabi"),
    ("riscv64-unknown-elf-", "gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf"),
    ("avr-", "gcc-avr avr-libc"),
    ("arduino-builder", "arduino-builder arduino-core-avr"),
    ("qemu-system-arm", "qemu-system-arm"),
    ("clang-tidy", "clang-tidy"),
    ("g++", "g++"),
    ("cmake", "cmake make"),
    ("pkg-config", "pkg-config"),
    ("valgrind", "valgrind"),
    ("ar", "binutils"),
    ("cc", "gcc"),
];

/// The program that the environment's `variable` names, or else `usual`.
pub fn program(variable: &str, usual: impl AsRef<OsStr>) -> Command {
    let named = env::var_os(variable).filter(|name| !name.is_empty());
    Command::new(named.as_deref().unwrap_or(usual.as_ref()))
}

/// The cargo that runs this, at the top of the repository.
pub fn cargo() -> Command {
    let mut cargo = program("CARGO", "cargo");
    cargo.current_dir(root());
    cargo
}

/// Where builds go.
pub fn target_folder() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// An empty folder among the builds.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = target_folder().join("xtask").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)
            .with_context(|| format!("cannot empty {}", folder.display()))?;
    }
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder)
}

/// Runs a command, and fails unless it succeeds.
pub trait Run {
    /// Its errors go to the terminal. Gives its standard output.
    fn read(&mut self) -> Result<String>;

    /// All that it prints goes to the terminal.
    fn run(&mut self) -> Result<()>;
}

impl Run for Command {
    fn read(&mut self) -> Result<String> {
        let name = Path::new(self.get_program()).file_name().unwrap_or_default();
        let name = name.to_string_lossy().into_owned();
        let output =
            self.stdin(Stdio::null()).stderr(Stdio::inherit()).output().map_err(|error| {
                match PACKAGES.iter().find(|(start, _)| name.starts_with(start)) {
                    Some((_, packages)) if error.kind() == ErrorKind::NotFound => {
                        anyhow!("`{name}` is missing; on Debian: apt-get install {packages}")
                    }
                    _ => anyhow!("cannot run `{name}`: {error}"),
                }
            })?;
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        let arguments: Vec<_> = self.get_args().map(OsStr::to_string_lossy).collect();
        let (status, arguments) = (output.status, arguments.join(" "));
        ensure!(status.success(), "{printed}`{name} {arguments}` failed: {status}");
        Ok(printed)
    }

    fn run(&mut self) -> Result<()> {
        self.stdout(Stdio::inherit()).read().map(drop)
    }
}

/// Prints a line of a report. A closed pipe does not stop the work.
pub fn say(line: impl Display) {
    _ = writeln!(io::stdout(), "{line}");
}
