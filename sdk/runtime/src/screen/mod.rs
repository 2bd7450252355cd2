//! What the application wants shown. It knows no addresses and no time.

mod layout;
mod planner;

pub use layout::Align;
pub(crate) use planner::Lane;
pub use planner::Stage;

use crate::facts::Facts;
use crate::glyph::Dots;
use crate::module::Blank;
use crate::op::{self, SLOTS};
use crate::spec::Spec;
use crate::text::utf8::Utf8;
use crate::text::{Place, Symbol, Text};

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

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Towards column 0.
    Left,
    /// Away from column 0.
    Right,
}

/// One cell. Codes 0 to 7 are the user's glyphs, and their aliases 8 to 15 the made ones.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Cell {
    pub(crate) wanted: u8,
    pub(crate) shown: u8,
}

impl Blank for Cell {
    const BLANK: Self = Self::BLANK;
}

impl Cell {
    /// A cell as Clear leaves it.
    pub const BLANK: Self = Self { wanted: b' ', shown: b' ' };

    /// The slot that a code shows, as a mask.
    #[inline(always)]
    pub(crate) fn slot_bit(code: u8) -> u8 {
        if code < 2 * SLOTS { 1 << (code & 7) } else { 0 }
    }
}

/// The display on, with no cursor.
const USUAL_CONTROL: u8 = op::CONTROL | op::DISPLAY;

// The small fields come first, where short instructions reach them, and add up to whole words:
// padding would make the compiler copy a new screen into place.
#[repr(C)]
#[doc(hidden)]
pub struct Screen<C, T> {
    pub lanes: [Lane; 2],
    /// Up to `rows`: the next character then scrolls or is dropped.
    row: u8,
    /// Up to `columns`. Wrapping waits for the next character, so a full row and a line break
    /// advance one row.
    column: u8,
    pub overflow: Overflow,
    /// How the display control instruction differs from [`USUAL_CONTROL`].
    control: u8,
    /// How far the controllers are to have shifted the display left.
    shift: u8,
    /// The slots that the user has defined.
    defined: u8,
    utf8: Utf8,
    /// The columns of the user's glyphs, flat so that the compiler sees plain zeros.
    glyphs: [u8; 5 * SLOTS as usize],
    pub text: T,
    cells: C,
}

#[doc(hidden)]
impl<C: AsRef<[Cell]> + AsMut<[Cell]>, T: Text> Screen<C, T> {
    #[inline(always)]
    pub fn new(cells: C, text: T) -> Self {
        Self {
            lanes: [Lane::idle(), Lane::idle()],
            row: 0,
            column: 0,
            overflow: Overflow::Wrap,
            control: 0,
            shift: 0,
            defined: 0,
            utf8: Utf8::default(),
            glyphs: [0; 5 * SLOTS as usize],
            text,
            cells,
        }
    }

    /// Where the next character goes, or the nearest cell.
    #[inline]
    pub fn position(&self, spec: &Spec) -> (u8, u8) {
        (self.row.min(spec.rows.wrapping_sub(1)), self.column.min(spec.columns.wrapping_sub(1)))
    }

    pub fn set_position(&mut self, module: &impl Facts, row: u8, column: u8) {
        self.end_character(module);
        (self.row, self.column) = (row, column);
        self.touch();
    }

    /// Sets or clears bits of the display control instruction.
    #[inline]
    pub fn set_control(&mut self, bits: u8, on: bool) {
        let wanted = if on { bits } else { 0 };
        self.control = self.control & !bits | (wanted ^ USUAL_CONTROL) & bits;
        self.touch();
    }

    pub fn clear(&mut self, module: &impl Facts) {
        self.set_position(module, 0, 0);
        let spec = module.spec();
        self.blank(0, usize::from(spec.rows) * usize::from(spec.columns));
    }

    #[inline]
    fn blank(&mut self, first: usize, count: usize) {
        for index in first..first + count {
            self.store(index, Symbol::code(b' '));
        }
    }

    /// Sets a cell, and gives what it held.
    #[inline]
    fn store(&mut self, index: usize, symbol: Symbol) -> Symbol {
        let Some(cell) = self.cells.as_mut().get_mut(index) else {
            return Symbol { tag: symbol.tag, ..Symbol::code(symbol.code) };
        };
        let code = core::mem::replace(&mut cell.wanted, symbol.code);
        Symbol { tag: self.text.retag(index, symbol.tag), ..Symbol::code(code) }
    }

    /// Moves all rows up.
    #[inline(always)]
    pub fn scroll(&mut self, spec: &Spec) {
        let columns = usize::from(spec.columns);
        for column in 0..columns {
            let mut carried = Symbol::code(b' ');
            for row in (0..usize::from(spec.rows)).rev() {
                carried = self.store(row * columns + column, carried);
            }
        }
    }

    fn new_line(&mut self, spec: &Spec) {
        if self.row < spec.rows {
            self.row += 1;
        } else if self.overflow == Overflow::Scroll {
            T::scroll(self, spec);
        }
        self.column = 0;
    }

