//! Each fault does what it says, at the occurrence that it was given.

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{I2c as _, NoAcknowledgeSource};
use embedded_hal::spi::SpiDevice;
use lcdkit::adapters::HC595;
use lcdkit::bus::DataPort;
use lcdkit::bus::Width::{Eight, Four};
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804};
use lcdkit_sim::ViolationKind::{Busy, PowerOn};
use lcdkit_sim::hal::Error;
use lcdkit_sim::{Fault, Interface, Line, Sim};

use crate::backpacks::{PCF, pcf};
use crate::host::{Host, kinds};
use crate::i2c::{ADDRESS, ready};

#[test]
fn faults_of_a_strobe() {
    let cases = [
        (Fault::StrayPulse(0), ["abbc", "abc"]),
        (Fault::StrayPulse(1), ["abc", "abbc"]),
        (Fault::LostPulse(0), ["ac", "abc"]),
        (Fault::LostPulse(1), ["abc", "ac"]),
        (Fault::FlippedLine(5), ["abc", "Abc"]),
    ];
    for (fault, [top, bottom]) in cases {
        let mut host = Host::ready(JHB4004A, Eight);
        host.enables = &[Line::E1, Line::E2];
        let scheduled = host.sim.schedule(fault, 1);
        assert!(!scheduled.fired());
        host.data(b"abc");
        assert!(scheduled.fired());
        host.sim.assert_rows([top, "", bottom]);
        host.sim.assert_no_violations();
    }
}

#[test]
fn a_stray_pulse_puts_nibbles_out_of_step() {
    let mut host = Host::ready(Generic16x2, Four);
    host.data(b"d");
    host.sim.inject(Fault::StrayPulse(0));
    assert_eq!(host.sim.controller(0).interface(), Interface::Pending(4));
    host.data(b"a");
    host.sim.assert_rows(["dF"]);
    assert_eq!(host.sim.controller(0).interface(), Interface::Pending(1));
}

#[test]
fn a_stray_pulse_shortens_no_wait() {
    let mut host = Host::ready(Generic16x2, Eight);
    host.send(false, 0x01);
    let idle_at = host.sim.idle_at_ns();
    host.sim.schedule(Fault::StrayPulse(0), 0);
    host.send(true, b'a');
    assert_eq!((host.sim.idle_at_ns(), kinds(&host.sim)), (idle_at, vec![Busy]));
}

#[test]
fn a_sweep_ends_after_the_last_occurrence() {
    let fires = |&n: &u64| {
        let mut host = Host::ready(Generic16x2, Four);
        let scheduled = host.sim.schedule(Fault::LostPulse(0), n);
        host.data(b"abc");
        scheduled.fired()
    };
    assert_eq!((0..).take_while(fires).count(), 6);
}

#[test]
fn a_power_cycle() {
    let mut host = Host::ready(Generic16x2, Eight);
    host.sim.schedule(Fault::PowerCycle, 2);
    host.data(b"abc");
    assert_eq!(kinds(&host.sim), [PowerOn]);
    let controller = host.sim.controller(0);
    assert_eq!((controller.display_on(), controller.ddram(0)), (false, Some(0x20)));

    let (sim, mut i2c) = pcf();
    sim.schedule(Fault::PowerCycle, 2);
    assert_eq!(i2c.write(PCF, &[0x01, 0x01]), Err(Error::NoAcknowledge(NoAcknowledgeSource::Data)));
    assert_eq!((sim.backlight(), sim.controller(0).interface()), (Some(true), Interface::EightBit));
}

#[test]
fn a_stuck_flag_and_its_release() {
    let mut host = Host::ready(JHB4004A, Four);
    host.sim.inject(Fault::StuckBusy(1));
    assert_eq!(host.fetch(false), 0x00);
    host.enables = &[Line::E2];
    assert_eq!(host.fetch(false), 0x80);
    host.sim.clear_faults();
    assert_eq!(host.fetch(false), 0x00);
}

#[test]
fn a_pin_error_changes_nothing() {
    let mut host = Host::ready(Generic16x2, Four);
    let mut enable = host.sim.pin(Line::E1);
    host.sim.take_counts();
    host.sim.schedule(Fault::PinError, 1);
    host.sim.schedule(Fault::PinError, 2);
    let results = [host.port.write(1), enable.set_high(), host.port.write(2), enable.set_low()];
    assert_eq!(results, [Ok(()), Err(Error::Pin), Err(Error::Pin), Ok(())]);
    assert_eq!((host.sim.counts().strobes, host.sim.counts().pin_operations), (0, 4));
}

#[test]
fn faults_of_a_byte() {
    let unanswered = Err(Error::NoAcknowledge(NoAcknowledgeSource::Data));
    let cases = [
        (Fault::BusError, 0, Err(Error::Bus), ""),
        (Fault::BusError, 3, Err(Error::Bus), "a"),
        (Fault::FlippedBit(5), 2, Ok(()), "aBc"),
        (Fault::NoAcknowledge, 4, unanswered, "ab"),
    ];
    for (fault, n, result, shown) in cases {
        let (sim, mut i2c) = ready(JHD1804, 100);
        sim.schedule(fault, n);
        assert_eq!(i2c.write(ADDRESS, b"\x40abc"), result);
        sim.assert_rows([shown]);
        assert_eq!(i2c.write(ADDRESS, &[]).is_err(), fault == Fault::NoAcknowledge);
        sim.clear_faults();
        assert_eq!(i2c.write(ADDRESS, &[]), Ok(()));
    }
}

#[test]
fn an_spi_error_latches_the_byte_before_it() {
    let sim = Sim::new(Generic16x2);
    let mut spi = sim.spi_backpack(HC595, 1000);
    sim.schedule(Fault::BusError, 1);
    assert_eq!(spi.write(&[0x80, 0x00]), Err(Error::Bus));
    assert_eq!(sim.backlight(), Some(true));
}
