//! Checks that the crates work away from this checkout.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::root;
use crate::tool::{self, Run, say};

const PROGRAM: &str = r#"
lcdkit::module!("panel.toml");

fn main() {
    let sim = lcdkit_sim::Sim::new(Panel);
    let mut lcd = lcdkit::Lcd::builder(Panel, sim.i2c_bus(400), sim.delay()).init().unwrap();
    lcd.print("from git").flush().unwrap();
    print!("{}", sim.rows()[0]);
}
"#;

pub fn run() -> Result<()> {
    check_rust_version()?;
    let crates = [
        "lcdkit",
        "lcdkit-cli",
        "lcdkit-codegen",
        "lcdkit-macros",
        "lcdkit-modules",
        "lcdkit-sim",
        "lcdkit-tape",
    ];
    let packages = crates.map(|name| format!("--package={name}"));
    tool::cargo().args(["package", "--quiet", "--allow-dirty"]).args(packages).run()?;
    say(format_args!("Packaged {}", crates.join(", ")));

    // Cargo takes the last commit. A temporary folder is out of the workspace's reach.
    let git = format!("file://{}", root().display());
    let folder = tempfile::tempdir()?;
    let cargo = |subcommand| {
        let mut cargo = tool::cargo();
        cargo
            .args([subcommand, "--quiet", "--target-dir"])
            .arg(tool::target_folder().join("from-git"));
        cargo.current_dir(&folder);
        cargo
    };
    cargo("install").args(["--debug", "--root", ".", "--git", &git, "lcdkit-cli"]).run()?;
    let lcdkit = folder.path().join("bin/lcdkit");
    Command::new(lcdkit).args(["new", "panel", "--like", "JHD1804"]).current_dir(&folder).read()?;

    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[[bin]]\nname = 'user'\npath = 'main.rs'\n\
         [dependencies]\nlcdkit = {{ git = {git:?}, features = ['macros'] }}\nlcdkit-sim.git = {git:?}\n"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::write(folder.path().join("main.rs"), PROGRAM)?;
    let shown = cargo("run").read()?;
    ensure!(shown.trim_end() == "from git", "a crate that depends on {git} shows {shown:?}");
    say("The command installs from git, and a crate depends on it from there");
    Ok(())
}

/// No dependency may need a newer Rust than the workspace claims.
fn check_rust_version() -> Result<()> {
    let arguments = ["metadata", "--format-version=1", "--all-features", "--locked"];
    let metadata: Value = serde_json::from_str(&tool::cargo().args(arguments).read()?)?;
    let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
    let minor =
        |package: &Value| package["rust_version"].as_str()?.split('.').nth(1)?.parse::<u32>().ok();
    let claimed = packages.iter().find(|package| package["name"] == "lcdkit").and_then(minor);
    for package in packages {
        let (name, needs) = (&package["name"], &package["rust_version"]);
        ensure!(minor(package) <= claimed, "{name} needs Rust {needs}: raise `rust-version`");
    }
    Ok(())
}
