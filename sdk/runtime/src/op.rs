//! The instruction set, and one write as the planner hands it to a bus.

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
/// The bit of a DDRAM address that picks the second line.
pub const SECOND_LINE: u8 = 0x40;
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
}

/// The addresses in one line of DDRAM, which a display shift turns as a ring.
#[inline(always)]
pub const fn line_length(two_lines: bool) -> u8 {
    if two_lines { 40 } else { 80 }
}

/// `(value + by) % length` for `value` and `by` up to `length`, without a division.
#[inline(always)]
pub const fn around(value: u8, by: u8, length: u8) -> u8 {
    let sum = value.wrapping_add(by);
    if sum >= length { sum - length } else { sum }
}

/// The Set DDRAM Address instruction for what shows at `address` once the display is shifted left.
#[inline(always)]
pub const fn shifted(address: u8, shift: u8, two_lines: bool) -> u8 {
    let line = if two_lines { address & SECOND_LINE } else { 0 };
    DDRAM | line | around(address - line, shift, line_length(two_lines))
}

/// One write to one or both controllers.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[cfg_attr(not(target_pointer_width = "16"), repr(align(4)))]
pub struct Op {
    /// The instruction or data.
    pub byte: u8,
    /// The associated constants below.
    pub flags: u8,
    /// How long it keeps a controller busy: one of `wait`, or milliseconds with [`Op::MS`].
    pub wait: u8,
    /// Bit 0 for E1, bit 1 for E2. No bit means no write.
    pub to: u8,
}

impl Op {
    /// RS is high.
    pub const DATA: u8 = 1;
    /// A 4-bit bus sends the high nibble only.
    pub const HALF: u8 = 2;
    /// Not a write: brings the bus to rest with E low. A backpack's set-up writes come first, and
    /// `byte` counts them down.
    pub const PARK: u8 = 4;
    /// The busy flag does not tell when this may be sent.
    pub const TIMED: u8 = 8;
    /// `wait` is in milliseconds.
    pub const MS: u8 = 16;
    /// No write.
    pub const NONE: Self = Self { byte: 0, flags: 0, wait: 0, to: 0 };

    /// An instruction of ordinary length.
    #[inline(always)]
    pub const fn command(to: u8, byte: u8) -> Self {
        Self { byte, flags: 0, wait: wait::INSTRUCTION, to }
    }

    /// Clear or Home.
    #[inline(always)]
    pub const fn slow(to: u8, byte: u8) -> Self {
        Self { byte, flags: 0, wait: wait::CLEAR, to }
    }

    /// A write to RAM.
    #[inline(always)]
    pub const fn data(to: u8, byte: u8) -> Self {
        Self { byte, flags: Self::DATA, wait: wait::DATA, to }
    }

    /// Whether two are equal, by one comparison of words.
    #[inline(always)]
    pub fn same(self, other: Self) -> bool {
        let word = |op: Self| u32::from_le_bytes([op.byte, op.flags, op.wait, op.to]);
        word(self) == word(other)
    }

    /// Whether `flag` is set.
    #[inline(always)]
    pub const fn is(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}
