//! Assertions whose failures can be read.

use std::fmt::Write;

use crate::{Screen, Sim};

/// How many violations a failure lists.
const LISTED: usize = 10;

/// A character as a failure prints it: the slots of unnamed glyphs are ⓪ to ⑦.
fn visible(character: char) -> char {
    "⓪①②③④⑤⑥⑦".chars().nth(character as usize).unwrap_or(character)
}

/// A row as a failure prints it, without trailing blanks.
fn legible(row: &str) -> String {
    row.trim_end_matches(' ').chars().map(visible).collect()
}

/// The rows framed one above the other, with a caret under each difference, if there is one.
fn diff(expected: &[String], actual: &[String], width: usize) -> Option<String> {
    let count = expected.len().max(actual.len());
    let (mut text, mut differs) = (String::new(), false);
    for row in 0..count {
        let [want, got] = [expected, actual].map(|rows| rows.get(row).map_or("", String::as_str));
        if want == got && row < actual.len() {
            let _ = writeln!(text, "{row:>4}          |{got:width$}|");
            continue;
        }
        differs = true;
        let [want, got] = [want, got].map(|row| format!("{row:width$}"));
        let length = want.chars().count().max(got.chars().count());
        let caret = |n| if want.chars().nth(n) == got.chars().nth(n) { ' ' } else { '^' };
        let carets: String = (0..length).map(caret).collect();
        let _ = writeln!(text, "{row:>4} expected |{want}|");
        let _ = match row < actual.len() {
            true => writeln!(text, "     actual   |{got}|\n               {}", carets.trim_end()),
            false => writeln!(text, "     there is no such row"),
        };
    }
    differs.then_some(text)
}

impl Screen {
    /// Asserts that [`Screen::rows`] are these. Trailing blanks and blank rows may be left out,
    /// and a cell matches any character that the ROM gives its code, such as `°` for `ﾟ`. A glyph
    /// matches its slot, whatever its dots.
    #[track_caller]
    pub fn assert_rows(&self, expected: impl IntoIterator<Item = impl AsRef<str>>) {
        if let Some(failure) = self.rows_failure(expected) {
            panic!("{failure}");
        }
    }

    /// A row, with the characters of `expected` where they are other names for the same codes.
    fn row_like(&self, row: u8, expected: &str) -> String {
        let mut text = String::new();
        for cell in (0..self.size().1).map(|column| self.cell(row, column)) {
            let slot = cell.slot().map(|slot| visible(slot.into()));
            match expected.chars().nth(text.chars().count()) {
                Some(name) if Some(name) == slot || self.facts.encodes(name, cell.code()) => {
                    text.push(name)
                }
                _ => text.push_str(&cell.text()),
            }
        }
        text
    }

    /// What [`Screen::assert_rows`] would panic with, or `None` if the rows are these. For the C
    /// simulator, which is pinned to this version.
    #[doc(hidden)]
    pub fn rows_failure(
        &self,
        expected: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Option<String> {
        let expected: Vec<_> = expected.into_iter().map(|row| legible(row.as_ref())).collect();
        let wanted = |row: u8| expected.get(usize::from(row)).map_or("", String::as_str);
        let actual: Vec<_> =
            (0..self.size().0).map(|row| legible(&self.row_like(row, wanted(row)))).collect();
        let diff = diff(&expected, &actual, self.size().1.into())?;
        let off = self.controllers().iter().any(|controller| !controller.display_on());
        Some(format!(
            "the screen differs:\n{diff}{}",
            if off { "the display is off\n" } else { "" }
        ))
    }

    /// Asserts the dots of a cell and those to its right, without the cursor.
    ///
    /// Each string is a row of dots, `#` for on and `.` for off, with a blank between cells.
    #[track_caller]
    pub fn assert_dots(
        &self,
        row: u8,
        column: u8,
        expected: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        let expected: Vec<_> = expected.into_iter().map(|row| row.as_ref().to_owned()).collect();
        let count = expected.iter().map(|row| row.split(' ').count()).max().unwrap_or(1);
        let mut actual = Vec::new();
        for offset in 0..count {
            let dots = self.cell(row, column.saturating_add(offset as u8)).dots();
            actual.resize(actual.len().max(dots.len()), String::new());
            for (text, dots) in actual.iter_mut().zip(dots) {
                text.extend((offset > 0).then_some(' '));
                text.extend((0..5).rev().map(|dot| if dots >> dot & 1 != 0 { '#' } else { '.' }));
            }
        }
        if let Some(diff) = diff(&expected, &actual, 6 * count - 1) {
            panic!("the dots at row {row}, column {column} differ:\n{diff}");
        }
    }
}

impl Sim {
    /// [`Screen::assert_rows`] on the present screen. A failure also lists any violations.
    #[track_caller]
    pub fn assert_rows(&self, expected: impl IntoIterator<Item = impl AsRef<str>>) {
        if let Some(failure) = self.screen().rows_failure(expected) {
            panic!("{failure}{}", self.violation_list().unwrap_or_default());
        }
    }

    /// [`Screen::assert_dots`] on the present screen.
    #[track_caller]
    pub fn assert_dots(
        &self,
        row: u8,
        column: u8,
        expected: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        self.screen().assert_dots(row, column, expected);
    }

    /// Asserts that the traffic so far kept to the datasheet.
    #[track_caller]
    pub fn assert_no_violations(&self) {
        if let Some(list) = self.violation_list() {
            panic!("{list}");
        }
    }

    fn violation_list(&self) -> Option<String> {
        let total: u64 = self.violation_counts().iter().map(|kind| kind.1).sum();
        let mut text = match total {
            0 => return None,
            1 => "1 violation:\n".to_owned(),
            _ => format!("{total} violations:\n"),
        };
        for violation in self.violations().iter().take(LISTED) {
            let _ = writeln!(text, "  {violation}");
        }
        if total > LISTED as u64 {
            let _ = writeln!(text, "  and {} more", total - LISTED as u64);
        }
        Some(text)
    }
}
