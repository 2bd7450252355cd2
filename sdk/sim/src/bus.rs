//! lcdkit's buses, ready wired to a simulator.

use lcdkit::AnyAdapter;
use lcdkit::bus::{Backpack, Dual, I2cBus, OnI2c, OnSpi, Parallel, RsPin, SpiBus, Width};

use crate::hal::{I2c, Pin, Port, Spi};
use crate::{Line, Sim};

impl Sim {
    /// A write-only parallel bus for a module with one controller or two. To read, add
    /// `.with_rw(sim.pin(Line::Rw))`.
    pub fn parallel_bus(&self, width: Width) -> Parallel<Pin, Dual<Pin, Pin>, Port> {
        Parallel::dual(self.pin(Line::Rs), self.pin(Line::E1), self.pin(Line::E2), self.port(width))
    }

    /// The bus of a module that speaks I2C itself, running at this clock and paced for it.
    pub fn i2c_bus(&self, khz: u16) -> I2cBus<I2c> {
        I2cBus::new(self.i2c(khz.into())).clock_khz(khz)
    }

    /// The bus of a module that speaks SPI with a start byte, running at this clock.
    pub fn spi_bus(&self, khz: u16) -> SpiBus<Spi> {
        SpiBus::new(self.spi(khz.into())).clock_khz(khz)
    }

    /// The bus of a module that speaks SPI with an RS pin, running at this clock.
    pub fn spi_bus_with_rs(&self, khz: u16) -> SpiBus<Spi, RsPin<Pin>> {
        SpiBus::with_rs(self.spi(khz.into()), self.pin(Line::Rs)).clock_khz(khz)
    }

    /// The bus of an I2C backpack, running at this clock and paced for it.
    pub fn i2c_backpack_bus<'a>(
        &self,
        adapter: impl Into<AnyAdapter<'a>>,
        khz: u16,
    ) -> Backpack<AnyAdapter<'a>, OnI2c<I2c>> {
        let adapter = adapter.into();
        Backpack::i2c(adapter, self.i2c_backpack(adapter, khz.into())).clock_khz(khz)
    }

    /// The bus of an SPI backpack, running at this clock.
    pub fn spi_backpack_bus<'a>(
        &self,
        adapter: impl Into<AnyAdapter<'a>>,
        khz: u16,
    ) -> Backpack<AnyAdapter<'a>, OnSpi<Spi>> {
        let adapter = adapter.into();
        Backpack::spi(adapter, self.spi_backpack(adapter, khz.into())).clock_khz(khz)
    }
}
