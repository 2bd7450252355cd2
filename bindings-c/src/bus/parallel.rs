//! The buses to a parallel module's pins: a callback for each change, or one for each write.

use core::ffi::c_void;

use lcdkit::__private::protocol::strobe::{self, E1, FlagWait, Pins, RS, ReadPins};
use lcdkit::__private::{Facts, Interface, Kind, quarters};
use lcdkit::Timer;
use lcdkit::bus::{ReadBus, Write};

use super::{BusKind, CBus, Done, Family, Times, Waits};
use crate::port::{call, done, member};
use crate::status::{Failure, Outcome, Status, require};

/// `LCDKIT_NIBBLE` and `LCDKIT_BACKLIGHT`.
const NIBBLE: u8 = 0x10;
const BACKLIGHT: u8 = 0x20;

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4: BusKind = gpio(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8: BusKind = gpio(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4_busy_flag: BusKind = with_busy_flag(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8_busy_flag: BusKind = with_busy_flag(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_own4: BusKind = own(Interface::FourBits, Waits::ByTime);

#[unsafe(no_mangle)]
static lcdkit_bus_own8: BusKind = own(Interface::EightBits, Waits::ByTime);

#[unsafe(no_mangle)]
static lcdkit_bus_own4_waiting: BusKind = own(Interface::FourBits, Waits::InTheCallback);

#[unsafe(no_mangle)]
static lcdkit_bus_own8_waiting: BusKind = own(Interface::EightBits, Waits::InTheCallback);

const fn gpio(interface: Interface) -> BusKind {
    BusKind {
        family: Family::Gpio,
        interface,
        attach: attach_gpio,
        put: |bus, _, op, _| {
            strobe::write(&mut bus.pins(), bus.module.strobe(), op, &mut bus.timer())
        },
        waits: Waits::ByTime,
        batching: None,
    }
}

const fn with_busy_flag(interface: Interface) -> BusKind {
    BusKind {
        attach: |bus| {
            let times = attach_gpio(bus)?;
            bus.require_readable().map(|()| times).map_err(|_| Failure::Null)
        },
        waits: Waits::ByFlag(|bus, timing, to| {
            let wait = FlagWait::new(&bus.module, timing);
            strobe::await_flag(&mut bus.pins(), wait, to, &mut bus.timer())
        }),
        ..gpio(interface)
    }
}

const fn own(interface: Interface, waits: Waits) -> BusKind {
    BusKind {
        family: Family::Own,
        interface,
        attach: |bus| {
            require_fit(bus)?;
            require(member!(bus.port, longer write).is_some(), Failure::Null)?;
            Ok((quarters(member!(bus.port, call_ns).into()), 0))
        },
        put: |bus, _, op, settings| {
            let Write { byte, rs, enables, nibble, backlight, busy_ns, .. } =
                Write::of(op, settings);
            let flag = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
            let flags = flag(rs, RS) | flag(nibble, NIBBLE) | flag(backlight, BACKLIGHT);
            let write = member!(bus.port, write);
            // SAFETY: `attach` saw it, and a port does not change.
            let write = unsafe { write.unwrap_unchecked() };
            done(write(member!(bus.port, user), flags | enables.wrapping_mul(E1), byte, busy_ns))
        },
        waits,
        batching: None,
    }
}

fn require_fit(bus: &CBus) -> Outcome {
    let has_enables = bus.module.controllers() < 2 || member!(bus.port, enables) >= 2;
    let is_bare = member!(bus.port, adapter).is_null();
    require(bus.module.has_pins() && has_enables && is_bare, Failure::WrongBus)
}

fn attach_gpio(bus: &CBus) -> Outcome<Times> {
    require_fit(bus)?;
    let (control, data) = (member!(bus.port, set_control), member!(bus.port, set_data));
    require(control.is_some() && data.is_some(), Failure::Null)?;
    let (pins, strobe) = (bus.pins(), bus.module.strobe());
    Ok((strobe::time(strobe, pins.call_ns(), pins.four_bits), strobe::lead(strobe)))
}

impl CBus {
    fn pins(&self) -> Gpio {
        let (control, data) = (member!(self.port, set_control), member!(self.port, set_data));
        // SAFETY: only a bus whose `attach` saw both makes its pins, and a port does not change.
        let (set_control, set_data) =
            unsafe { (control.unwrap_unchecked(), data.unwrap_unchecked()) };
        let four_bits = self.kind().interface == Interface::FourBits;
        Gpio { port: self.port, set_control, set_data, four_bits }
    }

    /// Fails unless this is a parallel bus with R/W.
    pub fn require_readable(&self) -> Outcome {
        let is_gpio = self.kind().family == Family::Gpio;
        let (release, read) = (member!(self.port, release_data), member!(self.port, read_data));
        require(is_gpio && release.is_some() && read.is_some(), Failure::WrongBus)
    }
}

impl ReadBus for CBus {
    fn read(
        &mut self,
        module: &impl Facts,
        kind: Kind,
        from: u8,
        timer: &mut impl Timer,
    ) -> Result<u8, ()> {
        strobe::read(&mut self.pins(), strobe::reading(module), kind, from, timer)
    }
}

/// A port's pin callbacks.
struct Gpio {
    port: crate::port::PortRef,
    four_bits: bool,
    set_control: extern "C" fn(*mut c_void, u8) -> Status,
    set_data: extern "C" fn(*mut c_void, u8) -> Status,
}

impl Pins for Gpio {
    type Error = ();

    fn four_bits(&self) -> bool {
        self.four_bits
    }

    fn call_ns(&self) -> u16 {
        member!(self.port, call_ns)
    }

    #[inline(always)]
    fn set(&mut self, control: u8, _: u8) -> Done {
        done((self.set_control)(member!(self.port, user), control))
    }

    #[inline(always)]
    fn put(&mut self, value: u8) -> Done {
        done((self.set_data)(member!(self.port, user), value))
    }
}

impl ReadPins for Gpio {
    fn release(&mut self) -> Done {
        call!(self.port, release_data())
    }

    fn get(&mut self) -> Result<u8, ()> {
        let mut value = 0;
        call!(self.port, read_data(&mut value)).map(|()| value)
    }
}
