use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::{Glyph, Glyphs, Kind};

fn built_in() -> Glyphs {
    Glyphs::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../modules/glyphs")).unwrap()
}

fn set<'a>(glyphs: &'a Glyphs, name: &str) -> &'a [Glyph] {
    &glyphs.sets().iter().find(|set| set.name == name).unwrap().glyphs
}

fn find(glyphs: &Glyphs, character: char) -> Glyph {
    let mut all = glyphs.sets().iter().flat_map(|set| &set.glyphs);
    *all.find(|glyph| glyph.character == character).unwrap()
}

/// Loads these files from a new folder. An error comes without that folder's path.
fn load(files: &[(&str, &str)]) -> Result<Glyphs, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let prefix = folder.path().join("").display().to_string();
    Glyphs::load(folder.path()).map_err(|error| error.to_string().replace(&prefix, ""))
}

fn band(label: &str) -> String {
    format!("{label}\n{}", "#..#.\n".repeat(8))
}

#[test]
fn the_sets_cover_their_alphabets() {
    let glyphs = built_in();
    let sets: [(_, String); 8] = [
        ("ASCII", "\\~".into()),
        ("LATIN_1", ('¡'..='ÿ').filter(|&c| c != '\u{AD}').collect()),
        ("LATIN_EXTENDED_A", ('\u{100}'..='\u{17F}').collect()),
        ("CYRILLIC", ('\u{400}'..='\u{45F}').chain(['Ґ', 'ґ']).collect()),
        ("GREEK", ('Ά'..='ώ').filter(|c| c.is_alphabetic()).collect()),
        ("SYMBOLS", "€".into()),
        ("ARROWS", ('←'..='↙').collect()),
        ("BARS", ('▁'..='█').chain("▏▍▌▊".chars()).collect()),
    ];
    for (name, wanted) in sets {
        let drawn = set(&glyphs, name);
        let missing = wanted.chars().filter(|&c| drawn.iter().all(|glyph| glyph.character != c));
        assert_eq!(missing.collect::<String>(), "", "missing from {name}");
    }
}

#[test]
fn the_letters_of_an_alphabet_differ() {
    let glyphs = built_in();
    let latin = [('A', 'z'), ('À', 'ț')];
    let mut alike = Vec::new();
    for alphabet in [&latin[..], &[('Ѐ', 'ґ')], &[('Ά', 'ώ')], &[('ｦ', 'ﾝ')]] {
        let mut seen = BTreeMap::new();
        for letter in alphabet.iter().flat_map(|&(first, last)| first..=last) {
            let Some(rows) = glyphs.font.get(&letter.to_string()) else { continue };
            alike.extend(seen.insert(rows, letter).map(|other| (other, letter)));
        }
    }
    assert_eq!(alike, []);
}

/// The simulator names a CGRAM cell by its dots. Letters shaped like ASCII come from the ROM.
#[test]
fn dots_identify_a_made_glyph() {
    let glyphs = built_in();
    let ascii: Vec<_> = ('A'..='z').map(|letter| glyphs.font[&letter.to_string()]).collect();
    let mut seen = BTreeMap::new();
    for glyph in glyphs.sets().iter().flat_map(|set| &set.glyphs).filter(|glyph| glyph.is_drawn()) {
        let other = seen.insert(glyph.rows, glyph.character);
        assert!(other.is_none() || ascii.contains(&glyph.rows), "{other:?} looks like {glyph:?}");
    }
}

#[test]
fn the_font_covers_every_rom() {
    let glyphs = built_in();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("panel.toml");
    for rom in ["a00", "a02", "cyrillic", "european-0b", "st7032"] {
        let descriptor = "schema = 1\nname = 'Panel'\nextends = 'generic-16x2'";
        fs::write(&path, format!("{descriptor}\nrom = '{rom}'")).unwrap();
        let module = crate::load_module(path.to_str().unwrap()).unwrap();
        let mut missing = module.rom.chart;
        missing.retain(|text| !text.is_empty() && !glyphs.font.contains_key(text));
        assert!(missing.is_empty(), "ROM {rom} needs drawings of {missing:?}");
    }
}

#[test]
fn every_latin_letter_falls_back_to_ascii() {
    let glyphs = built_in();
    for glyph in [set(&glyphs, "LATIN_1"), set(&glyphs, "LATIN_EXTENDED_A")].concat() {
        let letter = glyph.character.is_alphabetic();
        assert!(!letter || glyph.base.is_some_and(|c| c.is_ascii_alphabetic()), "{glyph:?}");
    }
}

#[test]
fn bases_and_marks_are_derived_or_stated() {
    let glyphs = built_in();
    for (character, base, mark) in [
        ('é', 'e', Some('\u{301}')),
        ('й', 'и', Some('\u{306}')),
        ('ΐ', 'ϊ', Some('\u{301}')),
        ('ø', 'o', None),
        ('€', 'E', None),
        ('\\', '/', None),
        ('≠', '#', None),
    ] {
        let glyph = find(&glyphs, character);
        assert_eq!((glyph.base, glyph.kind), (Some(base), Kind::Drawn(mark)), "{character}");
    }
}

