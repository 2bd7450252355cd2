//! Draws the manual's pictures with the `lcdkit` command, so that they show what the driver does.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use lcdkit_codegen::{BuiltIns, Model, write_file};

use crate::root;
use crate::tool::{self, Run};

/// The README's picture. Each pair of rows may have eight characters that the ROM lacks.
const DASHBOARD: [&str; 4] = [
    "Boiler 68.5°C ↑   Pump ✓   Today  4.20 €",
    "Tank   ████████████████████▌        72 %",
    "Probe  4.7 kΩ     350 µA   Total 12.8 m³",
    "Grüße · Cześć · Привет · ｺﾝﾆﾁﾊ · Mañana!",
];

#[derive(clap::Args)]
pub struct Args {
    /// Write nothing, and fail if a picture is out of date
    #[arg(long)]
    check: bool,
}

struct Picture {
    path: String,
    module: String,
    content: Content,
}

enum Content {
    /// The text of each row, for `lcdkit show`.
    Rows(Vec<String>),
    /// A screen of the simulator's example `layouts`, whose waveform `lcdkit replay` reads.
    Layout(&'static str),
}

pub fn run(args: &Args) -> Result<()> {
    update(pictures()?, args.check)
}

/// Draws only the pictures that do not exist, which mostly spares building the command.
pub fn add_missing(check: bool) -> Result<()> {
    let mut missing = pictures()?;
    missing.retain(|picture| !root().join(&picture.path).exists());
    update(missing, check)
}

fn update(pictures: Vec<Picture>, check: bool) -> Result<()> {
    let mut stale = Vec::new();
    for picture in &pictures {
        let (path, file) = (picture.path.as_str(), root().join(&picture.path));
        let png = picture.draw().with_context(|| format!("cannot draw {path}"))?;
        if fs::read(&file).is_ok_and(|old| old == png) {
            continue;
        }
        if check {
            stale.push(path);
        } else {
            write_file(&file, &png).with_context(|| format!("cannot write {path}"))?;
            eprintln!("wrote {path}");
        }
    }
    ensure!(stale.is_empty(), "out of date; run `cargo xtask pictures`:\n  {}", stale.join("\n  "));
    Ok(())
}

fn pictures() -> Result<Vec<Picture>> {
    let readme = Picture {
        path: "docs/lcdkit.png".into(),
        module: "JHB4004A".into(),
        content: Content::Rows(DASHBOARD.map(String::from).into()),
    };
    let layouts = ["words", "big-2", "big-4", "bars"].map(|name| Picture {
        path: format!("docs/text/{name}.png"),
        module: "generic-20x4".into(),
        content: Content::Layout(name),
    });
    Ok(BuiltIns::load()?.modules.iter().map(Picture::of).chain([readme]).chain(layouts).collect())
}

impl Picture {
    /// A module that shows its name, and as much sample text as fits.
    fn of(module: &Model) -> Self {
        let columns = usize::from(module.spec.columns);
        let name = &module.about.name;
        let title = match name.split_once('-') {
            Some((_family, rest)) if name.len() > columns => rest,
            _ => name,
        };
        let bar = "█".repeat(columns.saturating_sub(8) * 2 / 3);
        let rows = [
            title.into(),
            format!("21.5°C {bar}▌"),
            "ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789 #%".into(),
            "abcdefghijklmnopqrstuvwxyz äéñøß €£¥ ←↑→".into(),
        ];
        let fitted = |row: &String| row.chars().take(columns).collect();
        Self {
            path: format!("docs/modules/{}.png", module.about.id()),
            module: name.clone(),
            content: Content::Rows(rows.iter().take(module.spec.rows.into()).map(fitted).collect()),
        }
    }

    fn draw(&self) -> Result<Vec<u8>> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("picture.png");
        let mut lcdkit = cargo_run(&["lcdkit-cli"]);
        match &self.content {
            Content::Rows(rows) => {
                lcdkit.args(["show", "--png"]).arg(&file).args(["--", &self.module]).args(rows)
            }
            Content::Layout(name) => {
                cargo_run(&["lcdkit-sim", "--example", "layouts"]).arg(folder.path()).read()?;
                let capture = folder.path().join(format!("{name}.vcd"));
                lcdkit.args(["replay", "--module", &self.module, "--png"]).args([&file, &capture])
            }
        };
        lcdkit.read()?;
        Ok(fs::read(file)?)
    }
}

fn cargo_run(package: &[&str]) -> Command {
    let mut cargo = tool::cargo();
    cargo.args(["run", "--quiet", "--package"]).args(package).arg("--");
    cargo
}
