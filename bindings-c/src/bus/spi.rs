//! A module's own SPI, and the backpacks on SPI.

use lcdkit::__private::protocol::strobe::RS;
use lcdkit::__private::protocol::{expander, spi};
use lcdkit::__private::{Facts, Interface, Kind};

use super::{BusKind, Family, Waits};
use crate::port::{call, member};
use crate::status::{Failure, require};

#[unsafe(no_mangle)]
static lcdkit_bus_spi: BusKind = BusKind {
    family: Family::Spi,
    interface: Interface::Serial,
    attach: |bus| {
        let dialect = bus.module.dialect();
        let rs_pin = spi::has_rs_pin(&dialect).filter(|_| bus.port.expander().is_none());
        let has_rs = !rs_pin.ok_or(Failure::WrongBus)? || member!(bus.port, set_control).is_some();
        require(has_rs && member!(bus.port, longer spi_transfer).is_some(), Failure::Null)?;
        Ok((spi::time(&dialect), 0))
    },
    put: |bus, _, op, _| {
        let dialect = bus.module.dialect();
        if spi::has_rs_pin(&dialect) == Some(true) {
            call!(bus.port, set_control(if op.kind == Kind::Data { RS } else { 0 }))?;
        }
        spi::write(&dialect, op, &mut bus.timer(), |bytes| {
            call!(bus.port, spi_transfer(bytes.as_ptr(), bytes.len()))
        })
    },
    waits: Waits::ByTime,
    batching: None,
};

#[unsafe(no_mangle)]
static lcdkit_bus_spi_backpack: BusKind = BusKind {
    family: Family::ShiftRegister,
    interface: Interface::FourBits,
    attach: |bus| {
        bus.fitting_expander(true)?;
        require(member!(bus.port, spi_write).is_some(), Failure::Null)?;
        Ok((expander::shift_time(bus.module.strobe()), 0))
    },
    put: |bus, _, op, settings| {
        let (port, strobe, timer) = (bus.port, bus.module.strobe(), &mut bus.timer());
        let latch = |byte| call!(port, spi_write(byte));
        bus.expander().shift_out(&mut bus.selected, strobe, op, settings, timer, latch)
    },
    waits: Waits::ByTime,
    batching: None,
};