#[test]
fn entries_that_draw_nothing_are_derived_or_stated() {
    let art = format!("{}derive U+1EC7 ﬁ-ﬂ U+212B ™ ˘ Ǆ ㏀ ê\nlike ȸ=db ɛ=e ﬂ=f\n", band("ê"));
    let glyphs = load(&[("a.txt", &art)]).unwrap();
    let entry = |glyph: &Glyph| (glyph.character, glyph.base.unwrap(), glyph.kind);
    let expected = [
        ('ê', 'e', Kind::Drawn(Some('\u{302}'))),
        ('Ɛ', 'E', Kind::Like([0; 2])),
        ('Ǆ', 'D', Kind::Like(*b"Z\0")),
        ('ȸ', 'd', Kind::Like(*b"b\0")),
        ('ɛ', 'e', Kind::Like([0; 2])),
        ('ệ', 'ê', Kind::Joined('\u{323}')),
        ('ệ', 'ẹ', Kind::Joined('\u{302}')),
        ('™', 'T', Kind::Like(*b"M\0")),
        ('\u{212B}', 'Å', Kind::Same),
        ('ﬁ', 'f', Kind::Like(*b"i\0")),
        ('ﬂ', 'f', Kind::Like([0; 2])),
    ];
    assert_eq!(set(&glyphs, "A").iter().map(entry).collect::<Vec<_>>(), expected);
}

#[test]
fn bars_grow_by_one_dot() {
    let glyphs = built_in();
    for (bar, row) in "▏▍▌▊█".chars().zip([0x10, 0x18, 0x1C, 0x1E, 0x1F]) {
        assert_eq!(find(&glyphs, bar).rows, [row; 8]);
    }
    for (bar, height) in ('▁'..='█').zip(1..) {
        let rows: [u8; 8] = std::array::from_fn(|row| if row + height < 8 { 0 } else { 0x1F });
        assert_eq!(find(&glyphs, bar).rows, rows);
    }
}

#[test]
fn a_new_file_is_a_new_set() {
    let art = format!("\u{FEFF}//! Mine, <b>\n//! all mine.\n{}{}", band("ǎ"), band("U+0027=="));
    let glyphs = load(&[("my-set.txt", &art.replace('\n', "\r\n")), ("notes.md", "x")]).unwrap();
    let rows = "[0x12, 0x12, 0x12, 0x12, 0x12, 0x12, 0x12, 0x12]";
    let expected = format!(
        "/// Mine, \\<b\\> all mine.\n///\n/// ' ǎ\n\
         pub const MY_SET: &[::lcdkit::Glyph] = &[\n    \
         ::lcdkit::Glyph::new('\\'', {rows}).with_base('='),\n    \
         ::lcdkit::Glyph::new('ǎ', {rows}).with_base('a').with_mark('\\u{{30c}}'),\n];\n\n\
         /// Every set.\npub const ALL: &[&[::lcdkit::Glyph]] = &[MY_SET];\n"
    );
    assert!(glyphs.runtime_source().contains(&expected), "{}", glyphs.runtime_source());
    assert!(
        glyphs.font_source().ends_with(&format!("(\"'\", {rows}),\n    (\"ǎ\", {rows}),\n];\n"))
    );
}

#[test]
fn mistakes_name_their_file_and_line() {
    for (art, expected) in [
        ("\né\n#####\n\n".into(), "a.txt:2: this band has 1 rows; it needs 8"),
        ("é è\n#####\n".into(), "a.txt:2: expected 2 groups of dots, one a label, found 1"),
        ("é\n#####\n##x##\n".into(), "a.txt:3: a row of \"é\" must be 5 dots"),
        ("é\n######\n".into(), "a.txt:2: a row of \"é\" must be 5 dots"),
        (band("é") + ".....\n", "a.txt:10: expected labels, found dots"),
        (band("é") + &band("U+E9"), "a.txt:10: \"é\" is already drawn at a.txt:1"),
        (band("U+D800"), "a.txt:1: \"U+D800\" is not a Unicode character"),
        (band("ab"), "a.txt:1: expected one character from U+0020 to U+FFFF, found \"ab\""),
        (band("U+20000"), "a.txt:1: expected one character"),
        (band("a=🔔"), "a.txt:1: expected one character"),
        (band("ø="), "a.txt:1: expected one character"),
        (band("ø=ø"), "a.txt:1: 'ø' is its own base"),
        ("like ø=ooöo".into(), "a.txt:1: \"ø=ooöo\" needs `=`, another character"),
        ("derive ab-c".into(), "a.txt:1: expected one character"),
        (String::new(), "a.txt: this set draws no glyph"),
    ] {
        let error = load(&[("a.txt", &art)]).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_set_needs_a_name_of_its_own() {
    let error = |name| load(&[("a-b.txt", &band("é")), (name, &band("è"))]).unwrap_err();
    assert_eq!(error("a_b.txt"), "a_b.txt: the name A_B is taken; rename the file");
    assert_eq!(error("all.txt"), "all.txt: the name ALL is taken; rename the file");
    assert!(error("1st.txt").starts_with("1st.txt: a set's name is a letter"));
}
