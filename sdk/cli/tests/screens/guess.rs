//! Finding the wiring from the traffic.

use lcdkit::bus::Width::{Eight, Four};
use lcdkit::modules::{Generic16x2, JHB4004A};
use lcdkit::{Lcd, adapters};
use lcdkit_sim::{Line, Sim};

use crate::trace::{COMMON, MJKDZ, ROWS, Trace, backpack};
use crate::{Desk, Dice, advice, kinds, notes, rows};

const REPLAY: &str = "replay capture --module generic-16x2";

/// With an idle channel, a steady one and an unrelated one, shuffled and named by number.
fn anonymous(mut trace: Trace, dice: &mut Dice, prefix: &str) -> Trace {
    const UNRELATED: u32 = 1 << 20;
    for (index, change) in trace.changes.iter_mut().enumerate() {
        change.1 |= 1 << 21 | if index / 7 % 2 == 0 { UNRELATED } else { 0 };
    }
    trace.channels.extend([0, 1 << 21, UNRELATED].map(|mask| (String::new(), mask)));
    dice.shuffle(&mut trace.channels);
    trace.channels.iter_mut().zip(0..).for_each(|(channel, n)| channel.0 = format!("{prefix}{n}"));
    trace
}

#[test]
fn unnamed_channels_in_any_order() {
    let (desk, mut dice) = (Desk::new(), Dice(1));
    for width in [Four, Eight] {
        for prefix in ["D", "Channel "] {
            desk.put("capture", anonymous(Trace::of(width), &mut dice, prefix).csv());
            let report = desk.json(0, REPLAY, &["--guess"]);
            assert_eq!(rows(&report), ROWS, "{report}");
            let notes = notes(&report);
            assert_eq!(rows(&desk.json(0, REPLAY, &advice(&notes, "guessed"))), ROWS);
        }
    }
}

#[test]
fn an_error_has_a_map_that_works() {
    let desk = Desk::new();
    desk.put("capture", anonymous(Trace::of(Four), &mut Dice(2), "Channel ").vcd());
    let error = desk.prints(1, REPLAY, &[]).replace(", which `--guess`", "");
    assert_eq!(rows(&desk.json(0, REPLAY, &advice(&error, "the traffic suggests"))), ROWS);
}

#[test]
fn text_alone_is_enough() {
    let sim = Sim::new(Generic16x2);
    sim.set_gpio_ns(3000);
    let mut lcd = Lcd::builder(Generic16x2, sim.parallel_bus(Four), sim.delay()).init().unwrap();
    sim.record_waveform();
    let text = ["Water level is", "normal at 21:30"];
    lcd.print(&text.join("\n")).flush().unwrap();
    let desk = Desk::new();
    desk.put("capture", anonymous(Trace::recorded(&sim), &mut Dice(3), "D").vcd());
    assert_eq!(rows(&desk.json(0, REPLAY, &["--guess"])), text);
}

#[test]
fn a_screenful_on_eight_loose_lines_is_too_little() {
    let sim = Sim::new(Generic16x2);
    sim.set_gpio_ns(3000);
    let mut lcd = Lcd::builder(Generic16x2, sim.parallel_bus(Eight), sim.delay()).init().unwrap();
    sim.record_waveform();
    lcd.print("Water level is\nnormal at 21:30").flush().unwrap();
    let (desk, mut dice) = (Desk::new(), Dice(6));
    for _ in 0..4 {
        desk.put("capture", anonymous(Trace::recorded(&sim), &mut dice, "Channel ").vcd());
        desk.refuses(1, &format!("{REPLAY} --guess"), "too little traffic to tell");
    }
}

#[test]
fn named_lines_give_way_only_to_a_clearly_better_reading() {
    let desk = Desk::new();
    for names in ["RS,E,D7,D6,D5,D4", "E,RS,D4,D5,D6,D7"] {
        desk.put("capture", Trace::of(Four).named(names).csv());
        assert_eq!(rows(&desk.json(0, REPLAY, &["--guess"])), ROWS, "{names}");
    }
    desk.put("capture", Trace::of(Four).csv());
    assert!(
        notes(&desk.json(0, REPLAY, &["--guess"])).contains("no other wiring is clearly better")
    );

    // Other channels have a driver's bytes, a thousand times too fast for any display.
    let mut trace = Trace::of(Four).named("A,B,C,F,G,H");
    trace.changes.iter_mut().for_each(|change| change.0 /= 1000);
    trace.channels.extend(["RS", "E", "D4", "D5", "D6", "D7"].map(|name| (name.into(), 0)));
    desk.put("capture", trace.vcd());
    let report = desk.json(1, REPLAY, &["--guess"]);
    assert_eq!((&report["channels"]["e1"], kinds(&report).len()), (&"E".into(), 0));
    assert!(notes(&report).contains("violations against their 0"), "{report}");
}

