//! The instruction level: no buffer, and each call goes straight to the bus.

mod counter;
mod read;

use crate::bus::{BacklightBus, BlockingBus, Bus};
use crate::checks::{HasColumn, HasContrast, HasRow, HasSlot};
use crate::error::{Error, require};
use crate::facts::Facts;
use crate::link::Link;
use crate::op::{self, Op, SLOTS};
use crate::screen::Direction;
use crate::spec::Run;
use crate::start::{self, Start};
use crate::text::{Literal, REPLACEMENT, plain};
use crate::time::Timer;
use counter::Counter;

/// The line mode and font of a function set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Function {
    /// One line of 5x8 cells.
    OneLine,
    /// One line of 5x10 cells, with four glyphs of 16 bytes.
    OneTallLine,
    /// Two lines of 5x8 cells.
    TwoLines,
}

/// A display at the instruction level, from [`Builder::init_direct`](crate::Builder::init_direct):
/// the smallest driver, with a method for each row of the controller's command table.
///
/// Two controllers act as one display. Modes, shifts and glyphs go to both, and the cursor and DDRAM
/// data to the one that holds the position. After a bus error, call [`Direct::reset`].
#[derive(Debug)]
#[repr(C)]
pub struct Direct<M, B, D> {
    counter: Counter,
    /// The controller with the cursor, as a mask.
    active: u8,
    control: u8,
    link: Link<M, B, D>,
}

type Outcome<B, T = ()> = Result<T, Error<<B as Bus>::Error>>;

#[inline(always)]
fn rightwards(direction: Direction) -> u8 {
    if direction == Direction::Right { op::RIGHT } else { 0 }
}

impl<M: Facts, B: Bus, D> Direct<M, B, D> {
    #[inline(always)]
    pub(crate) fn new(link: Link<M, B, D>) -> Self {
        let counter = Counter::new(link.module.spec().lines > 1);
        Self { counter, active: 1, control: op::CONTROL | op::DISPLAY, link }
    }

    /// Gives back the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.link.bus, self.link.delay)
    }

    /// The bus, for the C library, which adds to it after the start.
    #[doc(hidden)]
    #[inline(always)]
    pub fn parts(&mut self) -> (&M, &mut B) {
        (&self.link.module, &mut self.link.bus)
    }

    /// The controller with the cursor. On a module with one, this is a constant.
    #[inline(always)]
    fn active(&self) -> u8 {
        if self.link.module.all() == 1 { 1 } else { self.active }
    }

    /// The controllers that follow the address counter: CGRAM is kept the same in both.
    #[inline(always)]
    fn addressed(&self) -> u8 {
        if self.counter.in_cgram() { self.link.module.all() } else { self.active() }
    }
}

impl<M: Facts, B: BlockingBus, D: Timer> Direct<M, B, D> {
    #[inline(always)]
    fn tell_all(&mut self, instruction: u8) -> Outcome<B> {
        self.link.send(Op::command(self.link.module.all(), instruction))
    }

    /// Initialises the display again, from any state, and leaves it on and blank.
    #[inline]
    pub fn reset(&mut self) -> Outcome<B> {
        self.counter = Counter::new(self.link.module.spec().lines > 1);
        (self.active, self.control) = (1, op::CONTROL | op::DISPLAY);
        self.link.initialise(|link| link.start(Start::Cold))?;
        self.leave_address_zero()
    }

    /// From address 0 of E1 to the top left, on a module where those differ.
    #[inline(always)]
    pub(crate) fn leave_address_zero(&mut self) -> Outcome<B> {
        match self.link.module.spec().runs[0] {
            Run { cell: 0, address: 0, .. } => Ok(()),
            _ => self.set_position(0, 0),
        }
    }

    /// Clear Display: blanks it, undoes any shift and goes to the top left. The entry mode stays.
    pub fn clear(&mut self) -> Outcome<B> {
        self.rewind(op::CLEAR)?;
        match self.counter.entry & op::INCREMENT {
            0 => self.tell_all(self.counter.entry),
            _ => Ok(()),
        }
    }

    /// Return Home: undoes any shift and goes to the top left.
    pub fn home(&mut self) -> Outcome<B> {
        self.rewind(op::HOME)
    }

    fn rewind(&mut self, instruction: u8) -> Outcome<B> {
        self.link.send(Op::slow(self.link.module.all(), instruction))?;
        self.counter.rewind();
        self.activate(1)?;
        self.leave_address_zero()
    }

    /// Entry Mode Set: which way the position moves after each character, and whether the display
    /// shifts so that the cursor stands still.
    pub fn set_entry_mode(&mut self, direction: Direction, shift: bool) -> Outcome<B> {
        self.counter.entry = op::ENTRY_MODE
            | if direction == Direction::Right { op::INCREMENT } else { 0 }
            | if shift { op::SHIFT_ON_WRITE } else { 0 };
        self.tell_all(self.counter.entry)
    }

    /// Display Control: shows or hides everything, keeping the contents.
    pub fn set_display(&mut self, on: bool) -> Outcome<B> {
        self.set_control(op::DISPLAY, on)
    }

