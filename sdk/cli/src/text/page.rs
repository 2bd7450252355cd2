//! Text broken into rows, in bounded memory.
//!
//! The driver wraps too, but only over the whole screen, and it does not give the rows back. A run
//! that shares the display needs both.

use lcdkit::AnyModule;

use super::ruler::{Ruler, ruler};
use crate::scene::Wrap;

/// How many cells of a row that scrolls are kept, and how many bytes of one cell.
const LONGEST_ROW: usize = 1024;
const LONGEST_CELL: usize = 64;

/// The room that text has, and what it does at the ends.
#[derive(Clone, Copy)]
pub struct Shape {
    pub rows: usize,
    pub wrap: Wrap,
    /// The rows move up when there is no next one.
    pub scrolls: bool,
    /// The rows whose line is kept whole, since it is not shown as it stands, as a mask.
    pub whole: u64,
    /// What to do about more lines than rows.
    pub advice: &'static str,
}

/// The rows of a page.
#[derive(Default)]
pub struct Frame {
    /// The text of each, and whether it is longer than the display is wide.
    pub rows: Vec<(String, bool)>,
    /// The column after the last character.
    pub column: usize,
}

/// The text of each cell. A character of several cells is in the first, and the others are empty.
type Cells = Vec<String>;

pub struct Page<'a> {
    shape: Shape,
    columns: usize,
    ruler: Ruler<'a>,
    place: Place,
    has_warned: bool,
    /// Is set once at most.
    pub warning: Option<String>,
}

/// All that a new frame forgets.
#[derive(Default)]
struct Place {
    /// Those before the present one.
    above: Vec<Cells>,
    cells: Cells,
    column: usize,
    /// The cell that a mark would join.
    last: Option<usize>,
    /// A line has ended, which starts a row only once another begins.
    has_ended: bool,
    /// Blanks hang beyond the row, which ends its last word.
    hangs: bool,
    /// Text has passed the last row.
    is_full: bool,
    /// The present line, the one that the present row is of, and the first that took two rows.
    line: usize,
    line_of_row: usize,
    long_line: Option<usize>,
}

fn is_blank(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_whitespace() && !"\u{A0}\u{2007}\u{202F}".contains(c))
}

impl<'a> Page<'a> {
    pub fn new(module: AnyModule<'a>, shape: Shape) -> anyhow::Result<Self> {
        let (columns, ruler) = (module.spec().columns.into(), ruler(module.rom())?);
        Ok(Self {
            shape,
            columns,
            ruler,
            place: Place::default(),
            has_warned: false,
            warning: None,
        })
    }

    pub fn clear(&mut self) {
        self.place = Place::default();
    }

    /// Whether no more text can change it.
    pub fn is_full(&self) -> bool {
        self.place.is_full
    }

    pub fn frame(&self) -> Frame {
        let row = |cells: &Cells| {
            let is_long = cells.iter().skip(self.columns).any(|cell| !is_blank(cell));
            (cells.concat(), is_long)
        };
        let rows = self.place.above.iter().chain([&self.place.cells]).map(row).collect();
        Frame { rows, column: self.place.column }
    }

    pub fn push(&mut self, character: char) {
        if character != '\r' && std::mem::take(&mut self.place.has_ended) {
            self.place.line += 1;
            self.start_row();
        }
        match character {
            '\n' => (self.place.has_ended, self.place.last) = (true, None),
            _ if self.place.is_full => self.lose(character),
            '\r' if self.place.has_ended => {}
            '\r' => (self.place.column, self.place.last, self.place.hangs) = (0, None, false),
            '\t' => self.put(' ', 1),
            _ if character.is_ascii() => self.put(character, 1),
            _ => {
                let width = (self.ruler)(character.encode_utf8(&mut [0; 4]));
                if !self.join(character, width) && width > 0 {
                    self.put(character, width);
                }
            }
        }
    }

    /// Adds a character to the last cell, if the two take less room together than apart.
    fn join(&mut self, character: char, width: usize) -> bool {
        let Some(cell) = self.place.last.map(|last| &mut self.place.cells[last]) else {
            return false;
        };
        let joined = format!("{cell}{character}");
        let joins = width == 0 || (self.ruler)(&joined) < (self.ruler)(cell) + width;
        if joins && joined.len() <= LONGEST_CELL {
            *cell = joined;
        }
        joins
    }

    fn put(&mut self, character: char, width: usize) {
        let (text, Shape { wrap, whole, .. }) = (character.to_string(), self.shape);
        let is_unbroken = wrap == Wrap::Marquee || whole >> self.place.above.len() & 1 != 0;
        self.place.last = None;
        if is_unbroken || wrap == Wrap::Clip {
            if self.place.column >= if is_unbroken { LONGEST_ROW } else { self.columns } {
                return;
            }
        } else if self.place.column + width > self.columns {
            if wrap.keeps_words() && is_blank(&text) {
                return self.place.hangs = true;
            }
            self.break_row();
            if self.place.is_full {
                return;
            }
        }
        let Place { cells, column, last, .. } = &mut self.place;
        let end = *column + width;
        let new = std::iter::once(text).chain(std::iter::repeat_n(String::new(), width - 1));
        cells.splice(*column..end.min(cells.len()), new);
        cells[end..].iter_mut().take_while(|cell| cell.is_empty()).for_each(|cell| cell.push(' '));
        (*last, *column) = (Some(*column), end);
    }

    /// Goes on in the next row, with the unfinished word if words are kept and it is not the only one.
    fn break_row(&mut self) {
        let Place { cells, hangs, line, long_line, .. } = &mut self.place;
        let ends_word = |&at: &usize| {
            let follows_letter = at > 0 && cells[at - 1].starts_with(char::is_alphabetic);
            is_blank(&cells[at]) || cells[at] == "-" && follows_letter
        };
        let end = (0..cells.len()).rfind(ends_word);
        let end = end.filter(|_| self.shape.wrap.keeps_words() && !*hangs);
        let word = end.map(|end| cells.split_off(end + 1)).unwrap_or_default();
        long_line.get_or_insert(*line);
        self.start_row();
        if !self.place.is_full {
            (self.place.column, self.place.cells) = (word.len(), word);
        }
    }

    fn start_row(&mut self) {
        let place = &mut self.place;
        let is_last = place.above.len() + 1 >= self.shape.rows;
        place.is_full = is_last && !self.shape.scrolls;
        if !place.is_full {
            place.above.push(std::mem::take(&mut place.cells));
            place.above.drain(..usize::from(is_last));
            (place.column, place.hangs, place.line_of_row) = (0, false, place.line);
        }
    }

    /// Warns of the first line that has no row at all.
    fn lose(&mut self, character: char) {
        let Place { line, line_of_row, long_line, .. } = self.place;
        if self.has_warned || line == line_of_row || character.is_whitespace() {
            return;
        }
        self.has_warned = true;
        let lost = format!("line {} of the text is not shown", line + 1);
        self.warning = Some(match long_line.filter(|_| line < self.shape.rows) {
            Some(long) => format!(
                "{lost}, since line {} is too long and took its row. `--wrap clip` cuts a long \
                 line, and `--wrap marquee` scrolls it",
                long + 1
            ),
            None => format!("{lost}, since no row is left. {}", self.shape.advice),
        });
    }
}
