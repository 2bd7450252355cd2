//! Modules that speak I2C themselves.

use embedded_hal::i2c::{I2c as _, NoAcknowledgeSource};
use lcdkit::AnyModule;
use lcdkit::modules::{Generic16x2, JHD1804, ST7032i16x2};
use lcdkit_sim::ViolationKind::{Busy, I2cClock, I2cRead};
use lcdkit_sim::hal::{Error, I2c};
use lcdkit_sim::{Fault, Sim};

use crate::host::{MS, US, assert_limit, kinds};

pub const ADDRESS: u8 = 0x3E;

/// Sends a transfer for each command, and waits for it.
fn commands(sim: &Sim, i2c: &mut I2c, bytes: &[u8]) {
    for &byte in bytes {
        i2c.write(ADDRESS, &[0x00, byte]).unwrap();
        sim.advance_ns(2 * MS);
    }
}

pub fn ready<'a>(module: impl Into<AnyModule<'a>>, khz: u32) -> (Sim, I2c) {
    let sim = Sim::new(module);
    sim.advance_ns(50 * MS);
    commands(&sim, &mut sim.i2c(100), &[0x38, 0x0C, 0x01, 0x06]);
    let i2c = sim.i2c(khz);
    (sim, i2c)
}

#[test]
fn a_transfer_costs_nine_bits_a_byte_and_two() {
    for records in [false, true] {
        let (sim, mut i2c) = ready(JHD1804, 100);
        if records {
            sim.record_waveform();
        }
        sim.record_instructions();
        let began = sim.now_ns();
        i2c.write(ADDRESS, b"\x40ab").unwrap();
        assert_eq!(sim.now_ns() - began, (4 * 9 + 2) * 10 * US);
        let times: Vec<_> = sim.take_instructions().iter().map(|e| e.at_ns - began).collect();
        assert_eq!(times, [275 * US, 365 * US]);
    }
}

#[test]
fn control_bytes_frame_the_rest() {
    let (sim, mut i2c) = ready(JHD1804, 100);
    i2c.write(ADDRESS, &[0xC0, b'a', 0x80, 0xC0, 0x40, b'b', b'@', b'c']).unwrap();
    i2c.write(ADDRESS, &[0x00, 0x82, 0x14]).unwrap();
    i2c.write(ADDRESS, b"\x40d").unwrap();
    sim.assert_rows(["a  d", "b@c"]);
    sim.assert_no_violations();
}

#[test]
fn the_fastest_clock_of_each_framing() {
    let cases = [
        (&b"\x40ab"[..], 270, 209, "ab"),
        (b"\x40ab", 270, 210, "a"),
        (b"\x40ab", 190, 147, "ab"),
        (b"\x40ab", 190, 148, "a"),
        (b"\xC0a\xC0b", 270, 400, "ab"),
        (b"\xC0a\xC0b", 190, 294, "ab"),
        (b"\xC0a\xC0b", 190, 295, "a"),
    ];
    for (bytes, oscillator, khz, shown) in cases {
        let (sim, mut i2c) = ready(JHD1804, khz);
        sim.set_oscillator_khz(oscillator);
        // It acknowledges what it is too busy to take.
        assert_eq!(i2c.write(ADDRESS, bytes), Ok(()));
        sim.assert_rows([shown]);
        assert_eq!(kinds(&sim), Vec::from_iter((shown == "a").then_some(Busy)));
    }
}

#[test]
fn busy_ends_at_an_acknowledge_clock() {
    assert_limit(Busy, 1530 * US, |ns| {
        let (sim, mut i2c) = ready(JHD1804, 100);
        i2c.write(ADDRESS, &[0x00, 0x01]).unwrap();
        sim.advance_ns(ns - 290 * US);
        i2c.write(ADDRESS, b"\x40a").unwrap();
        sim
    });
}

#[test]
fn the_clock_limit() {
    for (khz, expected) in [(400, &[][..]), (401, &[I2cClock])] {
        let (sim, mut i2c) = ready(JHD1804, khz);
        i2c.write(ADDRESS, b"\x40a").unwrap();
        assert_eq!(kinds(&sim), expected);
    }
}

#[test]
fn only_its_own_address_is_acknowledged() {
    let unanswered = Err(Error::NoAcknowledge(NoAcknowledgeSource::Address));
    assert_eq!(ready(JHD1804, 100).1.write(0x3F, b"\x40a"), unanswered);
    assert_eq!(Sim::new(Generic16x2).i2c(100).write(ADDRESS, b"\x40a"), unanswered);
}

#[test]
fn a_read_hangs_the_bus_until_power_is_cycled() {
    let (sim, mut i2c) = ready(JHD1804, 100);
    assert_eq!(i2c.read(ADDRESS, &mut [0]), Err(Error::Bus));
    assert_eq!(kinds(&sim), [I2cRead]);
    assert_eq!(i2c.write(ADDRESS, &[]), Err(Error::Bus));
    sim.inject(Fault::PowerCycle);
    assert_eq!(i2c.write(ADDRESS, &[]), Ok(()));
}

#[test]
fn the_extended_table() {
    assert_limit(Busy, 200 * MS, |ns| {
        let (sim, mut i2c) = ready(ST7032i16x2, 100);
        commands(&sim, &mut i2c, &[0x39, 0x14, 0x78, 0x56]);
        i2c.write(ADDRESS, &[0x00, 0x6C]).unwrap();
        sim.advance_ns(ns - 290 * US);
        i2c.write(ADDRESS, &[0x00, 0x38]).unwrap();
        assert_eq!(sim.extended_instructions(0), [0x14, 0x78, 0x56, 0x6C]);
        assert!(sim.controller(0).in_ddram() && sim.controller(0).address() == 0);
        sim
    });
    // In the ordinary table, and on a controller with no other, this is a CGRAM address.
    for (module, function) in [(AnyModule::from(ST7032i16x2), 0x38), (JHD1804.into(), 0x39)] {
        let (sim, mut i2c) = ready(module, 100);
        commands(&sim, &mut i2c, &[function, 0x6A, 0x06]);
        assert_eq!((sim.controller(0).address(), sim.extended_instructions(0)), (0x2A, vec![]));
        sim.assert_no_violations();
    }
}
