//! What a byte means to a controller.

use std::fmt;

/// A row of the command table, decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction {
    /// 0x00, which is in no command table and changes nothing.
    Nothing,
    /// Clear Display.
    Clear,
    /// Return Home.
    Home,
    /// Entry Mode Set.
    EntryMode {
        /// The address counts up.
        increment: bool,
        /// A write to DDRAM shifts the display.
        shift: bool,
    },
    /// Display On/Off Control.
    DisplayControl {
        /// The display is on.
        display: bool,
        /// The cursor line shows.
        cursor: bool,
        /// The cursor's cell blinks.
        blink: bool,
    },
    /// Cursor Shift.
    MoveCursor {
        /// To the right.
        right: bool,
    },
    /// Display Shift.
    ShiftDisplay {
        /// To the right.
        right: bool,
    },
    /// Function Set.
    FunctionSet {
        /// The interface has 8 bits.
        eight_bit: bool,
        /// Two-line mode.
        two_lines: bool,
        /// The 5x10 font.
        tall: bool,
        /// It selects a table of the controller's own.
        extended: bool,
    },
    /// Set CGRAM Address.
    CgramAddress(u8),
    /// Set DDRAM Address.
    DdramAddress(u8),
    /// An instruction of one of the controller's own tables.
    Extended(u8),
    /// Write Data.
    Write(u8),
    /// Read Data, and what it gave.
    Read(u8),
    /// Read Busy Flag and Address, and what it gave.
    ReadStatus(u8),
    /// The operand of the [`Extended`](Self::Extended) instruction before it.
    Operand(u8),
}

impl Instruction {
    /// Decodes a byte of the usual table. `selectors` are the bits of a function set that select
    /// another.
    pub(crate) fn decode(byte: u8, selectors: u8) -> Self {
        let bit = |n: u8| byte >> n & 1 != 0;
        match byte {
            0x00 => Self::Nothing,
            0x01 => Self::Clear,
            0x02..=0x03 => Self::Home,
            0x04..=0x07 => Self::EntryMode { increment: bit(1), shift: bit(0) },
            0x08..=0x0F => Self::DisplayControl { display: bit(2), cursor: bit(1), blink: bit(0) },
            0x10..=0x17 => Self::MoveCursor { right: bit(2) },
            0x18..=0x1F => Self::ShiftDisplay { right: bit(2) },
            0x20..=0x3F => Self::FunctionSet {
                eight_bit: bit(4),
                two_lines: bit(3),
                tall: byte & !selectors & 0x04 != 0,
                extended: byte & selectors != 0,
            },
            0x40..=0x7F => Self::CgramAddress(byte & 0x3F),
            0x80..=0xFF => Self::DdramAddress(byte & 0x7F),
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pick = |flag, yes, no| if flag { yes } else { no };
        let on = |flag| pick(flag, "on", "off");
        match *self {
            Self::Nothing => f.write_str("instruction 0x00"),
            Self::Clear => f.write_str("clear"),
            Self::Home => f.write_str("home"),
            Self::EntryMode { increment, shift } => {
                let direction = pick(increment, "increment", "decrement");
                write!(f, "entry mode ({direction}, shift {})", on(shift))
            }
            Self::DisplayControl { display, cursor, blink } => {
                write!(f, "display {} (cursor {}, blink {})", on(display), on(cursor), on(blink))
            }
            Self::MoveCursor { right } => write!(f, "move cursor {}", pick(right, "right", "left")),
            Self::ShiftDisplay { right } => {
                write!(f, "shift display {}", pick(right, "right", "left"))
            }
            Self::FunctionSet { eight_bit, two_lines, tall, extended } => write!(
                f,
                "function set ({}, {}, {}{})",
                pick(eight_bit, "8-bit", "4-bit"),
                pick(two_lines, "2 lines", "1 line"),
                pick(tall && !two_lines, "5x10", "5x8"),
                pick(extended, ", extended", ""),
            ),
            Self::CgramAddress(address) => write!(f, "set CGRAM address {address:#04X}"),
            Self::DdramAddress(address) => write!(f, "set DDRAM address {address:#04X}"),
            Self::Extended(byte) => write!(f, "extended instruction {byte:#04X}"),
            Self::Operand(byte) => write!(f, "operand {byte:#04X}"),
            Self::Write(byte @ b' '..=b'~') => write!(f, "write {byte:#04X} '{}'", byte as char),
            Self::Write(byte) => write!(f, "write {byte:#04X}"),
            Self::Read(byte) => write!(f, "read {byte:#04X}"),
            Self::ReadStatus(byte) => {
                let state = pick(byte >= 0x80, "busy", "ready");
                write!(f, "read status ({state}, address {:#04X})", byte & 0x7F)
            }
        }
    }
}

/// An instruction that reached a controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// When its last strobe ended, or its byte was acknowledged.
    pub at_ns: u64,
    /// 0 for E1, 1 for E2.
    pub controller: usize,
    /// The byte on the bus.
    pub byte: u8,
    /// What the byte means.
    pub instruction: Instruction,
    /// The controller was not ready, and did not execute it.
    pub lost: bool,
}