#[test]
fn two_enables_and_a_polled_flag() {
    let sim = Sim::new(JHB4004A);
    sim.set_gpio_ns(3000);
    sim.record_waveform();
    let bus = sim.parallel_bus(Four).with_rw(sim.pin(Line::Rw));
    let mut lcd = Lcd::builder(JHB4004A, bus, sim.delay()).init().unwrap();
    let text = ["The first row", "and the second", "Then a third", "and the last one"];
    lcd.print(&text.join("\n")).flush().unwrap();
    let desk = Desk::new();
    desk.put("capture", Trace::recorded(&sim).named("A,B,C,F,G,H,I,J").vcd());
    let report = desk.json(0, "replay capture --module jhb4004a --guess", &[]);
    assert_eq!(rows(&report), text, "{report}");
}

#[test]
fn noise_is_not_guessed() {
    let (desk, mut dice, mut trace) = (Desk::new(), Dice(4), Trace::of(Four).named("A,B,C,F,G,H"));
    trace.changes.iter_mut().for_each(|change| change.1 = dice.below(1 << 12) as u32);
    desk.put("capture", trace.csv());
    desk.refuses(1, &format!("{REPLAY} --guess"), "no wiring of the channels gives");
}

#[test]
fn swapped_lines_are_pointed_out() {
    let desk = Desk::new();
    let swaps = [
        (Four, "RS,E,D7,D6,D5,D4"),
        (Four, "RS,E,D5,D4,D6,D7"),
        (Four, "RS,E,D4,D5,D7,D6"),
        (Four, "E,RS,D4,D5,D6,D7"),
        (Eight, "RS,E,D7,D6,D5,D4,D3,D2,D1,D0"),
        (Eight, "RS,E,D1,D0,D2,D3,D4,D5,D6,D7"),
        (Eight, "RS,E,D0,D1,D2,D3,D4,D5,D7,D6"),
    ];
    for (width, names) in swaps {
        desk.put("capture", Trace::of(width).named(names).csv());
        let text = String::from_utf8(desk.command(REPLAY, &[]).output().unwrap().stdout).unwrap();
        let report = desk.json(0, REPLAY, &advice(&text, "may be swapped"));
        assert_eq!(rows(&report), ROWS, "{names}");
        assert!(!notes(&report).contains("swapped"), "{names}");
    }
}

#[test]
fn a_backpacks_pin_map_and_its_unnamed_bus() {
    let (desk, mut dice) = (Desk::new(), Dice(5));
    let mut outputs = [0, 1, 2, 3, 4, 5, 6, 7];
    dice.shuffle(&mut outputs);
    let own = *outputs.first_chunk().unwrap();
    let swapped = [0, 2, 4, 5, 7, 6];
    let own_keys = format!("rs = {}, e1 = {}, d4 = {}", own[0], own[1], own[2]);
    let maps = [(MJKDZ, "--bus pcf8574-mjkdz"), (own, &own_keys), (swapped, "d6 = 7, d7 = 6")];
    for (pins, words) in maps {
        let trace = Trace::i2c(&backpack(0x26, pins, ROWS[0]));
        desk.put("capture", trace.vcd());
        let text = String::from_utf8(desk.command(REPLAY, &[]).output().unwrap().stdout).unwrap();
        assert_eq!(rows(&desk.json(0, REPLAY, &advice(&text, words)))[0], ROWS[0]);

        desk.put("capture", anonymous(trace, &mut dice, "D").vcd());
        let report = desk.json(0, REPLAY, &["--guess"]);
        assert!(rows(&report)[0] == ROWS[0] && notes(&report).contains(words), "{report}");
    }
    desk.put("capture", Trace::i2c(&backpack(0x27, COMMON, "Hi")).named("SDA,SCL").vcd());
    assert_eq!(rows(&desk.json(0, REPLAY, &["--guess"]))[0], "Hi");
}

#[test]
fn a_backpack_with_registers() {
    let sim = Sim::new(Generic16x2);
    sim.record_waveform();
    let bus = sim.i2c_backpack_bus(adapters::MCP23008, 100);
    let mut lcd = Lcd::builder(Generic16x2, bus, sim.delay()).init().unwrap();
    lcd.print(&ROWS.join("\n")).flush().unwrap();
    let desk = Desk::new();
    desk.put("capture", Trace::recorded(&sim).vcd());
    let report = desk.json(0, REPLAY, &["--guess"]);
    assert!(rows(&report) == ROWS && notes(&report).contains("--bus mcp23008"), "{report}");
}
