//! Text in many languages on each ROM, and the ways to wrap it.

use serde_json::Value;

use crate::{Desk, rows};

/// A desk with `panel.toml`, a 40x2 with this ROM.
fn with_rom(rom: &str) -> Desk {
    let desk = Desk::new();
    let head = "schema = 1\nname = 'Panel'\nextends = 'generic-40x2'";
    desk.put("panel.toml", format!("{head}\nrom = '{rom}'"));
    desk
}

fn codes(report: &Value) -> Vec<u64> {
    report["codes"][0].as_array().unwrap().iter().filter_map(Value::as_u64).collect()
}

#[test]
fn every_rom_shows_each_alphabet_with_no_question_mark() {
    let letters: Vec<char> = ['À'..='ſ', 'Ά'..='ώ', 'Ѐ'..='џ', 'Ạ'..='ỹ']
        .into_iter()
        .flatten()
        .filter(|c| c.is_alphabetic())
        .collect();
    for rom in ["a02", "cyrillic", "european-0b", "st7032"] {
        let desk = with_rom(rom);
        for letters in letters.chunks(80) {
            let report = desk.json(0, "show panel.toml", &[&String::from_iter(letters)]);
            assert!(!rows(&report).concat().contains('?'), "{rom}: {:?}", rows(&report));
        }
    }
}

#[test]
fn on_a02_a_letter_takes_the_cell_of_its_own_capital() {
    // The accented letters are more frequent, and take the slots. Й is 0x85, and И 0x84.
    let report = with_rom("a02").json(0, "show panel.toml", &["йи", &"āăąćčďđē".repeat(2)]);
    assert_eq!(codes(&report)[..2], [0x85, 0x84]);
}

#[test]
fn on_a02_made_letters_stand_as_low_as_the_roms() {
    // In braille, four rows of dots to a line: the ROM's z, a made ż and a half block.
    for (rom, upper, lower) in
        [("a00", "⠤⢤⠄⠤⢥⠄⣿⣿⡇", "⠴⠥⠄⠴⠥⠄   "), ("a02", "⣀⣀⡀⣀⣂⡀⣿⣿⡇", "⣠⣊⡀⣠⣊⡀   ")]
    {
        let dots = with_rom(rom).prints(0, "show panel.toml zż▀ --dots", &[]);
        assert!(dots.contains(upper) && dots.contains(lower), "{dots}");
    }
    assert_eq!(rows(&with_rom("a02").json(0, "show panel.toml zż▀ą", &[]))[0], "zż▀ą");
}

#[test]
fn wrap_says_what_happens_at_the_ends() {
    let desk = Desk::new();
    desk.put("input", "The pump is running today and on Monday\n");
    for (wrap, expected) in [
        ("", ["The pump is runn", "ing today and on"]),
        ("--wrap char", ["The pump is runn", "ing today and on"]),
        ("--wrap word", ["The pump is", "running today"]),
        ("--wrap clip", ["The pump is runn", ""]),
        ("--wrap scroll", ["ing today and on", " Monday"]),
        ("--wrap word-scroll", ["running today", "and on Monday"]),
    ] {
        assert_eq!(rows(&desk.json(0, &format!("show generic-16x2 {wrap}"), &[])), expected);
    }
    desk.refuses(2, "show generic-16x2 --wrap line", "char, word, clip, scroll");
}
