//! What the application wants shown, and what it has changed.

use lcdkit_tape::instruction::{DISPLAY, SLOTS};

use crate::glyph::dots;
use crate::module::Facts;
use crate::module::lines::{self, around};
use crate::text::utf8::Awaited;
use crate::text::{Cell, Shared, Symbol, Text, slot_bit};

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Towards column 0.
    Left,
    /// Away from column 0.
    Right,
}

/// What printing does at the end of a row and of the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Overflow {
    /// Go on in the next row. Text past the last row is dropped.
    #[default]
    Wrap,
    /// Drop text until the next line break or position.
    Clip,
    /// Go on in the next row, moving all rows up when there is none.
    Scroll,
}

/// In place of a row: there is none.
const NONE: u8 = u8::MAX;

/// What a round is to end with. Later changes wait for the next, so that it does end.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The bits of the display control that have been wanted ever since it began.
    pub control: u8,
    pub shift: u8,
    pub defined: u8,
}

// In this order, the small fields are within reach of short instructions.
#[repr(C)]
pub struct Screen<M: Facts, T> {
    /// Up to `rows`: the next character then scrolls or is dropped.
    pub(super) row: u8,
    /// Up to `columns`. Wrapping waits for the next character, so a full row and a line break
    /// advance one row. With word wrap, blanks that follow a full row take it one further.
    pub(super) column: u8,
    /// The row and column of the cursor, unless it follows the position.
    pinned: (u8, u8),
    pub overflow: Overflow,
    /// The bits of the display control instruction.
    pub control: u8,
    /// How far the controllers are to have shifted the display left. The cells of a row are in the
    /// order of DDRAM, so its column 0 is this far in.
    pub shift: u8,
    /// The slots that the user has defined, as a mask.
    pub defined: u8,
    pub goal: Goal,
    /// Whether anything has changed since that was set.
    pub is_touched: bool,
    /// The user's slots that have other dots since then.
    pub redefined: u8,
    /// Of a character that already shows as `?`. A text layer that decodes keeps its own count.
    pub(super) awaited: Awaited,
    pub text: T,
    /// The [`Dots`](crate::glyph::Dots) of each slot. As one array of bytes, they are zeroed in place.
    glyphs: [u8; 5 * SLOTS as usize],
    pub(super) cells: M::Storage<Cell>,
}

impl<M: Facts, T: Text> Screen<M, T> {
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn new(cells: M::Storage<Cell>, text: T) -> Self {
        Self {
            row: 0,
            column: 0,
            pinned: (NONE, 0),
            overflow: Overflow::Wrap,
            control: DISPLAY,
            shift: 0,
            defined: 0,
            goal: Goal { control: DISPLAY, shift: 0, defined: 0 },
            is_touched: false,
            redefined: 0,
            awaited: Awaited::default(),
            glyphs: [0; _],
            text,
            cells,
        }
    }

    pub fn cells(&mut self) -> &mut [Cell] {
        self.cells.as_mut()
    }

    /// Has the planner begin a round.
    pub(super) fn touch(&mut self) {
        self.is_touched = true;
    }

    /// As a round begins: sets its goal.
    pub fn set_goal(&mut self) {
        self.goal = Goal { control: self.control, shift: self.shift, defined: self.defined };
        self.is_touched = false;
    }

    /// See [`Text::share`].
    pub fn share(&mut self, side: Option<u8>) -> Shared {
        self.text.share(self.cells.as_mut(), self.defined, side)
    }

    /// The index of the cell that is seen at a place on the screen.
    pub(super) fn index(&self, module: &M, row: u8, column: u8) -> u8 {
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
        let (row, column) = if self.pinned.0 == NONE { self.position(module) } else { self.pinned };
        self.index(module, row, column)
    }

    pub fn pin_cursor(&mut self, place: Option<(u8, u8)>) {
        self.pinned = place.unwrap_or((NONE, 0));
        self.touch();
    }

    pub fn set_position(&mut self, module: &M, row: u8, column: u8) {
        self.end_character(module);
        (self.row, self.column) = (row, column);
    }

    /// Sets or clears bits of the display control instruction.
    pub fn set_control(&mut self, bits: u8, on: bool) {
        self.control = if on { self.control | bits } else { self.control & !bits };
        self.goal.control &= self.control;
        self.touch();
    }

    pub fn clear(&mut self, module: &M) {
        self.set_position(module, 0, 0);
        for index in 0..module.rows().wrapping_mul(module.columns()) {
            self.store(index, Symbol::BLANK);
        }
    }

    pub(super) fn blank(&mut self, module: &M, row: u8, first: u8, count: u8) {
        for column in first..first.saturating_add(count) {
            self.store_at(module, row, column, Symbol::BLANK);
        }
    }

    /// Sets a cell, and gives what it held. One beyond the last is blank.
    pub(super) fn store(&mut self, index: u8, symbol: Symbol) -> Symbol {
        let (cells, at) = (self.cells.as_mut(), usize::from(index));
        if at < cells.len() {
            self.text.store(index, &mut cells[at], symbol)
        } else {
            Symbol::BLANK
        }
    }

    /// The same for the cell that is seen at a place on the screen.
    pub(super) fn store_at(&mut self, module: &M, row: u8, column: u8, symbol: Symbol) -> Symbol {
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
            self.touch();
            (self.defined, self.redefined) = (self.defined | bit, self.redefined | bit);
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
        self.touch();
    }

    /// What a controller is to hold at an address of CGRAM in this round, if anything.
    pub fn glyph_row(&self, controller: u8, address: u8) -> Option<u8> {
        let (slot, row) = (address >> 3 & 7, address & 7);
        if self.goal.defined & slot_bit(slot) != 0 {
            Some(dots::row(&self.glyphs.as_chunks().0[usize::from(slot)], row))
        } else {
            self.text.glyph_row(controller, slot, row)
        }
    }
}