    /// Display Control: shows or hides the underline at the position.
    pub fn set_cursor(&mut self, on: bool) -> Outcome<B> {
        self.set_control(op::CURSOR, on)
    }

    /// Display Control: starts or stops the blinking block at the position.
    pub fn set_blink(&mut self, on: bool) -> Outcome<B> {
        self.set_control(op::BLINK, on)
    }

    fn set_control(&mut self, bits: u8, on: bool) -> Outcome<B> {
        self.control = if on { self.control | bits } else { self.control & !bits };
        self.send_control()
    }

    fn send_control(&mut self) -> Outcome<B> {
        let other = self.link.module.all() & !self.active();
        if other != 0 {
            self.link.send(Op::command(other, self.control & !(op::CURSOR | op::BLINK)))?;
        }
        self.link.send(Op::command(self.active(), self.control))
    }

    /// Hands the cursor to the controller in the mask `to`.
    #[inline(always)]
    fn activate(&mut self, to: u8) -> Outcome<B> {
        let moves = self.link.module.all() != 1 && core::mem::replace(&mut self.active, to) != to;
        if moves && self.control & (op::CURSOR | op::BLINK) != 0 {
            self.send_control()?;
        }
        Ok(())
    }

    /// Cursor Shift: moves the address by one.
    pub fn move_cursor(&mut self, direction: Direction) -> Outcome<B> {
        self.counter.step(direction == Direction::Right);
        self.link.send(Op::command(self.addressed(), op::MOVE_CURSOR | rightwards(direction)))
    }

    /// Display Shift: turns each line of DDRAM by a column. The address stays, and
    /// [`Direct::set_position`] goes on meaning the cells as they are seen.
    pub fn shift_display(&mut self, direction: Direction) -> Outcome<B> {
        self.counter.turn(direction == Direction::Left);
        self.tell_all(op::SHIFT_DISPLAY | rightwards(direction))
    }

    /// Function Set, for the bus's own width. Positions still follow the descriptor's DDRAM map.
    pub fn set_function(&mut self, function: Function) -> Outcome<B> {
        self.counter.two_lines = function == Function::TwoLines;
        let bits = match function {
            Function::OneLine => 0,
            Function::OneTallLine => op::TALL_FONT,
            Function::TwoLines => op::TWO_LINES,
        };
        self.tell_all(start::function(self.link.bus.wiring()) | bits)
    }

    /// Set CGRAM Address, 0 to 63.
    pub fn set_cgram_address(&mut self, address: u8) -> Outcome<B> {
        require(address < op::CGRAM, Error::OutOfRange)?;
        self.seek(op::CGRAM | address)
    }

    /// Set DDRAM Address, in controller 0 (E1) or 1 (E2). An address that the line mode lacks is
    /// [`Error::OutOfRange`].
    pub fn set_ddram_address(&mut self, controller: u8, address: u8) -> Outcome<B> {
        let exists = controller < self.link.module.spec().controllers && self.counter.has(address);
        require(exists, Error::OutOfRange)?;
        self.go(controller, op::DDRAM | address)
    }

    #[inline(always)]
    fn go(&mut self, controller: u8, address: u8) -> Outcome<B> {
        self.activate(1 << (controller & 1))?;
        self.seek(address)
    }

    #[inline]
    fn seek(&mut self, address: u8) -> Outcome<B> {
        self.counter.address = address;
        self.link.send(Op::command(self.addressed(), address))
    }

    /// Goes to a position that is checked at compile time.
    #[inline]
    pub fn at<const ROW: u8, const COLUMN: u8>(&mut self) -> Outcome<B>
    where
        M: HasRow<ROW> + HasColumn<COLUMN>,
    {
        self.set_position(ROW, COLUMN)
    }

    /// Goes to a position, or fails with [`Error::OffScreen`].
    #[inline]
    pub fn set_position(&mut self, row: u8, column: u8) -> Outcome<B> {
        let module = self.link.module;
        let place = module.cell(row, column).and_then(|cell| module.locate(cell));
        let (run, offset) = place.ok_or(Error::OffScreen)?;
        self.go(run.controller, self.counter.seen(run.address.wrapping_add(offset)))
    }

    /// Prints ASCII at the position; `\0` to `\x07` are the glyph slots, and any other character
    /// shows as `?`. There are no line breaks and no wrapping: past the end of a row, text goes
    /// where the address counter does.
    #[inline]
    pub fn print(&mut self, text: &str) -> Outcome<B> {
        // The first byte of a character stands for all of it.
        self.print_characters(text.bytes().filter(|byte| byte & 0xC0 != 0x80).map(u32::from))
    }

    /// As [`Direct::print`], for values that need not be characters.
    #[doc(hidden)]
    #[inline]
    pub fn print_characters(&mut self, characters: impl Iterator<Item = u32>) -> Outcome<B> {
        let module = self.link.module;
        self.write(
            characters.map(|character| plain(module.ascii(), character).unwrap_or(REPLACEMENT)),
        )
    }

