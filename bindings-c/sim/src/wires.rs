//! The host's side of the bus, as the callbacks of a port.

use std::ffi::c_void;
use std::slice;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use lcdkit::__private::RW;
use lcdkit::AnyAdapter;
use lcdkit::bus::{DataPort, ReadPort, Width};
use lcdkit::spec::{AdapterExtras, AdapterSpec, Chip, SpiFraming};
use lcdkit_sim::Line;
use lcdkit_sim::hal::{Error, I2c, Pin, Port, Spi};
use lcdkit_tape::{E1, E2, RS};

use crate::{
    Bench, ERROR_BUS, ERROR_NULL, ERROR_VERSION, ERROR_WRONG_BUS, OK, Status, tails, with,
};

const SPI_KHZ: u32 = 8000;

pub enum Wires {
    None,
    /// Each control pin with its bit, and the data lines.
    Parallel(Vec<(u8, Pin)>, Port),
    I2c(I2c),
    Spi(Spi),
    /// The module's own SPI, and RS.
    OwnSpi(Spi, Option<Pin>),
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_wire_parallel_(sim: Option<&mut Bench>, lines: u8) -> Status {
    with(sim, |Bench { sim, spec, dialect, wires, .. }| {
        if spec.i2c_address != 0 || dialect.pins == 0 {
            return Err(ERROR_WRONG_BUS);
        }
        let control = [(RS, Line::Rs), (RW, Line::Rw), (E1, Line::E1), (E2, Line::E2)];
        let control = control.into_iter().take(2 + usize::from(spec.controllers));
        let pins = control.map(|(bit, line)| (bit, sim.pin(line))).collect();
        *wires =
            Wires::Parallel(pins, sim.port(if lines == 4 { Width::Four } else { Width::Eight }));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_wire_spi_(sim: Option<&mut Bench>) -> Status {
    with(sim, |Bench { sim, dialect, spi_max_khz, wires, .. }| {
        if dialect.spi == SpiFraming::None as u8 {
            return Err(ERROR_WRONG_BUS);
        }
        let rs = (dialect.spi == SpiFraming::RsPin as u8).then(|| sim.pin(Line::Rs));
        *wires = Wires::OwnSpi(sim.spi((*spi_max_khz).into()), rs);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_wire_serial_(
    sim: Option<&mut Bench>,
    adapter: *const AdapterSpec,
    address: u8,
    clock_khz: u16,
) -> Status {
    // SAFETY: it is NULL, or a generated header's constant.
    let (adapter, extras) = unsafe { tails::adapter(adapter) }.unzip();
    with(sim, |Bench { sim, spec, wires, .. }| {
        let khz = |max_khz| u32::from(if clock_khz == 0 { max_khz } else { clock_khz });
        // A trace names its backpack, so that a replay knows it.
        let is_it = |known: &&AnyAdapter| {
            let mut spec = *known.spec();
            spec.version = adapter.map_or(0, |adapter| adapter.version);
            Some(&spec) == adapter
        };
        let name = lcdkit::adapters::ALL.iter().find(is_it).map_or("own", AnyAdapter::name);
        let any = |adapter| {
            AnyAdapter::new(name, adapter).with_extras(extras.unwrap_or(&AdapterExtras::EMPTY))
        };
        *wires = match adapter {
            _ if adapter.is_some() == (spec.i2c_address != 0) => return Err(ERROR_WRONG_BUS),
            None => Wires::I2c(sim.i2c(khz(spec.i2c_max_khz))),
            Some(adapter) if !matches!(adapter.version, 1 | 2) => return Err(ERROR_VERSION),
            Some(adapter) if adapter.chip == Chip::Hc595 as u8 => {
                Wires::Spi(sim.spi_backpack(any(adapter), SPI_KHZ))
            }
            Some(adapter) => Wires::I2c(sim.i2c_backpack(any(adapter), khz(adapter.i2c_max_khz))),
        };
        if address != 0 {
            sim.set_backpack_address(address);
        }
        Ok(())
    })
}

/// A port's user pointer.
#[repr(transparent)]
struct User(*mut c_void);

impl User {
    fn bench(&mut self) -> Option<&mut Bench> {
        // SAFETY: these callbacks are given NULL or a simulator, which one thread uses at a time.
        unsafe { self.0.cast::<Bench>().as_mut() }
    }

    /// `act` gives nothing if the wires are of another kind.
    fn drive(mut self, act: impl FnOnce(&mut Wires) -> Option<Result<(), Error>>) -> Status {
        let Some(bench) = self.bench() else { return ERROR_NULL };
        act(&mut bench.wires).map_or(ERROR_WRONG_BUS, |result| result.map_or(ERROR_BUS, |()| OK))
    }
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_delay_ns(mut sim: User, ns: u32) {
    if let Some(bench) = sim.bench() {
        bench.sim.advance_ns(ns.into());
    }
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_now_us(mut sim: User) -> u32 {
    sim.bench().map_or(0, |bench| (bench.sim.now_ns() / 1000) as u32)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_set_control(sim: User, bits: u8) -> Status {
    sim.drive(|wires| {
        if let Wires::OwnSpi(_, rs) = wires {
            return Some(rs.as_mut().map_or(Ok(()), |rs| rs.set_state((bits & RS != 0).into())));
        }
        let Wires::Parallel(pins, _) = wires else { return None };
        let set = |(bit, pin): &mut (u8, Pin)| pin.set_state((bits & *bit != 0).into());
        // No time passes, so an enable that changes with RS is a violation in either order.
        Some(pins.iter_mut().try_for_each(set))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_set_data(sim: User, value: u8) -> Status {
    sim.drive(|wires| wires.data().map(|data| data.write(value)))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_release_data(sim: User) -> Status {
    sim.drive(|wires| wires.data().map(Port::release))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_read_data(sim: User, value: *mut u8) -> Status {
    if value.is_null() {
        return ERROR_NULL;
    }
    // SAFETY: a result pointer that is not null can be written.
    sim.drive(|wires| Some(wires.data()?.read().map(|read| unsafe { value.write(read) })))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_i2c_write(
    sim: User,
    address: u8,
    bytes: *const u8,
    count: usize,
) -> Status {
    if bytes.is_null() {
        return ERROR_NULL;
    }
    // SAFETY: there are `count` bytes.
    let bytes = unsafe { slice::from_raw_parts(bytes, count) };
    sim.drive(
        |wires| if let Wires::I2c(i2c) = wires { Some(i2c.write(address, bytes)) } else { None },
    )
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_spi_write(sim: User, byte: u8) -> Status {
    sim.drive(|wires| if let Wires::Spi(spi) = wires { Some(spi.write(&[byte])) } else { None })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_spi_transfer(sim: User, bytes: *const u8, count: usize) -> Status {
    if bytes.is_null() {
        return ERROR_NULL;
    }
    // SAFETY: there are `count` bytes.
    let bytes = unsafe { slice::from_raw_parts(bytes, count) };
    sim.drive(|wires| if let Wires::OwnSpi(spi, _) = wires { Some(spi.write(bytes)) } else { None })
}

impl Wires {
    fn data(&mut self) -> Option<&mut Port> {
        if let Self::Parallel(_, data) = self { Some(data) } else { None }
    }
}
