//! The data lines of a parallel bus.

use embedded_hal::digital::{InputPin, OutputPin};
use lcdkit_tape::Interface;

/// How many data lines are wired.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Width {
    /// D4 to D7.
    Four,
    /// D0 to D7.
    Eight,
}

impl Width {
    pub(crate) fn interface(self) -> Interface {
        match self {
            Self::Four => Interface::FourBits,
            Self::Eight => Interface::EightBits,
        }
    }
}

/// The data lines, written together.
///
/// A tuple of four pins `(d4, d5, d6, d7)` or eight `(d0, .., d7)` is one; `.into()` makes
/// it of an array. Implement it to write
/// a whole GPIO port at once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set of data lines",
    note = "give a tuple of four or eight output pins with one error type, or implement `DataPort`"
)]
pub trait DataPort {
    /// What a failed write gives.
    type Error;

    /// How many lines there are.
    fn width(&self) -> Width;

    /// Drives the lines, also after [`ReadPort::release`]. Bit 0 is the lowest wired line: D4 on a
    /// 4-bit bus.
    fn write(&mut self, value: u8) -> Result<(), Self::Error>;
}

/// Data lines that can also be read.
///
/// A tuple of pins is one if they are inputs too. They must then be open-drain, since embedded-hal
/// cannot turn a pin around: the driver lets go of a line by setting it high.
#[diagnostic::on_unimplemented(
    message = "the data lines `{Self}` cannot be read",
    note = "use open-drain pins that implement `InputPin`, or implement `ReadPort`"
)]
pub trait ReadPort: DataPort {
    /// Stops driving the lines, so that the module can.
    fn release(&mut self) -> Result<(), Self::Error>;

    /// The levels of the lines, in the bit order of [`DataPort::write`].
    fn read(&mut self) -> Result<u8, Self::Error>;
}

impl<P: DataPort> DataPort for &mut P {
    type Error = P::Error;

    fn width(&self) -> Width {
        P::width(self)
    }

    fn write(&mut self, value: u8) -> Result<(), P::Error> {
        P::write(self, value)
    }
}

impl<P: ReadPort> ReadPort for &mut P {
    fn release(&mut self) -> Result<(), P::Error> {
        P::release(self)
    }

    fn read(&mut self) -> Result<u8, P::Error> {
        P::read(self)
    }
}

macro_rules! pin_tuple {
    ($width:ident: $($pin:ident $bit:tt)*) => {
        impl<E, $($pin: OutputPin<Error = E>),*> DataPort for ($($pin,)*) {
            type Error = E;

            fn width(&self) -> Width {
                Width::$width
            }

            fn write(&mut self, value: u8) -> Result<(), E> {
                $(self.$bit.set_state((value & (1 << $bit) != 0).into())?;)*
                Ok(())
            }
        }

        impl<E, $($pin: OutputPin<Error = E> + InputPin),*> ReadPort for ($($pin,)*) {
            fn release(&mut self) -> Result<(), E> {
                self.write(u8::MAX)
            }

            fn read(&mut self) -> Result<u8, E> {
                Ok($((u8::from(self.$bit.is_high()?) << $bit))|*)
            }
        }
    };
}

pin_tuple!(Four: D4 0 D5 1 D6 2 D7 3);
pin_tuple!(Eight: D0 0 D1 1 D2 2 D3 3 D4 4 D5 5 D6 6 D7 7);
