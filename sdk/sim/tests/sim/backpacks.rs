//! The three expander chips.

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use lcdkit::adapters::{HC595, MCP23008, PCF8574, PCF8574Mjkdz};
use lcdkit::modules::{Generic16x2, JHB4004A};
use lcdkit_sim::ViolationKind::{AddressHold, AddressSetup, Contention, DataHold};
use lcdkit_sim::hal::I2c;
use lcdkit_sim::{Instruction, Sim};

use crate::host::{MS, POWER_ON, kinds, pcf_bytes};

pub const PCF: u8 = 0x27;

/// Initialises and prints `Hi` through `put`, which sets RS, E and a nibble.
fn greet(sim: &Sim, mut put: impl FnMut(bool, bool, u8)) {
    sim.advance_ns(POWER_ON);
    let commands = [3, 3, 3, 2, 2, 8, 0, 0xC, 0, 1].map(|nibble| (false, nibble));
    for (data, nibble) in commands.into_iter().chain([4, 8, 6, 9].map(|nibble| (true, nibble))) {
        [false, true, false].into_iter().for_each(|enable| put(data, enable, nibble));
        sim.advance_ns(5 * MS);
    }
}

/// A 16x2 on the common backpack, which shows `Hi`.
pub fn pcf() -> (Sim, I2c) {
    let sim = Sim::new(Generic16x2);
    let mut i2c = sim.i2c_backpack(PCF8574, 100);
    i2c.write(PCF, &[0xFB]).unwrap();
    greet(&sim, |rs, e, nibble| {
        i2c.write(PCF, &[nibble << 4 | 8 | u8::from(e) << 2 | u8::from(rs)]).unwrap();
    });
    sim.assert_no_violations();
    (sim, i2c)
}

#[test]
fn pcf8574() {
    let (sim, mut i2c) = pcf();
    sim.assert_rows(["Hi"]);
    assert_eq!(sim.backlight(), Some(true));
    assert!(i2c.write(0x3F, &[0x01]).is_err());
    sim.set_backpack_address(0x3F);
    i2c.write(0x3F, &[0x01]).unwrap();
    assert_eq!(sim.backlight(), Some(false));
}

#[test]
fn another_wiring() {
    let sim = Sim::new(Generic16x2);
    let mut i2c = sim.i2c_backpack(PCF8574Mjkdz, 400);
    sim.set_backpack_address(0x20);
    assert_eq!(sim.backlight(), Some(false));
    i2c.write(0x20, &[0xEF]).unwrap();
    greet(&sim, |rs, e, nibble| {
        i2c.write(0x20, &[u8::from(rs) << 6 | u8::from(e) << 4 | nibble]).unwrap();
    });
    sim.assert_rows(["Hi"]);
    sim.assert_no_violations();
    assert_eq!(sim.backlight(), Some(true));
}

#[test]
fn it_powers_up_high_so_that_two_enables_write_0xff() {
    let sim = Sim::new(JHB4004A);
    let mut i2c = sim.i2c_backpack(PCF8574, 100);
    sim.record_instructions();
    sim.advance_ns(POWER_ON);
    i2c.write(PCF, &[0xF9]).unwrap();
    let log: Vec<_> =
        sim.take_instructions().iter().map(|e| (e.controller, e.instruction)).collect();
    assert_eq!(log, [(0, Instruction::Write(0xFF)), (1, Instruction::Write(0xFF))]);
    sim.assert_no_violations();
}

#[test]
fn outputs_change_at_one_instant() {
    let (sim, mut i2c) = pcf();
    i2c.write(PCF, &[0x0C, 0x08, 0x6C, 0x68]).unwrap();
    assert_eq!(kinds(&sim), [AddressSetup]);
    i2c.write(PCF, &[0x49, 0x4D, 0x19, 0x1D, 0x18]).unwrap();
    assert_eq!(kinds(&sim), [DataHold, AddressHold]);
    sim.assert_rows(["HiA"]);
}

#[test]
fn a_pcf8574_reads_through_its_high_outputs() {
    let (sim, mut i2c) = pcf();
    i2c.write(PCF, &pcf_bytes(false, 0xC5)).unwrap();
    let mut nibbles = [[0]; 2];
    for nibble in &mut nibbles {
        i2c.write_read(PCF, &[0xFA, 0xFE], nibble).unwrap();
    }
    i2c.write(PCF, &[0xFA]).unwrap();
    assert_eq!((nibbles, kinds(&sim)), ([[0x4E], [0x5E]], vec![]));
    i2c.write(PCF, &[0x0E]).unwrap();
    assert_eq!(kinds(&sim), [Contention]);
}

#[test]
fn mcp23008() {
    for set_up in [false, true] {
        let sim = Sim::new(Generic16x2);
        let mut i2c = sim.i2c_backpack(MCP23008, 400);
        if set_up {
            i2c.write(0x20, &[0x00, 0x00]).unwrap();
        }
        greet(&sim, |rs, e, nibble| {
            let outputs = 0x80 | nibble << 3 | u8::from(e) << 2 | u8::from(rs) << 1;
            i2c.write(0x20, &[0x09, outputs]).unwrap();
        });
        // Its pins are inputs until IODIR says otherwise.
        sim.assert_rows([if set_up { "Hi" } else { "" }]);
        assert_eq!(sim.backlight(), Some(set_up));
        sim.assert_no_violations();
    }
}

#[test]
fn the_mcp23008s_pointer_advances_unless_told_not_to() {
    let mut i2c = Sim::new(Generic16x2).i2c_backpack(MCP23008, 400);
    let mut read = [0; 3];
    i2c.write(0x20, &[0x09, 0x01, 0x80, 0x7F]).unwrap();
    i2c.write_read(0x20, &[0x0A], &mut read).unwrap();
    assert_eq!(read, [0x80, 0x7F, 0x00]);
    i2c.write(0x20, &[0x05, 0x20]).unwrap();
    i2c.write(0x20, &[0x09, 0x01, 0x80, 0x02]).unwrap();
    i2c.write_read(0x20, &[0x0A], &mut read).unwrap();
    assert_eq!(read, [0x02; 3]);
}

#[test]
fn a_74hc595_latches_the_last_byte_as_chip_select_rises() {
    let sim = Sim::new(Generic16x2);
    let mut spi = sim.spi_backpack(HC595, 4000);
    greet(&sim, |rs, e, nibble| {
        let outputs = nibble.reverse_bits() >> 1 | u8::from(e) << 2 | u8::from(rs) << 1;
        spi.write(&[0xFF, outputs]).unwrap();
    });
    sim.assert_rows(["Hi"]);
    sim.assert_no_violations();
    assert_eq!(sim.backlight(), Some(false));
    let began = sim.now_ns();
    spi.write(&[0x80]).unwrap();
    assert_eq!((sim.now_ns() - began, sim.backlight()), (2000, Some(true)));
}
