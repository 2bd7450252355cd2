//! What the application wants shown, and what it has changed. It knows no addresses and no time.

mod graphics;
mod layout;
mod print;
mod words;

pub use graphics::Big;
pub use layout::Align;
pub use print::Overflow;

use core::mem;

use crate::cell::{Cell, slot_bit};
use crate::facts::Facts;
use crate::glyph::dots;
use crate::lines::{self, around};
use crate::op::{self, SLOTS};
use crate::text::utf8::Awaited;
use crate::text::{Symbol, Text};

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Towards column 0.
    Left,
    /// Away from column 0.
    Right,
}

/// What has been drawn since the planner last looked.
#[derive(Clone, Copy, Debug)]
pub struct Changes {
    /// No cell before `first` or after `last` has changed.
    first: u8,
    last: u8,
    /// For each controller, the slots whose glyphs have.
    pub slots: [u8; 2],
}

impl Changes {
    /// Whether any of `count` cells from `first` may have changed.
    pub fn touches(&self, first: u8, count: u8) -> bool {
        first <= self.last && self.first < first.wrapping_add(count)
    }

    /// If they all lie among those: how far in the first is, and how many there are.
    pub fn within(&self, first: u8, count: u8) -> Option<(u8, u8)> {
        let (offset, last) = (self.first.checked_sub(first)?, self.last.wrapping_sub(first));
        (last < count).then(|| (offset, last.wrapping_sub(offset).wrapping_add(1)))
    }
}

// In this order, the small fields are within reach of short instructions.
#[repr(C)]
pub struct Screen<M: Facts, T> {
    /// Up to `rows`: the next character then scrolls or is dropped.
    row: u8,
    /// Up to `columns`. Wrapping waits for the next character, so a full row and a line break
    /// advance one row. With word wrap, blanks that follow a full row take it one further.
    column: u8,
    /// The row and column of the cursor, if it does not follow the position.
    pinned: Option<(u8, u8)>,
    pub overflow: Overflow,
    /// The bits of the display control instruction.
    pub control: u8,
    /// How far the controllers are to have shifted the display left. The cells of a row are in the
    /// order of DDRAM, so its column 0 is this far in.
    pub shift: u8,
    /// The slots that the user has defined, as a mask.
    pub defined: u8,
    /// Whether anything has changed since [`Screen::take_changes`], and then which cells and slots.
    touched: bool,
    first_changed: u8,
    last_changed: u8,
    redefined: u8,
    /// Of a character that already shows as `?`. A text layer that decodes keeps its own count.
    awaited: Awaited,
    pub text: T,
    cells: M::Storage<Cell>,
    /// The [`Dots`](crate::glyph::Dots) of each slot. As one array of bytes, they are zeroed in place.
    glyphs: [u8; 5 * SLOTS as usize],
}

impl<M: Facts, T: Text> Screen<M, T> {
    #[inline(always)]
    pub fn new(cells: M::Storage<Cell>, text: T) -> Self {
        Self {
            row: 0,
            column: 0,
            pinned: None,
            overflow: Overflow::Wrap,
            control: op::DISPLAY,
            shift: 0,
            defined: 0,
            touched: false,
            first_changed: u8::MAX,
            last_changed: 0,
            redefined: 0,
            awaited: Awaited::default(),
            glyphs: [0; _],
            text,
            cells,
        }
    }

    pub fn cells(&self) -> &[Cell] {
        self.cells.as_ref()
    }

    /// The display has been sent the code of a cell.
    #[inline(always)]
    pub fn sent(&mut self, index: u8, code: u8) {
        if let Some(cell) = self.cells.as_mut().get_mut(usize::from(index)) {
            cell.shown = code;
        }
    }

    pub fn is_touched(&self) -> bool {
        self.touched
    }

    /// Has the planner begin a round.
    pub fn touch(&mut self) {
        self.touched = true;
    }

    fn touch_all(&mut self) {
        (self.touched, self.first_changed, self.last_changed) = (true, 0, u8::MAX);
    }

    /// Shares out the glyph slots anew, and gives what has changed.
    pub fn take_changes(&mut self) -> Changes {
        let shared = self.text.share(self.cells.as_mut(), self.defined);
        if shared.recoded {
            self.touch_all();
        }
        self.touched = false;
        let redefined = mem::take(&mut self.redefined);
        Changes {
            first: mem::replace(&mut self.first_changed, u8::MAX),
            last: mem::take(&mut self.last_changed),
            slots: [shared.uploads[0] | redefined, shared.uploads[1] | redefined],
        }
    }

    /// Within a round, gives cells that were drawn meanwhile the slots that hold their glyphs.
    pub fn refresh(&mut self) {
        if self.touched {
            self.text.refresh(self.cells.as_mut());
        }
    }

    /// See [`Text::stale_cell`].
    pub fn stale_cell(&mut self) -> Option<u8> {
        self.text.stale_cell(self.cells.as_ref())
    }

