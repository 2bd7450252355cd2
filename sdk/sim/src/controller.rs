//! A controller's registers and memories, and what each instruction does to them. No time.

use crate::Instruction;
use crate::lines::Lines;
use crate::model::Table;

/// The state of a controller's parallel interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// A strobe is a byte.
    EightBit,
    /// The next strobe is the high nibble of a byte.
    FourBit,
    /// The next strobe completes a byte that has this high nibble.
    Pending(u8),
}

impl Interface {
    /// All 18 states.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::EightBit, Self::FourBit].into_iter().chain((0..16).map(Self::Pending))
    }
}

/// Where the address counter points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ram {
    Display,
    Glyphs,
    /// The icon memory of the extended table, which no cell shows.
    Icons,
}

/// A copy of one controller's registers and memories.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Controller {
    /// One line after another.
    ddram: [u8; 128],
    /// With the line bit clear, and set.
    modes: [Lines; 2],
    cgram: [u8; 64],
    address: u8,
    ram: Ram,
    /// Cells to the left, below a common multiple of the modes' line lengths.
    shift: u16,
    increment: bool,
    shift_on_write: bool,
    display: bool,
    cursor: bool,
    blink: bool,
    two_lines: bool,
    tall: bool,
    extended: bool,
    pub(crate) table: Table,
    pub(crate) interface: Interface,
    /// What the next data read gives.
    pub(crate) output: u8,
}

/// Bytes that no test would expect, the same in each run.
fn garbage<const N: usize>(seed: u32) -> [u8; N] {
    let mut state = seed.wrapping_add(1).wrapping_mul(0x9E37_79B9);
    std::array::from_fn(|_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    })
}

impl Controller {
    /// The state that the internal reset leaves.
    pub(crate) fn after_reset(seed: u32, modes: [Lines; 2]) -> Self {
        Self {
            ddram: [b' '; 128],
            modes,
            cgram: garbage(seed),
            address: 0,
            ram: Ram::Display,
            shift: 0,
            increment: true,
            shift_on_write: false,
            display: false,
            cursor: false,
            blink: false,
            two_lines: false,
            tall: false,
            extended: false,
            table: Table::default(),
            interface: Interface::EightBit,
            output: 0xA5,
        }
    }

    /// A state in which each part of the initialisation matters.
    pub(crate) fn after_failed_reset(seed: u32, modes: [Lines; 2]) -> Self {
        Self {
            ddram: garbage(!seed),
            address: 0x15,
            shift: 7,
            increment: false,
            shift_on_write: true,
            display: true,
            cursor: true,
            blink: true,
            ..Self::after_reset(seed, modes)
        }
    }

    /// The byte at a DDRAM address, if the present line mode has that address.
    pub fn ddram(&self, address: u8) -> Option<u8> {
        self.index(address).map(|index| self.ddram[index])
    }

    /// The glyph memory.
    pub fn cgram(&self) -> &[u8; 64] {
        &self.cgram
    }

    /// The address counter.
    pub fn address(&self) -> u8 {
        self.address
    }

    /// Whether the address counter points into DDRAM, rather than CGRAM.
    pub fn in_ddram(&self) -> bool {
        self.ram == Ram::Display
    }

    /// How many cells the display is shifted to the left: less than the length of a line.
    pub fn shift(&self) -> u8 {
        (self.shift % u16::from(self.mode().length)) as u8
    }

    /// The entry mode's I/D: the address counts up.
    pub fn increments(&self) -> bool {
        self.increment
    }

    /// The entry mode's S: a write to DDRAM shifts the display.
    pub fn shifts_on_write(&self) -> bool {
        self.shift_on_write
    }

    /// Whether the display is on.
    pub fn display_on(&self) -> bool {
        self.display
    }

    /// Whether the cursor line is on.
    pub fn cursor_on(&self) -> bool {
        self.cursor
    }

    /// Whether blinking is on.
    pub fn blink_on(&self) -> bool {
        self.blink
    }

    /// The line mode: 1 or 2.
    pub fn lines(&self) -> u8 {
        1 + u8::from(self.two_lines)
    }

