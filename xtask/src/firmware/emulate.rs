//! Runs firmware under QEMU, and has the simulator judge traces.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::{ARCHIVE, Kit};
use crate::cross::{CORTEX_M0, Toolchain};
use crate::root;
use crate::tool::{self, Run};

/// The ROM's chart calls its degree sign `ﾟ`.
const QEMU_ROWS: [&str; 4] =
    ["lcdkit on a Cortex-M0", "Boiler 68ﾟC", "Жизнь", "                                 the end"];

/// The slowest oscillator that the `safe` profile allows for.
pub const SLOWEST_KHZ: u32 = 190;

pub fn c_under_qemu(kit: &Kit) -> Result<()> {
    kit.board_compiler("example.elf", "examples/qemu/main.c").arg(ARCHIVE).run()?;
    check_example(&kit.folder.join("example.elf"))
}

pub fn rust_under_qemu() -> Result<()> {
    let toolchain = Toolchain::find(CORTEX_M0.triple)?;
    let manifest = root().join("sdk/examples/qemu/Cargo.toml");
    toolchain.cargo("build").args(["--release", "--manifest-path"]).arg(manifest).run()?;
    check_example(&toolchain.products("release").join("lcdkit-qemu"))
}

/// Runs a build of either QEMU example.
pub fn check_example(firmware: &Path) -> Result<()> {
    let trace = firmware.with_extension("vcd");
    fs::write(&trace, qemu(firmware)?)?;
    judge(&trace, SLOWEST_KHZ, QEMU_ROWS)
}

/// What firmware for the micro:bit prints.
pub fn qemu(firmware: impl AsRef<OsStr>) -> Result<String> {
    Command::new("qemu-system-arm")
        .args(["-M", "microbit", "-display", "none", "-serial", "none", "-monitor", "none"])
        .args(["-chardev", "stdio,id=host", "-semihosting-config", "enable=on,chardev=host"])
        .arg("-kernel")
        .arg(firmware)
        .read()
}

/// Fails unless a trace leaves a JHB4004A with these rows and breaks no rule.
pub fn judge(trace: &Path, oscillator_khz: u32, expected: [&str; 4]) -> Result<()> {
    expect(&mut replay(trace, "JHB4004A", oscillator_khz), &expected)
}

/// The command that replays an emulator's trace.
pub fn replay(trace: &Path, module: &str, oscillator_khz: u32) -> Command {
    let mut cargo = tool::cargo();
    cargo
        .args(["run", "--quiet", "--package", "lcdkit-cli", "--", "replay", "--json"])
        .args(["--module", module, "--from-power-on", "--sample-period", "0"])
        .args(["--oscillator-khz", &oscillator_khz.to_string()])
        .arg(trace);
    cargo
}

/// Fails unless a replay ends with these rows and breaks no rule.
pub fn expect(replay: &mut Command, expected: &[impl AsRef<str>]) -> Result<()> {
    expect_broken(replay, expected, &[])
}

/// The same for a program that has to break just these rules, in this order.
pub fn expect_broken(
    replay: &mut Command,
    expected: &[impl AsRef<str>],
    rules: &[&str],
) -> Result<()> {
    // Its status says only that there are violations, which the report lists.
    let output = replay.stderr(Stdio::inherit()).output()?;
    let report: Value = serde_json::from_slice(&output.stdout).context("the replay failed")?;
    let rows = report["rows"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let rows: Vec<_> = rows.map(str::trim_end).collect();
    let expected: Vec<_> = expected.iter().map(AsRef::as_ref).collect();
    let violations = &report["violations"];
    let is_as_expected = |all: &Vec<Value>| all.iter().map(|it| &it["kind"]).eq(rules);
    ensure!(violations.as_array().is_some_and(is_as_expected), "violations: {violations:#}");
    ensure!(rows == expected, "the display shows {rows:#?}, not {expected:#?}");
    Ok(())
}
