//! Commands, JSON and descriptors of the second release.

use std::process::Command;

use serde_json::{Value, json};

/// Runs the command among these descriptors, with `OUT` for a scratch folder.
fn lcdkit(status: i32, line: &str, out: &tempfile::TempDir) -> String {
    let words = line.split(' ').map(|word| word.replace("OUT", &out.path().to_string_lossy()));
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdkit"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compatibility/v2"));
    let output = command.args(words).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn json(line: &str, out: &tempfile::TempDir) -> Value {
    serde_json::from_str(&lcdkit(0, line, out)).unwrap()
}

#[test]
fn descriptors_open_whole() {
    let out = tempfile::tempdir().unwrap();
    lcdkit(0, "check oled.toml serial1603.toml colour1602.toml shield.toml", &out);
    let info = json("info serial1603.toml --json", &out);
    assert_eq!((&info["kind"], &info["name"]), (&json!("module"), &json!("Kept-1603")));
    for (key, text) in [("geometry.rows", "3"), ("cgram.slots", "6"), ("lines.length", "16")] {
        let fact = info["facts"].as_array().unwrap().iter().find(|fact| fact["key"] == key);
        assert_eq!(fact.unwrap()["text"], text, "{key}");
    }
    let listed = lcdkit(0, "list", &out);
    for name in ["DOGM163", "NHD0420CW", "JHD1313", "cyrillic"] {
        assert!(listed.contains(name), "{name}");
    }
}

#[test]
fn show_wraps_and_replay_guesses() {
    let out = tempfile::tempdir().unwrap();
    let words = json("show serial1603.toml abcdefghijklm\tnopqr --wrap word --json", &out);
    assert_eq!(words["rows"][1], "nopqr           ");
    for wrap in ["char", "clip", "scroll", "word-scroll"] {
        json(&format!("show JHD1313 text --wrap {wrap} --json"), &out);
    }
    json("show generic-16x2 one two --bus gpio4 --vcd OUT/a.vcd --json", &out);
    let replayed =
        json("replay OUT/a.vcd --module generic-16x2 --guess --ignore-timing --json", &out);
    assert_eq!(replayed["rows"], json!(["one             ", "two             "]));
    assert_eq!(replayed["violations"], json!([]));
}

#[test]
fn write_and_probe_keep_their_flags() {
    let out = tempfile::tempdir().unwrap();
    let shared = "--device --bus --address --pins --gpio-chip --i2c-khz --spi-khz --timing";
    let write = "--follow --wrap --backlight --color --contrast --brightness --refresh";
    for (command, own) in [("write", write), ("probe", "--module")] {
        let help = lcdkit(0, &format!("{command} --help"), &out);
        for flag in shared.split(' ').chain(own.split(' ')) {
            assert!(help.contains(flag), "{command} {flag}");
        }
    }
}