    /// Whether the 5x10 font is in use, which needs one-line mode.
    pub fn tall(&self) -> bool {
        self.tall && !self.two_lines
    }

    /// Whether one of the controller's own instruction tables is selected.
    pub fn extended(&self) -> bool {
        self.extended || self.table.inner
    }

    /// The lowest three bits of the last function set.
    pub fn function_bits(&self) -> u8 {
        self.table.function
    }

    /// The state of the parallel interface.
    pub fn interface(&self) -> Interface {
        self.interface
    }

    fn mode(&self) -> &Lines {
        &self.modes[usize::from(self.two_lines)]
    }

    fn index(&self, address: u8) -> Option<usize> {
        let (line, position) = self.mode().locate(address)?;
        Some(usize::from(line * self.mode().length + position))
    }

    /// The address that shows at a position of a line of the glass, if that is driven at all.
    pub(crate) fn shown_at(&self, line: u8, position: u8) -> Option<u8> {
        let &Lines { count, length, stride, .. } = self.mode();
        (line < count && position < length)
            .then(|| line * stride + (position + self.shift()) % length)
    }

    pub(crate) fn execute(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Clear => {
                self.ddram.fill(b' ');
                self.increment = true;
                self.execute(Instruction::Home);
            }
            Instruction::Home => (self.ram, self.address, self.shift) = (Ram::Display, 0, 0),
            Instruction::EntryMode { increment, shift } => {
                (self.increment, self.shift_on_write) = (increment, shift);
            }
            Instruction::DisplayControl { display, cursor, blink } => {
                (self.display, self.cursor, self.blink) = (display, cursor, blink);
            }
            Instruction::MoveCursor { right } => {
                self.step(right);
                self.load();
            }
            Instruction::ShiftDisplay { right } => self.turn(!right),
            Instruction::FunctionSet { eight_bit, two_lines, tall, extended } => {
                self.interface = if eight_bit { Interface::EightBit } else { Interface::FourBit };
                (self.two_lines, self.tall, self.extended) = (two_lines, tall, extended);
            }
            Instruction::CgramAddress(address) => self.point(Ram::Glyphs, address),
            Instruction::DdramAddress(0x28) if self.mode().next(0x27, true) == 0x40 => {
                self.point(Ram::Display, 0x40)
            }
            Instruction::DdramAddress(address) => self.point(Ram::Display, address),
            Instruction::Extended(byte @ 0x40..=0x4F) if !self.table.inner => {
                self.point(Ram::Icons, byte & 0x0F)
            }
            Instruction::Write(byte) => {
                if let Some(cell) = self.addressed() {
                    *cell = byte;
                }
                self.step(self.increment);
                if self.shift_on_write && self.in_ddram() {
                    self.turn(self.increment);
                }
            }
            Instruction::Read(_) => {
                self.step(self.increment);
                self.load();
            }
            Instruction::Nothing
            | Instruction::Extended(_)
            | Instruction::Operand(_)
            | Instruction::ReadStatus(_) => {}
        }
    }

    fn addressed(&mut self) -> Option<&mut u8> {
        match self.ram {
            Ram::Display => self.index(self.address).map(|index| &mut self.ddram[index]),
            Ram::Glyphs => self.cgram.get_mut(usize::from(self.address)),
            Ram::Icons => None,
        }
    }

    fn point(&mut self, ram: Ram, address: u8) {
        (self.ram, self.address) = (ram, address);
        self.load();
    }

    fn load(&mut self) {
        self.output = self.addressed().map_or(0xFF, |cell| *cell);
    }

    fn turn(&mut self, left: bool) {
        let [one, two] = self.modes.map(|mode| u16::from(mode.length));
        let period = if one.is_multiple_of(two) { one } else { one * two };
        if self.mode().shifts {
            self.shift = (self.shift + if left { 1 } else { period - 1 }) % period;
        }
    }

    fn step(&mut self, up: bool) {
        let next = self.address.wrapping_add(if up { 1 } else { u8::MAX });
        self.address = match self.ram {
            Ram::Glyphs => next & 0x3F,
            Ram::Icons => next & 0x0F,
            Ram::Display => self.mode().next(self.address, up),
        };
    }
}
