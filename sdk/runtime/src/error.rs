//! What can go wrong.

use core::fmt;

/// Why a call failed. `E` is the error of the pins, I2C or SPI device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A pin or a transfer failed.
    Bus(E),
    /// The busy flag stayed set for four times as long as Clear takes.
    Timeout,
    /// The bus does not fit a module or backpack that was chosen at run time, or its I2C address
    /// has more than seven bits.
    WrongBus,
    /// The position is off the screen. Nothing was sent.
    OffScreen,
    /// There is no such glyph slot, address, controller or contrast. Nothing was sent.
    OutOfRange,
    /// A `write!` failed. This lets `?` follow one.
    Format,
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bus(cause) => return write!(f, "the bus to the display failed: {cause:?}"),
            Self::Timeout => "the display stays busy",
            Self::WrongBus => "the bus does not fit the module, or its address is over 0x7F",
            Self::OffScreen => "the position is off the screen",
            Self::OutOfRange => "no such glyph slot, address, controller or contrast",
            Self::Format => "formatting failed",
        })
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

impl<E> From<fmt::Error> for Error<E> {
    fn from(_: fmt::Error) -> Self {
        Self::Format
    }
}

/// Fails with `error` unless `holds`.
pub(crate) fn require<E>(holds: bool, error: Error<E>) -> Result<(), Error<E>> {
    if holds { Ok(()) } else { Err(error) }
}
