//! Several runs on one display.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use lcdkit::modules::{Generic16x2, JHB4004A};
use lcdkit::{Lcd, adapters};
use lcdkit_sim::Instruction;
use lcdkit_sim::Line::*;

use super::{Rig, Signal, WRITE, backpack, end, module, pins, send, stop};

fn folder(rig: &Rig) -> PathBuf {
    rig.desk.file(&format!("lcdkit-{}", rustix::process::geteuid().as_raw()))
}

#[test]
fn runs_at_once_take_turns() {
    let rig = backpack();
    for round in 0..5 {
        let texts = ["a", "b", "c"].map(|letter| format!("{round}{}", letter.repeat(15)));
        let runs = texts.each_ref().map(|text| rig.spawn(WRITE, &[text, text]));
        assert_eq!(runs.map(|run| end(run, 0)).concat(), "");
        let rows = rig.sim.rows();
        assert!(texts.contains(&rows[0]) && rows[0] == rows[1], "{rows:?}");

        let runs = [0, 1].map(|row| rig.spawn(WRITE, &["--row", &row.to_string(), &texts[row]]));
        assert_eq!(runs.map(|run| end(run, 0)).concat(), "");
        rig.sim.assert_rows(&texts[..2]);
    }
    rig.sim.assert_no_violations();
}

#[test]
fn a_row_leaves_the_others_with_their_glyphs() {
    let rig = backpack();
    rig.write("", &["Größe 5 €", "Pump on"]);
    rig.write("--row 1", &["Żółć"]);
    rig.sim.assert_rows(["Größe 5 €", "Żółć"]);
    rig.write("--row 0 --address 39", &["a row that is far too long"]);
    rig.sim.assert_rows(["a row that is fa", "Żółć"]);
    rig.write("--row 0", &[""]);
    rig.sim.assert_rows(["", "Żółć"]);
    rig.write("", &["all"]);
    rig.sim.assert_rows(["all", ""]);
    rig.sim.assert_no_violations();
}

#[test]
fn settings_stay_until_they_are_named_again() {
    let rig = backpack();
    rig.write("", &["Tank", "Pump"]);
    assert_eq!(rig.run(0, WRITE, &["--keep", "--backlight", "off"], "not read"), "");
    rig.sim.assert_rows(["Tank", "Pump"]);
    rig.write("--row 1", &["Valve"]);
    rig.write("", &["Night"]);
    assert_eq!(rig.sim.backlight(), Some(false));

    let rig = Rig::new(module("JHD1313"));
    for flags in ["a --color orange", "--keep --backlight off", "--keep --backlight on"] {
        rig.run(0, &format!("write jhd1313 --device /dev/i2c-1 {flags}"), &[], "");
    }
    assert_eq!(rig.sim.color(), Some([255, 128, 0]));
    rig.sim.assert_rows(["a"]);
}

#[test]
fn with_no_usable_record_only_what_was_named_is_written() {
    let spoilers: [fn(&Rig); 3] = [
        |rig| fs::remove_dir_all(folder(rig)).unwrap(),
        |rig| fs::write(folder(rig).join("i2c-1-39.json"), "{\"module\":").unwrap(),
        |rig| fs::set_permissions(folder(rig), fs::Permissions::from_mode(0o777)).unwrap(),
    ];
    for (spoil, is_open) in spoilers.into_iter().zip([false, false, true]) {
        let rig = backpack();
        rig.write("", &["stale", "stale"]);
        assert_eq!(fs::metadata(folder(&rig)).unwrap().permissions().mode() & 0o777, 0o700);
        spoil(&rig);
        let bus = rig.sim.i2c_backpack_bus(adapters::PCF8574, 100);
        let mut other = Lcd::builder(Generic16x2, bus, rig.sim.delay()).init().unwrap();
        other.print("another program\nwrote this").flush().unwrap();

        rig.sim.record_instructions();
        let text = rig.run(0, WRITE, &["--keep", "--backlight", "off"], "");
        assert_eq!(text.contains("is not a folder of yours alone"), is_open, "{text}");
        let mut sent = rig.sim.take_instructions().into_iter();
        assert!(!sent.any(|event| matches!(event.instruction, Instruction::Write(_))));
        assert_eq!(rig.sim.backlight(), Some(false));
        rig.run(0, WRITE, &["--row", "1", "mine"], "");
        rig.sim.assert_rows(["another program", "mine"]);
    }
}

