//! The instruction level.

use lcdkit::adapters::{HC595, PCF8574};
use lcdkit::bus::{Backpack, BlockingBus, I2cBus, ReadBus, Width};
use lcdkit::modules::{Generic16x1, Generic16x1Split, Generic16x2, JHB4004A, JHD1804, ST7032i16x2};
use lcdkit::{AnyModule, Direct, Direction, Error, Function, Lcd, Timing, adapters, modules, text};
use lcdkit::{Module, spec::Spec};
use lcdkit_sim::{Fault, Line, Sim, hal};
use proptest::prelude::*;

use crate::rig::{HEART, row_text, runner};

type Display<B> = Direct<AnyModule<'static>, B, hal::Delay>;

fn readable(
    module: impl Into<AnyModule<'static>>,
    width: Width,
    busy_flag: bool,
) -> (Sim, Display<impl ReadBus<Error = hal::Error>>) {
    let module = module.into();
    let sim = Sim::new(module);
    sim.set_oscillator_khz(190);
    let bus = sim.parallel_bus(width).with_rw(sim.pin(Line::Rw));
    let bus = if busy_flag { bus.with_busy_flag() } else { bus };
    let lcd = Lcd::builder(module, bus, sim.delay()).init_direct().unwrap();
    (sim, lcd)
}

/// Text straight after Clear and after a glyph, in every cell.
fn exercise(sim: &Sim, mut lcd: Display<impl BlockingBus<Error = hal::Error>>) {
    let (rows, columns) = sim.screen().size();
    lcd.print("stale").unwrap();
    lcd.clear().unwrap();
    lcd.print("ab").unwrap();
    lcd.define_glyph(7, HEART).unwrap();
    lcd.print("\x07c\\é").unwrap();
    let backslash = if sim.rows()[0].contains('\\') { "\\" } else { "?" };
    sim.assert_rows([format!("ab\x07c{backslash}?")]);
    assert!(sim.screen().controllers().iter().all(|controller| controller.cgram()[56..] == HEART));

    for row in 0..rows {
        lcd.set_position(row, 0).unwrap();
        lcd.print(&row_text(0, row, columns)).unwrap();
    }
    sim.assert_rows((0..rows).map(|row| row_text(0, row, columns)));
    sim.assert_no_violations();
}

#[test]
fn draws_on_every_module_and_bus() {
    for &module in modules::ALL {
        macro_rules! on {
            ($sim:ident => $bus:expr) => {{
                let $sim = Sim::new(module);
                let builder = Lcd::builder(module, $bus, $sim.delay()).timing(Timing::Typical);
                exercise(&$sim, builder.init_direct().unwrap());
            }};
        }
        for khz in [100, 400] {
            if module.spec().i2c_address != 0 {
                on!(sim => I2cBus::new(sim.i2c(khz.into())).clock_khz(khz));
                continue;
            }
            on!(sim => sim.parallel_bus(if khz == 100 { Width::Four } else { Width::Eight }));
            for &adapter in
                adapters::ALL.iter().filter(|a| module.spec().controllers == 1 || a.spec().e2 != 0)
            {
                if adapter.spec().i2c_address == 0 {
                    on!(sim => Backpack::spi(adapter, sim.spi_backpack(adapter, 20_000)));
                } else {
                    on!(sim => Backpack::i2c(adapter, sim.i2c_backpack(adapter, khz.into())).clock_khz(khz));
                }
            }
        }
    }
}

#[test]
fn starts_at_the_top_left_wherever_its_address_is() {
    const SWAPPED: Spec = {
        let mut spec = Generic16x2::SPEC;
        (spec.runs[0].cell, spec.runs[1].cell) = (16, 0);
        spec
    };
    let module = AnyModule::new("swapped", &SWAPPED, &Generic16x2::LIMITS, Generic16x2::ROM);
    let (sim, mut lcd) = readable(module, Width::Four, false);
    lcd.print("top").unwrap();
    sim.assert_rows(["top"]);
    exercise(&sim, lcd);
}

