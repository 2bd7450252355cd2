//! A module's own I2C, and the backpacks on I2C.

use lcdkit::__private::protocol::expander::Expander;
use lcdkit::__private::protocol::{i2c, transfer::byte_time};
use lcdkit::__private::{Facts, Interface, Wiring};

use super::{Batching, BusKind, CBus, Put, Waits};
use crate::module::{CModule, require_known};
use crate::port::member;
use crate::status::{Failure, Outcome, require};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c: BusKind = BusKind {
    interface: Interface::Serial,
    attach: |bus, module| {
        require(module.i2c_address() != 0 && bus.port.expander().is_none(), Failure::WrongBus)?;
        bus.attach_i2c(module.i2c_max_khz(), i2c::LEAD_BYTES)
    },
    put: Put::Batched(&Batching {
        wiring: |_| Wiring::new(Interface::Serial, true),
        fit: |bus, transfer, op, owed| i2c::fit(transfer, op, owed, bus.time),
        frame: |_, transfer, op, padding, _| i2c::frame(transfer, op, padding),
    }),
    waits: Waits::ByTime,
};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c_backpack: BusKind = BusKind {
    interface: Interface::FourBits,
    attach: |bus, module| {
        let expander = bus.fitting_expander(module, false)?;
        bus.attach_i2c(expander.spec.i2c_max_khz, expander.lead_bytes())
    },
    put: Put::Batched(&Batching {
        wiring: |bus| bus.expander().wiring(),
        fit: |bus, transfer, op, owed| {
            bus.expander().fit(bus.selected, transfer, op, owed, bus.time)
        },
        frame: |bus, transfer, op, padding, settings| {
            bus.expander().frame(&mut bus.selected, transfer, op, padding, settings);
        },
    }),
    waits: Waits::ByTime,
};

impl CBus {
    fn attach_i2c(&mut self, max_khz: u16, lead_bytes: u8) -> Outcome {
        let khz = member!(self.port, clock_khz);
        (self.time, self.lead) = (byte_time(if khz == 0 { max_khz } else { khz }), lead_bytes);
        require(member!(self.port, i2c_write).is_some(), Failure::Null)?;
        require(member!(self.port, address) < 0x80, Failure::WrongBus)
    }

    /// The address of the backpack or the module.
    pub(super) fn i2c_address(&self, module: &impl Facts) -> u8 {
        match (member!(self.port, address), self.port.expander()) {
            (0, Some(expander)) => expander.spec.i2c_address,
            (0, None) => module.i2c_address(),
            (address, _) => address,
        }
    }

    /// The port's backpack, if it is on the right bus and can drive the module.
    pub(super) fn fitting_expander(
        &self,
        module: &CModule,
        on_spi: bool,
    ) -> Outcome<Expander<'static>> {
        let expander = self.port.expander().ok_or(Failure::Null)?;
        require_known(expander.spec.version)?;
        let fits = expander.is_on_spi() == on_spi && expander.fits(module);
        require(fits, Failure::WrongBus).map(|()| expander)
    }

    /// The backpack of a kind that has one.
    pub(super) fn expander(&self) -> Expander<'static> {
        // SAFETY: only those kinds call this, whose `attach` saw it, and a port does not change.
        unsafe { self.port.expander().unwrap_unchecked() }
    }
}
