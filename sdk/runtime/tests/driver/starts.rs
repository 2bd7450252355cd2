//! The other ways to begin, and raw commands.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic20x4, JHB4004A, JHD1804, ST7032i16x2};
use lcdkit::spec::Action;
use lcdkit::{AnyModule, Direction, Lcd, Timing, adapters::PCF8574};
use lcdkit_sim::{Fault, Instruction, Sim};

use crate::rig::{Draw, HEART, Rig, Wiring};

#[test]
fn a_command_follows_what_was_drawn_and_reaches_every_controller() {
    let mut rig = Rig::new(JHB4004A, Wiring::Pins(Width::Four), Timing::Safe);
    rig.sim.record_instructions();
    rig.redraw("a");
    rig.lcd.command(0x14).unwrap();
    let sent: Vec<_> =
        rig.sim.take_instructions().iter().map(|it| (it.controller, it.byte)).collect();
    assert!(sent.ends_with(&[(0, b'a'), (0, 0x14), (1, 0x14)]), "{sent:?}");
}

#[test]
fn the_driver_allows_for_a_command_that_moves_the_address_or_clears() {
    let wirings = [
        Wiring::Pins(Width::Four),
        Wiring::BusyFlag(Width::Eight),
        Wiring::Backpack(PCF8574.into(), 400),
    ];
    for wiring in wirings {
        // Clear, Home, a cursor shift, and addresses in CGRAM and DDRAM.
        for instruction in [0x01, 0x02, 0x03, 0x10, 0x48, 0xC5] {
            let [mut rig, mut twin] = [(); 2].map(|()| {
                let mut rig = Rig::new(lcdkit::modules::Generic40x2, wiring, Timing::Safe);
                rig.draw([Draw::Glyph(1, HEART), Draw::Shift(Direction::Left), Draw::Cursor(true)]);
                rig.show("Tank \x01");
                rig
            });
            rig.lcd.command(instruction).unwrap();
            for rig in [&mut rig, &mut twin] {
                rig.draw([Draw::Print("!".into())]);
                rig.lcd.flush().unwrap();
            }
            assert_eq!(rig.picture(), twin.picture(), "{}, {instruction:#x}", rig.label);
            rig.assert_clean();
        }
    }
}

#[test]
fn nothing_comes_between_commands_of_an_extended_table() {
    let mut rig = Rig::new(ST7032i16x2, Wiring::I2c(400, true), Timing::Safe);
    rig.draw([Draw::Cursor(true), Draw::Print("a".into())]);
    // The second table, an icon address, and the first table.
    for instruction in [0x39, 0x45, 0x38] {
        rig.lcd.command(instruction).unwrap();
    }
    assert_eq!(rig.sim.extended_instructions(0).last(), Some(&0x45));
    rig.show("ab");
    rig.sim.assert_rows(["ab"]);
    rig.assert_clean();
}

#[test]
fn a_failed_command_leads_to_a_recovery() {
    let mut rig = Rig::new(Generic20x4, Wiring::Backpack(PCF8574.into(), 100), Timing::Safe);
    rig.show("Tank");
    rig.sim.schedule(Fault::BusError, 4);
    rig.lcd.command(0x14).unwrap_err();
    rig.show("Tank 1");
    rig.sim.assert_rows(["Tank 1"]);
}

#[test]
fn the_instruction_level_starts_at_its_first_write_and_tries_until_it_works() {
    let sim = Sim::new(JHD1804);
    sim.inject(Fault::NoAcknowledge);
    let mut lcd = Lcd::builder(JHD1804, sim.i2c_bus(100), sim.delay()).init_direct_later().unwrap();
    assert_eq!((sim.now_ns(), sim.counts().transfers), (0, 0));
    for _ in 0..3 {
        lcd.print("lost").unwrap_err();
    }
    sim.clear_faults();
    sim.inject(Fault::PowerCycle);
    lcd.set_position(1, 2).unwrap();
    lcd.print("Here").unwrap();
    lcd.print("!").unwrap();
    sim.assert_rows(["", "  Here!"]);
    sim.assert_no_violations();
}

#[test]
fn any_call_can_be_the_first_at_the_instruction_level() {
    for first in 0..6 {
        let [later, at_once] = [true, false].map(|is_later| {
            let sim = Sim::new(JHB4004A);
            let builder = Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), sim.delay());
            let mut lcd =
                if is_later { builder.init_direct_later() } else { builder.init_direct() }.unwrap();
            match first {
                0 => lcd.set_cursor(true),
                1 => lcd.set_position(3, 4),
                2 => lcd.define_glyph(1, HEART),
                3 => lcd.set_entry_mode(Direction::Left, false),
                4 => lcd.shift_display(Direction::Right),
                _ => lcd.command(0x14),
            }
            .unwrap();
            lcd.print("\x01b").unwrap();
            sim.assert_no_violations();
            let screen = sim.screen();
            (screen.rows(), crate::rig::dots(&screen), screen.cursors())
        });
        assert_eq!(later, at_once, "{first}");
    }
}