#[test]
fn a_link_in_place_of_the_folder_is_not_followed() {
    let rig = backpack();
    let target = tempfile::tempdir().unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o700)).unwrap();
    std::os::unix::fs::symlink(&target, folder(&rig)).unwrap();
    assert!(rig.run(0, WRITE, &["a"], "").contains("is not a folder of yours alone"));
    assert_eq!(fs::read_dir(&target).unwrap().count(), 0);
}

#[test]
fn rows_of_a_split_line_and_of_a_second_controller() {
    let rig = Rig::new(JHB4004A).with_backpack(adapters::PCF8574, 0x27);
    let line = "write jhb4004a --device /dev/i2c-1";
    rig.run(0, line, &["one", "two", "three", "four"], "");
    fs::remove_dir_all(folder(&rig)).unwrap();
    rig.run(0, line, &["--row", "2", "5 €"], "");
    rig.run(0, line, &["--row", "1", "2"], "");
    rig.sim.assert_rows(["one", "2", "5 €", "four"]);
    rig.sim.assert_no_violations();

    let rig = Rig::new(module("generic-16x1-split")).with_backpack(adapters::PCF8574, 0x27);
    rig.run(0, "write generic-16x1-split --device /dev/i2c-1 --row 0 0123456789abcdef", &[], "");
    rig.sim.assert_rows(["0123456789abcdef"]);
}

#[test]
fn a_short_run_beside_a_long_one_on_i2c_and_on_lines() {
    let lines =
        format!("write generic-16x2 --device /dev/gpiochip0 {}", pins(&[Rs, E1, D4, D5, D6, D7]));
    for (rig, line) in [(backpack(), WRITE), (Rig::new(Generic16x2), &lines)] {
        let mut clock = rig.spawn(line, &["--row", "0", "--refresh", "100ms"]);
        send(&mut clock, "12:00\x0C");
        rig.await_rows(["12:00", ""]);
        assert_eq!(rig.run(0, line, &["--row", "1", "5 €"], ""), "");
        send(&mut clock, "12:01\x0C");
        assert_eq!(end(clock, 0), "");
        rig.sim.assert_rows(["12:01", "5 €"]);
        rig.sim.assert_no_violations();
    }
}

#[test]
fn a_long_run_keeps_its_place_beside_a_run_with_another_record() {
    let rig = backpack();
    let mut clock = rig.spawn(WRITE, &["--row", "0", "--refresh", "0"]);
    for frame in ["12:00", "12:10"] {
        send(&mut clock, &format!("{frame}\x0C"));
        rig.await_rows([frame, ""]);
    }
    // Its address counter is at the last digit, and this moves it.
    let bus = rig.sim.i2c_backpack_bus(adapters::PCF8574, 100);
    let device = fs::File::open(rig.desk.file("socket.1.1")).unwrap();
    device.lock().unwrap();
    let mut other = Lcd::builder(Generic16x2, bus, rig.sim.delay()).resume().unwrap();
    other.print("12:10\nother").flush().unwrap();
    drop(device);
    send(&mut clock, "12:11\x0C");
    end(clock, 0);
    rig.sim.assert_rows(["12:11", "other"]);
}

#[test]
fn a_run_that_is_killed_within_a_frame_blocks_nobody() {
    let rig = backpack();
    let mut long = rig.spawn(WRITE, &["--row", "0", "--refresh", "0"]);
    send(&mut long, "one\x0C");
    rig.await_rows(["one", ""]);
    let victim = rig.spawn(WRITE, &["--row", "1", "--refresh", "1ns", "--follow", "doomed"]);
    rig.await_rows(["one", "doomed"]);
    let before = rig.transfers();
    rig.await_that(|| rig.transfers() > before + 2);
    stop(victim, Signal::KILL);
    send(&mut long, "two\x0C");
    end(long, 0);
    rig.write("--row 1", &["after"]);
    rig.sim.assert_rows(["two", "after"]);
}

#[test]
fn a_failed_run_is_not_remembered() {
    let rig = backpack();
    rig.write("", &["one", "two"]);
    rig.sim.inject(lcdkit_sim::Fault::NoAcknowledge);
    rig.run(1, WRITE, &["lost", "lost"], "");
    rig.sim.clear_faults();
    rig.write("--row 0", &["1"]);
    rig.sim.assert_rows(["1", "two"]);
}
