//! A crate outside the workspace, built from its own descriptors.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Folder, Outcome};

const MAIN: &str = include_str!("fixtures/main.rs");

fn cargo(folder: &Folder, task: &str) -> Outcome {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside-descriptors");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([task, "--quiet", "--offline", "--color=never", "--target-dir"]).arg(target);
    folder.run(&mut cargo)
}

/// `text` without the indentation that rustc adds to a message.
fn unindented(text: &str) -> String {
    text.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_crate_gets_checked_drivers_and_follows_its_descriptors() {
    let folder = Folder::new();
    let sdk = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = 'outside'\nedition = '2021'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nlcdkit = {{ path = {:?}, features = ['macros'] }}\n\
         lcdkit-sim.path = {:?}\n",
        sdk.join("runtime"),
        sdk.join("sim"),
    );
    folder.write("Cargo.toml", &manifest);
    fs::copy(sdk.join("../Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    folder
        .write("displays/panel.toml", "schema = 1\nname = 'Panel'\nextends = '../cold-4004.toml'");
    folder.write("src/main.rs", MAIN);
    folder.lcdkit("generate meter0802.toml --lang rust --out src").ok();
    assert_eq!(cargo(&folder, "run").ok(), "72000\n");

    // Only the file that `panel.toml` extends changes.
    let base = folder.read("cold-4004.toml");
    folder.write("cold-4004.toml", &base.replace("72 us", "90 µs"));
    assert_eq!(cargo(&folder, "run").ok(), "90000\n");

    folder.write("cold-4004.toml", &base.replace("72 us", "72").replace("clear", "claer"));
    let built = unindented(&cargo(&folder, "run").fails(101, "has no unit").err);
    let checked = folder.lcdkit("check displays/panel.toml").fails(1, "did you mean `clear`?").err;
    assert_eq!(checked.trim().split("\n\n").count(), 2);
    for diagnostic in checked.trim().split("\n\n") {
        assert!(built.contains(&unindented(diagnostic)), "{diagnostic}\nis not in\n{built}");
    }

    folder.write("cold-4004.toml", &base);
    let mistakes = MAIN.replace("<3, 36>", "<4, 36>").replace("<1, 2>", "<1, 8>");
    folder.write("src/main.rs", &mistakes);
    cargo(&folder, "build")
        .fails(101, "row 4 is off the screen of `Panel`")
        .fails(101, "column 8 is off the screen of `METER0802`");
}
