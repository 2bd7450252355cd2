//! Each kind of bus: one of the runtime's, made of a port whenever it is needed.

use lcdkit::__private::{Board, Channel, Facts, Transfer};
use lcdkit::Error;
use lcdkit::bus::{Backpack, Bus, I2cBus, OnI2c, OnSpi, OwnBus, RsPin, SpiBus};
use lcdkit::checks::I2cAdapter;
use lcdkit::spec::SpiFraming;
use lcdkit_tape::{Interface, Write};

use super::callbacks::{Adapter, Gpio, I2c, Own, PlainAdapter, Rs, Spi};
use super::kind::{Attached, BusKind, CBus, CLink, Family};
use crate::module::CModule;
use crate::port::{PortRef, call, member, require_known};
use crate::status::{Failed, Failure, Outcome, Sent, require};
use crate::timer::CTimer;

pub fn own<const WAITS: bool>(port: PortRef) -> OwnBus<Own<WAITS>, 2> {
    OwnBus::dual(Own(port))
}

pub fn i2c(port: PortRef) -> I2cBus<I2c> {
    I2cBus::new(I2c(port)).address(member!(port, address)).clock_khz(member!(port, clock_khz))
}

#[inline(always)]
fn on_i2c<A: Board + I2cAdapter>(adapter: A, port: PortRef) -> Backpack<A, OnI2c<I2c>> {
    let bus = Backpack::i2c(adapter, I2c(port));
    let bus = if let address @ 1.. = member!(port, address) { bus.address(address) } else { bus };
    bus.clock_khz(member!(port, clock_khz))
}

pub fn expander(port: PortRef) -> Option<Backpack<Adapter, OnI2c<I2c>>> {
    Some(on_i2c(Adapter(port.expander()?), port))
}

fn plain_expander(port: PortRef) -> Option<Backpack<PlainAdapter, OnI2c<I2c>>> {
    Some(on_i2c(PlainAdapter(port.expander()?.spec), port))
}

pub fn shift_register(port: PortRef) -> Option<Backpack<Adapter, OnSpi<Spi<true>>>> {
    let bus = Backpack::spi(Adapter(port.expander()?), Spi(port));
    Some(bus.clock_khz(member!(port, clock_khz)))
}

fn has_rs_pin(module: &CModule) -> bool {
    module.spi() == SpiFraming::RsPin as u8
}

pub fn spi(port: PortRef, module: &CModule) -> SpiBus<Spi<false>, RsPin<Rs>> {
    let rs = Rs(has_rs_pin(module).then_some(port));
    SpiBus::with_rs(Spi(port), rs).clock_khz(member!(port, clock_khz))
}

/// Fails unless the port can wait, a bus on it fits the module, and it `has_callbacks`.
fn attach(
    bus: impl Bus,
    port: PortRef,
    module: &CModule,
    attached: &mut Attached,
    has_callbacks: bool,
) -> Outcome {
    CTimer(port).check()?;
    *attached = (CBus(bus.wiring()), bus.attach(module).ok_or(Failure::WrongBus)?);
    require(has_callbacks, Failure::Null)
}

fn require_no_backpack(port: PortRef) -> Outcome {
    require(member!(port, adapter).is_null(), Failure::WrongBus)
}

fn require_known_backpack(port: PortRef) -> Outcome {
    require_known(port.expander().ok_or(Failure::Null)?.spec.version)
}

const fn on_gpio<const FLAG: bool>(interface: Interface) -> BusKind {
    BusKind {
        family: Family::Gpio { has_busy_flag: FLAG },
        interface,
        attach: |port, module, attached| {
            require(module.has_pins(), Failure::WrongBus).and(require_no_backpack(port))?;
            require(
                member!(port, set_control).and(member!(port, set_data)).is_some(),
                Failure::Null,
            )?;
            attach(Gpio::<FLAG>(port), port, module, attached, !FLAG || port.can_read())
        },
        send: |link, _, write| Gpio::<FLAG>(link.timer.0).send(link, &mut (), write),
    }
}

const fn on_own<const WAITS: bool>(interface: Interface) -> BusKind {
    BusKind {
        family: Family::Own,
        interface,
        attach: |port, module, attached| {
            let has_enables = module.controllers() <= member!(port, enables).max(1);
            require(has_enables, Failure::WrongBus).and(require_no_backpack(port))?;
            attach(
                own::<WAITS>(port),
                port,
                module,
                attached,
                member!(port, longer write).is_some(),
            )
        },
        send: |link, _, write| own::<WAITS>(link.timer.0).send(link, &mut (), write),
    }
}

