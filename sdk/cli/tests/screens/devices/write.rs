//! `lcdkit write`.

use std::io::{BufRead, BufReader};

use lcdkit::adapters;
use lcdkit::modules::{self, Generic16x2, Generic20x4, JHB4004A};
use lcdkit::spec::SpiFraming;
use lcdkit_sim::{Fault, Instruction, Line};

use super::{Rig, WRITE, backpack, end, module, pins, send};

const ROWS: [&str; 2] = ["Größe 5 €", "Pump on"];

#[track_caller]
fn assert_writes(rig: &Rig, line: &str) {
    assert_eq!(rig.run(0, line, &ROWS, ""), "");
    rig.sim.assert_rows(ROWS);
    rig.sim.assert_no_violations();
}

#[test]
fn each_backpack() {
    for &adapter in adapters::ALL {
        let (rig, bus) = (Rig::new(Generic20x4), adapter.name());
        if adapter.spec().i2c_address == 0 {
            rig.devices().spi = Some(rig.sim.spi_backpack(adapter, 1000));
            assert_writes(&rig, &format!("write generic-20x4 --device /dev/spidev0.0 --bus {bus}"));
            assert_eq!(rig.devices().log.last().unwrap().numbers, [0, 1_000_000]);
        } else {
            let line = format!("write generic-20x4 --device /dev/i2c-1 --bus {bus} --address 0x23");
            assert_writes(&rig.with_backpack(adapter, 0x23), &line);
        }
    }
}

#[test]
fn each_module_with_its_own_i2c_or_spi() {
    for &module in modules::ALL.iter().filter(|it| it.spec().rows > 1 && it.spec().columns > 8) {
        let (rig, name) = (Rig::new(module), module.name());
        if module.spec().i2c_address != 0 {
            assert_writes(&rig, &format!("write {name} --device /dev/i2c-1"));
        } else if module.dialect().spi != SpiFraming::None as u8 {
            rig.devices().spi = Some(rig.sim.spi(1000));
            let has_rs = module.dialect().spi == SpiFraming::RsPin as u8;
            let pins = if has_rs { pins(&[Line::Rs]) } else { String::new() };
            assert_writes(&rig, &format!("write {name} --device /dev/spidev0.0 {pins}"));
            let mode = rig.devices().log.iter().find(|it| it.verb == "spi").unwrap().numbers[0];
            assert_eq!(mode, u64::from(module.protocol().spi_mode));
        }
    }
}

#[test]
fn gpio_lines() {
    use Line::*;
    let four = pins(&[Rs, E1, D4, D5, D6, D7]);
    assert_writes(
        &Rig::new(Generic16x2),
        &format!("write generic-16x2 --device /dev/gpiochip0 {four}"),
    );

    let (rig, all) = (Rig::new(JHB4004A), pins(&Line::ALL[..12]));
    let line = format!("write jhb4004a --device /dev/gpiochip0 {all},backlight=3 --backlight off");
    rig.run(0, &line, &["one", "two", "three", "four"], "");
    rig.sim.assert_rows(["one", "two", "three", "four"]);
    rig.sim.assert_no_violations();
    assert!(rig.devices().log.iter().any(|it| it.verb == "line" && it.numbers == [3, 0]));
}

#[test]
fn a_descriptor_by_its_path() {
    let rig = backpack();
    rig.desk.put("slow.toml", "schema = 1\nname = 'slow'\nextends = 'generic-16x2'");
    assert_writes(&rig, "write slow.toml --device /dev/i2c-1");
}

#[test]
fn a_controller_whose_reset_failed() {
    let rig = backpack();
    rig.sim.fail_reset();
    rig.run(0, WRITE, &ROWS, "");
    rig.sim.assert_rows(ROWS);
}

#[test]
fn a_second_run_never_blanks_the_first() {
    let rig = backpack();
    rig.run(0, WRITE, &["Tank 1: 99 l", "Pump on"], "");
    rig.sim.record_screens();
    rig.run(0, WRITE, &[], "\x0CTank 1: 98 l\nPump on\n\x0C");
    rig.sim.assert_rows(["Tank 1: 98 l", "Pump on"]);
    let screens = rig.sim.take_screens();
    assert!(screens.len() > 32);
    for screen in screens {
        let rows = screen.rows();
        assert!(rows[0].starts_with("Tank 1: 9") && rows[1].starts_with("Pump on"), "{rows:?}");
        assert_eq!(screen.backlight(), Some(true));
    }
}

#[test]
fn a_frame_sends_only_what_changed() {
    let rig = backpack();
    let mut child = rig.spawn(WRITE, &["--refresh", "0"]);
    send(&mut child, "Tank 1: 99 l\nPump on 12345678\x0C");
    rig.await_rows(["Tank 1: 99 l", "Pump on 12345678"]);
    rig.sim.record_instructions();
    // This frame has no end, and is shown when the input pauses.
    send(&mut child, "Tank 1: 98 l\nPump on 12345678");
    rig.await_rows(["Tank 1: 98 l", "Pump on 12345678"]);
    end(child, 0);
    let sent = rig.sim.take_instructions().into_iter().map(|event| event.instruction);
    assert_eq!(
        Vec::from_iter(sent.filter(|it| matches!(it, Instruction::Write(_)))),
        [Instruction::Write(b'8')]
    );
    rig.sim.assert_no_violations();
}

