//! What shows for a character that has no cell of the ROM and no slot.

use lcdkit::{Align, Glyph, Overflow, glyphs};
use lcdkit_sim::Sim;
use unicode_normalization::UnicodeNormalization;

use crate::rig::{HEART, dots};
use crate::text::{Display, unicode};

fn without_slots(sets: &'static [&'static [Glyph]]) -> (Sim, Display) {
    let (sim, mut lcd) = unicode(sets);
    (0..8).for_each(|slot| lcd.define_glyph(slot, HEART).unwrap());
    (sim, lcd)
}

/// The first row, and the number of substitutes.
fn shown(sim: &Sim, lcd: &mut Display, text: &str) -> (String, u8) {
    lcd.clear().print(text).flush().unwrap();
    (sim.rows()[0].trim_end().into(), lcd.substitutes())
}

/// The letters of Unicode's blocks from Latin-1 to Latin Extended-B, Latin Extended Additional,
/// Greek less Coptic, Greek Extended, Cyrillic and its supplement, and the other case of each.
fn letters() -> Vec<char> {
    let blocks =
        ['À'..='ɏ', 'Ḁ'..='ỿ', 'Ͱ'..='ϡ', 'ϰ'..='Ͽ', 'ἀ'..='ῼ', 'Ѐ'..='ԯ', '\u{2126}'..='\u{2126}'];
    let letters = blocks.into_iter().flatten().filter(|c| c.is_alphabetic());
    letters.flat_map(|letter| letter.to_lowercase().take(1).chain([letter])).collect()
}

#[test]
fn no_european_letter_is_ever_a_question_mark() {
    let (sim, mut lcd) = without_slots(glyphs::ALL);
    for letters in letters().chunks(8) {
        let text = String::from_iter(letters);
        let row = shown(&sim, &mut lcd, &text).0;
        assert!(!row.contains('?') && row.chars().count() >= letters.len(), "{text}: {row}");
    }
}

#[test]
fn fewer_marks_come_first_then_the_other_case_and_last_a_transliteration() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    assert_eq!(shown(&sim, &mut lcd, "ệ ặ ớ ǖ ғ"), ("ê ă ơ ü г".into(), 5));
    let (sim, mut lcd) = without_slots(glyphs::ALL);
    assert_eq!(shown(&sim, &mut lcd, "ệ ǖ ё ά мт ώ"), ("e ü e α MT Ω".into(), 7));
    assert_eq!(shown(&sim, &mut lcd, "Жук бй Δλ"), ("ZyK bi Dl".into(), 6));
}

#[test]
fn the_other_case_needs_no_set() {
    let (sim, mut lcd) = unicode(&[glyphs!("Ж")]);
    assert_eq!(shown(&sim, &mut lcd, "мжω"), ("MЖΩ".into(), 3));
}

#[test]
fn composed_and_decomposed_text_are_the_same() {
    let signs = "≠≮\u{212B}\u{37E}がぱヴパ".chars();
    let characters: Vec<_> = letters().into_iter().chain(signs).collect();
    for (sim, mut lcd) in [unicode(glyphs::ALL), without_slots(glyphs::ALL)] {
        for characters in characters.chunks(6) {
            let text = String::from_iter(characters);
            let forms: [String; 3] = [text.clone(), text.nfc().collect(), text.nfd().collect()];
            let [given, composed, decomposed] = forms.map(|text| {
                let count = shown(&sim, &mut lcd, &text).1;
                (dots(&sim.screen()), count)
            });
            assert!(given == composed && given == decomposed, "{text}: {:?}", sim.rows());
        }
    }
    // Some Vietnamese keyboards compose only the vowel.
    let (sim, mut lcd) = unicode(glyphs::ALL);
    assert_eq!(shown(&sim, &mut lcd, "ê\u{323}ơ\u{301}"), ("êơ".into(), 2));
}

#[test]
fn other_forms_fold_to_plain_ones() {
    let (sim, mut lcd) = unicode(&[]);
    for (text, expected, substitutes) in [
        ("3:27\u{202F}PM\u{2009}\u{2003}!", "3:27 PM  !", 0),
        ("co\u{AD}op\u{2060}\u{202A}", "coop", 0),
        ("ＰＵＭＰ １２！", "PUMP 12!", 0),
        ("おんど", "ｵﾝﾄﾞ", 3),
    ] {
        assert_eq!(shown(&sim, &mut lcd, text), (expected.into(), substitutes));
    }
    let (sim, mut lcd) = unicode(&[glyphs::FORMS]);
    for (text, expected, substitutes) in [
        ("ﬁle oﬃce", "file office", 2),
        ("CO₂ xⁿ⁻⁴ s⁻¹", "CO2 xn-4 s⁻¹", 4),
        ("5′3″ ™ №7 ㎒", "5'3\" TM No7 MHz", 5),
    ] {
        assert_eq!(shown(&sim, &mut lcd, text), (expected.into(), substitutes));
    }
}

#[test]
fn an_emoji_sequence_takes_one_cell() {
    const OWN: &[Glyph] = &[Glyph::new('👍', HEART)];
    let (sim, mut lcd) = unicode(&[OWN]);
    sim.name_glyphs(OWN);
    let scotland = "🏴\u{E0067}\u{E0062}\u{E0073}\u{E0063}\u{E0074}\u{E007F}";
    let text = format!("👍🏽 🇩🇪🇫🇷 👨‍👩🏿‍👧 1️⃣ ❤️‍🔥 {scotland} 👍👍");
    assert_eq!(shown(&sim, &mut lcd, &text), ("👍 ?? ? 1 ? ? 👍👍".into(), 7));
    assert_eq!(shown(&sim, &mut lcd, "a\u{200D}👍\u{200D}b"), ("a👍b".into(), 0));
}

#[test]
fn an_own_glyph_keeps_the_stand_ins_of_its_character() {
    const OWN: &[Glyph] =
        &[Glyph::new('é', HEART), Glyph::new('ж', HEART), Glyph::new('м', HEART).with_base('m')];
    let (sim, mut lcd) = without_slots(&[OWN, glyphs::CYRILLIC]);
    assert_eq!(shown(&sim, &mut lcd, "éжм"), ("ezm".into(), 3));
}

#[test]
fn an_own_glyph_beats_a_stand_in_from_an_earlier_set() {
    const OWN: &[Glyph] = &[Glyph::new('™', HEART)];
    let (sim, mut lcd) = unicode(&[glyphs::FORMS, OWN]);
    sim.name_glyphs(OWN);
    assert_eq!(shown(&sim, &mut lcd, "™"), ("™".into(), 0));
}

#[test]
fn a_kana_that_loses_its_mark_to_an_edge_is_counted() {
    let (sim, mut lcd) = unicode(&[]);
    for text in ["アガ", "アカ\u{3099}"] {
        lcd.clear().print_field(text, 2, Align::Left).flush().unwrap();
        sim.assert_rows(["ｱｶ"]);
        assert_eq!(lcd.substitutes(), 1);
        lcd.clear().marquee(0, format!("{:14}{text}", ""), 0).unwrap();
        assert_eq!(lcd.substitutes(), 1);
        lcd.clear().set_overflow(Overflow::Clip).at::<0, 14>().print(text);
        assert_eq!(lcd.substitutes(), 1);
        lcd.clear().set_overflow(Overflow::Wrap).at::<1, 14>().print(text);
        assert_eq!(lcd.substitutes(), 1);
    }
}
