//! Turns a ROM's chart into the tables that map text to codes.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::Report;
use crate::resolve::Chain;
use crate::spec::{Rom, Spec};
use crate::text::quoted;
use crate::value::Value;

const LAST_CHARACTER: char = '\u{1FFFF}';
/// No ROM has this character. Its range says that letters stand on the last row of dots.
const LOWERED: char = '\0';
const MAX_RANGE: u32 = 32;
const HALF_WIDTH_KANA: std::ops::RangeInclusive<char> = '\u{FF61}'..='\u{FF9F}';
const KATAKANA: std::ops::RangeInclusive<char> = '\u{30A1}'..='\u{30FE}';
/// The marks that take a second cell, in the order that a range numbers them from 1.
const VOICED_MARKS: [char; 2] = ['\u{3099}', '\u{309A}'];

/// For each character its code, and the number of the mark in its second cell or 0.
type Codes = BTreeMap<char, (u8, u8)>;

pub(super) fn lower(report: &mut Report, chain: &Chain, spec: &mut Spec) -> Option<Rom> {
    let mut chart = vec![String::new(); 256];
    let mut complete = chain.complete;
    for layer in &chain.layers {
        complete &= fill(report, layer, &mut chart).is_some();
    }
    if !complete {
        return None;
    }
    for needed in [" ", "?"] {
        let code = needed.as_bytes()[0];
        if chart[usize::from(code)] != needed {
            let cause = format!("the ROM does not have `{needed}` at code 0x{code:02X}");
            let mend = "add it: the driver blanks with a space, and replaces with a question mark";
            report.error(chain.top().at("characters"), cause, mend);
        }
    }

    let (mut codes, mut pairs) = (Codes::new(), BTreeMap::new());
    // Whether the first codes show the ROM at all depends on the module.
    for (code, cell) in (0..=u8::MAX).zip(&chart).skip(0x10) {
        match cell.chars().collect::<Vec<_>>()[..] {
            [c] if c.is_ascii() && c as u8 == code => _ = codes.insert(c, (code, 0)),
            [c] => _ = codes.entry(c).or_insert((code, 0)),
            [first, second] => _ = pairs.entry([first, second]).or_insert(code),
            _ => {}
        }
    }
    add_aliases(report, chain, &mut codes);
    add_katakana(&mut codes);
    for (&c, &(code, mark)) in &codes {
        if let ([base, accent], 0) = (&c.nfd().collect::<Vec<_>>()[..], mark) {
            pairs.entry([*base, *accent]).or_insert(code);
        }
    }
    codes.retain(|&c, &mut (code, _)| {
        let in_place = c.is_ascii() && c as u8 == code;
        spec.ascii[usize::from(code / 8 % 16)] |= u8::from(in_place) << (code % 8);
        !in_place
    });

    if chain.layers.iter().rev().find_map(|layer| layer.number("baseline")) == Some(8) {
        codes.insert(LOWERED, (1, 0));
    }

    let pack = |([first, second], code): ([char; 2], u8)| {
        Some([first.try_into().ok()?, second.try_into().ok()?, code.into()])
    };
    Some(Rom {
        name: chain.top().text("name")?.into(),
        built_in: report.sources[chain.top().span.file].origin.path().is_none(),
        ranges: ranges(&codes),
        pairs: pairs.into_iter().filter_map(pack).collect(),
        chart,
    })
}

/// The characters of `entry`'s `key`, if a ROM can have them all.
fn characters(report: &mut Report, entry: &Value, key: &str) -> Option<Vec<char>> {
    let characters: Vec<_> = entry.text(key)?.chars().collect();
    let Some(&bad) = characters.iter().find(|&&c| c.is_control() || c > LAST_CHARACTER) else {
        return Some(characters);
    };
    let cause = format!("a ROM cannot have U+{:04X}", u32::from(bad));
    report.error(entry.at(key), cause, "use printable characters up to U+1FFFF");
    None
}

