//! Controllers with tables, lines, glyph slots and SPI of their own.

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use lcdkit::AnyModule;
use lcdkit::adapters::AdafruitRGBShield;
use lcdkit::modules::{DOGM163, Generic16x2, JHD1313, KS0073_20x4, NHD0420CW, PT6314_20x2};
use lcdkit_sim::ViolationKind::{self, *};
use lcdkit_sim::{Line, Replay, Sim};

fn powered<'a>(module: impl Into<AnyModule<'a>>) -> Sim {
    let sim = Sim::new(module);
    sim.advance_ns(100_000_000);
    sim
}

fn kinds(sim: &Sim) -> Vec<ViolationKind> {
    sim.violation_counts().into_iter().map(|count| count.0).collect()
}

/// Sends each byte on SPI with an RS pin.
fn send(sim: &Sim, data: bool, bytes: &[u8]) {
    sim.pin(Line::Rs).set_state(data.into()).unwrap();
    for &byte in bytes {
        sim.spi(1000).write(&[byte]).unwrap();
        sim.advance_ns(100_000);
    }
}

#[test]
fn three_lines_step_and_shift_as_rings_of_sixteen() {
    let sim = powered(DOGM163);
    send(&sim, false, &[0x38, 0x0C, 0x8F]);
    send(&sim, true, b"ab");
    send(&sim, false, &[0x1C]);
    sim.assert_rows(["a", " b", ""]);
    send(&sim, false, &[0xB0]);
    assert_eq!(kinds(&sim), [NoSuchAddress]);
}

#[test]
fn codes_8_to_15_are_slots_only_where_they_repeat() {
    let sim = powered(DOGM163);
    send(&sim, false, &[0x38, 0x0C]);
    send(&sim, true, &[0x07, 0x08, 0x0F]);
    let screen = sim.screen();
    assert_eq!([0, 1, 2].map(|column| screen.cell(0, column).slot()), [Some(7), None, None]);
    assert_eq!([1, 2].map(|column| screen.cell(0, column).text()), ["←", "©"]);
}

#[test]
fn an_operand_is_neither_an_instruction_nor_a_character() {
    let sim = powered(NHD0420CW);
    let transfers: [&[u8]; 6] = [
        b"\x00\x28\x0C",
        b"\x40a",
        b"\x00\x2A\x71",
        b"\x40\x5C",
        // 0x01 would be Clear, and 0x23 a function set.
        b"\x00\x79\x81\x01\x23\x78\x78\x28",
        b"\x40b",
    ];
    transfers.iter().for_each(|bytes| sim.i2c(100).write(0x3C, bytes).unwrap());
    sim.assert_rows(["ab"]);
    assert_eq!(sim.extended_instructions(0), [0x71, 0x5C, 0x79, 0x81, 0x01, 0x23, 0x78, 0x78]);
    assert!(!sim.controller(0).extended());
    sim.assert_no_violations();
}

#[test]
fn one_start_byte_serves_a_run_of_nibbles() {
    let sim = powered(KS0073_20x4);
    let mut spi = sim.spi(100);
    // 0x38 and 0x0C, and then the data 0x61 and 0x62.
    spi.write(&[0xF8, 0x10, 0xC0, 0x30, 0x00, 0xFA, 0x80, 0x60, 0x40, 0x60]).unwrap();
    sim.assert_rows(["ab"]);
    sim.assert_no_violations();
    spi.write(&[0x80, 0x60]).unwrap();
    sim.assert_rows(["ab"]);
    assert_eq!(kinds(&sim), [SpiFrame]);
}

#[test]
fn the_spi_clock_has_both_of_its_limits() {
    for (khz, expected) in [(49, &[SpiClock][..]), (50, &[]), (1000, &[]), (1010, &[SpiClock])] {
        let sim = powered(KS0073_20x4);
        sim.spi(khz).write(&[0xF8, 0x10, 0xC0]).unwrap();
        assert_eq!(kinds(&sim), expected, "{khz} kHz");
    }
}

#[test]
fn rs_is_held_after_a_byte() {
    // The byte arrives half a bit, 100 ns, before its transfer ends.
    for (ns, expected) in [(249, &[SpiGap][..]), (250, &[])] {
        let sim = powered(DOGM163);
        let mut rs = sim.pin(Line::Rs);
        sim.spi(5000).write(&[0x38]).unwrap();
        sim.advance_ns(ns);
        rs.set_high().unwrap();
        sim.advance_ns(100_000);
        send(&sim, true, b"a");
        assert_eq!(kinds(&sim), expected, "{ns} ns");
    }
}

#[test]
fn only_a_module_with_spi_takes_it() {
    for (sim, writes) in [(powered(PT6314_20x2), 1), (powered(Generic16x2), 0)] {
        sim.spi(1000).write(&[0xF8, 0x39]).unwrap();
        assert_eq!(
            (sim.counts().writes, sim.controller(0).function_bits()),
            (writes, writes as u8)
        );
    }
}

fn replayed(mut replay: Replay, sim: &Sim) -> Sim {
    sim.waveform().changes().iter().for_each(|&(at_ns, levels)| replay.sample(at_ns, levels));
    replay.finish(sim.now_ns());
    replay.sim().clone()
}

#[test]
fn a_replay_follows_a_driver_that_leaves_the_shield_in_bank_0() {
    let sim = powered(Generic16x2);
    let mut i2c = sim.i2c_backpack(AdafruitRGBShield, 100);
    sim.record_waveform();
    i2c.write(0x20, &[0x00, 0x3F, 0x00]).unwrap();
    let instructions = [3, 3, 3, 2, 2, 8, 0, 0xC].map(|nibble: u8| nibble.reverse_bits() >> 3);
    let letter = [6, 1].map(|nibble: u8| 0x80 | nibble.reverse_bits() >> 3);
    for outputs in instructions.into_iter().chain(letter) {
        // Port A, with red lit, and then port B, with blue dark.
        for enable in [0x00, 0x20, 0x00] {
            i2c.write(0x20, &[0x12, 0x80, outputs | enable | 1]).unwrap();
        }
        sim.advance_ns(5_000_000);
    }
    let mut replay = Replay::new(Generic16x2, &[Line::Scl, Line::Sda]);
    replay.set_adapter(AdafruitRGBShield);
    for sim in [replayed(replay, &sim), sim] {
        sim.assert_rows(["a"]);
        assert_eq!(sim.color(), Some([255, 0, 0]));
        sim.assert_no_violations();
    }
}

#[test]
fn a_colour_shows_once_its_device_is_set_up() {
    let sim = powered(JHD1313);
    let mut i2c = sim.i2c(100);
    sim.record_waveform();
    for write in [[0x04, 9], [0x02, 7], [0x00, 0x00], [0x08, 0xFF], [0x01, 0x20]] {
        assert_eq!(sim.color(), Some([0; 3]));
        i2c.write(0x62, &write).unwrap();
    }
    assert_eq!(sim.color(), Some([9, 0, 7]));
    assert_eq!(replayed(Replay::new(JHD1313, &[Line::Scl, Line::Sda]), &sim).color(), sim.color());
}
