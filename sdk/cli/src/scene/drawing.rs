//! The flags that `show` and `write` share, and what they make of a scene.

use std::ffi::OsString;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lcdkit::AnyModule;

use super::values::{self, Bar, OwnGlyph};
use super::{Cursor, Scene, Style};
use crate::bus::wrong_usage;
use crate::replay::time;
use crate::text::{Frame, Page, Shape};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Wrap {
    /// Go on in the next row
    Char,
    /// Start the next row with the word that does not fit
    Word,
    /// Drop the rest of the line
    Clip,
    /// Go on in the next row, moving all rows up when there is none
    Scroll,
    /// Wrap words, and scroll
    WordScroll,
    /// Keep the line in its row, and move it sideways
    Marquee,
}

impl Wrap {
    pub fn keeps_words(self) -> bool {
        matches!(self, Self::Word | Self::WordScroll)
    }
}

#[derive(clap::Args)]
pub struct Drawing {
    /// The text of each row. With none, standard input is read, where a form feed starts the next
    /// frame
    #[arg(value_name = "ROW")]
    pub rows: Vec<OsString>,
    /// Change the rows from this one, counted from 0, and leave the others
    #[arg(long, value_name = "N")]
    pub row: Option<u8>,
    /// Read no text, and change only what the other flags name
    #[arg(long, conflicts_with_all = ["rows", "row", "big"])]
    pub keep: bool,
    /// What text does at the end of a row and of the screen [default: char, or clip with --row]
    #[arg(long, value_enum, ignore_case = true)]
    wrap: Option<Wrap>,
    /// How long a marquee takes to move by one cell
    #[arg(long, value_name = "TIME", default_value = "300ms", value_parser = time)]
    pub step: u64,
    /// Fill the rest of a row with a bar, such as 1=46% or 1=3/8. With no value, the row's last
    /// word is that
    #[arg(long, value_name = "ROW[=VALUE]", value_parser = values::bar)]
    bar: Vec<Bar>,
    /// Draw the number that starts the text in digits of 2 rows, or of 4
    #[arg(long, value_name = "ROWS", num_args = 0..=1, require_equals = true, default_missing_value = "2")]
    #[arg(value_parser = PossibleValuesParser::new(["2", "4"]).try_map(|rows| rows.parse::<u8>()))]
    big: Option<u8>,
    /// Draw a character with these rows of dots, such as @=0,10,31,31,14,4,0,0. With no rows, it
    /// is itself again
    #[arg(long, value_name = "CHAR=ROWS", value_parser = values::glyph)]
    glyph: Vec<OwnGlyph>,
    /// Show the cursor, after the text unless --cursor-at says where
    #[arg(long, value_enum, value_name = "KIND", ignore_case = true)]
    cursor: Option<Cursor>,
    /// Show the cursor in this cell, counted from 0
    #[arg(long, value_name = "ROW,COLUMN", value_parser = values::place)]
    cursor_at: Option<(u8, u8)>,
}

impl Drawing {
    fn first_row(&self) -> usize {
        self.row.unwrap_or(0).into()
    }

    /// How many rows the first line takes beyond its own.
    fn below(&self) -> usize {
        self.big.map_or(0, |height| usize::from(height) - 1)
    }

