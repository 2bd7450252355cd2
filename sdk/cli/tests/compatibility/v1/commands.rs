//! Commands, JSON and descriptors of the first release.

use std::process::Command;

use serde_json::{Value, json};

/// Runs the command among these descriptors, with `OUT` for a scratch folder.
fn lcdkit(status: i32, line: &str, out: &tempfile::TempDir) -> String {
    let words = line.split(' ').map(|word| word.replace("OUT", &out.path().to_string_lossy()));
    let output = Command::new(env!("CARGO_BIN_EXE_lcdkit"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compatibility/v1"))
        .args(words)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn descriptors_open_whole() {
    let out = tempfile::tempdir().unwrap();
    lcdkit(
        0,
        "check split1601.toml slow4004.toml full1202.toml controller.toml rom.toml backpack.toml",
        &out,
    );
    assert!(lcdkit(0, "list", &out).contains("USMPC4004A"));
    let info = lcdkit(0, "info full1202.toml", &out);
    for fact in ["0x3C", "35 us", "3.3 V", "-30", "FSTN", "590 nm", "12 g", "A remark.", "Another."]
    {
        assert!(info.contains(fact), "{fact}");
    }
    for (lang, file) in
        [("rust", "kept_1202.rs"), ("c", "kept_1202.h"), ("markdown", "kept-1202.md")]
    {
        lcdkit(0, &format!("generate full1202.toml --lang {lang} --out OUT"), &out);
        assert!(out.path().join(file).exists(), "{file}");
    }
    lcdkit(1, "check program.c", &out);
    lcdkit(2, "show JHD1804 x --bus gpio4", &out);
}

#[test]
fn show_and_replay_give_json() {
    let out = tempfile::tempdir().unwrap();
    let json = |status, line| serde_json::from_str::<Value>(&lcdkit(status, line, &out)).unwrap();
    let shown = json(
        0,
        "show full1202.toml üé x --bus i2c --timing typical --i2c-khz 400 --vcd OUT/a.vcd --png OUT/a.png --json",
    );
    let replayed = json(0, "replay OUT/a.vcd --module full1202.toml --png OUT/b.png --json");
    for report in [shown, replayed] {
        assert_eq!(report["rows"], json!(["üé          ", "x           "]));
        assert_eq!((&report["codes"][0][0], &report["violations"]), (&json!(0x81), &json!([])));
    }
    json(0, "show slow4004.toml a b c d --bus backpack.toml --timing wide --json");
    let slow =
        json(1, "show jhb4004a abc --bus gpio8 --timing typical --oscillator-khz 190 --json");
    let violation = &slow["violations"][0];
    assert!(
        violation["kind"] == "busy"
            && violation["at_ns"].is_u64()
            && violation["message"].is_string()
    );
}
