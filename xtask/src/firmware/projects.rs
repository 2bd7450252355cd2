//! Builds the examples as a C author would: outside the repository, with CMake and pkg-config.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use super::{emulate, source};
use crate::cross::{self, CORTEX_M0};
use crate::tool::{self, Run};
use crate::{dist, root};

/// What the names of Rust's programs start with.
const RUST: [&str; 2] = ["cargo", "rust"];

pub fn check() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    let path = path_without_rust(&outside.join("bin"))?;
    let (host, arm) = (outside.join("dist for the host"), outside.join("dist-arm"));
    dist::write(&cross::host()?, &host)?;
    dist::write(CORTEX_M0.triple, &arm)?;

    let prebuilt = |dist: &Path| [define("CMAKE_PREFIX_PATH", dist)];
    let from_source = [
        define("LCDKIT_SOURCE", root()),
        define("LCDKIT_CARGO_TARGET_DIR", &tool::target_folder()),
    ];
    check_host(&cmake(&outside.join("a"), "host", &prebuilt(&host), Some(&path))?)?;
    check_host(&cmake(&outside.join("b"), "host", &from_source, None)?)?;
    emulate::check_example(&cmake(&outside.join("c"), "qemu", &prebuilt(&arm), Some(&path))?)?;
    emulate::check_example(&cmake(&outside.join("d"), "qemu", &from_source, None)?)?;

    // The folder may be moved.
    let moved = outside.join("moved");
    fs::rename(host, &moved)?;
    let mut pkg_config = Command::new("pkg-config");
    pkg_config.env("PKG_CONFIG_PATH", moved.join("lib/pkgconfig"));
    let flags = pkg_config.args(["--cflags", "--libs", "lcdkit-sim"]).read()?;
    let mut cc = Command::new("cc");
    cc.current_dir(outside).env("PATH", &path).args(["-o", "example", "a/main.c"]);
    cc.args(flags.split_whitespace()).run()?;
    check_host(&outside.join("example"))
}

fn define(name: &str, path: &Path) -> String {
    format!("-D{name}={}", path.display())
}

/// Copies an example to `folder`, builds it there, and gives the program.
fn cmake(
    folder: &Path,
    example: &str,
    defines: &[String],
    path: Option<&OsString>,
) -> Result<PathBuf> {
    fs::create_dir(folder)?;
    for entry in fs::read_dir(source("examples").join(example))? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            fs::copy(entry.path(), folder.join(entry.file_name()))?;
        }
    }
    let cmake = || {
        let mut cmake = Command::new("cmake");
        cmake.current_dir(folder).envs(path.map(|path| ("PATH", path)));
        cmake
    };
    cmake().args(["-S", ".", "-B", "build"]).args(defines).read()?;
    cmake().args(["--build", "build"]).read()?;
    Ok(folder.join("build/example"))
}

fn check_host(program: &Path) -> Result<()> {
    let printed = Command::new(program).read()?;
    ensure!(printed.contains("\nBoiler 68°C ↑\n"), "{} shows:\n{printed}", program.display());
    Ok(())
}

/// A PATH of one folder, which links to every program on ours but Rust's.
fn path_without_rust(folder: &Path) -> Result<OsString> {
    fs::create_dir(folder)?;
    let folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    for entry in folders.iter().flat_map(fs::read_dir).flatten().flatten() {
        let link = folder.join(entry.file_name());
        let is_rust = RUST.iter().any(|name| entry.file_name().to_string_lossy().starts_with(name));
        if !is_rust && !link.is_symlink() {
            #[cfg(unix)]
            std::os::unix::fs::symlink(entry.path(), link)?;
        }
    }
    Ok(folder.into())
}