    /// Write Data: raw codes to DDRAM, or rows of dots to CGRAM.
    pub fn print_codes(&mut self, codes: &[u8]) -> Outcome<B> {
        self.write(codes.iter().copied())
    }

    /// Prints what [`text!`](crate::text!) encoded.
    #[inline]
    pub fn print_literal(&mut self, literal: Literal<M>) -> Outcome<B> {
        if let Some((row, column)) = literal.position {
            self.set_position(row, column)?;
        }
        self.print_codes(literal.codes)
    }

    #[inline(always)]
    fn write(&mut self, bytes: impl Iterator<Item = u8>) -> Outcome<B> {
        let module = self.link.module;

        for byte in bytes {
            let (to, address) = (self.addressed(), self.counter.address);
            self.link.send(Op::data(to, byte))?;
            let rightwards = self.counter.entry & op::INCREMENT != 0;
            self.counter.step(rightwards);
            if self.counter.entry & op::SHIFT_ON_WRITE != 0 && !self.counter.in_cgram() {
                self.counter.turn(rightwards);
                if to != module.all() {
                    let shift = op::SHIFT_DISPLAY | if rightwards { 0 } else { op::RIGHT };
                    self.link.send(Op::command(module.all() & !to, shift))?;
                }
            } else if module.spec().run_count > module.spec().rows {
                self.cross_runs(to, address, rightwards)?;
            }
        }
        Ok(())
    }

    /// In a row of several runs, goes on to the next one after a write at the end of one.
    fn cross_runs(&mut self, to: u8, written: u8, rightwards: bool) -> Outcome<B> {
        let module = self.link.module;
        let columns = module.spec().columns;
        let beyond = module.runs().iter().find_map(|run| {
            let offset = if rightwards { run.length.wrapping_sub(1) } else { 0 };
            let ends = 1 << (run.controller & 1) == to
                && self.counter.seen(run.address.wrapping_add(offset)) == written;
            let boundary = if rightwards { run.cell.wrapping_add(run.length) } else { run.cell };
            let within_row =
                (0..=module.spec().rows).all(|row| row.wrapping_mul(columns) != boundary);
            (ends && within_row)
                .then(|| if rightwards { boundary } else { boundary.wrapping_sub(1) })
        });
        if let Some((run, offset)) = beyond.and_then(|cell| module.locate(cell)) {
            self.go(run.controller, self.counter.seen(run.address.wrapping_add(offset)))?;
        }
        Ok(())
    }

    /// As [`Direct::define_glyph`], for a slot that is checked at compile time.
    pub fn glyph<const SLOT: u8>(&mut self, rows: [u8; 8]) -> Outcome<B>
    where
        M: HasSlot<SLOT>,
    {
        self.define_glyph(SLOT, rows)
    }

    /// Draws the glyph in a slot, 0 to 7, and comes back to the position. Rows go from the top,
    /// with the left dot in bit 4.
    pub fn define_glyph(&mut self, slot: u8, mut rows: [u8; 8]) -> Outcome<B> {
        require(slot < SLOTS, Error::OutOfRange)?;
        let position = self.counter.address;
        let mut first = op::CGRAM | slot << 3;
        if self.counter.entry & op::INCREMENT == 0 {
            rows.reverse();
            first |= 7;
        }
        self.seek(first)?;
        self.print_codes(&rows)?;
        self.seek(position)
    }

    /// Switches the backlight.
    pub fn set_backlight(&mut self, on: bool) -> Outcome<B>
    where
        B: BacklightBus,
    {
        self.link.bus.set_backlight(on);
        self.link.send(Op::command(self.active(), self.control))
    }

    /// Sets the contrast. Above the module's highest it fails with [`Error::OutOfRange`].
    pub fn set_contrast(&mut self, contrast: u8) -> Outcome<B>
    where
        M: HasContrast,
    {
        self.link.set_contrast(contrast)?;
        self.link.start(Start::Contrast)?;
        self.seek(self.counter.address)
    }

    /// Sends any instruction to every controller, such as one of an extended table. The driver does
    /// not follow what it does to the address, the shift or the modes.
    pub fn command(&mut self, instruction: u8) -> Outcome<B> {
        let to = self.link.module.all();
        let slow = instruction < op::ENTRY_MODE;
        self.link.send(if slow { Op::slow(to, instruction) } else { Op::command(to, instruction) })
    }
}

/// Prints as [`Direct::print`] does. A bus error loses its cause.
impl<M: Facts, B: BlockingBus, D: Timer> core::fmt::Write for Direct<M, B, D> {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        self.print(text).map_err(|_| core::fmt::Error)
    }
}

/// Prints as [`Direct::print`] does.
#[cfg(feature = "ufmt")]
impl<M: Facts, B: BlockingBus, D: Timer> ufmt_write::uWrite for Direct<M, B, D> {
    type Error = Error<B::Error>;

    fn write_str(&mut self, text: &str) -> Outcome<B> {
        self.print(text)
    }
}
