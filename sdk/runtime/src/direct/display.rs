//! A method for each row of the command table.

use lcdkit_tape::instruction::{self as op, SLOTS};
use lcdkit_tape::occasion::{LEVEL, LIGHT};
use lcdkit_tape::{E1, Write};

use super::counter::Counter;
use crate::bus::channel::{Channel, Outcome};
use crate::bus::{BacklightBus, Bus, ColorBus};
use crate::checks::{HasBrightness, HasColumn, HasContrast, HasRow, HasSlot};
use crate::error::{Error, require};
use crate::link::Link;
use crate::module::Facts;
use crate::module::lines::{Lines, ring};
use crate::screen::Direction;
use crate::text::{Literal, REPLACEMENT, plain};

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
// A released `repr` is part of the interface.
#[repr(C)]
pub struct Direct<M, B, D> {
    pub(super) counter: Counter,
    /// The enable of the controller with the cursor.
    active: u8,
    control: u8,
    is_started: bool,
    /// The bits of the function set that are not as the module has them: the line bit and the font.
    flips: u8,
    pub(super) bus: B,
    pub(super) link: Link<M, D>,
}

fn rightwards(direction: Direction) -> u8 {
    if direction == Direction::Right { op::RIGHT } else { 0 }
}

/// The enable of the controller that holds the top left cell, and the instruction that addresses it.
fn top_left(module: &impl Facts) -> (u8, u8) {
    let first = module.run(0);
    if first.cell == 0 {
        (E1, op::DDRAM | first.address)
    } else {
        module.locate(0).unwrap_or((E1, op::DDRAM))
    }
}

impl<M: Facts, B: Bus, D> Direct<M, B, D> {
    /// A display on a bus that fits.
    #[doc(hidden)]
    pub fn new(link: Link<M, D>, bus: B) -> Self {
        let control = op::CONTROL | op::DISPLAY;
        let (active, address) = top_left(&link.module);
        let counter = Counter::new(address);
        Self { counter, active, control, is_started: false, flips: 0, bus, link }
    }

    fn lines(&self) -> Lines {
        let module = &self.link.module;
        Lines::new(module, module.two_lines() == (self.flips & op::TWO_LINES == 0))
    }

    fn address(&mut self) -> u8 {
        self.counter.address(self.lines())
    }

    /// Gives back the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.bus, self.link.timer)
    }

    /// The link.
    #[doc(hidden)]
    pub fn link(&self) -> &Link<M, D> {
        &self.link
    }

    /// The controller with the cursor. On a module with one, this is a constant.
    pub(super) fn active(&self) -> u8 {
        if self.link.module.all() == E1 { E1 } else { self.active }
    }

    /// The controllers that follow the address counter: CGRAM is kept the same in both.
    pub(super) fn addressed(&self) -> u8 {
        if self.counter.in_cgram() { self.link.module.all() } else { self.active() }
    }
}

/// These need a [`BlockingBus`](crate::bus::BlockingBus), and a [`Timer`](crate::Timer) as `D`.
impl<M: Facts, B: Channel<M, D>, D> Direct<M, B, D> {
    fn initialise(link: &mut Link<M, D>, bus: &mut B) -> Outcome<B> {
        link.initialise(bus)?;
        match top_left(&link.module) {
            (to, address @ 0x81..) => bus.send_alone(link, Write::command(to, address)),
            _ => Ok(()),
        }
    }

    /// A display on a bus that fits, which this initialises.
    pub(crate) fn started(link: Link<M, D>, mut bus: B) -> Outcome<B, Self> {
        let link = link.after(|link| Self::initialise(link, &mut bus))?;
        Ok(Self { is_started: true, ..Self::new(link, bus) })
    }

    /// Initialises the display, unless that has been done.
    pub(super) fn start(&mut self) -> Outcome<B> {
        if !self.is_started {
            Self::initialise(&mut self.link, &mut self.bus)?;
            self.is_started = true;
        }
        Ok(())
    }

    fn send(&mut self, write: Write) -> Outcome<B> {
        self.start()?;
        self.bus.send_alone(&mut self.link, write)
    }

    fn tell_all(&mut self, instruction: u8) -> Outcome<B> {
        self.send(Write::instruction(self.link.module.all(), instruction))
    }

    /// Sends the script of a setting.
    fn play(&mut self, occasion: u8) -> Outcome<B> {
        self.start()?;
        self.link.perform(&mut self.bus, occasion, self.flips)
    }

    /// Initialises the display again, from any state, and leaves it on and blank.
    pub fn reset(&mut self) -> Outcome<B> {
        let (active, address) = top_left(&self.link.module);
        (self.active, self.control) = (active, op::CONTROL | op::DISPLAY);
        (self.counter, self.is_started) = (Counter::new(address), false);
        self.flips = 0;
        self.start()
    }

    /// Clear Display: blanks it, undoes any shift and goes to the top left. The entry mode stays.
    pub fn clear(&mut self) -> Outcome<B> {
        self.rewind(op::CLEAR)?;
        if self.counter.increments() { Ok(()) } else { self.tell_all(self.counter.entry) }
    }