#[test]
fn each_method_sends_its_row_of_the_command_table() {
    let (sim, mut lcd) = readable(Generic16x2, Width::Eight, false);
    sim.record_instructions();
    lcd.clear().unwrap();
    lcd.home().unwrap();
    lcd.set_entry_mode(Direction::Left, true).unwrap();
    lcd.clear().unwrap();
    lcd.set_entry_mode(Direction::Right, false).unwrap();
    lcd.set_cursor(true).unwrap();
    lcd.set_blink(true).unwrap();
    lcd.set_display(false).unwrap();
    lcd.move_cursor(Direction::Right).unwrap();
    lcd.move_cursor(Direction::Left).unwrap();
    lcd.shift_display(Direction::Right).unwrap();
    lcd.shift_display(Direction::Left).unwrap();
    lcd.set_function(Function::OneLine).unwrap();
    lcd.set_function(Function::OneTallLine).unwrap();
    lcd.set_function(Function::TwoLines).unwrap();
    lcd.set_cgram_address(0x3F).unwrap();
    lcd.set_ddram_address(0, 0x67).unwrap();
    lcd.print_codes(&[0xDF]).unwrap();
    lcd.command(0x02).unwrap();
    lcd.command(0x0C).unwrap();
    let bytes: Vec<u8> = sim.take_instructions().iter().map(|event| event.byte).collect();
    let table =
        *b"\x01\x02\x05\x01\x05\x06\x0E\x0F\x0B\x14\x10\x1C\x18\x30\x34\x38\x7F\xE7\xDF\x02\x0C";
    assert_eq!(bytes, table);
    sim.assert_no_violations();
}

#[test]
fn what_does_not_exist_is_an_error_with_no_traffic() {
    let (sim, mut lcd) = readable(Generic16x2, Width::Four, false);
    sim.take_counts();
    assert_eq!([lcd.set_position(2, 0), lcd.set_position(0, 16)], [Err(Error::OffScreen); 2]);
    let results = [
        lcd.set_ddram_address(0, 0x28),
        lcd.set_ddram_address(0, 0x68),
        lcd.set_ddram_address(0, 0x80),
        lcd.set_ddram_address(1, 0),
        lcd.set_cgram_address(64),
        lcd.define_glyph(8, HEART),
        lcd.set_contrast(0),
    ];
    assert_eq!(results, [Err(Error::OutOfRange); 7]);
    assert_eq!(sim.counts().pin_operations, 0);
}

#[test]
fn reads_and_writes_follow_each_other() {
    for (width, busy_flag) in [(Width::Four, false), (Width::Four, true), (Width::Eight, true)] {
        let (sim, mut lcd) = readable(JHB4004A, width, busy_flag);
        let mut read = [0; 8];
        lcd.set_position(3, 0).unwrap();
        lcd.print("abcdef").unwrap();
        assert!(lcd.is_busy().unwrap());
        assert_eq!(lcd.read_address(), Ok(0x46));
        assert!(!lcd.is_busy().unwrap());
        lcd.set_position(3, 0).unwrap();
        lcd.print("A").unwrap();
        lcd.read_codes(&mut read[..2]).unwrap();
        lcd.print("D").unwrap();
        assert_eq!(&read[..2], b"bc");

        lcd.define_glyph(1, HEART).unwrap();
        lcd.set_cgram_address(8).unwrap();
        lcd.read_codes(&mut read).unwrap();
        lcd.print_codes(&[0x15]).unwrap();
        assert_eq!(read.map(|row| row & 0x1F), HEART);
        assert_eq!([0, 1].map(|half| sim.controller(half).cgram()[16]), [0x15; 2]);
        sim.assert_rows(["", "", "", "AbcDef"]);
        sim.assert_no_violations();
    }
}

#[test]
fn a_stuck_busy_flag_times_out() {
    let (sim, mut lcd) = readable(Generic16x2, Width::Four, true);
    sim.inject(Fault::StuckBusy(0));
    let start = sim.now_ns();
    assert_eq!(lcd.print("x"), Err(Error::Timeout));
    // Four times the 2.16 ms of a Clear at 190 kHz.
    assert!((8_640_000..10_000_000).contains(&(sim.now_ns() - start)));
    sim.clear_faults();
    lcd.reset().unwrap();
    lcd.print("ok").unwrap();
    sim.assert_rows(["ok"]);
}

#[test]
fn a_40x4_has_one_cursor_and_shifts_as_one() {
    let (sim, mut lcd) = readable(JHB4004A, Width::Four, false);
    lcd.set_cursor(true).unwrap();
    for row in [0, 3, 1, 2] {
        lcd.set_position(row, 5).unwrap();
        lcd.print("x").unwrap();
        let cursors: Vec<_> = sim.screen().cursors().iter().map(|c| (c.row, c.column)).collect();
        assert_eq!(cursors, [(row, 6)]);
    }
    lcd.set_entry_mode(Direction::Right, true).unwrap();
    lcd.print("yz").unwrap();
    sim.assert_rows(["   x", "   x", "   xyz", "   x"]);
    lcd.home().unwrap();
    assert_eq!(
        sim.screen().cursors().iter().map(|c| (c.row, c.column)).collect::<Vec<_>>(),
        [(0, 0)]
    );
    sim.assert_no_violations();
}

