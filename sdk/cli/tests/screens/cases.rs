//! A small capture in `captures/` for each kind of file that is easy to misread.

use serde_json::{Value, json};

use crate::{Desk, advice, kinds, notes, rows};

const REPLAY: &str = "replay capture --module generic-16x2";

pub fn case(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/screens/captures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn desk(name: &str) -> Desk {
    let desk = Desk::new();
    desk.put("capture", case(name));
    desk
}

#[track_caller]
fn shows(name: &str, more: &[&str], text: &str, violations: &[&str]) -> Value {
    let report = desk(name).json((!violations.is_empty()).into(), REPLAY, more);
    assert_eq!((rows(&report), &kinds(&report)[..]), (vec![text, ""], violations), "{name}");
    report
}

#[test]
fn unknown_data_is_a_violation() {
    shows("unknown-data.vcd", &[], "A", &["unknown_level"; 3]);
}

#[test]
fn a_simulators_times_are_exact() {
    assert_eq!(shows("short-pulse.vcd", &[], "Hi", &["enable_pulse"; 6])["sample_period_ns"], 0);
}

#[test]
fn a_backpacks_outputs_change_together() {
    for period in ["0", "1us", "5us"] {
        shows("rs-with-e.vcd", &["--sample-period", period], "Hi", &["address_setup"]);
    }
    shows("rs-with-e.vcd", &[], "Hi", &["address_setup"]);
}

#[test]
fn an_oled_is_no_display() {
    let report = shows("oled-first.vcd", &[], "Hi", &[]);
    assert!(report["address"] == 0x27 && !notes(&report).contains("0x3C"), "{report}");
}

#[test]
fn a_second_display_is_named() {
    let notes = notes(&shows("two-lcds.vcd", &[], "One", &[]));
    let report = shows("two-lcds.vcd", &advice(&notes, "0x27 is a display too"), "Two", &[]);
    assert!(crate::notes(&report).contains("0x26 is a display too"));
}

#[test]
fn scopes_of_one_name_are_told_apart() {
    let error = desk("same-scope.vcd").prints(1, REPLAY, &[]);
    assert!(
        error.contains("`left.drv.e` and `right.drv.e`") && error.contains("`left.drv.db` and")
    );
    let map = ["--map", "rs=right.drv.rs,e=right.drv.e,data=right.drv.db"];
    assert_eq!(advice(&error, "choose with"), map);
    shows("same-scope.vcd", &map, "Right", &[]);
    let map = ["--map", "rs=tb.left.drv.rs,e=tb.left.drv.e,data=tb.left.drv.db"];
    shows("same-scope.vcd", &map, "Left", &[]);
}

#[test]
fn one_signal_in_two_scopes_is_one_channel() {
    shows("leaf-name.vcd", &["--map", "rs=sel,e=strobe,data=q"], "Hi", &[]);
    shows("leaf-name.vcd", &["--guess"], "Hi", &[]);
}

#[test]
fn the_chosen_vector_and_its_rival_are_named() {
    let report = shows("wrong-vector.vcd", &[], "i!", &[]);
    assert_eq!([&report["channels"]["e1"], &report["channels"]["d7"]], ["lcd_e", "data[7]"]);
    let notes = notes(&report);
    assert!(notes.contains("rs=lcd_rs, e=lcd_e, data=data"), "{notes}");
    shows("wrong-vector.vcd", &advice(&notes, "the text `Hi`"), "Hi", &[]);
}

#[test]
fn a_vector_is_suggested_whole() {
    let error = desk("vec-11-8.vcd").prints(1, REPLAY, &[]);
    assert_eq!(advice(&error, "no channel is"), ["--map", "data=SF_D"]);
    shows("vec-11-8.vcd", &["--map", "data=SF_D"], "Hi", &[]);
}

#[test]
fn a_hurried_simulation_points_to_the_screen_that_was_meant() {
    let report = desk("scaled-sim.vcd").json(1, REPLAY, &[]);
    assert_eq!((rows(&report), &report["violation_counts"]["busy"]), (vec!["", ""], &json!(5)));
    let report = shows("scaled-sim.vcd", &advice(&notes(&report), "was meant"), "Hi", &[]);
    assert_eq!(report["unjudged"]["enable_pulse"], 6);
}

#[test]
fn saleaes_files() {
    for name in ["iso-time.csv", "no-data-row.csv", "i2c-table.csv"] {
        shows(name, &[], "Hi", &[]);
    }
}

#[test]
fn a_session_without_a_rate() {
    desk("no-rate.sr").refuses(1, REPLAY, "give `--sample-period`");
    shows("no-rate.sr", &["--sample-period", "1us"], "Hi", &[]);
}

#[test]
fn a_start_that_never_switches_the_display_on() {
    let notes = notes(&shows("never-on.vcd", &[], "", &[]));
    assert!(notes.contains("A start was seen, and the display was never switched on"), "{notes}");
}

#[test]
fn little_traffic_is_no_ground_for_a_guess() {
    let report = shows("guess-counter.vcd", &["--guess"], "", &[]);
    assert_eq!(report["channels"]["e1"], "lcd_e");
    assert!(notes(&report).contains("too little traffic to tell"), "{report}");

    // Nor is the counter taken for text when no line has a name.
    let desk = Desk::new();
    let text = String::from_utf8(case("guess-counter.vcd")).unwrap();
    desk.put("capture", text.replace("lcd_rs", "a").replace("lcd_e", "b").replace("lcd_data", "c"));
    desk.refuses(1, &format!("{REPLAY} --guess"), "no wiring of the channels gives");
}

#[test]
fn a_scan_names_who_answered_and_counts_the_rest() {
    let notes = notes(&desk("scan-only.vcd").json(1, REPLAY, &[]));
    assert_eq!(notes.matches("acknowledged").count(), 1, "{notes}");
    assert!(notes.contains("was acknowledged") && notes.contains("111 I2C addresses"), "{notes}");
}

#[test]
fn other_traffic_gets_no_suggestion() {
    let desk = desk("spi-only.vcd");
    assert!(!desk.prints(1, REPLAY, &[]).contains("scl="));
    desk.refuses(1, &format!("{REPLAY} --guess"), "no wiring of the channels gives");
}

#[test]
fn an_address_that_lost_its_prefix() {
    let notes = notes(&desk("two-lcds.vcd").json(1, REPLAY, &["--address", "27"]));
    assert!(notes.contains("did you mean `--address 0x27`?"), "{notes}");
}
