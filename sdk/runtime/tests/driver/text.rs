//! Characters to cells.

use lcdkit::bus::I2cBus;
use lcdkit::modules::JHD1804;
use lcdkit::{Glyph, Lcd, Overflow, Unicode, glyphs, text};
use lcdkit_sim::{Sim, hal};
use proptest::prelude::*;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::rig::{HEART, dots, runner};

pub type Display<T = Unicode<JHD1804>> = Lcd<JHD1804, I2cBus<hal::I2c>, hal::Delay, T>;

fn ascii() -> (Sim, Display<lcdkit::Ascii>) {
    let sim = Sim::new(JHD1804);
    let lcd = Lcd::builder(JHD1804, I2cBus::new(sim.i2c(400)), sim.delay()).init().unwrap();
    (sim, lcd)
}

pub fn unicode(sets: &'static [&'static [Glyph]]) -> (Sim, Display) {
    let sim = Sim::new(JHD1804);
    let builder = Lcd::builder(JHD1804, I2cBus::new(sim.i2c(400)), sim.delay());
    (sim, builder.unicode(sets).init().unwrap())
}

fn codes<T: lcdkit::Text>(sim: &Sim, lcd: &mut Display<T>, text: impl AsRef<[u8]>) -> Vec<u8> {
    lcd.clear().print_utf8(text.as_ref()).flush().unwrap();
    sim.screen().codes().concat().trim_ascii_end().to_vec()
}

#[test]
fn text_maps_to_the_codes_of_rom_a00() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    let chart: [(&str, &[u8]); 12] = [
        ("5°C", b"5\xDFC"),
        ("µμ", b"\xE4\xE4"),
        ("Ω\u{2126}", b"\xF4\xF4"),
        ("üu\u{308}", b"\xF5\xF5"),
        ("ｱｶﾞﾊﾟ", b"\xB1\xB6\xDE\xCA\xDF"),
        ("アガパ", b"\xB1\xB6\xDE\xCA\xDF"),
        ("カ\u{3099}", b"\xB6\xDE"),
        ("АВСЕНКМОРТХ", b"ABCEHKMOPTX"),
        ("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", b"ABEZHIKMNOPTX"),
        ("¥→←█", b"\x5C\x7E\x7F\xFF"),
        ("x\u{304}⁻¹", b"\xF8\xE9"),
        ("\u{FEFF}a\u{200D}\tb\u{FE0F}", b"a b"),
    ];
    for (text, expected) in chart {
        assert_eq!(codes(&sim, &mut lcd, text), expected, "{text}");
        assert_eq!(lcd.substitutes(), 0, "{text}");
    }
    lcd.clear().print("5°C ТОК").flush().unwrap();
    sim.assert_rows(["5°C ТОК"]);
    assert_eq!(text!(JHD1804, "5°Cu\u{308}ガ\0").codes(), b"5\xDFC\xF5\xB6\xDE\0");
}

#[test]
fn a_backslash_is_never_a_yen_sign_nor_a_tilde_an_arrow() {
    let (sim, mut lcd) = ascii();
    assert_eq!(codes(&sim, &mut lcd, "\\~é😀\x7F\x1B"), b"??????");
    let (sim, mut lcd) = unicode(&[]);
    assert_eq!(codes(&sim, &mut lcd, "\\~"), b"??");
    let (sim, mut lcd) = unicode(&[glyphs::ASCII]);
    lcd.print("\\~").print_codes(b"\x5C\x7E").flush().unwrap();
    sim.assert_rows(["\\~¥→"]);
}

#[test]
fn malformed_utf8_is_marked_and_a_split_character_joined() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    let cases: [(&[u8], &[u8]); 8] = [
        (b"a\x80b", b"a?b"),
        (b"a\xC3b", b"a?b"),
        (b"\xE2\x82\xC3\xBC", b"?\xF5"),
        (b"\xC0\xAF", b"??"),
        (b"\xE0\x80\xAF", b"?"),
        (b"\xF0\x80\x83\xBC", b"?"),
        (b"\xED\xA0\x80", b"?"),
        (b"\xFFz", b"?z"),
    ];
    for (text, expected) in cases {
        assert_eq!(codes(&sim, &mut lcd, text), expected, "{text:X?}");
    }
    lcd.clear();
    for byte in "€e\u{301}ガ".bytes() {
        lcd.print_utf8(&[byte]).flush().unwrap();
    }
    lcd.print_utf8(b"\xE2\x82").at::<1, 0>().print("\u{301}").flush().unwrap();
    sim.assert_rows(["€éｶﾞ?", "?"]);
}

#[test]
fn a_mark_joins_across_a_wrap_but_not_across_clipped_text() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    lcd.at::<0, 15>().print("e\u{301}u\u{308}").flush().unwrap();
    sim.assert_rows(["               é", "ü"]);
    lcd.clear().set_overflow(Overflow::Clip).at::<0, 15>().print("ae\u{301}").flush().unwrap();
    sim.assert_rows(["               a"]);
}

