//! What a viewer sees.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use lcdkit::Glyph;

use crate::Controller;
use crate::font::FONT;
use crate::meant::Names;
use crate::model::Facts;

/// The characters that fill their cell to its edges, and so stand on no baseline.
const BLOCKS: RangeInclusive<char> = '\u{2500}'..='\u{259F}';

/// The module at one moment. Display shift, line mode and display off all count.
#[derive(Clone)]
pub struct Screen {
    pub(crate) facts: Arc<Facts>,
    pub(crate) glyphs: Arc<[Glyph]>,
    pub(crate) controllers: Vec<Controller>,
    pub(crate) blink_phases: [bool; 2],
    pub(crate) backlight: Option<bool>,
    pub(crate) color: Option<[u8; 3]>,
    pub(crate) at_ns: u64,
}

/// One character position of a [`Screen`].
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    screen: &'a Screen,
    /// The controller and DDRAM address, unless the cell is not driven.
    source: Option<(usize, u8)>,
}

/// A cursor that shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// Its row, from 0.
    pub row: u8,
    /// Its column, from 0.
    pub column: u8,
    /// The cursor line is on.
    pub underline: bool,
    /// The cell blinks.
    pub blink: bool,
}

impl Screen {
    /// The moment.
    pub fn at_ns(&self) -> u64 {
        self.at_ns
    }

    /// The number of rows and of columns.
    pub fn size(&self) -> (u8, u8) {
        (self.facts.rows, self.facts.columns)
    }

    /// Each row as the [`Cell::text`] of its cells, trailing blanks included.
    pub fn rows(&self) -> Vec<String> {
        let text = |row| {
            let mut text = String::with_capacity(self.facts.columns.into());
            self.row(row).for_each(|cell| cell.push_text(&mut text));
            text
        };
        (0..self.facts.rows).map(text).collect()
    }

    /// Each row as the [`Cell::code`] of its cells.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        (0..self.facts.rows).map(|row| self.row(row).map(|cell| cell.code()).collect()).collect()
    }

    /// One cell.
    ///
    /// # Panics
    ///
    /// If it is off the screen.
    #[track_caller]
    pub fn cell(&self, row: u8, column: u8) -> Cell<'_> {
        let Facts { name, rows, columns, places, .. } = &*self.facts;
        assert!(
            row < *rows && column < *columns,
            "row {row}, column {column} is off the screen of {name}, which is {columns}x{rows}"
        );
        let place = places[usize::from(row) * usize::from(*columns) + usize::from(column)];
        let source = place.and_then(|place| {
            let controller = self.controllers.get(place.controller).filter(|c| c.display_on())?;
            Some((place.controller, controller.shown_at(place.line, place.position)?))
        });
        Cell { screen: self, source }
    }

    fn row(&self, row: u8) -> impl Iterator<Item = Cell<'_>> {
        (0..self.facts.columns).map(move |column| self.cell(row, column))
    }

    /// The cursors that show. Two controllers can show one each.
    pub fn cursors(&self) -> Vec<Cursor> {
        let cursor = |row, column| {
            let (underline, blink) = self.cell(row, column).cursor();
            (underline || blink).then_some(Cursor { row, column, underline, blink })
        };
        let in_row = |row| (0..self.facts.columns).filter_map(move |column| cursor(row, column));
        (0..self.facts.rows).flat_map(in_row).collect()
    }

    /// The registers and memories behind the screen, E1's first.
    pub fn controllers(&self) -> &[Controller] {
        &self.controllers
    }

    /// Whether the backlight is lit, if a backpack switches it.
    pub fn backlight(&self) -> Option<bool> {
        self.backlight
    }

    /// The backlight's red, green and blue, if it has them.
    pub fn color(&self) -> Option<[u8; 3]> {
        self.color
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut screen = f.debug_struct("Screen");
        screen.field("at_ns", &self.at_ns).field("rows", &self.rows()).finish_non_exhaustive()
    }
}