/// Writes one file's characters into `chart`.
fn fill(report: &mut Report, layer: &Value, chart: &mut [String]) -> Option<()> {
    let mut owners = [None; 256];
    let mut place = |entry: &Value| {
        let (text, first) = (characters(report, entry, "text")?, entry.number("code")? as usize);
        let one_cell = entry.number_or("one_cell", 0)? == 1;
        if one_cell && (text.len() != 2 || text.iter().any(|&c| c > '\u{FFFF}')) {
            let cause = "`one_cell` needs two code points, each up to U+FFFF";
            report.error(entry.at("text"), cause, "remove `one_cell` to give each its own code");
            return None;
        }
        for (code, cell) in (first..).zip(text.chunks(if one_cell { 2 } else { 1 })) {
            let Some(owner) = owners.get_mut(code) else {
                report.error(entry.at("text"), "this text runs past code 0xFF", "shorten it");
                return None;
            };
            if let Some(other) = owner.replace(entry.span) {
                let cause = format!("code 0x{code:02X} is given twice");
                report.error(entry.span, cause, "remove one of them").also(other, "first here");
                return None;
            }
            chart[code] = cell.iter().collect();
        }
        Some(())
    };
    let placed: Vec<_> = layer.list("characters")?.iter().map(&mut place).collect();
    placed.into_iter().collect()
}

/// A character in the chart beats an alias, and a file's alias beats an inherited one.
fn add_aliases(report: &mut Report, chain: &Chain, codes: &mut Codes) {
    let charted = codes.clone();
    for (depth, layer) in chain.layers.iter().rev().enumerate() {
        for entry in layer.list("aliases").unwrap_or_default() {
            let (text, like) =
                (characters(report, entry, "text"), characters(report, entry, "like"));
            let (Some(text), Some(like)) = (text, like) else { continue };
            if like.len() != 1 && like.len() != text.len() {
                let cause =
                    format!("`text` has {} characters, but `like` {}", text.len(), like.len());
                report.error(entry.at("like"), cause, "give one for each, or one for all");
                continue;
            }
            for (&alias, like) in text.iter().zip(like.iter().cycle()) {
                if let Some(&code) = charted.get(like) {
                    codes.entry(alias).or_insert(code);
                } else if depth == 0 {
                    // An inherited alias just lapses when its character is replaced.
                    let cause = format!("the ROM has no {}", quoted(&like.to_string()));
                    report.error(entry.at("like"), cause, "name one that is in `characters`");
                    break;
                }
            }
        }
    }
}

/// Adds the full-width forms of half-width katakana, the voiced ones in two cells.
fn add_katakana(codes: &mut Codes) {
    for half in HALF_WIDTH_KANA {
        if let (Some(&code), Some(full)) = (codes.get(&half), half.nfkc().next()) {
            codes.entry(full).or_insert(code);
        }
    }
    for voiced in KATAKANA {
        if let [base, mark] = voiced.nfd().collect::<Vec<_>>()[..]
            && let (Some(&(code, 0)), true) = (codes.get(&base), codes.contains_key(&mark))
            && let Some(index) = VOICED_MARKS.iter().position(|&known| known == mark)
        {
            codes.entry(voiced).or_insert((code, index as u8 + 1));
        }
    }
}

/// Packs `codes` as `Rom::ranges` describes.
fn ranges(codes: &Codes) -> Vec<u32> {
    let mut ranges: Vec<[u32; 4]> = Vec::new();
    for (&c, &(code, mark)) in codes {
        let next = [c.into(), code.into(), mark.into()];
        match ranges.last_mut() {
            Some([c, code, mark, length])
                if [*c + *length, *code + *length, *mark] == next && *length < MAX_RANGE =>
            {
                *length += 1;
            }
            _ => ranges.push([next[0], next[1], next[2], 1]),
        }
    }
    let pack = |[c, code, mark, length]: [u32; 4]| c << 15 | mark << 13 | (length - 1) << 8 | code;
    ranges.into_iter().map(pack).collect()
}
