//! One write: two bytes, so that it travels in registers.

use core::num::NonZeroU8;

use crate::instruction::ENTRY_MODE;

/// The bit of RS.
pub const RS: u8 = 0x01;
/// The enable of the first controller, in a mask of them.
pub const E1: u8 = 0x04;
/// That of the second.
pub const E2: u8 = 0x08;

/// The bits of `how` that say what kind of write it is.
const KIND: u8 = 0x13;
const STROBE: u8 = 0x02;

pub(crate) const COMMAND: u8 = STROBE;
pub(crate) const DATA: u8 = STROBE | RS;
pub(crate) const NIBBLE: u8 = STROBE | 0x10;
pub(crate) const PAUSE: u8 = 0x00;
pub(crate) const REGISTER: u8 = 0x10;
pub(crate) const VALUE: u8 = 0x11;
/// Something that the bus does for itself. The byte says what.
pub(crate) const CHORE: u8 = 0x01;

pub(crate) const REST: u8 = 0;
pub(crate) const LIGHT: u8 = 1;
pub(crate) const NOTHING: u8 = 2;
const FIRST_SETUP: u8 = 3;

/// An index into a profile of a module's waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait(pub u8);

#[allow(missing_docs)]
impl Wait {
    pub const INSTRUCTION: Self = Self(0);
    pub const DATA: Self = Self(1);
    pub const CLEAR: Self = Self(2);
    pub const POWER_ON: Self = Self(3);
    pub const FIRST_WAKE: Self = Self(4);
    pub const SECOND_WAKE: Self = Self(5);
    pub const SETTLE: Self = Self(6);
    pub const FLAG: Self = Self(7);

    /// Its bits in a write's `how`.
    pub(crate) const fn bits(self) -> u8 {
        self.0 << 5
    }
}

/// What a bus is handed.
///
/// A write with no enable is a script's. It is for every controller, goes in a transfer of its own,
/// and a busy flag does not tell when it may. A bus ignores the kinds that mean nothing to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    /// The kind, the enables, and in the top three bits the wait that follows.
    pub how: NonZeroU8,
    /// The instruction or data, or what the kind says.
    pub byte: u8,
}

impl Write {
    /// Sets a backlight that other writes do not carry.
    pub const LIGHT: Self = Self::of(CHORE, 0, LIGHT);

    const fn of(kind: u8, more: u8, byte: u8) -> Self {
        // Each kind that is made here has a bit, so this is no branch.
        let how = if let Some(how) = NonZeroU8::new(kind | more) { how } else { NonZeroU8::MAX };
        Self { how, byte }
    }

    /// The write with these bytes. A `how` of zero is none.
    #[inline]
    pub fn new(how: u8, byte: u8) -> Option<Self> {
        Some(Self { how: NonZeroU8::new(how)?, byte })
    }

    /// An instruction of ordinary length.
    #[inline]
    pub const fn command(to: u8, byte: u8) -> Self {
        Self::of(COMMAND, to, byte)
    }

    /// Any instruction, Clear and Home too.
    #[inline]
    pub const fn instruction(to: u8, byte: u8) -> Self {
        Self::of(COMMAND, if byte < ENTRY_MODE { to | Wait::CLEAR.bits() } else { to }, byte)
    }

    /// A write to RAM.
    #[inline]
    pub const fn data(to: u8, byte: u8) -> Self {
        Self::of(DATA, to | Wait::DATA.bits(), byte)
    }

    pub(crate) const fn setup(index: u8) -> Self {
        Self::of(CHORE, 0, index.wrapping_add(FIRST_SETUP))
    }

    /// The same for these controllers.
    #[inline]
    #[must_use]
    pub fn to(self, enables: u8) -> Self {
        Self::of(self.how.get() & !(E1 | E2), enables, self.byte)
    }

    /// The controllers that it is for.
    #[inline]
    pub fn enables(self) -> u8 {
        self.how.get() & (E1 | E2)
    }

    /// Whether it is a script's.
    #[inline]
    pub fn is_scripted(self) -> bool {
        self.enables() == 0
    }

    /// How long it keeps the controllers busy, unless it is a pause.
    #[inline]
    pub fn wait(self) -> Wait {
        Wait(self.how.get() >> 5)
    }

    /// Whether it is an instruction, data or a nibble.
    #[inline]
    pub fn is_strobe(self) -> bool {
        self.how.get() & STROBE != 0
    }

    /// Of a strobe: [`RS`] for data, otherwise 0.
    #[inline]
    pub fn rs(self) -> u8 {
        self.how.get() & RS
    }

    /// Of a strobe: whether four data lines carry just the high nibble.
    #[inline]
    pub fn is_nibble(self) -> bool {
        self.how.get() & (NIBBLE ^ STROBE) != 0
    }

    /// Its `how` without the enables and the wait.
    #[inline]
    pub fn kind(self) -> u8 {
        self.how.get() & KIND
    }

    #[inline]
    fn is(self, kind: u8) -> bool {
        self.kind() == kind
    }

    /// Whether it only makes the wait after the last write `byte` milliseconds.
    #[inline]
    pub fn is_pause(self) -> bool {
        self.is(PAUSE)
    }

    /// Whether it brings the lines to rest with E low. On a module's own I2C, that asks whether the
    /// module is there.
    #[inline]
    pub fn is_rest(self) -> bool {
        self.is(CHORE) && self.byte == REST
    }

    /// Whether it is [`Write::LIGHT`].
    #[inline]
    pub fn is_light(self) -> bool {
        self.is(CHORE) && self.byte == LIGHT
    }

    /// Which of a backpack's set-up writes it is, if it is one.
    #[inline]
    pub fn setup_index(self) -> Option<u8> {
        self.byte.checked_sub(FIRST_SETUP).filter(|_| self.is(CHORE))
    }

    /// Whether it names a register of the device that colours the backlight, and sends nothing.
    #[inline]
    pub fn is_register(self) -> bool {
        self.is(REGISTER)
    }

    /// Whether it is the value of that register.
    #[inline]
    pub fn is_value(self) -> bool {
        self.is(VALUE)
    }
}