impl<'a> Cell<'a> {
    fn controller(&self) -> Option<&'a Controller> {
        self.source.map(|(index, _)| &self.screen.controllers[index])
    }

    fn tall(&self) -> bool {
        self.controller().is_some_and(Controller::tall)
    }

    /// The character code that shows. A cell that is not driven gives that of a blank, 0x20.
    pub fn code(&self) -> u8 {
        let address = self.source.map(|(_, address)| address);
        self.controller().zip(address).and_then(|(c, address)| c.ddram(address)).unwrap_or(b' ')
    }

    /// The CGRAM slot that shows, if one does.
    pub fn slot(&self) -> Option<u8> {
        let code = self.code();
        self.screen.facts.slot(code).map(|slot| if self.tall() { slot >> 1 } else { slot })
    }

    /// What the ROM's chart says of the code, or a blank where it has nothing.
    ///
    /// A CGRAM cell is the character whose glyph has its dots, as drawn or lowered to the ROM's
    /// baseline, among those given to [`Sim::name_glyphs`](crate::Sim::name_glyphs) and then
    /// [`lcdkit::glyphs::ALL`]. Failing that it is the control character of its slot, `'\0'` to `'\x07'`.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.push_text(&mut text);
        text
    }

    fn push_text(&self, text: &mut String) {
        let Some(slot) = self.slot() else { return text.push_str(self.rom_text()) };
        text.push(self.glyph_names().first().copied().unwrap_or(slot.into()));
    }

    /// The characters whose glyphs have the dots of this CGRAM cell, the user's first.
    fn glyph_names(&self) -> Vec<char> {
        let dots = self.dots();
        let Some((&drawn, below)) = dots.split_first_chunk::<8>() else { return Vec::new() };
        let mut raised = drawn;
        raised.rotate_left(1);
        let may_be_lowered = self.screen.facts.letters_stand_low() && drawn[0] == 0;
        let named = |rows: [u8; 8]| {
            let own = self.screen.glyphs.iter().filter(move |glyph| glyph.rows() == rows);
            own.map(Glyph::character).chain(built_in(&rows).iter().copied())
        };
        let raised = may_be_lowered.then_some(raised).into_iter().flat_map(named);
        let names = raised.filter(|name| !BLOCKS.contains(name)).chain(named(drawn));
        names.filter(|_| below.iter().all(|&row| row == 0)).collect()
    }

    /// Its text, and the other characters that it stands for and a terminal shows in one column.
    pub(crate) fn names(&self) -> Names {
        let mut others = match self.slot() {
            Some(_) => self.glyph_names(),
            None => self.screen.facts.characters_of(self.code()).collect(),
        };
        let first = self.text();
        let is_wide = |c| matches!(c, '\u{2E80}'..='\u{FF60}' | '\u{FFE0}'..);
        others.retain(|&c| first != " " && first.parse() != Ok(c) && !is_wide(c));
        Names { first, others }
    }

    fn rom_text(&self) -> &'a str {
        let text = self.screen.facts.chart.get(usize::from(self.code()));
        text.filter(|text| self.source.is_some() && !text.is_empty()).map_or(" ", String::as_str)
    }

    /// The character's rows of dots, top first, with the left dot in bit 4: 8 rows, or 11 in the
    /// 5x10 font. The ROM's glyphs approximate those of the chips.
    pub fn dots(&self) -> Vec<u8> {
        let (height, stride) = if self.tall() { (11, 16) } else { (8, 8) };
        if let Some((slot, controller)) = self.slot().zip(self.controller()) {
            let rows = &controller.cgram()[usize::from(slot) * stride..][..height];
            return rows.iter().map(|row| row & 0x1F).collect();
        }
        let glyph = FONT.binary_search_by_key(&self.rom_text(), |glyph| glyph.0);
        let mut rows = glyph.map_or([0; 8], |index| FONT[index].1).to_vec();
        if self.screen.facts.letters_stand_low() && rows[7] == 0 {
            rows.rotate_right(1);
        }
        rows.resize(height, 0);
        rows
    }

    /// The dots with the cursor line, and all on in every other period of a blink.
    pub fn dots_with_cursor(&self) -> Vec<u8> {
        let (mut rows, (underline, blink)) = (self.dots(), self.cursor());
        if blink && self.source.is_some_and(|(index, _)| self.screen.blink_phases[index]) {
            rows.fill(0x1F);
        } else if let Some(last) = rows.last_mut().filter(|_| underline) {
            *last = 0x1F;
        }
        rows
    }

    /// Whether the cursor line is here, and whether this cell blinks.
    fn cursor(&self) -> (bool, bool) {
        let address = self.source.map(|(_, address)| address);
        let here = self.controller().filter(|c| c.in_ddram() && Some(c.address()) == address);
        here.map_or((false, false), |controller| (controller.cursor_on(), controller.blink_on()))
    }
}

impl fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("code", &self.code()).field("text", &self.text()).finish()
    }
}

/// The characters of the built-in sets that have these dots.
fn built_in(rows: &[u8; 8]) -> &'static [char] {
    static BY_DOTS: LazyLock<BTreeMap<[u8; 8], Vec<char>>> = LazyLock::new(|| {
        let mut by_dots = BTreeMap::<_, Vec<_>>::new();
        let glyphs = lcdkit::glyphs::ALL.iter().copied().flatten();
        for glyph in glyphs.filter(|glyph| glyph.rows() != [0; 8]) {
            by_dots.entry(glyph.rows()).or_default().push(glyph.character());
        }
        by_dots
    });
    BY_DOTS.get(rows).map_or(&[], Vec::as_slice)
}