    /// Refuses flags that do not fit the module, and gives the page that the text goes on.
    pub fn page<'a>(
        &self,
        module: AnyModule<'a>,
        follow: bool,
        advice: &'static str,
    ) -> Result<Page<'a>> {
        let (name, spec, slots) = (module.name(), module.spec(), module.dialect().slots);
        let named = self.bar.iter().map(|bar| ("--bar", bar.0));
        let mut named = named
            .chain(self.row.map(|row| ("--row", row)))
            .chain(self.cursor_at.map(|place| ("--cursor-at", place.0)));
        let rows = usize::from(spec.rows).saturating_sub(self.first_row() + self.below());
        let clips = self.row.is_some() && !follow;
        let wrap = self.wrap.unwrap_or(if clips { Wrap::Clip } else { Wrap::Char });
        let scrolls = follow || matches!(wrap, Wrap::Scroll | Wrap::WordScroll);
        let misfit = if let Some((flag, row)) = named.find(|named| named.1 >= spec.rows) {
            format!("`{flag}` names row {row}, and {name} has rows 0 to {}", spec.rows - 1)
        } else if let Some((_, column)) = self.cursor_at.filter(|place| place.1 >= spec.columns) {
            let last = spec.columns - 1;
            format!("`--cursor-at` names column {column}, and {name} has columns 0 to {last}")
        } else if rows == 0 {
            let (height, row) = (self.below() + 1, self.first_row());
            format!("`--big` needs {height} rows from row {row}, and {name} has {}", spec.rows)
        } else if self.big.is_some() && scrolls {
            "big digits do not scroll; end each number with a form feed".into()
        } else if self.glyph.iter().filter(|glyph| glyph.1.is_some()).count() > slots.into() {
            format!("{name} has room for {slots} glyphs of your own")
        } else if self.keep && self.bar.iter().any(|bar| bar.1.is_none()) {
            "`--keep` reads no text, so give `--bar` its value, as in 1=46%".into()
        } else {
            let bars = self.bar.iter().filter(|bar| bar.1.is_none());
            let bars = bars
                .filter_map(|bar| usize::from(bar.0).checked_sub(self.first_row() + self.below()));
            let whole = bars.fold(self.big.is_some().into(), |mask, row| mask | 1 << row);
            return Page::new(module, Shape { rows, wrap, scrolls, whole, advice });
        };
        Err(wrong_usage(misfit))
    }

    /// Does what the flags say of glyphs and the cursor, which a run does once.
    pub fn begin(&self, scene: &mut Scene, module: AnyModule) -> Result<()> {
        scene.glyphs.retain(|old| !self.glyph.contains(&(old.0, None)));
        for (character, rows) in self.glyph.iter().filter_map(|it| Some((it.0, it.1?))) {
            let slots = usize::from(module.dialect().slots);
            let is_spare = |old| !scene.shows(old) && self.glyph.iter().all(|new| new.0 != old);
            let own = scene.glyphs.iter().position(|old| old.0 == character);
            let spare = scene.glyphs.iter().position(|old| is_spare(old.0));
            match own.or(spare.filter(|_| scene.glyphs.len() >= slots)) {
                Some(slot) => scene.glyphs[slot] = (character, rows),
                None if scene.glyphs.len() < slots => scene.glyphs.push((character, rows)),
                None => {
                    return Err(wrong_usage(format!(
                        "no slot is left for `{character}`, since the display shows {slots} \
                         glyphs of your own; give one up, as with `--glyph CHAR=`"
                    )));
                }
            }
        }
        if let Some(place) = self.cursor_at {
            scene.cursor_at = place;
            scene.cursor = if scene.cursor == Cursor::Off { Cursor::Line } else { scene.cursor };
        }
        scene.cursor = self.cursor.unwrap_or(scene.cursor);
        Ok(())
    }

    /// Puts a frame in its rows, with its bars. `--keep` has a frame of no rows.
    pub fn place(&self, frame: &Frame, scene: &mut Scene, module: AnyModule, run: u64) {
        let mut new: Vec<_> = (0..scene.rows.len())
            .map(|index| scene.is_of(index, run) || self.row.is_none() && !self.keep)
            .map(|is_own| is_own.then(|| (String::new(), Style::Plain)))
            .collect();
        let mut rows = Vec::new();
        for (text, is_long) in &frame.rows {
            let moves = *is_long && self.wrap == Some(Wrap::Marquee);
            let style = match self.big.filter(|_| rows.is_empty()) {
                Some(height) => Style::Big(height),
                None if moves => Style::Marquee,
                None => Style::Plain,
            };
            rows.push((text.clone(), style));
            rows.resize(rows.len().max(self.below() + 1), (String::new(), Style::Below));
        }
        if self.cursor.is_some() && self.cursor_at.is_none() && !rows.is_empty() {
            let column = frame.column.min(usize::from(module.spec().columns) - 1);
            scene.cursor_at = ((self.first_row() + rows.len() - 1) as u8, column as u8);
        }
        new[self.first_row()..].iter_mut().zip(rows).for_each(|(to, row)| *to = Some(row));

        for &(index, value) in &self.bar {
            let index = usize::from(index);
            let old = || scene.rows[index].as_ref().map(|row| row.text.clone());
            let text = new[index].as_ref().map(|row| row.0.clone());
            if let Some(value) = value {
                new[index] = Some((text.or_else(old).unwrap_or_default(), Style::Bar(value)));
            } else if let Some(text) = text {
                let label = text.trim_end().trim_end_matches(|c| c != ' ');
                let value = values::fraction(text[label.len()..].trim_end());
                new[index] = Some(match value {
                    Some(value) => (label.into(), Style::Bar(value)),
                    None => (text, Style::Plain),
                });
            }
        }
        for (index, row) in new.into_iter().enumerate() {
            row.into_iter().for_each(|(text, style)| scene.put(index, &text, style, run));
        }
    }
}
