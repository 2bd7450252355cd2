//! What a display is to show, which `show` and `write` both draw and `write` remembers.

mod drawing;
mod values;

use lcdkit::bus::Bus;
use lcdkit::{Align, AnyModule, Big, Lcd, Overflow, Unicode, glyphs};
use serde::{Deserialize, Serialize};

pub use drawing::{Drawing, Wrap};

/// The value of a bar that is full.
const FULL: i32 = 10_000;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Style {
    #[default]
    Plain,
    /// A bar fills what the text leaves.
    Bar(i32),
    /// Digits of so many rows.
    Big(u8),
    /// It has the lower part of those.
    Below,
    Marquee,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Row {
    text: String,
    style: Style,
    /// The run that wrote it.
    run: u64,
    /// How far a marquee has moved.
    step: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
enum Cursor {
    #[default]
    Off,
    /// An underline
    #[value(alias = "on")]
    Line,
    /// A blinking block
    Blink,
    Both,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Scene {
    /// `None` where nobody knows what the display shows.
    rows: Vec<Option<Row>>,
    /// The user's own, by slot.
    glyphs: Vec<(char, [u8; 8])>,
    cursor: Cursor,
    cursor_at: (u8, u8),
    /// How often a row has got other contents.
    pub changes: u64,
}

/// The ASCII for a digit of any script.
fn fold(character: char) -> char {
    let digits = glyphs::DIGITS.iter().map(|glyph| glyph.character()).filter(|c| c.is_numeric());
    let mut folded = digits.zip(('0'..='9').cycle()).chain([('−', '-'), ('٫', '.')]);
    folded.find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
}

impl Scene {
    pub fn unknown(module: AnyModule) -> Self {
        let rows = vec![None; module.spec().rows.into()];
        Self { rows, glyphs: Vec::new(), cursor: Cursor::Off, cursor_at: (0, 0), changes: 0 }
    }

    /// Whether each row is known.
    pub fn known(&self) -> Vec<bool> {
        self.rows.iter().map(Option::is_some).collect()
    }

    /// Sets a row. A marquee that stays the same runs on.
    fn put(&mut self, index: usize, text: &str, style: Style, run: u64) {
        match self.rows.get_mut(index) {
            Some(Some(row)) if row.text == text && row.style == style => row.run = run,
            Some(row) => {
                *row = Some(Row { text: text.into(), style, run, step: 0 });
                self.changes += 1;
            }
            None => {}
        }
    }

    fn is_of(&self, index: usize, run: u64) -> bool {
        self.rows[index].as_ref().is_some_and(|row| row.run == run)
    }

    /// Blanks the rows that a run wrote last.
    pub fn clear(&mut self, run: u64) {
        for index in 0..self.rows.len() {
            if self.is_of(index, run) {
                self.put(index, "", Style::Plain, run);
            }
        }
    }

    /// The steps of the marquees that a run wrote last.
    pub fn steps(&mut self, run: u64) -> impl Iterator<Item = &mut u32> {
        let rows = self.rows.iter_mut().flatten();
        rows.filter(move |row| row.run == run && row.style == Style::Marquee).map(|it| &mut it.step)
    }

    fn shows(&self, character: char) -> bool {
        self.rows.iter().flatten().any(|row| row.text.contains(character))
    }

    /// The text of all rows.
    pub fn text(&self) -> String {
        self.rows.iter().flatten().map(|row| format!("{}\n", row.text)).collect()
    }

    /// The user's glyphs, as the simulator names cells by them.
    pub fn own_glyphs(&self) -> impl Iterator<Item = lcdkit::Glyph> {
        self.glyphs.iter().map(|&(character, rows)| lcdkit::Glyph::new(character, rows))
    }

    /// Draws everything. What is off the module's screen or beyond its slots is left out.
    pub fn draw<'a, B: Bus, D>(&self, lcd: &mut Lcd<AnyModule<'a>, B, D, Unicode<AnyModule<'a>>>) {
        for (&(character, rows), slot) in self.glyphs.iter().zip(0..8) {
            _ = match self.shows(character) {
                true => lcd.define_glyph(slot, rows),
                false => lcd.release_glyph(slot),
            };
        }
        let slot = |character| {
            let mut slots = self.glyphs.iter().zip('\0'..='\x07');
            slots.find(|(glyph, _)| glyph.0 == character).map_or(character, |found| found.1)
        };
        let columns = lcd.columns();
        lcd.set_overflow(Overflow::Clip).clear();
        for (row, index) in self.rows.iter().zip(0..lcd.rows()) {
            let Some(row) = row.as_ref().filter(|row| row.style != Style::Below) else { continue };
            let text: String = row.text.chars().map(slot).collect();
            _ = lcd.set_position(index, 0);
            lcd.print_field("", columns, Align::Left).print("\r");
            match row.style {
                Style::Plain | Style::Below => _ = lcd.print(&text),
                Style::Bar(value) => _ = lcd.print(&text).print_bar(value, FULL, columns),
                Style::Marquee => _ = lcd.marquee(index, &text, row.step),
                Style::Big(height) => {
                    let text: String = text.chars().map(fold).collect();
                    let rest = text.trim_start_matches(|c| "0123456789-:. ".contains(c));
                    let number = text[..text.len() - rest.len()].trim_end();
                    let size = if height == 4 { Big::FourRows } else { Big::TwoRows };
                    lcd.print_big(number, size).print(&text[number.len()..]);
                }
            }
        }
        _ = lcd.pin_cursor(self.cursor_at.0, self.cursor_at.1);
        lcd.set_cursor(matches!(self.cursor, Cursor::Line | Cursor::Both));
        lcd.set_blink(matches!(self.cursor, Cursor::Blink | Cursor::Both));
    }
}