/// Pins of the Arduino library's that keep the account of time by a timer, and that the compiler has
/// checked against the module. Each write goes to them as it is.
const fn on_timed_pins(interface: Interface) -> BusKind {
    fn send(link: &mut CLink, _: &mut Option<Transfer>, write: Option<Write>) -> Sent {
        link.pace.memo = 0;
        write.map_or(Ok(()), |write| hand_over(link.timer.0, write, false))
    }
    BusKind { family: Family::Timed, interface, attach: |_, _, _| Ok(()), send }
}

/// A poll's write to such pins. Polls keep the link's account, and its memo has the enables whose
/// last write is in that. The pins need not wait for those: their timer may have wrapped unseen.
pub fn poll_timed_pins(link: &mut CLink, write: Write) -> Sent {
    let aimed = link.aim(write);
    let is_due = aimed.enables() & !link.pace.memo == 0;
    link.pace.memo |= aimed.enables();
    link.wrote(aimed);
    hand_over(link.timer.0, write, is_due)
}

fn hand_over(port: PortRef, write: Write, is_due: bool) -> Sent {
    call!(port, write(write.how.get(), write.byte, is_due.into())).map_err(Error::Bus)
}

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4: BusKind = on_gpio::<false>(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8: BusKind = on_gpio::<false>(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio4_busy_flag: BusKind = on_gpio::<true>(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_gpio8_busy_flag: BusKind = on_gpio::<true>(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_own4: BusKind = on_own::<false>(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_own8: BusKind = on_own::<false>(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_own4_waiting: BusKind = on_own::<true>(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_own8_waiting: BusKind = on_own::<true>(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_timed4_: BusKind = on_timed_pins(Interface::FourBits);

#[unsafe(no_mangle)]
static lcdkit_bus_timed8_: BusKind = on_timed_pins(Interface::EightBits);

#[unsafe(no_mangle)]
static lcdkit_bus_i2c: BusKind = BusKind {
    family: Family::I2c,
    interface: Interface::Serial,
    attach: |port, module, attached| {
        require_no_backpack(port)?;
        attach(i2c(port), port, module, attached, member!(port, i2c_write).is_some())
    },
    send: |link, transfer, write| {
        i2c(link.timer.0).send(link, transfer.get_or_insert_default(), write)
    },
};

#[unsafe(no_mangle)]
static lcdkit_bus_i2c_backpack: BusKind = BusKind {
    family: Family::Expander,
    interface: Interface::FourBits,
    attach: |port, module, attached| {
        require_known_backpack(port)?;
        attach(
            expander(port).ok_or(Failure::Null)?,
            port,
            module,
            attached,
            member!(port, i2c_write).is_some(),
        )
    },
    send: |link, transfer, write| {
        expander(link.timer.0).ok_or(Error::WrongBus)?.send(
            link,
            transfer.get_or_insert_default(),
            write,
        )
    },
};

/// A backpack of the Arduino library's that has only its outputs, and that the compiler has checked
/// against the module.
#[unsafe(no_mangle)]
static lcdkit_bus_plain_backpack_: BusKind = BusKind {
    family: Family::Expander,
    interface: Interface::FourBits,
    attach: |port, _, attached| {
        let bus = plain_expander(port).ok_or(Failure::Null)?;
        *attached = (CBus(bus.wiring()), bus.tempo().ok_or(Failure::WrongBus)?);
        Ok(())
    },
    send: |link, transfer, write| {
        plain_expander(link.timer.0).ok_or(Error::WrongBus)?.send(
            link,
            transfer.get_or_insert_default(),
            write,
        )
    },
};

#[unsafe(no_mangle)]
static lcdkit_bus_spi: BusKind = BusKind {
    family: Family::Spi,
    interface: Interface::Serial,
    attach: |port, module, attached| {
        require_no_backpack(port)?;
        let can_transfer = member!(port, longer spi_transfer).is_some();
        if !has_rs_pin(module) {
            return attach(SpiBus::new(Spi::<false>(port)), port, module, attached, can_transfer);
        }
        attach(
            spi(port, module),
            port,
            module,
            attached,
            can_transfer && member!(port, set_control).is_some(),
        )
    },
    send: |link, _, write| {
        spi(link.timer.0, &link.module).send(link, &mut (), write).or(Err(Error::Bus(Failed)))
    },
};

#[unsafe(no_mangle)]
static lcdkit_bus_spi_backpack: BusKind = BusKind {
    family: Family::ShiftRegister,
    interface: Interface::FourBits,
    attach: |port, module, attached| {
        require_known_backpack(port)?;
        attach(
            shift_register(port).ok_or(Failure::Null)?,
            port,
            module,
            attached,
            member!(port, spi_write).is_some(),
        )
    },
    send: |link, _, write| {
        shift_register(link.timer.0).ok_or(Error::WrongBus)?.send(link, &mut (), write)
    },
};
