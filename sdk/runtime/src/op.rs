//! The instruction set, and one write as a bus is handed it.

pub use crate::pace::BOTH;
use crate::pace::{Busy, Quarters};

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
pub const BUSY: u8 = 0x80;
pub const SLOTS: u8 = 8;

/// Indices into a profile of [`Spec::waits`](crate::spec::Spec::waits).
pub mod wait {
    pub const INSTRUCTION: u8 = 0;
    pub const DATA: u8 = 1;
    pub const CLEAR: u8 = 2;
    pub const POWER_ON: u8 = 3;
    pub const FIRST_WAKE: u8 = 4;
    pub const SECOND_WAKE: u8 = 5;
    pub const SETTLE: u8 = 6;
    pub const FLAG: u8 = 7;
    /// How many there are.
    pub const LISTED: u8 = 8;

    /// A listed wait, unless `ms` gives one.
    pub fn or_millis(listed: u8, ms: u8) -> u8 {
        if ms == 0 { listed } else { ms.max(LISTED) }
    }
}

/// What a bus does with a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A byte with RS low.
    Command,
    /// A byte with RS high.
    Data,
    /// One strobe with RS low. Four data lines carry the high nibble.
    Nibble,
    /// Nothing: it only has a wait.
    Pause,
    /// Brings the lines to rest with E low. On a module's own I2C, asks whether it is there.
    Rest,
    /// The backpack's set-up write whose index is the byte.
    Setup,
    /// Sets a backlight that other writes do not carry.
    Light,
    /// The byte is for the [`Op::register`] of the device that colours the backlight.
    Register,
}

/// One write. The planner and the bus fill it in place, since small cores pass structs dearly.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    /// What it is.
    pub kind: Kind,
    /// The instruction or data.
    pub byte: u8,
    /// Bit 0 for E1, bit 1 for E2.
    pub to: u8,
    /// How long it keeps them busy: one of `wait`, or past those, milliseconds.
    pub wait: u8,
    /// See [`Kind::Register`].
    pub register: u8,
    /// It is a script's: it goes by itself, and a busy flag does not tell when it may.
    pub is_scripted: bool,
    /// The cell of the buffer that it sends.
    pub cell: Option<u8>,
    /// From the link: what `wait` comes to.
    pub busy: Busy,
    /// From the bus: in an open batch, the bytes to send before it so that it is not early.
    pub padding: u8,
    /// From the bus: the least time that it takes.
    pub time: Quarters,
}

impl Op {
    /// A write with these fields.
    pub const fn new(kind: Kind, to: u8, byte: u8, wait: u8) -> Self {
        Self {
            kind,
            byte,
            to,
            wait,
            register: 0,
            is_scripted: false,
            cell: None,
            busy: Busy::NEVER,
            padding: 0,
            time: 0,
        }
    }

    /// An instruction of ordinary length.
    pub const fn command(to: u8, byte: u8) -> Self {
        Self::new(Kind::Command, to, byte, wait::INSTRUCTION)
    }

    /// Any instruction, Clear and Home too.
    pub const fn instruction(to: u8, byte: u8) -> Self {
        let wait = if byte < ENTRY_MODE { wait::CLEAR } else { wait::INSTRUCTION };
        Self::new(Kind::Command, to, byte, wait)
    }

    /// A write to RAM.
    pub const fn data(to: u8, byte: u8) -> Self {
        Self::new(Kind::Data, to, byte, wait::DATA)
    }

    /// Makes it an instruction of ordinary length.
    pub fn set_command(&mut self, to: u8, byte: u8) {
        (self.kind, self.to, self.byte, self.wait) = (Kind::Command, to, byte, wait::INSTRUCTION);
    }

    /// Makes it a write to RAM.
    pub fn set_data(&mut self, byte: u8) {
        (self.kind, self.byte, self.wait) = (Kind::Data, byte, wait::DATA);
    }
}

/// What the application has chosen beyond the screen's contents. Writes carry it to the display.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The contrast or brightness.
    pub level: u8,
    /// Red, green and blue.
    pub color: [u8; 3],
    /// Whether the backlight is on.
    pub backlight: bool,
}