#[test]
fn resuming_goes_from_the_old_picture_to_the_new_without_a_blank() {
    let sim = Sim::new(Generic20x4);
    sim.set_oscillator_khz(190);
    let builder = || Lcd::builder(Generic20x4, sim.i2c_backpack_bus(PCF8574, 100), sim.delay());
    let mut lcd = builder().init().unwrap();
    lcd.print("Tank 1: 98 l\nPump on").flush().unwrap();

    sim.record_screens();
    sim.record_instructions();
    let (bus, delay) = lcd.release();
    let mut lcd = Lcd::builder(Generic20x4, bus, delay).resume().unwrap();
    assert!(sim.take_instructions().is_empty());
    lcd.print("Tank 1: 99 l").flush().unwrap();
    sim.assert_rows(["Tank 1: 99 l"]);
    assert!(sim.take_screens().iter().all(|it| it.rows()[0].starts_with("Tank 1: 9")));
    assert!(sim.take_instructions().iter().all(|it| it.instruction != Instruction::Clear));
    sim.assert_no_violations();
}

#[test]
fn resuming_also_starts_a_display_that_has_just_been_powered() {
    for &module in lcdkit::modules::ALL.iter().filter(|it| it.spec().i2c_address == 0) {
        let sim = Sim::new(module);
        sim.fail_reset();
        let mut lcd =
            Lcd::builder(module, sim.parallel_bus(Width::Four), sim.delay()).resume().unwrap();
        lcd.print("Cold").flush().unwrap();
        assert_eq!(sim.rows()[0].trim_end(), "Cold", "{}", module.name());
    }
}

#[test]
fn an_operand_that_looks_like_clear_brings_nothing_between_commands() {
    let mut rig = Rig::new(lcdkit::modules::NHD0216CW, Wiring::I2c(400, true), Timing::Safe);
    rig.show("Tank 1");
    rig.sim.record_instructions();
    // The US2066's fade, with the operand that switches it off.
    let fade = [0x2A, 0x79, 0x23, 0x00, 0x78, 0x28];
    fade.into_iter().for_each(|instruction| rig.lcd.command(instruction).unwrap());
    assert_eq!(rig.sim.take_instructions().iter().map(|it| it.byte).collect::<Vec<_>>(), fade);
    rig.show("Tank 2");
    rig.sim.assert_rows(["Tank 2"]);
    rig.assert_clean();
}

#[test]
fn a_pinned_cursor_goes_back_after_a_command() {
    let sim = Sim::new(Generic20x4);
    let bus = sim.parallel_bus(Width::Four);
    let mut lcd = Lcd::builder(Generic20x4, bus, sim.delay()).init().unwrap();
    lcd.set_cursor(true).pin_cursor(2, 5).unwrap();
    lcd.command(0x14).unwrap();
    lcd.flush().unwrap();
    let places: Vec<_> = sim.screen().cursors().iter().map(|it| (it.row, it.column)).collect();
    assert_eq!(places, [(2, 5)]);
}

#[test]
fn what_only_a_start_sends_is_sent_though_the_first_flush_fails() {
    let module = AnyModule::from(lcdkit::modules::NHD0216CW);
    let is_of_start = |it: &&Action| it.when == Action::START;
    let own: Vec<_> = module.script().iter().filter(is_of_start).map(|it| it.byte).collect();
    assert!(own.contains(&0x01), "a recovery does not clear");
    for byte in 0..100 {
        let mut rig = Rig::later(module, Wiring::I2c(400, true), Timing::Safe);
        rig.sim.schedule(Fault::BusError, byte);
        rig.redraw("Tank 1");
        rig.sim.record_instructions();
        assert!(rig.lcd.flush().is_err());
        rig.lcd.flush().unwrap();
        let sent: Vec<_> = rig.sim.take_instructions().iter().map(|it| it.byte).collect();
        assert!(own.iter().all(|it| sent.contains(it)), "at byte {byte}: {sent:x?}");
        rig.sim.assert_rows(["Tank 1"]);
    }
}

#[test]
fn a_short_wait_of_a_script_is_not_stretched() {
    let usual = AnyModule::from(lcdkit::modules::WS0010_16x2);
    for wait_ms in [1, 2, 5, 7] {
        let mut script = usual.script().to_vec();
        let last = script.iter_mut().rfind(|it| it.byte == 0x17).unwrap();
        last.wait_ms = wait_ms;
        let (module, sim) = (usual.with_dialect(usual.dialect(), &script), Sim::new(usual));
        sim.record_instructions();
        Lcd::builder(module, sim.parallel_bus(Width::Four), sim.delay()).init().unwrap();
        let sent = sim.take_instructions();
        let at = sent.iter().position(|it| it.byte == 0x17).unwrap();
        let waited_us = (sent[at + 1].at_ns - sent[at].at_ns) / 1000;
        let least_us = u64::from(wait_ms) * 1000;
        assert!((least_us..least_us * 11 / 10).contains(&waited_us), "{waited_us} us");
    }
}
