//! What only the simulator needs to know of a controller that departs from the usual one.

/// A controller's own instructions, and the limits of its SPI. The driver never reads this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Protocol<'a> {
    /// The slowest SPI clock, or 0.
    pub spi_min_khz: u16,
    /// The fastest SPI clock, or 0.
    pub spi_max_khz: u16,
    /// The SPI mode: bit 1 is the clock's idle level, and bit 0 its phase.
    pub spi_mode: u8,
    /// The controller's own instructions. The first that fits a byte counts.
    pub opcodes: &'a [Opcodes],
}

impl Protocol<'_> {
    /// The usual instructions, and no SPI.
    pub const EMPTY: Self = Self { spi_min_khz: 0, spi_max_khz: 0, spi_mode: 0, opcodes: &[] };
}

/// Consecutive instructions of one of a controller's own tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Opcodes {
    /// They hold while the last function set had all of these bits.
    pub function: u8,
    /// 1 if they hold between an [`ENTER`](Self::ENTER) and a [`LEAVE`](Self::LEAVE), where no
    /// byte has its usual meaning. Otherwise 0.
    pub inner: u8,
    /// The first.
    pub first: u8,
    /// The last.
    pub last: u8,
    /// [`PLAIN`](Self::PLAIN) or one of the constants after it.
    pub effect: u8,
}

impl Opcodes {
    /// It stands alone.
    pub const PLAIN: u8 = 0;
    /// The next byte is its operand, with RS low.
    pub const OPERAND: u8 = 1;
    /// The next byte is its operand, with RS high.
    pub const DATA_OPERAND: u8 = 2;
    /// It enters the inner table.
    pub const ENTER: u8 = 3;
    /// It leaves the inner table.
    pub const LEAVE: u8 = 4;

    /// Instructions with these fields.
    pub const fn new(function: u8, inner: u8, first: u8, last: u8, effect: u8) -> Self {
        Self { function, inner, first, last, effect }
    }
}