    /// Return Home: undoes any shift and goes to the top left.
    pub fn home(&mut self) -> Outcome<B> {
        self.rewind(op::HOME)
    }

    fn rewind(&mut self, instruction: u8) -> Outcome<B> {
        self.tell_all(instruction)?;
        self.counter.set(op::DDRAM);
        self.counter.shift = 0;
        let (to, address) = top_left(&self.link.module);
        if address == op::DDRAM { self.activate(to) } else { self.go(to, address) }
    }

    /// Entry Mode Set: which way the position moves after each character, and whether the display
    /// shifts so that the cursor stands still.
    pub fn set_entry_mode(&mut self, direction: Direction, shift: bool) -> Outcome<B> {
        self.address();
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
            self.send(Write::command(other, self.control & !(op::CURSOR | op::BLINK)))?;
        }
        self.send(Write::command(self.active(), self.control))
    }

    /// Hands the cursor to the controller with the enable `to`.
    fn activate(&mut self, to: u8) -> Outcome<B> {
        let moves = self.link.module.all() != E1 && core::mem::replace(&mut self.active, to) != to;
        if moves && self.control & (op::CURSOR | op::BLINK) != 0 {
            self.send_control()?;
        }
        Ok(())
    }

    /// Cursor Shift: moves the address by one.
    pub fn move_cursor(&mut self, direction: Direction) -> Outcome<B> {
        self.address();
        self.counter.step(self.lines(), direction == Direction::Right);
        self.send(Write::command(self.addressed(), op::MOVE_CURSOR | rightwards(direction)))
    }

    /// Display Shift: turns each line of DDRAM by a column. The address stays, and
    /// [`Direct::set_position`] goes on meaning the cells as they are seen.
    pub fn shift_display(&mut self, direction: Direction) -> Outcome<B> {
        self.counter.turn(ring(&self.link.module), direction == Direction::Left);
        self.tell_all(op::SHIFT_DISPLAY | rightwards(direction))
    }

    /// Function Set, for the bus's own width. Positions still follow the descriptor's DDRAM map.
    pub fn set_function(&mut self, function: Function) -> Outcome<B> {
        self.start()?;
        self.address();
        let usual = if self.link.module.two_lines() { op::TWO_LINES } else { 0 };
        self.flips = usual
            ^ match function {
                Function::OneLine => 0,
                Function::OneTallLine => op::TALL_FONT,
                Function::TwoLines => op::TWO_LINES,
            };
        let dialect = self.link.module.dialect();
        let level = self.link.settings[0].rotate_right(dialect.function_rotate.into());
        let own = dialect.function ^ level & dialect.function_mask;
        self.tell_all((op::FUNCTION | self.bus.wiring().width() | usual) ^ own ^ self.flips)
    }

    /// Set CGRAM Address, 0 to 63.
    pub fn set_cgram_address(&mut self, address: u8) -> Outcome<B> {
        require(address < op::CGRAM, Error::OutOfRange)?;
        self.seek(op::CGRAM | address)
    }

    /// Set DDRAM Address, in controller 0 (E1) or 1 (E2). An address that the line mode lacks is
    /// [`Error::OutOfRange`].
    pub fn set_ddram_address(&mut self, controller: u8, address: u8) -> Outcome<B> {
        let exists = address < op::DDRAM && self.lines().has(op::DDRAM | address);
        require(exists && controller < self.link.module.controllers(), Error::OutOfRange)?;
        self.go(E1 << (controller & 1), op::DDRAM | address)
    }

    /// Goes to a DDRAM address of the controller with the enable `to`, and then hands it the cursor.
    fn go(&mut self, to: u8, address: u8) -> Outcome<B> {
        self.counter.set(address);
        self.send(Write::command(to, address))?;
        self.activate(to)
    }

    fn seek(&mut self, address: u8) -> Outcome<B> {
        self.counter.set(address);
        self.send(Write::command(self.addressed(), address))
    }

    /// Sets the address to where the counter is to be.
    pub(super) fn seek_again(&mut self) -> Outcome<B> {
        let address = self.address();
        self.seek(address)
    }

    /// The controller and the address of what is seen in the place of a cell.
    fn seen(&self, cell: u8) -> Option<(u8, u8)> {
        let (to, address) = self.link.module.locate(cell)?;
        Some((to, self.lines().shifted(address, self.counter.shift)))
    }

    /// Goes to a position that is checked at compile time.
    pub fn at<const ROW: u8, const COLUMN: u8>(&mut self) -> Outcome<B>
    where
        M: HasRow<ROW> + HasColumn<COLUMN>,
    {
        self.set_position(ROW, COLUMN)
    }

    /// Goes to a position, or fails with [`Error::OffScreen`].
    pub fn set_position(&mut self, row: u8, column: u8) -> Outcome<B> {
        let place = self.link.module.cell(row, column).and_then(|cell| self.seen(cell));
        let (to, address) = place.ok_or(Error::OffScreen)?;
        self.go(to, address)
    }

    /// Prints ASCII at the position; `\0` to `\x07` are the glyph slots, and any other character
    /// shows as `?`. There are no line breaks and no wrapping: past the end of a row, text goes
    /// where the address counter does.
    pub fn print(&mut self, text: &str) -> Outcome<B> {
        let module = self.link.module;
        // The first byte of a character stands for all of it.
        let leads = text.bytes().filter(|byte| byte & 0xC0 != 0x80);
        self.write(leads.map(|byte| plain(module.ascii(byte), byte).unwrap_or(REPLACEMENT)))
    }

    /// Write Data: raw codes to DDRAM, or rows of dots to CGRAM.
    pub fn print_codes(&mut self, codes: &[u8]) -> Outcome<B> {
        self.write(codes.iter().copied())
    }

    /// Prints what [`text!`](crate::text!) encoded.
    pub fn print_literal(&mut self, literal: Literal<M>) -> Outcome<B> {
        if let Some((row, column)) = literal.position {
            self.set_position(row, column)?;
        }
        self.print_codes(literal.codes)
    }

    fn write(&mut self, bytes: impl Iterator<Item = u8>) -> Outcome<B> {
        let module = self.link.module;
        for byte in bytes {
            let (to, has_split_rows) = (self.addressed(), module.run_count() > module.rows());
            let address = if has_split_rows { self.address() } else { 0 };
            self.send(Write::data(to, byte))?;
            let rightwards = self.counter.increments();
            self.counter.count(ring(&module));
            if self.counter.entry & op::SHIFT_ON_WRITE != 0 && !self.counter.in_cgram() {
                self.counter.turn(ring(&module), rightwards);
                if to != module.all() {
                    let shift = op::SHIFT_DISPLAY | if rightwards { 0 } else { op::RIGHT };
                    self.send(Write::command(module.all() & !to, shift))?;
                }
            } else if has_split_rows {
                self.cross_runs(to, address, rightwards)?;
            }
        }
        Ok(())
    }

    /// In a row of several runs, goes on to the next one after a write at the end of one.
    fn cross_runs(&mut self, to: u8, written: u8, rightwards: bool) -> Outcome<B> {
        let module = self.link.module;
        let beyond = module.runs().find_map(|run| {
            let boundary = if rightwards { run.cell.wrapping_add(run.length) } else { run.cell };
            let (before, after) = (boundary.wrapping_sub(1), boundary);
            let (last, next) = if rightwards { (before, after) } else { (after, before) };
            let within_row =
                (0..=module.rows()).all(|row| row.wrapping_mul(module.columns()) != boundary);
            (within_row && self.seen(last) == Some((to, written))).then_some(next)
        });
        beyond.and_then(|cell| self.seen(cell)).map_or(Ok(()), |(to, address)| self.go(to, address))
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
        require(slot < self.link.module.slots().min(SLOTS), Error::OutOfRange)?;
        let position = self.address();
        let mut first = op::CGRAM | slot << 3;
        if !self.counter.increments() {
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
        self.link.backlight = on;
        self.play(LIGHT)
    }

    /// Colours the backlight, as [`Lcd::set_color`](crate::Lcd::set_color) does.
    pub fn set_color(&mut self, red: u8, green: u8, blue: u8) -> Outcome<B>
    where
        B: ColorBus<M>,
    {
        let (occasion, _) = self.link.set_color(&self.bus, [red, green, blue])?;
        self.play(occasion)
    }

    /// Sets the contrast. Above the module's highest it fails with [`Error::OutOfRange`].
    pub fn set_contrast(&mut self, contrast: u8) -> Outcome<B>
    where
        M: HasContrast,
    {
        self.link.set_level(contrast, false)?;
        self.send_level()
    }

    /// Sets the brightness of a display that gives its own light. Above the module's highest it
    /// fails with [`Error::OutOfRange`].
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<B>
    where
        M: HasBrightness,
    {
        self.link.set_level(brightness, true)?;
        self.send_level()
    }

    fn send_level(&mut self) -> Outcome<B> {
        self.play(LEVEL)?;
        self.seek_again()
    }

    /// Sends any instruction to every controller, such as one of an extended table. The driver does
    /// not follow what it does to the address, the shift or the modes.
    pub fn command(&mut self, instruction: u8) -> Outcome<B> {
        self.tell_all(instruction)
    }
}

/// Prints as [`Direct::print`] does. A bus error loses its cause.
impl<M: Facts, B: Channel<M, D>, D> core::fmt::Write for Direct<M, B, D> {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        self.print(text).map_err(|_| core::fmt::Error)
    }
}

/// Prints as [`Direct::print`] does.
#[cfg(feature = "ufmt")]
impl<M: Facts, B: Channel<M, D>, D> ufmt_write::uWrite for Direct<M, B, D> {
    type Error = Error<B::Error>;

    fn write_str(&mut self, text: &str) -> Outcome<B> {
        self.print(text)
    }
}
