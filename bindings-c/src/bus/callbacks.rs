//! A port's callbacks, as the traits that the runtime's buses take.

use embedded_hal::{digital, i2c, spi};
use lcdkit::__private::{Board, Expander, Pins, ReadPins, Sealed};
use lcdkit::bus::{Transport, Width, Write};
use lcdkit::checks::{I2cAdapter, SpiAdapter};
use lcdkit::spec::AdapterSpec;
use lcdkit_tape::{E1, Interface, RS};

use super::kind::kind;
use crate::port::{PortRef, call, member};
use crate::status::Failed;

type Done = Result<(), Failed>;

/// `LCDKIT_NIBBLE` and `LCDKIT_BACKLIGHT`.
const NIBBLE: u8 = 0x10;
const BACKLIGHT: u8 = 0x20;

fn width(port: PortRef) -> Width {
    if kind(port).interface == Interface::FourBits { Width::Four } else { Width::Eight }
}

/// The callbacks for each change of the pins. Blocking calls wait by the busy flag if it has `FLAG`.
pub struct Gpio<const FLAG: bool>(pub PortRef);

impl<const FLAG: bool> Sealed for Gpio<FLAG> {}
impl<const FLAG: bool> ReadPins for Gpio<FLAG> {}

impl<const FLAG: bool> Pins for Gpio<FLAG> {
    type Error = Failed;

    fn width(&self) -> Width {
        width(self.0)
    }

    fn enables(&self) -> u8 {
        member!(self.0, enables).max(1)
    }

    fn call_ns(&self) -> u16 {
        member!(self.0, call_ns)
    }

    fn set(&mut self, control: u8, _: u8) -> Done {
        call!(self.0, set_control(control))
    }

    fn drive(&mut self, value: u8) -> Done {
        call!(self.0, set_data(value))
    }

    fn has_busy_flag(&self) -> bool {
        FLAG
    }

    fn let_go(&mut self) -> Done {
        call!(self.0, release_data())
    }

    fn get(&mut self) -> Result<u8, Failed> {
        let mut value = 0;
        call!(self.0, read_data(&mut value)).map(|()| value)
    }
}

/// The callback for each write, which may do its own waiting.
pub struct Own<const WAITS: bool>(pub PortRef);

impl<const WAITS: bool> Transport for Own<WAITS> {
    type Error = Failed;

    fn width(&self) -> Width {
        width(self.0)
    }

    fn write(&mut self, write: Write) -> Done {
        let flag = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        let flags =
            flag(write.rs, RS) | flag(write.nibble, NIBBLE) | flag(write.backlight, BACKLIGHT);
        call!(self.0, write(flags | write.enables.wrapping_mul(E1), write.byte, write.busy_ns))
    }

    fn waits(&self) -> bool {
        WAITS
    }

    fn write_ns(&self) -> u32 {
        member!(self.0, call_ns).into()
    }
}

/// The callback for I2C.
pub struct I2c(pub PortRef);

impl i2c::ErrorType for I2c {
    type Error = Failed;
}

impl i2c::I2c for I2c {
    fn write(&mut self, address: u8, bytes: &[u8]) -> Done {
        call!(self.0, i2c_write(address, bytes.as_ptr(), bytes.len()))
    }

    /// A port can only write.
    fn transaction(&mut self, _: u8, _: &mut [i2c::Operation<'_>]) -> Done {
        Err(Failed)
    }
}

/// The callback for a module's own SPI, or for a shift register that it `LATCHES` a byte at a time.
pub struct Spi<const LATCHES: bool>(pub PortRef);

impl<const LATCHES: bool> spi::ErrorType for Spi<LATCHES> {
    type Error = Failed;
}

impl<const LATCHES: bool> spi::SpiDevice for Spi<LATCHES> {
    fn write(&mut self, bytes: &[u8]) -> Done {
        if LATCHES {
            return bytes.iter().try_for_each(|&byte| call!(self.0, spi_write(byte)));
        }
        call!(self.0, spi_transfer(bytes.as_ptr(), bytes.len()))
    }

    /// A port can only write.
    fn transaction(&mut self, _: &mut [spi::Operation<'_, u8>]) -> Done {
        Err(Failed)
    }
}

/// RS beside SPI, if the module has that pin.
pub struct Rs(pub Option<PortRef>);

impl digital::ErrorType for Rs {
    type Error = Failed;
}

impl digital::OutputPin for Rs {
    fn set_low(&mut self) -> Done {
        self.0.map_or(Ok(()), |port| call!(port, set_control(0)))
    }

    fn set_high(&mut self) -> Done {
        self.0.map_or(Ok(()), |port| call!(port, set_control(RS)))
    }
}

/// A port's backpack.
pub struct Adapter(pub Expander<'static>);

impl Board for Adapter {
    type Enables = ();

    fn expander(&self) -> Expander<'_> {
        self.0
    }
}

/// One that the C++ compiler has found to be plain.
pub struct PlainAdapter(pub &'static AdapterSpec);

impl Board for PlainAdapter {
    type Enables = ();
    const IS_PLAIN: bool = true;

    fn expander(&self) -> Expander<'_> {
        Expander { spec: self.0, extras: None }
    }
}

// The bus checks its chip.
impl I2cAdapter for PlainAdapter {}
impl I2cAdapter for Adapter {}
impl SpiAdapter for Adapter {}
