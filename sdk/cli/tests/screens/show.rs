//! `lcdkit show`.

use std::fs;
use std::process::Stdio;

use crate::{Desk, kinds, rows};

#[test]
fn a_pipe_gets_a_plain_frame() {
    let text = Desk::new().prints(0, "show GENERIC-8X2", &["Pump on", "-5"]);
    assert!(text.starts_with("┌────────┐\n│Pump on │\n│-5      │\n└────────┘\nNo violations.\n"));
    assert!(Desk::new().prints(0, "show generic-8x2 H --dots", &[]).contains("│█   █ "));
}

#[test]
fn full_rows_stay_in_their_places() {
    let full = ["a", "b", "c", "d"].map(|letter| letter.repeat(40));
    let report = Desk::new().json(0, "show jhb4004a", &full.each_ref().map(String::as_str));
    assert_eq!(rows(&report), full);
    assert_eq!(report["codes"][3][39], 0x64);
}

#[test]
fn a_form_feed_starts_the_next_frame() {
    let desk = Desk::new();
    let utf16 = "\u{FEFF}Жук €\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(Vec<u8>, _); 5] = [
        ("one\ntwo\x0C1\r\n".into(), ["1", ""]),
        ("one\x0C".into(), ["", ""]),
        ("\u{FEFF}é".into(), ["é", ""]),
        (b"a\xFFb\xC3".into(), ["a?b?", ""]),
        (utf16, ["Жyк €", ""]),
    ];
    for (input, expected) in cases {
        desk.put("input", input);
        assert_eq!(rows(&desk.json(0, "show jhd1804", &[])), expected);
    }
    desk.put("input", "Tank 1: 99 l\x0CTank 1: 98 l");
    assert_eq!(desk.json(0, "show generic-16x2", &[])["frame_writes"], 2);
}

#[test]
fn glyphs_that_look_alike_are_named_as_in_the_input() {
    for text in ["Ë", "Ё", "Γ", "Г"] {
        assert_eq!(rows(&Desk::new().json(0, "show generic-16x1", &[text])), [text]);
    }
}

#[test]
fn the_terminal_names_a_shared_cell_as_it_was_printed() {
    let (desk, text) = (Desk::new(), ["21°C Grüße β ﾊﾟ", "ß βß ТОК TOK µμ"]);
    let shown = desk.prints(0, "show generic-16x2", &text);
    assert!(text.iter().all(|row| shown.contains(row)), "{shown}");
    let report = desk.json(0, "show generic-16x2", &text);
    assert_eq!(rows(&report), ["21ﾟC Grüβe β ﾊﾟ", "β ββ TOK TOK μμ"]);
}

#[test]
fn a_replay_names_a_shared_cell_by_its_neighbours() {
    let (desk, text) = (Desk::new(), ["21°C Grüße · β=2", "ﾊﾟﾝ:5° 1MΩ ΔT", "Пора TOP βάρος"]);
    desk.prints(0, "show generic-20x4 --vcd a.vcd", &text);
    let shown = desk.prints(0, "replay a.vcd --module generic-20x4", &[]);
    assert!(text.iter().all(|row| shown.contains(row)), "{shown}");
}

#[test]
fn the_oscillator_is_the_slowest_that_the_timing_allows_for() {
    let desk = Desk::new();
    for (timing, slowest) in [("safe", 190), ("typical", 270)] {
        let line = format!("show jhb4004a abc --timing {timing}");
        assert_eq!(
            desk.json(0, &line, &[]),
            desk.json(0, &format!("{line} --oscillator-khz {slowest}"), &[])
        );
        let report = desk.json(1, &format!("{line} --oscillator-khz {}", slowest - 10), &[]);
        assert_eq!(kinds(&report)[0], "busy");
        assert!(report["violations"][0]["at_ns"].as_u64() > Some(15_000_000));
    }
    assert_eq!(kinds(&desk.json(1, "show jhd1804 a --i2c-khz 1000", &[]))[0], "i2c_clock");
}

#[test]
fn a_bus_that_does_not_fit_is_wrong_usage() {
    let desk = Desk::new();
    desk.refuses(2, "show jhd1804 a --bus gpio4", "speaks I2C itself");
    desk.refuses(2, "show jhd1804 a --bus pcf8574", "speaks I2C itself");
    desk.refuses(2, "show jhb4004a a --bus i2c", "is a parallel module");
    desk.refuses(2, "show jhb4004a a --bus mcp23008", "needs two enable lines");
    desk.refuses(2, "show jhb4004a a --bus gpio5", "gpio4, gpio8, i2c");
    desk.refuses(2, "show jhd1804 a --i2c-khz 0", "--i2c-khz");
    desk.refuses(1, "show jhb4004a a --bus missing.toml", "missing.toml");
}

#[test]
fn the_vcd_has_the_wired_lines() {
    let desk = Desk::new();
    let cases = [
        ("generic-16x2", "rs e1 d4 d5 d6 d7"),
        ("jhd404a --bus gpio8", "rs e1 e2 d0 d1 d2 d3 d4 d5 d6 d7"),
        ("generic-16x2 --bus hc595", "rs e1 d4 d5 d6 d7"),
        ("gb404a --bus pcf8574", "scl sda"),
        ("jhd1804", "scl sda"),
    ];
    for (module, expected) in cases {
        desk.prints(0, &format!("show {module} a --vcd t.vcd"), &[]);
        let vcd = fs::read_to_string(desk.file("t.vcd")).unwrap();
        let wires =
            vcd.lines().filter_map(|line| line.strip_prefix("$var wire 1 ")?.split(' ').nth(1));
        assert_eq!(wires.collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn files_are_written_or_named_in_an_error() {
    let desk = Desk::new();
    desk.prints(0, "show jhd1804 a --png a.png", &[]);
    assert!(fs::read(desk.file("a.png")).unwrap().starts_with(b"\x89PNG"));
    desk.refuses(1, "show jhd1804 a --vcd a.png/t.vcd", "cannot write a.png/t.vcd");
}

#[test]
fn a_closed_pipe_keeps_the_verdict() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let desk = Desk::new();
    let mut command = desk.command("show jhb4004a abc --oscillator-khz 100", &[]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}