    /// The index of the cell that is seen at a place on the screen.
    fn index(&self, module: &M, row: u8, column: u8) -> u8 {
        let columns = module.columns();
        row.wrapping_mul(columns).wrapping_add(around(column, self.shift, columns))
    }

    /// Where the next character goes, or the nearest cell.
    pub fn position(&self, module: &M) -> (u8, u8) {
        let (last_row, last_column) =
            (module.rows().wrapping_sub(1), module.columns().wrapping_sub(1));
        (self.row.min(last_row), self.column.min(last_column))
    }

    /// The index of the cursor's cell.
    pub fn cursor(&self, module: &M) -> u8 {
        let (row, column) = self.pinned.unwrap_or(self.position(module));
        self.index(module, row, column)
    }

    pub fn pin_cursor(&mut self, place: Option<(u8, u8)>) {
        self.pinned = place;
        self.touch();
    }

    pub fn set_position(&mut self, module: &M, row: u8, column: u8) {
        self.end_character(module);
        (self.row, self.column) = (row, column);
    }

    /// Sets or clears bits of the display control instruction.
    pub fn set_control(&mut self, bits: u8, on: bool) {
        self.control = if on { self.control | bits } else { self.control & !bits };
        self.touch();
    }

    pub fn clear(&mut self, module: &M) {
        self.set_position(module, 0, 0);
        for index in 0..module.rows().wrapping_mul(module.columns()) {
            self.store(index, Symbol::BLANK);
        }
    }

    fn blank(&mut self, module: &M, row: u8, first: u8, count: u8) {
        for column in first..first.saturating_add(count) {
            self.store_at(module, row, column, Symbol::BLANK);
        }
    }

    /// Notes that a cell changes.
    #[inline(always)]
    fn mark(&mut self, index: u8) {
        if index < self.first_changed {
            self.first_changed = index;
        }
        if index > self.last_changed {
            self.last_changed = index;
        }
    }

    /// Sets a cell, and gives what it held. One beyond the last is blank.
    fn store(&mut self, index: u8, symbol: Symbol) -> Symbol {
        self.mark(index);
        match self.cells.as_mut().get_mut(usize::from(index)) {
            Some(cell) => self.text.store(index, cell, symbol),
            None => Symbol::BLANK,
        }
    }

    /// The same for the cell that is seen at a place on the screen.
    fn store_at(&mut self, module: &M, row: u8, column: u8, symbol: Symbol) -> Symbol {
        self.store(self.index(module, row, column), symbol)
    }

    /// Turns each row by a column. Where a row is a whole line of DDRAM, the controllers do it.
    pub fn shift(&mut self, module: &M, direction: Direction) {
        self.end_character(module);
        let (rows, columns) = (module.rows(), module.columns());
        let by = if direction == Direction::Left { 1 } else { columns.wrapping_sub(1) };
        let rows_are_lines =
            columns == lines::length(module, module.two_lines()) && module.run_count() == rows;
        if rows_are_lines && module.line_shifts() != 0 {
            self.shift = around(self.shift, by, columns);
            return;
        }
        // Each cell passes its symbol on, and the one that starts a row's turn takes the last's.
        let (mut start, step) =
            if direction == Direction::Left { (columns.wrapping_sub(1), u8::MAX) } else { (0, 1) };
        for _ in 0..rows {
            let (mut carried, mut index) = (Symbol::BLANK, start);
            for _ in 0..columns {
                carried = self.store(index, carried);
                index = index.wrapping_add(step);
            }
            self.store(start, carried);
            start = start.wrapping_add(columns);
        }
    }

    pub fn define_glyph(&mut self, slot: u8, rows: &[u8; 8]) {
        let bit = slot_bit(slot);
        let differs = dots::draw(&mut self.glyphs.as_chunks_mut().0[usize::from(slot & 7)], rows)
            || self.defined & bit == 0;
        if differs {
            (self.defined, self.redefined) = (self.defined | bit, self.redefined | bit);
            self.touch();
        }
    }

    pub fn release_glyph(&mut self, slot: u8) {
        for (index, cell) in (0..u8::MAX).zip(self.cells.as_mut()) {
            if cell.wanted == slot {
                // If the user had not defined the slot, the cell may have a made glyph, and keeps it.
                let old = self.text.store(index, cell, Symbol::BLANK);
                self.text.store(index, cell, Symbol { tag: old.tag, ..Symbol::BLANK });
            }
        }
        self.defined &= !slot_bit(slot);
        self.touch_all();
    }

    /// A row of what a controller's slot is to hold, while those of `defined` are the user's.
    pub fn glyph_row(&self, controller: u8, defined: u8, slot: u8, row: u8) -> Option<u8> {
        if defined & slot_bit(slot) != 0 {
            Some(dots::row(&self.glyphs.as_chunks().0[usize::from(slot & 7)], row))
        } else {
            self.text.glyph_row(controller, slot, row)
        }
    }
}
