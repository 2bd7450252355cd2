//! From the descriptors to simulated screens, through Rust and through C.

use std::process::Command;

use anyhow::Result;

use crate::tool::{self, Run};
use crate::{codegen, cross, dist, root};

pub fn run() -> Result<()> {
    eprintln!("Generating from the descriptors in modules/");
    codegen::run(&codegen::Args::default())?;
    eprintln!("Building the Rust program");
    tool::cargo().args(["run", "--quiet", "--package", "lcdkit-sim", "--example", "demo"]).run()?;

    eprintln!("Building the C library and bindings-c/examples/host/main.c");
    let folder = tool::scratch("demo")?;
    let native_libraries = dist::write(&cross::host()?, &folder)?;
    tool::program("CC", "cc")
        .current_dir(&folder)
        .args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-Iinclude", "-o", "example"])
        .arg(root().join("bindings-c/examples/host/main.c"))
        .args(["lib/liblcdkit_sim.a", "lib/liblcdkit.a"])
        .args(native_libraries.split_whitespace())
        .run()?;
    let rows = Command::new(folder.join("example")).read()?;
    let rule = "─".repeat(40);
    let rows: String = rows.lines().map(|row| format!("│{row:40}│\n")).collect();
    tool::say(format!("JHB4004A from C, on 4 bits\n┌{rule}┐\n{rows}└{rule}┘"));
    Ok(())
}
