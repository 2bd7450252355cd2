//! A module's own SPI, and the backpacks on SPI.

use lcdkit::__private::protocol::strobe::RS;
use lcdkit::__private::protocol::{expander, spi};
use lcdkit::__private::{Facts, Interface, Kind};

use super::{BusKind, Put, Waits};
use crate::port::{call, member};
use crate::status::{Failure, require};

#[unsafe(no_mangle)]
static lcdkit_bus_spi: BusKind = BusKind {
    interface: Interface::Serial,
    attach: |bus, module| {
        let rs_pin = spi::has_rs_pin(&module.dialect()).filter(|_| bus.port.expander().is_none());
        let has_rs = !rs_pin.ok_or(Failure::WrongBus)? || member!(bus.port, set_control).is_some();
        bus.time = spi::time(&module.dialect());
        require(has_rs && member!(bus.port, longer spi_transfer).is_some(), Failure::Null)
    },
    put: Put::Framed(|bus, dialect, op| {
        if spi::has_rs_pin(dialect) == Some(true) {
            call!(bus.port, set_control(if op.kind == Kind::Data { RS } else { 0 }))?;
        }
        spi::write(dialect, op, &mut bus.timer(), |bytes| {
            call!(bus.port, spi_transfer(bytes.as_ptr(), bytes.len()))
        })
    }),
    waits: Waits::ByTime,
};

#[unsafe(no_mangle)]
static lcdkit_bus_spi_backpack: BusKind = BusKind {
    interface: Interface::FourBits,
    attach: |bus, module| {
        bus.fitting_expander(module, true)?;
        bus.time = expander::shift_time(module.strobe());
        require(member!(bus.port, spi_write).is_some(), Failure::Null)
    },
    put: Put::Strobed(|bus, strobe, op, settings| {
        let (port, timer) = (bus.port, &mut bus.timer());
        let latch = |byte| call!(port, spi_write(byte));
        bus.expander().shift_out(&mut bus.selected, strobe, op, settings, timer, latch)
    }),
    waits: Waits::ByTime,
};
