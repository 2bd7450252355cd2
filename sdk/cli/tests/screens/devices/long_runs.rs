//! What a run does over time, and as it ends.

use std::fs;
use std::process::Command;
use std::thread;
use std::time::Duration;

use super::{Signal, WRITE, backpack, end, send, stop};

const LONG: &str = "Now playing: a long title";

#[test]
fn the_backlight_goes_off_when_nothing_changes() {
    let rig = backpack();
    let is_lit = |lit| rig.await_that(|| rig.sim.backlight() == Some(lit));
    let mut long = rig.spawn(WRITE, &["--row", "0", "--backlight-timeout", "200ms"]);
    rig.sim.record_screens();
    send(&mut long, "one\x0C");
    rig.await_rows(["one", ""]);
    is_lit(false);
    send(&mut long, "two\x0C");
    rig.await_rows(["two", ""]);
    is_lit(false);
    // Another run's change lights it too, and the long run darkens it again.
    rig.write("--row 1", &["door"]);
    is_lit(false);
    end(long, 0);
    let screens = rig.sim.take_screens();
    for text in ["one", "two", "door"] {
        let first = screens.iter().find(|screen| screen.rows().concat().contains(text));
        assert_eq!(first.unwrap().backlight(), Some(true), "{text}");
    }

    // A short run waits for its time, and the same text again does not light the display.
    rig.write("--backlight-timeout 100ms", &["bell"]);
    rig.sim.take_screens();
    rig.write("--backlight-timeout 100s", &["bell"]);
    assert!(rig.sim.take_screens().iter().all(|screen| screen.backlight() == Some(false)));
    rig.sim.assert_no_violations();
}

#[test]
fn a_later_timeout_takes_over_so_that_runs_do_not_pile_up() {
    let rig = backpack();
    let first = rig.spawn(WRITE, &["one", "--backlight-timeout", "20m"]);
    rig.await_rows(["one", ""]);
    let second = rig.spawn(WRITE, &["two", "--backlight-timeout", "1h"]);
    end(first, 0);
    stop(second, Signal::TERM);
    assert_eq!(rig.sim.backlight(), Some(true));
}

#[test]
fn a_run_clears_its_rows_and_darkens_as_it_ends() {
    let rig = backpack();
    rig.write("", &["", "stays"]);
    for signal in [None, Some(Signal::INT), Some(Signal::TERM)] {
        let mut run = rig.spawn(WRITE, &["--row", "0", "--on-exit", "clear,dark"]);
        send(&mut run, "goes\x0C");
        rig.await_rows(["goes", "stays"]);
        assert_eq!(rig.sim.backlight(), Some(true));
        match signal {
            Some(signal) => stop(run, signal),
            None => _ = end(run, 0),
        }
        rig.sim.assert_rows(["", "stays"]);
        assert_eq!(rig.sim.backlight(), Some(false));
    }
}

#[test]
fn a_signal_waits_for_the_frame() {
    for signal in [Signal::INT, Signal::TERM] {
        let rig = backpack();
        // A slow bus, so that the signal comes within the frame.
        rig.devices().intercept = Some(|it| {
            thread::sleep(Duration::from_millis(if it.verb == "write" { 20 } else { 0 }));
            None
        });
        let mut run = rig.spawn(WRITE, &[]);
        send(&mut run, "0123456789abcdef\nfedcba9876543210\x0C");
        rig.await_that(|| rig.transfers() > 0);
        stop(run, signal);
        rig.sim.assert_rows(["0123456789abcdef", "fedcba9876543210"]);
        rig.sim.assert_no_violations();
    }
}

#[test]
fn a_long_row_moves_until_another_run_replaces_it() {
    let rig = backpack();
    rig.sim.record_screens();
    let run = rig.spawn(WRITE, &[LONG, "stays", "--wrap", "marquee", "--step", "20ms"]);
    let has_come_round = |row: &str| row.contains("title   Now");
    rig.await_that(|| rig.sim.take_screens().iter().any(|it| has_come_round(&it.rows()[0])));
    rig.write("--row 0", &["over"]);
    assert_eq!(end(run, 0), "");
    rig.sim.assert_rows(["over", "stays"]);

    // One that is stopped shows its start, and a run whose rows all fit ends at once.
    let run = rig.spawn(WRITE, &[LONG, "--wrap", "marquee", "--step", "20ms"]);
    rig.await_that(|| rig.sim.rows()[0].contains("title"));
    stop(run, Signal::TERM);
    rig.sim.assert_rows([&LONG[..16]]);
    rig.write("--wrap marquee", &["short"]);
    rig.sim.assert_no_violations();
}

#[test]
fn the_recipes_in_the_manual_work() {
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/linux.md"));
    let page = page.unwrap();
    let recipes = page.split("\n## ").find(|section| section.starts_with("Recipes")).unwrap();
    let lines = recipes.lines().filter(|line| line.contains("lcdkit write "));
    let mut count = 0;
    for line in lines {
        // Each reads one frame here, in place of what feeds it there.
        let flags = line.rsplit("lcdkit write ").next().unwrap().trim_end_matches('\'');
        let mut shell = Command::new("sh");
        let script = format!("exec \"$0\" write {}", flags.replace("\\%", "%"));
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_lcdkit")]);
        let rig = backpack();
        let mut run = rig.spawn_program(shell);
        send(&mut run, "12\x0C");
        rig.await_that(|| rig.transfers() > 0);
        if flags.contains("--backlight-timeout") {
            stop(run, Signal::TERM);
        } else {
            assert_eq!(end(run, 0), "", "{line}");
        }
        rig.sim.assert_no_violations();
        count += 1;
    }
    assert!(count >= 4);
}