#[test]
fn firmware_chooses_its_glyphs_and_adds_its_own() {
    const OWN: &[Glyph] = &[Glyph::new('💓', HEART).with_base('v')];
    let (sim, mut lcd) = unicode(&[OWN, glyphs!("é€")]);
    sim.name_glyphs(OWN);
    lcd.print("💓é€ èЖq\u{301}=\u{338}").flush().unwrap();
    sim.assert_rows(["💓é€ e?q?"]);
    assert_eq!(lcd.substitutes(), 4);
}

#[test]
fn without_a_glyph_a_latin_letter_shows_as_its_base() {
    let (sim, mut lcd) = unicode(&[]);
    for letter in '\u{C0}'..='\u{17F}' {
        let base = letter.nfd().next().filter(char::is_ascii);
        if let Some(base) = base.filter(|_| !"äöüñ".contains(letter)) {
            assert_eq!(codes(&sim, &mut lcd, letter.to_string()), [base as u8], "{letter}");
        }
    }
}

#[test]
fn every_built_in_glyph_shows_composed_or_not() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    for glyph in glyphs::ALL.iter().copied().flatten().filter(|glyph| glyph.rows() != [0; 8]) {
        let character = glyph.character();
        codes(&sim, &mut lcd, character.to_string());
        let drawn = sim.screen().cell(0, 0).dots();
        assert_eq!(lcd.substitutes(), 0, "{character}");
        assert!(sim.screen().cell(0, 0).slot().is_none() || drawn == glyph.rows(), "{character}");
        let parts: String = character.nfd().collect();
        codes(&sim, &mut lcd, &parts);
        assert_eq!(sim.screen().cell(0, 0).dots(), drawn, "{character} decomposed");
    }
}

/// A cell is what its character shows when alone, or a stand-in that is counted. One from a slot is
/// the same letter, but for marks and case.
#[test]
fn any_unicode_shows_no_wrong_glyph() {
    let character = prop_oneof![
        any::<char>(),
        prop::char::range('\u{A0}', '\u{17F}'),
        prop::char::range('\u{380}', '\u{45F}')
    ];
    let one_cell = |c: &char| {
        *c >= ' '
            && !is_combining_mark(*c)
            && c.nfkd().filter(|c| !is_combining_mark(*c)).count() == 1
            && !matches!(c, '\u{AD}' | '\u{200B}'..='\u{206F}' | '\u{FEFF}' | '\u{E0000}'..)
            && !matches!(c, '\u{3040}'..='\u{30FF}' | '🇦'..='🇿' | '🏻'..='🏿' | '¹')
    };
    let frames = prop::collection::vec(
        prop::collection::vec(character.prop_filter("one cell", one_cell), 0..32),
        1..4,
    );
    let result = runner(60, 11).run(&frames, |frames| {
        let ((sim, mut lcd), (alone_sim, mut alone)) = (unicode(glyphs::ALL), unicode(glyphs::ALL));
        for frame in frames {
            lcd.clear().print(&frame.iter().collect::<String>()).flush().unwrap();
            let (screen, mut substitutes) = (sim.screen(), 0);
            for ((character, drawn), code) in
                frame.iter().zip(dots(&screen)).zip(screen.codes().concat())
            {
                codes(&alone_sim, &mut alone, character.to_string());
                let same = drawn == alone_sim.screen().cell(0, 0).dots();
                let root = |c: char| c.to_uppercase().nfd().next();
                let is_kin = |glyph: &Glyph| {
                    glyph.rows() == *drawn && root(glyph.character()) == root(*character)
                };
                let shares = glyphs::ALL.iter().copied().flatten().any(is_kin);
                assert!(same || code >= 16 || shares, "{character} shows another's glyph");
                substitutes += u8::from(!same || alone.substitutes() > 0);
            }
            assert_eq!(lcd.substitutes(), substitutes);
        }
        sim.assert_no_violations();
        Ok(())
    });
    result.unwrap();
}

/// However bytes are split, they show as the standard library reads them, marks aside.
#[test]
fn any_bytes_show_as_their_valid_parts() {
    let byte = prop_oneof![any::<u8>(), prop::sample::select("é€Жガu\u{308}😀".as_bytes())];
    let text = prop::collection::vec(byte.prop_filter("no layout", |byte| *byte >= 0x20), 0..15);
    let result = runner(400, 12).run(&(text, 1..5_usize), |(text, chunk)| {
        let ((sim, mut lcd), (lossy_sim, mut lossy)) = (unicode(glyphs::ALL), unicode(glyphs::ALL));
        for part in text.chunks(chunk) {
            lcd.print_utf8(part).flush().unwrap();
        }
        lcd.print("$").flush().unwrap();
        lossy.print(&String::from_utf8_lossy(&text)).print("$").flush().unwrap();
        let [shown, expected] = [sim, lossy_sim].map(|sim| {
            let mut characters: Vec<char> = sim.rows().concat().trim_end().chars().collect();
            characters.dedup_by(|a, b| a == b && *a == '?');
            characters
        });
        assert_eq!(shown, expected);
        Ok(())
    });
    result.unwrap();
}
