//! What an archive may hold, and that it links.

use std::process::Command;

use anyhow::{Result, ensure};

use super::{ARCHIVE, Kit, source};
use crate::cross::Toolchain;
use crate::tool::Run;

struct Symbol {
    name: String,
    is_local: bool,
    is_defined: bool,
}

pub fn check(kit: &Kit) -> Result<()> {
    let sections = kit.tool("readelf").args(["-SW", ARCHIVE]).read()?;
    let is_writable = |line: &&str| line.contains(" .data") || line.contains(" .bss");
    let writable: Vec<_> = sections.lines().filter(is_writable).collect();
    ensure!(writable.is_empty(), "the archive has variables:\n{}", writable.join("\n"));

    link_everything(kit)?.args(["-Wl,--fatal-warnings", ARCHIVE]).run()?;

    kit.tool("g++")
        .args(kit.target.c_flags.split_whitespace())
        .args(["-std=c++11", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fno-short-enums"])
        .args(["-Iinclude", "-c", "-x", "c++"])
        .arg(source("tests/firmware/link.c"))
        .run()
}

/// Links it before and after another Rust library.
pub fn check_neighbour(kit: &Kit) -> Result<()> {
    let toolchain = Toolchain::find(kit.target.triple)?;
    let manifest = source("tests/firmware/neighbour/Cargo.toml");
    toolchain.cargo("build").args(["--release", "--manifest-path"]).arg(manifest).run()?;
    let mut archives = [ARCHIVE.into(), toolchain.products("release").join("libneighbour.a")];
    for _ in 0..2 {
        let mut link = link_everything(kit)?;
        link.args(["-DWITH_NEIGHBOUR", "-Wl,-z,noexecstack"]).args(&archives).run()?;
        archives.reverse();
    }
    Ok(())
}

/// The command that links all that the archive exports. It still needs the archive.
fn link_everything(kit: &Kit) -> Result<Command> {
    let mut gcc = kit.compiler("link.elf", &["tests/firmware/link.c"]);
    gcc.args(check_symbols(&symbols(kit)?)?.iter().map(|name| format!("-Wl,--undefined={name}")));
    // All of the library at once is more than an ATmega328P holds.
    if kit.target.tools == "avr-" {
        gcc.arg("-Wl,--defsym=__TEXT_REGION_LENGTH__=64K");
    }
    Ok(gcc)
}

fn symbols(kit: &Kit) -> Result<Vec<Symbol>> {
    let table = kit.tool("readelf").args(["-sW", ARCHIVE]).read()?;
    let symbol = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [number, _, _, _, binding, _, section, name] if number != "Num:" => {
            let (is_local, is_defined) = (binding == "LOCAL", section != "UND");
            Some(Symbol { name: name.into(), is_local, is_defined })
        }
        _ => None,
    };
    Ok(table.lines().filter_map(symbol).collect())
}

/// Gives the names that the archive exports.
fn check_symbols(symbols: &[Symbol]) -> Result<Vec<&str>> {
    let mut exported = Vec::new();
    for Symbol { name, is_local, is_defined } in symbols {
        let is_unwanted = ["panic", "unwind", "fmt"].iter().any(|word| name.contains(word));
        ensure!(!is_unwanted, "the archive holds panic or formatting code: {name}");
        if !is_defined {
            let is_helper = ["memcpy", "memset", "memmove"].contains(&name.as_str())
                || (name.starts_with("__") && !name.contains("rust"));
            ensure!(is_helper, "the archive needs {name}, which is no helper of libc or libgcc");
        } else if !is_local {
            ensure!(name.starts_with("lcdkit_"), "the archive exports {name}");
            exported.push(name.as_str());
        }
    }
    ensure!(exported.contains(&"lcdkit_init"), "the archive does not export lcdkit_init");
    Ok(exported)
}
