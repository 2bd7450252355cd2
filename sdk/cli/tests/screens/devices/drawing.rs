//! Bars, big digits, glyphs, icons and the cursor, which `write` and `show` draw alike.

use lcdkit::adapters;
use lcdkit::modules::Generic20x4;
use serde_json::{Value, json};

use super::{Rig, WRITE, backpack};
use crate::rows;

/// Writes and shows the same, and expects these rows of both.
#[track_caller]
fn draws(flags: &str, text: &[&str], expected: [&str; 2]) -> Rig {
    let rig = backpack();
    rig.write(flags, text);
    rig.sim.assert_rows(expected);
    rig.sim.assert_no_violations();
    let shown = rig.desk.prints(0, &format!("show generic-16x2 --json {flags}"), text);
    let shown: Value = serde_json::from_str(&shown).unwrap();
    assert_eq!(shown["codes"], json!(rig.sim.screen().codes()));
    assert_eq!(shown["cursors"].as_array().unwrap().len(), rig.sim.screen().cursors().len());
    rig
}

#[test]
fn bars() {
    let rig = draws("--bar 0=50 --bar 1", &["CPU ", "Disk 3/11"], ["CPU ██████", "Disk ███"]);
    rig.write("--keep --bar 0=27%", &[]);
    rig.sim.assert_rows(["CPU ███▏", "Disk ███"]);
    draws("--row 1 --bar 1", &["Temperatures: 100/100"], ["", "Temperatures: ██"]);
    draws("--bar 1", &["", "Disk n/a"], ["", "Disk n/a"]);
}

#[test]
fn big_digits() {
    let rig = Rig::new(Generic20x4).with_backpack(adapters::PCF8574, 0x27);
    let line = "write generic-20x4 --device /dev/i2c-1";
    for number in ["42 l/s", "४२ l/s"] {
        rig.run(0, line, &["--big=4", number], "");
        rig.sim.assert_rows(["█ █ ▀▀█ l/s", "█▄█ ▄▄█", "  █ █", "  █ █▄▄"]);
    }
    rig.run(0, line, &["--big", "1", "third", "fourth"], "");
    rig.run(0, line, &["--row", "3", "4"], "");
    rig.sim.assert_rows(["  █", "  █", "third", "4"]);
    draws("--big", &["1°C"], ["  █°C", "  █"]);
}

#[test]
fn glyphs_of_ones_own_are_remembered() {
    let heart = [".....", ".#.#.", "#####", "#####", ".###.", "..#..", "..#..", "....."];
    let rig = draws("--glyph @=0,0x0A,31,0b11111,.###.,4,4", &["a@ €"], ["a\0 €", ""]);
    rig.write("--row 1", &["@é"]);
    rig.sim.assert_rows(["a\0 €", "\0é"]);
    rig.sim.assert_dots(1, 0, heart);
    rig.write("--keep --glyph @=", &[]);
    rig.sim.assert_rows(["a@ €", "@é"]);

    let glyphs = |letters: &str| {
        String::from_iter(letters.chars().map(|c| format!(" --glyph {c}=1,1,1,1,1,1,2")))
    };
    rig.write(&glyphs("abcdefgh"), &["abcdefgh"]);
    let ninth = format!("{WRITE} --row 1 i {}", glyphs("i"));
    assert!(rig.run(2, &ninth, &[], "").contains("no slot is left for `i`"));
    rig.write(&glyphs("i"), &["ib"]);
    rig.sim.assert_rows(["\0\x01"]);
}

#[test]
fn the_cursor() {
    let cursor = |rig: &Rig| {
        rig.sim.screen().cursors().first().map(|it| (it.row, it.column, it.underline, it.blink))
    };
    let rig = draws("--cursor blink", &["PIN:", "**"], ["PIN:", "**"]);
    assert_eq!(cursor(&rig), Some((1, 2, false, true)));
    rig.write("--row 0", &["Code:"]);
    assert_eq!(cursor(&rig), Some((1, 2, false, true)));
    rig.write("--keep --cursor off", &[]);
    assert_eq!(cursor(&rig), None);
    assert_eq!(cursor(&draws("--cursor-at 0,3", &["a"], ["a", ""])), Some((0, 3, true, false)));
}

#[test]
fn icons_and_the_digits_of_other_scripts() {
    draws("", &["▶⏸⏹⚠\u{FE0F}🔋", "٢١٫٥ ۴۲ ४२ ๔๒ ৪২"], ["▶⏸⏹⚠🔋", "21.5 42 42 42 42"]);
    draws("", &["🌡☀\u{FE0F}☁🔔🛜📶"], ["🌡☀☁🔔🛜📶", ""]);
}

#[test]
fn rows_break_by_cells_and_not_by_characters() {
    let marked = "e\u{301}".repeat(17);
    draws("", &[&marked], [&"é".repeat(16), "é"]);
    draws("", &["0123456789abc™def"], ["0123456789abcTMd", "ef"]);
    draws("--wrap word", &["a very well-known word"], ["a very well-", "known word"]);
    draws("", &["10 %\r9"], ["90 %", ""]);
}

#[test]
fn show_takes_the_flags_for_sharing_too() {
    let desk = crate::Desk::new();
    let long = "a row that is far too long";
    let show = |flags| desk.json(0, &format!("show generic-16x2 {flags}"), &[long]);
    assert_eq!(rows(&show("--row 1")), ["", &long[..16]]);
    assert_eq!(rows(&show("--wrap marquee --step 1s")), [&long[..16], ""]);
}
