//! A module's own I2C, and the backpacks on I2C.

use lcdkit::__private::protocol::expander::Expander;
use lcdkit::__private::protocol::{i2c, transfer::byte_time};
use lcdkit::__private::{Facts, Interface, Quarters, Wiring};

use super::{Batching, BusKind, CBus, Family, Times, Waits};
use crate::module::require_known;
use crate::port::member;
use crate::status::{Failure, Outcome, require};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c: BusKind = BusKind {
    family: Family::I2c,
    interface: Interface::Serial,
    attach: |bus| {
        require(bus.module.i2c_address() != 0 && bus.port.expander().is_none(), Failure::WrongBus)?;
        bus.attach_i2c(bus.module.i2c_max_khz())
    },
    put: |bus, transfer, op, _| {
        let address = bus.address_or(bus.module.i2c_address());
        transfer.address = i2c::address_of(op, &bus.module, address);
        i2c::frame(transfer, op);
        Ok(())
    },
    waits: Waits::ByTime,
    batching: Some(&Batching {
        wiring: |_| Wiring::new(Interface::Serial, true),
        lead: |bus| Quarters::from(i2c::LEAD_BYTES) * bus.time,
        fit: |bus, transfer, op, pace| i2c::fit(transfer, op, pace.owed(1), bus.time),
    }),
};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c_backpack: BusKind = BusKind {
    family: Family::I2c,
    interface: Interface::FourBits,
    attach: |bus| bus.attach_i2c(bus.fitting_expander(false)?.spec.i2c_max_khz),
    put: |bus, transfer, op, settings| {
        let expander = bus.expander();
        transfer.address = bus.address_or(expander.spec.i2c_address);
        expander.frame(&mut bus.selected, transfer, op, settings);
        Ok(())
    },
    waits: Waits::ByTime,
    batching: Some(&Batching {
        wiring: |bus| bus.expander().wiring(),
        lead: |bus| Quarters::from(bus.expander().lead_bytes()) * bus.time,
        fit: |bus, transfer, op, pace| {
            bus.expander().fit(bus.selected, transfer, op, pace.owed(op.to), bus.time)
        },
    }),
};

impl CBus {
    fn attach_i2c(&self, max_khz: u16) -> Outcome<Times> {
        require(member!(self.port, i2c_write).is_some(), Failure::Null)?;
        require(member!(self.port, address) < 0x80, Failure::WrongBus)?;
        let khz = member!(self.port, clock_khz);
        Ok((byte_time(if khz == 0 { max_khz } else { khz }), 0))
    }

    fn address_or(&self, usual: u8) -> u8 {
        let address = member!(self.port, address);
        if address == 0 { usual } else { address }
    }

    /// The port's backpack, if it is on the right bus and can drive the module.
    pub(super) fn fitting_expander(&self, on_spi: bool) -> Outcome<Expander<'static>> {
        let expander = self.port.expander().ok_or(Failure::Null)?;
        require_known(expander.spec.version)?;
        let fits = expander.is_on_spi() == on_spi && expander.fits(&self.module);
        require(fits, Failure::WrongBus).map(|()| expander)
    }

    /// The backpack of a kind that has one.
    pub(super) fn expander(&self) -> Expander<'static> {
        // SAFETY: only those kinds call this, whose `attach` saw it, and a port does not change.
        unsafe { self.port.expander().unwrap_unchecked() }
    }
}
