//! Modules that depart from the usual controller, when things go wrong.

use embedded_hal::i2c::I2c;
use lcdkit::adapters::AdafruitRGBShield;
use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x2, JHD1313, JHD1313V5};
use lcdkit::{AnyModule, Lcd, Timing, modules};
use lcdkit_sim::{Fault, Interface, Sim};

use crate::rig::{Draw, HEART, Rig, Wiring};

fn drawn(module: AnyModule<'static>, wiring: Wiring) -> Rig {
    let mut rig = Rig::new(module, wiring, Timing::Safe);
    rig.draw([Draw::Glyph(0, HEART)]);
    rig.draw((rig.level_max > 0).then_some(Draw::Level(2)));
    rig.show(&format!("\0Ж{}", &rig.frame(0).concat()[2..]));
    rig
}

/// The controller's own instructions in a recovery, and the function bits that it leaves.
fn recovery(rig: &mut Rig) -> (Vec<u8>, u8) {
    rig.lcd.recover_later();
    rig.lcd.flush().unwrap();
    (rig.sim.extended_instructions(0), rig.sim.controller(0).function_bits())
}

#[test]
fn every_module_comes_back_from_a_power_cut_and_from_each_interface_state() {
    for &module in modules::ALL {
        for wiring in Wiring::all(module) {
            let mut rig = drawn(module, wiring);
            let (picture, bits) = (rig.picture(), rig.sim.controller(0).function_bits());
            let on_pins = matches!(wiring, Wiring::Port(Width::Four));
            for interface in Interface::all().filter(|_| on_pins) {
                rig.sim.warm_start(interface);
                recovery(&mut rig);
                assert_eq!(rig.picture(), picture, "{} from {interface:?}", rig.label);
            }
            rig.sim.inject(Fault::PowerCycle);
            rig.sim.advance_ns(module.limits().power_on_ns.into());
            let (after_a_cut, left) = recovery(&mut rig);
            assert_eq!((rig.picture(), left), (picture, bits), "{}", rig.label);
            rig.sim.fail_reset();
            rig.sim.advance_ns(module.limits().power_on_ns.into());
            // After a reset that worked, a wake-up nibble may be taken for one of them too.
            assert!(after_a_cut.ends_with(&recovery(&mut rig).0), "{}", rig.label);
            assert_eq!(rig.sim.rows()[0].chars().nth(1), Some('Ж'), "{}", rig.label);
        }
    }
}

#[test]
fn a_script_that_is_cut_short_anywhere_is_mended_by_the_next_flush() {
    for &module in modules::ALL.iter().filter(|module| !module.script().is_empty()) {
        let is_serial = |wiring: &Wiring| matches!(wiring, Wiring::I2c(400, _) | Wiring::Spi(_));
        for wiring in Wiring::all(module).into_iter().filter(is_serial) {
            let mut rig = drawn(module, wiring);
            let picture = rig.picture();
            // The longest script is over within this many bytes.
            for byte in 0..120 {
                rig.sim.schedule(Fault::BusError, byte);
                rig.lcd.recover_later();
                _ = rig.lcd.flush();
                rig.sim.clear_faults();
                rig.lcd.flush().unwrap();
                assert_eq!(rig.picture(), picture, "{} at byte {byte}", rig.label);
            }
        }
    }
}

#[test]
fn a_colour_shows_and_outlasts_a_power_cut() {
    for module in [AnyModule::from(JHD1313), JHD1313V5.into()] {
        let sim = Sim::new(module);
        assert_eq!(sim.color(), Some([0; 3]));
        let mut lcd = Lcd::builder(module, sim.i2c_bus(400), sim.delay()).init().unwrap();
        assert_eq!(sim.color(), Some([255; 3]));
        lcd.set_color(10, 20, 30).unwrap();
        lcd.flush().unwrap();
        assert_eq!(sim.color(), Some([10, 20, 30]));
        sim.inject(Fault::PowerCycle);
        lcd.recover().unwrap();
        assert_eq!(sim.color(), Some([10, 20, 30]));
        sim.assert_no_violations();
    }
}

#[test]
fn the_shield_shows_colours_and_leaves_its_buttons_readable() {
    let sim = Sim::new(Generic16x2);
    // The second start finds the chip in the other bank.
    for color in [[255, 0, 0], [0, 255, 255]] {
        let bus = sim.i2c_backpack_bus(AdafruitRGBShield, 400);
        let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap();
        assert_eq!(sim.color(), Some([255; 3]));
        lcd.set_color(color[0], color[1], color[2]).unwrap();
        lcd.print("a").flush().unwrap();
        assert_eq!(sim.color(), Some(color));

        let [mut inputs, mut levels] = [[0]; 2];
        sim.i2c(400).write_read(0x20, &[0x00], &mut inputs).unwrap();
        sim.i2c(400).write_read(0x20, &[0x09], &mut levels).unwrap();
        assert_eq!((inputs[0] & 0x1F, levels[0] & 0x1F), (0x1F, 0x1F));
        lcd.print("b").flush().unwrap();
        sim.assert_rows(["ab"]);
        sim.assert_no_violations();
    }
}
