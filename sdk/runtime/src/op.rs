//! The instruction set, and one write as a bus is handed it.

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

/// The mask of both controllers.
pub const BOTH: u8 = 3;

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
    /// The byte is for a register of the device that colours the backlight.
    Register,
}

/// One write. It has four bytes, so that any core passes it in registers.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    /// What it is.
    pub kind: Kind,
    /// The instruction or data.
    pub byte: u8,
    /// Bit 0 for E1 and bit 1 for E2, or the register of a [`Kind::Register`].
    pub to: u8,
    /// How long it keeps the controllers busy: one of `wait`, or past those, milliseconds.
    pub wait: u8,
}

impl Op {
    /// A write with these fields.
    pub const fn new(kind: Kind, to: u8, byte: u8, wait: u8) -> Self {
        Self { kind, byte, to, wait }
    }

    /// The controllers that it waits for and keeps busy, as a mask.
    pub fn controllers(self) -> u8 {
        if self.kind == Kind::Register { BOTH } else { self.to }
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