#[test]
fn text_crosses_the_split_of_a_16x1_both_ways() {
    let (sim, mut lcd) = readable(Generic16x1Split, Width::Four, false);
    lcd.set_entry_mode(Direction::Left, false).unwrap();
    lcd.set_position(0, 9).unwrap();
    lcd.print("9876").unwrap();
    sim.assert_rows(["      6789"]);
}

/// After any instructions, a glyph leaves the address alone and a position is where it is seen.
#[test]
fn follows_the_address_and_the_shift() {
    let steps = prop::collection::vec((0..9_u8, any::<bool>(), 0..40_u8), 0..60);
    for module in [AnyModule::from(JHB4004A), Generic16x2.into(), Generic16x1.into()] {
        let result = runner(12, 7).run(&steps, |steps| {
            let (sim, mut lcd) = readable(module, Width::Four, false);
            let (rows, columns) = sim.screen().size();
            for (step, flag, number) in steps {
                let direction = if flag { Direction::Left } else { Direction::Right };
                let (row, column) = (number % rows, number % columns);
                match step {
                    0 => lcd.set_entry_mode(direction, number % 2 == 0).unwrap(),
                    1 => (0..number).for_each(|_| lcd.move_cursor(direction).unwrap()),
                    2 => (0..number).for_each(|_| lcd.shift_display(direction).unwrap()),
                    3 if flag => lcd.clear().unwrap(),
                    3 => lcd.home().unwrap(),
                    4 | 5 => lcd.print(&"x".repeat(number.into())).unwrap(),
                    6 => {
                        let address = lcd.read_address().unwrap();
                        lcd.define_glyph(number % 8, HEART).unwrap();
                        assert_eq!(lcd.read_address(), Ok(address));
                        assert_eq!(
                            sim.controller(0).cgram()[usize::from(number % 8) * 8..][..8],
                            HEART
                        );
                    }
                    _ => {
                        lcd.set_cursor(true).unwrap();
                        lcd.set_position(row, column).unwrap();
                        let cursors: Vec<_> =
                            sim.screen().cursors().iter().map(|c| (c.row, c.column)).collect();
                        assert_eq!(cursors, [(row, column)]);
                    }
                }
            }
            sim.assert_no_violations();
            Ok(())
        });
        result.unwrap();
    }
}

#[test]
fn checked_positions_literals_backlight_and_contrast() {
    let sim = Sim::new(JHD1804);
    let mut lcd =
        Lcd::builder(JHD1804, I2cBus::new(sim.i2c(400)), sim.delay()).init_direct().unwrap();
    lcd.glyph::<0>(HEART).unwrap();
    lcd.at::<0, 15>().unwrap();
    lcd.print("\x08").unwrap();
    lcd.print_literal(text!(JHD1804, 1, 2, "5Ω")).unwrap();
    sim.assert_rows(["               \0", "  5Ω"]);

    let sim = Sim::new(Generic16x2);
    let bus = Backpack::spi(HC595, sim.spi_backpack(HC595, 1000));
    Lcd::builder(Generic16x2, bus, sim.delay())
        .init_direct()
        .unwrap()
        .set_backlight(false)
        .unwrap();
    assert_eq!(sim.backlight(), Some(false));

    let sim = Sim::new(JHB4004A);
    let bus = Backpack::i2c(PCF8574, sim.i2c_backpack(PCF8574, 100));
    Lcd::builder(JHB4004A, bus, sim.delay()).init_direct().unwrap().set_backlight(false).unwrap();
    assert_eq!(sim.backlight(), Some(false));

    let sim = Sim::new(ST7032i16x2);
    let mut lcd =
        Lcd::builder(ST7032i16x2, I2cBus::new(sim.i2c(400)), sim.delay()).init_direct().unwrap();
    lcd.print("a").unwrap();
    lcd.set_contrast(0x3F).unwrap();
    lcd.print("b").unwrap();
    assert!(sim.extended_instructions(0).ends_with(&[0x7F, 0x57]));
    sim.assert_rows(["ab"]);
    sim.assert_no_violations();
}
