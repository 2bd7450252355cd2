//! Faults that other drivers have.

use std::fmt::Write;

use lcdkit::adapters::{HC595, MCP23008, PCF8574};
use lcdkit::bus::{Backpack, I2cBus, Width};
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804, ST7032i16x2};
use lcdkit::{AnyAdapter, AnyModule, Direction, Error, Lcd, Timing, adapters, modules};
use lcdkit_sim::{Fault, Interface, Sim, ViolationKind};

use crate::rig::{Draw, HEART, Rig, Wiring};

#[test]
fn initialises_from_each_of_the_18_interface_states() {
    assert_eq!(Interface::all().count(), 18);
    for module in [AnyModule::from(JHB4004A), Generic16x2.into()] {
        for wiring in Wiring::all(module) {
            for interface in Interface::all() {
                let mut rig = Rig::later(module, wiring, Timing::Typical);
                rig.sim.warm_start(interface);
                rig.show(&rig.frame(0).concat());
                rig.sim.assert_rows(rig.frame(0));
                // A pending nibble decides which address the first one completes.
                let mut violations = rig.sim.violations();
                violations.retain(|violation| violation.kind != ViolationKind::NoSuchAddress);
                assert_eq!(violations, [], "{} from {interface:?}", rig.label);
            }
        }
    }
}

#[test]
fn initialises_after_a_failed_reset() {
    for wiring in Wiring::all(Generic16x2.into()) {
        let mut rig = Rig::later(Generic16x2, wiring, Timing::Safe);
        rig.sim.fail_reset();
        rig.show("awake");
        rig.sim.assert_rows(["awake"]);
        rig.assert_clean();
    }
}

#[test]
fn a_full_row_and_cr_lf_advance_one_row() {
    let full = "0123456789abcdef";
    for parts in [&["\r\n"][..], &["\r", "\n"], &["\n"]] {
        let sim = Sim::new(JHD1804);
        let mut lcd = Lcd::builder(JHD1804, I2cBus::new(sim.i2c(400)), sim.delay()).init().unwrap();
        write!(lcd, "{full}").unwrap();
        for part in parts {
            lcd.print(part).flush().unwrap();
        }
        ufmt::uwrite!(lcd, "row {}", 1).unwrap();
        lcd.flush().unwrap();
        sim.assert_rows([full, "row 1"]);
    }
}

#[test]
fn positions_mean_the_same_cells_after_a_shift() {
    for &module in modules::ALL {
        let mut rig = Rig::new(module, Wiring::all(module)[0], Timing::Safe);
        rig.show("abcd");
        rig.draw([Draw::Shift(Direction::Left), Draw::Position(0, 1), Draw::Print("X".into())]);
        rig.lcd.flush().unwrap();
        rig.sim.assert_rows([format!("{:1$}a", "bXd", usize::from(rig.columns) - 1)]);
    }
}

#[test]
fn eight_glyphs_reach_the_jhd1804_at_400_khz() {
    for timing in [Timing::Typical, Timing::Safe, Timing::Wide] {
        let mut rig = Rig::new(JHD1804, Wiring::I2c(400, true), timing);
        let cgram: [u8; 64] = std::array::from_fn(|index| (index * 7 % 32) as u8);
        rig.draw(
            (0..)
                .zip(cgram.chunks(8))
                .map(|(slot, rows)| Draw::Glyph(slot, rows.try_into().unwrap())),
        );
        rig.lcd.flush().unwrap();
        assert_eq!(rig.sim.controller(0).cgram(), &cgram);
        rig.assert_clean();
    }
}

#[test]
fn a_device_that_never_acknowledges_is_an_error_and_can_come_later() {
    let sim = Sim::new(JHD1804);
    sim.inject(Fault::NoAcknowledge);
    let builder = || Lcd::builder(JHD1804, I2cBus::new(sim.i2c(100)), sim.delay());
    assert!(matches!(builder().init(), Err(Error::Bus(_))));
    assert!(matches!(builder().init_direct(), Err(Error::Bus(_))));
    assert_eq!(sim.counts().transfers, 2);

    let mut lcd = builder().init_later().unwrap();
    assert!(matches!(lcd.print("plugged in").flush(), Err(Error::Bus(_))));
    sim.clear_faults();
    lcd.flush().unwrap();
    sim.assert_rows(["plugged in"]);
}

