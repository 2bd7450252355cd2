//! The parallel buses.

use lcdkit::__private::strobe::{self, Lines, ReadLines, Stream};
use lcdkit::__private::{Wire, Wiring};
use lcdkit::bus::ReadBus;
use lcdkit::spec::Spec;
use lcdkit::{Error, Timer};

use super::{BusKind, CBus};
use crate::port::{Port, done};
use crate::status::{Failure, Outcome, require};

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4: BusKind = timed(true);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8: BusKind = timed(false);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4_busy_flag: BusKind = with_busy_flag(timed(true));

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8_busy_flag: BusKind = with_busy_flag(timed(false));

const fn timed(four_bits: bool) -> BusKind {
    let wiring = Wiring { strobed: true, on_i2c: false, four_bits, setups: 0 };
    BusKind { wiring, attach, write, await_flag: None, i2c: None }
}

const fn with_busy_flag(kind: BusKind) -> BusKind {
    BusKind { attach: attach_readable, await_flag: Some(await_flag), ..kind }
}

fn attach(port: &Port, spec: &Spec, _: &mut u16) -> Outcome {
    let has_enables = spec.controllers < 2 || port.enables >= 2;
    require(spec.i2c_address == 0 && has_enables && port.adapter.is_none(), Failure::WrongBus)?;
    require(port.set_control.is_some() && port.set_data.is_some(), Failure::Null)
}

fn attach_readable(port: &Port, spec: &Spec, pacing: &mut u16) -> Outcome {
    attach(port, spec, pacing)?;
    require(port.release_data.is_some() && port.read_data.is_some(), Failure::Null)
}

fn write(bus: &mut CBus, wire: Wire<'_>) -> Result<(), ()> {
    let mut pins = Pins { port: bus.port(), four_bits: bus.kind().wiring.four_bits };
    strobe::write(&mut pins, wire, &mut { bus.timer })
}

fn await_flag(bus: &CBus, spec: &Spec, to: u8, first: u32, limit: u32) -> Result<(), Error<()>> {
    let mut pins = bus.readable().ok_or(Error::WrongBus)?;
    strobe::await_flag(&mut pins, spec, to, first, limit, &mut { bus.timer })
}

impl CBus {
    /// Whether this is pins that wait by time alone. A 32-bit core goes without streams, to save
    /// their flash. A 64-bit host has them so that tests can compare them with the planner.
    #[inline(always)]
    pub fn streams(&self) -> bool {
        let is_plain = self.kind().wiring.strobed && self.kind().await_flag.is_none();
        size_of::<usize>() != 4
            && is_plain
            && self.port().adapter.is_none()
            && self.port().clock.is_null()
    }

    #[inline(never)]
    pub fn stream(&mut self, stream: &mut Stream<'_>) -> Result<(), ()> {
        let mut pins = Pins { port: self.port(), four_bits: self.kind().wiring.four_bits };
        strobe::stream(&mut pins, stream, &mut { self.timer })
    }

    fn readable(&self) -> Option<Pins> {
        let (port, wiring) = (self.port(), self.kind().wiring);
        let is_parallel = wiring.strobed && port.adapter.is_none();
        (is_parallel && port.release_data.is_some() && port.read_data.is_some())
            .then_some(Pins { port, four_bits: wiring.four_bits })
    }

    /// Fails unless this is a parallel bus with R/W.
    pub fn require_readable(&self) -> Outcome {
        require(self.readable().is_some(), Failure::WrongBus)
    }
}

impl ReadBus for CBus {
    fn read(&mut self, spec: &Spec, data: bool, from: u8, _: &mut impl Timer) -> Result<u8, ()> {
        strobe::read(&mut self.readable().ok_or(())?, spec, data, from, &mut self.timer)
    }
}

/// A port that `attach` has accepted.
struct Pins {
    port: &'static Port,
    four_bits: bool,
}

impl Lines for Pins {
    type Error = ();

    #[inline(always)]
    fn four_bits(&self) -> bool {
        self.four_bits
    }

    #[inline(always)]
    fn select(&mut self, control: u8) -> Result<(), ()> {
        // SAFETY: `attach` saw it, and a port does not change.
        done((unsafe { self.port.set_control.unwrap_unchecked() })(self.port.user, control))
    }

    #[inline(always)]
    fn enable(&mut self, control: u8, _: u8) -> Result<(), ()> {
        self.select(control)
    }

    #[inline(always)]
    fn put(&mut self, value: u8) -> Result<(), ()> {
        // SAFETY: as in `select`.
        done((unsafe { self.port.set_data.unwrap_unchecked() })(self.port.user, value))
    }

    #[inline(always)]
    fn call_ns(&self) -> u16 {
        self.port.call_ns
    }
}

impl ReadLines for Pins {
    fn release(&mut self) -> Result<(), ()> {
        done(self.port.release_data.ok_or(())?(self.port.user))
    }

    fn get(&mut self) -> Result<u8, ()> {
        let mut value = 0;
        done(self.port.read_data.ok_or(())?(self.port.user, &mut value)).map(|()| value)
    }
}
