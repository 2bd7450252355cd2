//! The instruction set that all these controllers share, with the bits of each instruction.
#![allow(missing_docs)]

pub const CLEAR: u8 = 0x01;
pub const HOME: u8 = 0x02;

pub const ENTRY_MODE: u8 = 0x04;
pub const INCREMENT: u8 = 0x02;
pub const SHIFT_ON_WRITE: u8 = 0x01;

pub const CONTROL: u8 = 0x08;
pub const DISPLAY: u8 = 0x04;
pub const CURSOR: u8 = 0x02;
pub const BLINK: u8 = 0x01;

pub const MOVE_CURSOR: u8 = 0x10;
pub const SHIFT_DISPLAY: u8 = 0x18;
pub const RIGHT: u8 = 0x04;

pub const FUNCTION: u8 = 0x20;
pub const EIGHT_BITS: u8 = 0x10;
pub const TWO_LINES: u8 = 0x08;
pub const TALL_FONT: u8 = 0x04;

pub const CGRAM: u8 = 0x40;
pub const DDRAM: u8 = 0x80;

/// The flag in a status that is read.
pub const BUSY: u8 = 0x80;
/// The glyph slots of a controller.
pub const SLOTS: u8 = 8;
