//! Writes glyph tables as Rust. These are lines of text, not tokens, to keep one glyph to a line.

use super::{Glyph, GlyphSet, Glyphs, Kind};
use crate::text::markdown;

const NOTICE: &str = "// Generated from modules/glyphs by `cargo xtask codegen`. Do not edit.";

impl Glyphs {
    /// The source of the module `lcdkit::glyphs`.
    pub fn runtime_source(&self) -> String {
        let sets: String = self.sets.iter().map(set).collect();
        let names: Vec<_> = self.sets.iter().map(|set| set.name.as_str()).collect();
        format!(
            "{NOTICE}\n\n\
             //! The built-in glyph sets, which are model-drawn. Firmware carries only those that it names.\n\
             {sets}\n\
             /// Every set.\n\
             pub const ALL: &[&[::lcdkit::Glyph]] = &[{}];\n\n\
             /// The base letters of U+00C0 to U+017F, or zeros, for when no set has the letter.\n\
             #[doc(hidden)]\n\
             pub const LATIN_BASES: [u8; 192] = *b\"{}\";\n",
            names.join(", "),
            self.latin_bases().escape_ascii()
        )
    }

    fn latin_bases(&self) -> Vec<u8> {
        let base = |character| {
            let mut all = self.sets.iter().flat_map(|set| &set.glyphs);
            u8::try_from(all.find(|glyph| glyph.character == character)?.base?).ok()
        };
        ('\u{C0}'..='\u{17F}').map(|character| base(character).unwrap_or(0)).collect()
    }

    /// The source of the simulator's font, which holds every drawing.
    pub fn font_source(&self) -> String {
        let line = |(text, dots): (&String, _)| {
            format!("    (\"{}\", {}),\n", escape(text, '"'), rows(dots))
        };
        let entries: String = self.font.iter().map(line).collect();
        format!(
            "{NOTICE}\n\n\
             //! Model-drawn dots that approximate those of the character ROMs.\n\n\
             /// Sorted by text. Rows go from the top, with the left dot in bit 4.\n\
             pub(crate) static FONT: &[(&str, [u8; 8])] = &[\n{entries}];\n"
        )
    }
}

fn set(set: &GlyphSet) -> String {
    let drawn = set.glyphs.iter().filter(|glyph| glyph.is_drawn());
    let characters: Vec<_> = drawn.map(|glyph| glyph.character.to_string()).collect();
    let sample: String =
        characters.chunks(32).map(|line| format!("/// {}\n", markdown(&line.join(" ")))).collect();
    let sample = if sample.is_empty() { sample } else { format!("///\n{sample}") };
    let glyphs: String = set.glyphs.iter().map(glyph).collect();
    format!(
        "\n/// {}\n{sample}pub const {}: &[::lcdkit::Glyph] = &[\n{glyphs}];\n",
        markdown(&set.description),
        set.name
    )
}

fn glyph(glyph: &Glyph) -> String {
    let literal = |character: char| format!("'{}'", escape(&character.to_string(), '\''));
    let (character, base) = (literal(glyph.character), literal(glyph.base.unwrap_or('\0')));
    let drawing = format!("new({character}, {})", rows(&glyph.rows));
    let call = match glyph.kind {
        Kind::Drawn(None) if glyph.base.is_none() => drawing,
        Kind::Drawn(None) => format!("{drawing}.with_base({base})"),
        Kind::Drawn(Some(mark)) => {
            format!("{drawing}.with_base({base}).with_mark({})", literal(mark))
        }
        Kind::Transliterated => format!("{drawing}.with_transliteration({base})"),
        Kind::Joined(mark) => format!("joined({character}, {base}, {})", literal(mark)),
        Kind::Like(rest) => format!("like({character}, {base}, *b\"{}\")", rest.escape_ascii()),
        Kind::Same => format!("same({character}, {base})"),
    };
    format!("    ::lcdkit::Glyph::{call},\n")
}

fn rows(rows: &[u8; 8]) -> String {
    format!("[{}]", rows.map(|row| format!("{row:#04X}")).join(", "))
}

/// The inside of a literal that is closed by `quote`.
fn escape(text: &str, quote: char) -> String {
    let escape = |c: char| match c {
        '"' | '\'' if c != quote => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(escape).collect()
}
