//! A module's own I2C, and the backpacks.

use lcdkit::__private::i2c::{self, Transfer};
use lcdkit::__private::{Link, Op, Wiring, expander};
use lcdkit::spec::{AdapterSpec, Chip, Spec};
use lcdkit::{Error, Timer};

use super::{Batch, BusKind, CBus, I2cKind};
use crate::module::{CModule, VERSION};
use crate::port::{Port, done};
use crate::status::{Failure, Outcome, require};
use crate::timer::CTimer;

const fn wiring(backpack: bool, on_i2c: bool) -> Wiring {
    Wiring { strobed: backpack, on_i2c, four_bits: backpack, setups: 0 }
}

#[unsafe(no_mangle)]
static lcdkit_bus_i2c: BusKind = BusKind {
    wiring: wiring(false, true),
    attach: |port, spec, pacing| {
        require(spec.i2c_address != 0 && port.adapter.is_none(), Failure::WrongBus)?;
        attach_i2c(port, spec.i2c_max_khz, pacing)
    },
    write: |bus, wire| send(bus.port(), wire.spec.i2c_address, &i2c::alone(wire)),
    await_flag: None,
    i2c: Some(&I2cKind {
        push,
        lead_ns: |bus| i2c::lead_ns(bus.byte_ns()),
        append: |bus, batch, wire| {
            i2c::frame(opened(batch, wire.spec.i2c_address), wire, bus.byte_ns())
        },
        transmit,
    }),
};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c_backpack: BusKind = BusKind {
    wiring: wiring(true, true),
    attach: |port, spec, pacing| {
        attach_i2c(port, fitting_adapter(port, spec, false)?.i2c_max_khz, pacing)
    },
    write: |bus, wire| {
        let (port, adapter) = (bus.port(), bus.port().adapter.ok_or(())?);
        bus.outputs.alone(adapter, wire, |bytes| send(port, adapter.i2c_address, bytes))
    },
    await_flag: None,
    i2c: Some(&I2cKind {
        push,
        lead_ns: |bus| bus.port().adapter.map_or(0, |it| expander::lead_ns(it, bus.byte_ns())),
        append: |bus, batch, wire| {
            let Some(adapter) = bus.port().adapter else { return false };
            let byte_ns = bus.byte_ns();
            bus.outputs.frame(adapter, opened(batch, adapter.i2c_address), wire, byte_ns)
        },
        transmit,
    }),
};

#[unsafe(no_mangle)]
static lcdkit_bus_spi_backpack: BusKind = BusKind {
    wiring: wiring(true, false),
    attach: |port, spec, _| {
        fitting_adapter(port, spec, true)?;
        require(port.spi_write.is_some(), Failure::Null)
    },
    write: |bus, wire| {
        let (port, mut timer) = (bus.port(), bus.timer);
        let (adapter, write) = port.adapter.zip(port.spi_write).ok_or(())?;
        let latch = |byte| done(write(port.user, byte));
        bus.outputs.shift_out(adapter, wire, |ns| timer.wait_ns(ns), latch)
    },
    await_flag: None,
    i2c: None,
};

impl CBus {
    fn byte_ns(&self) -> u32 {
        4 * u32::from(self.pacing)
    }
}

fn attach_i2c(port: &Port, max_khz: u16, pacing: &mut u16) -> Outcome {
    require(port.i2c_write.is_some(), Failure::Null)?;
    require(port.address < 0x80, Failure::OutOfRange)?;
    let khz = if port.clock_khz == 0 { max_khz } else { port.clock_khz };
    // Counting a byte as shorter than it is can only lengthen a wait.
    *pacing = (i2c::byte_ns(khz) / 4).try_into().unwrap_or(u16::MAX);
    Ok(())
}

fn fitting_adapter(port: &Port, spec: &Spec, on_spi: bool) -> Outcome<&'static AdapterSpec> {
    let adapter = port.adapter.ok_or(Failure::Null)?;
    require(adapter.version == VERSION, Failure::Version)?;
    let is_on_spi = adapter.chip == Chip::Hc595 as u8;
    require(is_on_spi == on_spi && expander::fits(adapter, spec), Failure::WrongBus)?;
    Ok(adapter)
}

fn push(
    link: &mut Link<CModule, CBus, CTimer>,
    batch: &mut Batch,
    op: Op,
) -> Result<(), Error<()>> {
    if op.to == 0 { link.finish(batch) } else { link.push(batch, op) }
}

fn opened(batch: &mut Batch, usual_address: u8) -> &mut Transfer {
    &mut batch.get_or_insert_with(|| (Transfer::default(), usual_address)).0
}

fn transmit(bus: &CBus, batch: &mut Batch) -> Result<(), ()> {
    let (transfer, usual_address) = batch.as_mut().ok_or(())?;
    let result = send(bus.port(), *usual_address, transfer.take());
    *batch = None;
    result
}

fn send(port: &Port, usual_address: u8, bytes: &[u8]) -> Result<(), ()> {
    let address = if port.address == 0 { usual_address } else { port.address };
    done(port.i2c_write.ok_or(())?(port.user, address, bytes.as_ptr(), bytes.len()))
}