#[test]
fn a_position_off_the_screen_is_an_error_with_no_traffic() {
    let sim = Sim::new(JHB4004A);
    let mut lcd =
        Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), sim.delay()).init().unwrap();
    sim.take_counts();
    assert_eq!(lcd.set_position(4, 0), Err(Error::OffScreen));
    assert_eq!(lcd.set_position(0, 40), Err(Error::OffScreen));
    assert_eq!(lcd.marquee(4, "x", 0), Err(Error::OffScreen));
    assert_eq!(lcd.define_glyph(8, HEART), Err(Error::OutOfRange));
    lcd.flush().unwrap();
    assert_eq!(sim.counts().pin_operations, 0);
}

#[test]
fn a_bus_that_does_not_fit_a_run_time_module_is_refused() {
    let (sim, wide) = (Sim::new(Generic16x2), AnyModule::from(JHB4004A));
    let on_i2c = |adapter: AnyAdapter<'static>| Backpack::i2c(adapter, sim.i2c(100));
    let refusals = [
        Lcd::builder(wide, I2cBus::new(sim.i2c(100)), sim.delay()).init().err(),
        Lcd::builder(wide, on_i2c(MCP23008.into()), sim.delay()).init().err(),
        Lcd::builder(Generic16x2, on_i2c(HC595.into()), sim.delay()).init().err(),
        Lcd::builder(Generic16x2, on_i2c(PCF8574.into()).address(0xA7), sim.delay()).init().err(),
        Lcd::builder(JHD1804, sim.i2c_bus(100).address(0xBE), sim.delay()).init().err(),
        Lcd::builder(AnyModule::from(JHD1804), on_i2c(PCF8574.into()), sim.delay()).init().err(),
        Lcd::builder(AnyModule::from(JHD1804), sim.parallel_bus(Width::Four), sim.delay())
            .init_direct()
            .err(),
    ];
    assert_eq!(refusals, [Some(Error::WrongBus); 7]);
    assert_eq!((sim.counts().bytes, sim.counts().strobes), (0, 0));
}

#[test]
fn the_backlight_follows_on_every_i2c_backpack() {
    for &adapter in adapters::ALL.iter().filter(|adapter| adapter.spec().i2c_address != 0) {
        let sim = Sim::new(Generic16x2);
        let i2c = sim.i2c_backpack(adapter, 400);
        sim.set_backpack_address(0x24);
        let bus = Backpack::i2c(adapter, i2c).address(0x24);
        let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap();
        assert_eq!(sim.backlight(), Some(true));
        for on in [false, true, false] {
            lcd.set_backlight(on).flush().unwrap();
            assert_eq!(sim.backlight(), Some(on), "{}", adapter.name());
        }
        sim.take_counts();
        lcd.set_backlight(false).flush().unwrap();
        assert_eq!(sim.counts().bytes, 0);
        lcd.print("dark").recover().unwrap();
        assert_eq!(sim.backlight(), Some(false));
        sim.assert_rows(["dark"]);
        sim.assert_no_violations();
    }
}

#[test]
fn contrast_is_sent_at_the_start_on_a_change_and_in_recovery() {
    let sim = Sim::new(ST7032i16x2);
    let builder = || Lcd::builder(ST7032i16x2, I2cBus::new(sim.i2c(400)), sim.delay());
    assert_eq!(builder().contrast(64).init().err(), Some(Error::OutOfRange));
    let mut lcd = builder().contrast(0x28).init().unwrap();
    assert_eq!(sim.extended_instructions(0), [0x14, 0x78, 0x56, 0x6C]);

    assert_eq!(lcd.set_contrast(64), Err(Error::OutOfRange));
    lcd.set_contrast(0x13).unwrap();
    let start = sim.now_ns();
    lcd.glyph::<0>(HEART).print("dim").flush().unwrap();
    assert!(sim.now_ns() - start < 5_000_000, "the follower's 200 ms are not waited again");
    assert_eq!(sim.extended_instructions(0)[4..], [0x14, 0x73, 0x55]);

    sim.inject(Fault::PowerCycle);
    lcd.recover().unwrap();
    assert_eq!(sim.extended_instructions(0), [0x14, 0x73, 0x55, 0x6C]);
    assert_eq!(sim.controller(0).cgram()[..8], HEART);
    sim.assert_rows(["dim"]);
    sim.assert_no_violations();
}