    /// Wraps and scrolls, if the position is past an end.
    #[inline(always)]
    fn make_room(&mut self, spec: &Spec) {
        if self.column >= spec.columns && self.overflow != Overflow::Clip {
            self.new_line(spec);
        }
        if self.row >= spec.rows && self.overflow == Overflow::Scroll {
            self.new_line(spec);
            self.row = self.row.wrapping_sub(1);
        }
    }

    /// Puts one cell at the position, which moves on.
    fn put(&mut self, module: &impl Facts, symbol: Symbol) {
        self.make_room(module.spec());
        match module.cell(self.row, self.column) {
            Some(cell) => {
                self.store(cell.into(), symbol);
                self.column += 1;
            }
            None => self.text.part(),
        }
    }

    fn character(&mut self, module: &impl Facts, character: u32) {
        if character == u32::from(b'\n') {
            self.text.part();
            self.new_line(module.spec());
        } else if character == u32::from(b'\r') {
            self.text.part();
            self.column = 0;
        } else {
            let symbol = self.encode(module, character);
            match symbol.place {
                Place::Nowhere => return,
                Place::Last => self.column = self.column.saturating_sub(1),
                Place::Next => {}
            }
            self.put(module, symbol);
            if symbol.second != 0 {
                self.put(module, Symbol::code(symbol.second));
            }
        }
    }

    #[inline(always)]
    fn encode(&mut self, module: &impl Facts, character: u32) -> Symbol {
        let character = if character == u32::from(b'\t') { b' '.into() } else { character };
        self.text.encode(module.ascii(), character)
    }

    /// Marks a character that will never be finished, and lets nothing join the last one.
    fn end_character(&mut self, module: &impl Facts) {
        if let Some(broken) = self.utf8.interrupt(0) {
            self.character(module, broken);
        }
        self.text.part();
    }

    pub fn print(&mut self, module: &impl Facts, text: &[u8]) {
        for &byte in text {
            if let Some(broken) = self.utf8.interrupt(byte) {
                self.character(module, broken);
            }
            if let Some(character) = self.utf8.push(byte) {
                self.character(module, character);
            }
        }
        self.touch();
    }

    pub fn print_codes(&mut self, module: &impl Facts, codes: &[u8]) {
        self.end_character(module);
        for &code in codes {
            self.put(module, Symbol::code(if code < 2 * SLOTS { code & 7 } else { code }));
        }
        self.touch();
    }

    /// Turns each row by a column. Where a row is a whole line of DDRAM, the controllers do it, so
    /// what they show turns too.
    pub fn shift(&mut self, module: &impl Facts, direction: Direction) {
        self.end_character(module);
        let spec = module.spec();
        let columns = usize::from(spec.columns);
        let by_controller =
            spec.columns == op::line_length(spec.lines > 1) && spec.run_count == spec.rows;
        for row in 0..usize::from(spec.rows) {
            let (mut carried, mut shown) = (Symbol::code(b' '), b' ');
            // The first cell is visited again at the end, to take what the last one held.
            for step in 0..=columns {
                let step = if step == columns { 0 } else { step };
                let column = if direction == Direction::Right {
                    step
                } else {
                    columns.wrapping_sub(step + 1)
                };
                let index = (row * columns).wrapping_add(column);
                carried = self.store(index, carried);
                if let Some(cell) = self.cells.as_mut().get_mut(index).filter(|_| by_controller) {
                    shown = core::mem::replace(&mut cell.shown, shown);
                }
            }
        }
        if by_controller {
            let by = if direction == Direction::Left { 1 } else { spec.columns - 1 };
            self.shift = op::around(self.shift, by, spec.columns);
        }
        self.replan(0);
    }

    pub fn define_glyph(&mut self, slot: u8, dots: Dots) {
        let bit = Cell::slot_bit(slot);
        let mut changed = self.defined & bit == 0;
        for (old, new) in self.glyphs.iter_mut().skip(5 * usize::from(slot & 7)).zip(dots.0) {
            changed |= core::mem::replace(old, new) != new;
        }
        if changed {
            self.set_defined(self.defined | bit);
            self.replan(bit);
        }
    }

    pub fn release_glyph(&mut self, slot: u8) {
        for cell in self.cells.as_mut().iter_mut().filter(|cell| cell.wanted == slot) {
            cell.wanted = b' ';
        }
        self.set_defined(self.defined & !Cell::slot_bit(slot));
        self.touch();
    }

    #[inline(always)]
    fn set_defined(&mut self, defined: u8) {
        self.defined = defined;
        self.text.retag(usize::MAX, 0);
    }

    /// A row of what a slot of a controller is to hold.
    #[inline]
    pub fn glyph_row(&self, controller: u8, slot: u8, row: u8) -> Option<u8> {
        let made;
        let columns = if self.defined >> (slot & 7) & 1 != 0 {
            self.glyphs[5 * usize::from(slot & 7)..].first_chunk()?
        } else {
            made = self.text.dots(controller, slot)?;
            &made.0
        };
        Some(Dots::row(columns, row))
    }
}
