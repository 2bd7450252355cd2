//! The tables that map text to codes, read as `Rom`'s documentation says.

use lcdkit_codegen::{Kind, Model, built_in_names};

use crate::{extending, load};

fn with_rom(rom: &str) -> Model {
    load(extending("generic-16x2", &format!("rom = \"{rom}\""))).unwrap()
}

/// The code of `c`, and the number of the mark in its second cell.
fn find(model: &Model, c: char) -> Option<(u32, u32)> {
    let c = u32::from(c);
    if c < 128 && model.spec.ascii[c as usize / 8] >> (c % 8) & 1 == 1 {
        return Some((c, 0));
    }
    model.rom.ranges.iter().find_map(|range| {
        let offset = c.checked_sub(range >> 15).filter(|&offset| offset <= range >> 8 & 31)?;
        Some(((range & 0xFF) + offset, range >> 13 & 3))
    })
}

fn assert_codes(model: &Model, text: &str, codes: &[u32]) {
    let found: Vec<_> = text.chars().map(|c| find(model, c)).collect();
    assert_eq!(found, codes.iter().map(|&code| Some((code, 0))).collect::<Vec<_>>(), "{text}");
}

#[test]
fn a00_maps_its_characters_and_their_look_alikes() {
    let a00 = with_rom("a00");
    assert_codes(
        &a00,
        "°µμ\u{3A9}\u{2126}ü¥→█",
        &[0xDF, 0xE4, 0xE4, 0xF4, 0xF4, 0xF5, 0x5C, 0x7E, 0xFF],
    );
    assert_codes(&a00, "ｱアンー。\u{3099}\u{309A}", &[0xB1, 0xB1, 0xDD, 0xB0, 0xA1, 0xDE, 0xDF]);
    assert_codes(&a00, "АНРсуΝΡο", &b"AHPcyNPo".map(u32::from));
    assert_codes(&a00, "gjpqy", &b"gjpqy".map(u32::from));
    assert_eq!(
        ['ガ', 'パ', 'ヴ'].map(|c| find(&a00, c)),
        [(0xB6, 1), (0xCA, 2), (0xB3, 1)].map(Some)
    );
    assert_eq!(['\\', '~', '\x7F', 'é', 'в'].map(|c| find(&a00, c)), [None; 5]);
    for pair in
        [[0x75, 0x308, 0xF5], [0x6E, 0x303, 0xEE], [0x207B, 0xB9, 0xE9], [0x78, 0x304, 0xF8]]
    {
        assert!(a00.rom.pairs.contains(&pair), "{pair:X?}");
    }
    assert_eq!([0xE7, 0xE9, 0xA0, 0x00].map(|code| &a00.rom.chart[code]), ["g", "⁻¹", "", ""]);
}

#[test]
fn a02_maps_its_characters_and_their_look_alikes() {
    let a02 = with_rom("a02");
    assert_codes(
        &a02,
        "\\~Àÿ🔔БГЁФ▶",
        &[0x5C, 0x7E, 0xC0, 0xFF, 0x98, 0x80, 0x92, 0xCB, 0xD8, 0x10],
    );
    assert_codes(&a02, "\u{A0}", &[0x20]);
    assert_eq!(['¨', '´', 'ア', 'ガ'].map(|c| find(&a02, c)), [None; 4]);
    for pair in [[0x65, 0x301, 0xE9], [0x418, 0x306, 0x85]] {
        assert!(a02.rom.pairs.contains(&pair), "{pair:X?}");
    }
}

#[test]
fn every_charted_character_maps_to_a_code_that_shows_it() {
    for model in built_in_names(Kind::Rom).into_iter().map(with_rom) {
        for cell in model.rom.chart[0x10..].iter().filter(|cell| cell.chars().count() == 1) {
            let (code, mark) = find(&model, cell.chars().next().unwrap()).unwrap();
            assert_eq!((&model.rom.chart[code as usize], mark), (cell, 0));
        }
    }
}

#[test]
fn the_other_roms_have_their_letters_where_the_charts_do() {
    assert_codes(
        &with_rom("cyrillic"),
        "БЯбяДщЁАр",
        &[0xA0, 0xB1, 0xB2, 0xC7, 0xE0, 0xE6, 0xA2, 0x41, 0x70],
    );
    assert_codes(&with_rom("european-0b"), "Çéñ°Ωµ\\", &[0x80, 0x82, 0x9B, 0xB2, 0xDE, 0xEA, 0x5C]);
    // It has arrows below 0x10 too, where CGRAM may hide them.
    let st7032 = with_rom("st7032");
    assert_codes(&st7032, "éΓ°ｱ←", &[0x82, 0x14, 0xF2, 0xB1, 0x7F]);
    assert_eq!((&*st7032.rom.chart[0x0F], find(&st7032, '©')), ("©", None));
}
