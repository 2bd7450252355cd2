//! What passes between a bus and the rest of the driver.

use crate::spec::Action;

/// Closes a trait to other crates.
pub trait Sealed {}

/// How the controller is reached, as the bits of [`Action::buses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Interface {
    /// By D4 to D7.
    FourBits = Action::FOUR_BITS,
    /// By D0 to D7.
    EightBits = Action::EIGHT_BITS,
    /// By its own I2C or SPI.
    Serial = Action::SERIAL,
}

/// What scripts and the planner have to know of a bus.
#[derive(Clone, Copy, Debug)]
pub struct Wiring {
    /// How the controller is reached.
    pub interface: Interface,
    /// The bus is I2C, whether to the module or to its backpack.
    pub on_i2c: bool,
    /// How many set-up writes its backpack needs.
    pub setups: u8,
    /// Its backlight needs a write of its own.
    pub lights: bool,
}

impl Wiring {
    /// With no set-up, and no backlight but what every write carries.
    pub const fn new(interface: Interface, on_i2c: bool) -> Self {
        Self { interface, on_i2c, setups: 0, lights: false }
    }
}