#[test]
fn lines_scroll_as_they_come() {
    let rig = backpack();
    let mut child = rig.spawn(WRITE, &["--follow", "Log"]);
    rig.await_rows(["Log", ""]);
    let steps = [
        ("one\n", ["Log", "one"]),
        ("tw", ["one", "tw"]),
        ("o\r\n\nthree\n", ["", "three"]),
        ("a line that is too long\n", ["a line that is t", "oo long"]),
    ];
    for (input, rows) in steps {
        send(&mut child, input);
        rig.await_rows(rows);
    }
    end(child, 0);
    rig.sim.assert_no_violations();
}

#[test]
fn long_lines_wrap_as_asked() {
    let rig = backpack();
    let cases = [
        ("--wrap word", ["first line", "a line that is"]),
        ("--wrap word --follow", ["a line that is", "too long"]),
        ("--wrap clip --follow", ["first line", "a line that is t"]),
    ];
    for (flags, rows) in cases {
        let before = if flags.contains("follow") { "old\nolder\n" } else { "" };
        let input = format!("{before}first line\na line that is too long\n");
        rig.run(0, &format!("{WRITE} {flags}"), &[], &input);
        rig.sim.assert_rows(rows);
    }
}

#[test]
fn a_long_run_brings_back_a_display_that_was_unplugged() {
    let rig = backpack();
    let mut child = rig.spawn(WRITE, &["--follow", "--refresh", "300ms"]);
    let mut warnings = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    send(&mut child, "5 €\n");
    rig.await_rows(["5 €", ""]);

    // It loses its power for a moment, and no transfer fails.
    rig.sim.inject(Fault::PowerCycle);
    rig.await_rows(["5 €", ""]);

    rig.sim.inject(Fault::NoAcknowledge);
    send(&mut child, "meanwhile\n");
    assert!(warnings.next().unwrap().starts_with("warning: nothing acknowledges"));
    rig.sim.inject(Fault::PowerCycle);
    rig.sim.clear_faults();
    assert_eq!(warnings.next().unwrap(), "The display is back.");
    rig.await_rows(["5 €", "meanwhile"]);

    // A run that ends without its display has failed.
    rig.sim.inject(Fault::NoAcknowledge);
    send(&mut child, "lost\n");
    end(child, 1);
}

#[test]
fn backlight_color_and_contrast() {
    let rig = backpack();
    rig.run(0, WRITE, &["a", "--backlight", "off"], "");
    assert_eq!(rig.sim.backlight(), Some(false));

    let rig = Rig::new(module("JHD1313"));
    for (flags, color) in [
        ("--color orange", [255, 128, 0]),
        ("--colour 1,2,3", [1, 2, 3]),
        ("--backlight off", [0; 3]),
    ] {
        rig.run(0, &format!("write jhd1313 a --device /dev/i2c-1 {flags}"), &[], "");
        assert_eq!(rig.sim.screen().color(), Some(color));
    }

    // The contrast's low bits go in 0x70, and its high ones in 0x50.
    let rig = Rig::new(module("ST7032i-16x2"));
    rig.run(0, "write st7032i-16x2 a --device /dev/i2c-1 --contrast 27", &[], "");
    let sent = rig.sim.extended_instructions(0);
    assert!(sent.contains(&0x7B) && sent.iter().any(|byte| byte & 0xF3 == 0x51), "{sent:02X?}");
}

#[test]
fn wrong_usage_touches_no_device() {
    let rig = backpack();
    let gpio = "generic-16x2 --device /dev/gpiochip0 --pins rs=1,e=2,d4=3,d5=4,d6=5";
    let cases = [
        ("generic-16x2 --device /dev/i2c-1 --contrast 3", "potentiometer"),
        ("generic-16x2 --device /dev/i2c-1 --color red", "no backlight with colours"),
        ("generic-16x2 --device /dev/i2c-1 --color 1,2", "255,128,0"),
        ("st7032i-16x2 --device /dev/i2c-1 --contrast 64", "from 0 to 63"),
        ("jhd1804 --device /dev/i2c-1 --backlight off", "nothing here switches the backlight"),
        ("jhd1804 --device /dev/i2c-1 --bus pcf8574", "speaks I2C itself"),
        ("generic-16x2 --device /dev/spidev0.0 --address 0x27", "is for I2C"),
        ("generic-16x2 --device /dev/i2c-1 --address 3f", "did you mean 0x3F?"),
        ("generic-16x2 --device /dev/i2c-1 --row 2", "has rows 0 to 1"),
        ("generic-16x2 --device /dev/i2c-1 --keep", "cannot be used with"),
        ("generic-16x2 --device /dev/i2c-1 --bar 1=much", "1=46%"),
        ("generic-16x2 --device /dev/i2c-1 --big --row 1", "needs 2 rows from row 1"),
        ("generic-16x2 --device /dev/i2c-1 --glyph @=1,2", "7 or 8 rows, not 2"),
        ("generic-16x2 --device /dev/i2c-1 --glyph @=32", "`32` is no row of five dots"),
        ("generic-16x2 --device /dev/i2c-1 --cursor-at 0,16", "has columns 0 to 15"),
        ("jhd1804 --device /dev/i2c-1 --on-exit dark", "nothing here switches the backlight"),
        (gpio, "`--pins` lacks d7=N"),
        (&format!("{gpio},d7=5"), "line 5 twice"),
        (&format!("{gpio},d7=6,e2=7"), "no use for the pin e2"),
    ];
    for (line, words) in cases {
        let text = rig.run(2, &format!("write {line}"), &["a"], "");
        assert!(text.contains(words), "{text}");
    }
    assert!(rig.devices().log.is_empty());
}
