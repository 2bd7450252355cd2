//! Writes glyph tables as Rust. These are lines of text, not tokens, to keep one glyph to a line.

use super::{Glyph, GlyphSet, Glyphs};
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
             pub const ALL: &[&[::lcdkit::Glyph]] = &[{}];\n",
            names.join(", ")
        )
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
    let characters: Vec<_> = set.glyphs.iter().map(|glyph| glyph.character.to_string()).collect();
    let sample: String =
        characters.chunks(32).map(|line| format!("/// {}\n", markdown(&line.join(" ")))).collect();
    let glyphs: String = set.glyphs.iter().map(glyph).collect();
    format!(
        "\n/// {}\n///\n{sample}pub const {}: &[::lcdkit::Glyph] = &[\n{glyphs}];\n",
        markdown(&set.description),
        set.name
    )
}

fn glyph(glyph: &Glyph) -> String {
    let literal = |character: char| format!("'{}'", escape(&character.to_string(), '\''));
    let call = |name, argument: Option<char>| {
        argument.map(|c| format!(".{name}({})", literal(c))).unwrap_or_default()
    };
    format!(
        "    ::lcdkit::Glyph::new({}, {}){}{},\n",
        literal(glyph.character),
        rows(&glyph.rows),
        call("with_base", glyph.base),
        call("with_mark", glyph.mark)
    )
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
