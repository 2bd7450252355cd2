//! What `lcdkit replay` makes of traffic.

use std::fs;

use lcdkit::bus::Width::{Eight, Four};

use crate::trace::{ROWS, Trace};
use crate::{Desk, kinds, rows};

const REPLAY: &str = "replay capture --module generic-16x2";

#[test]
fn each_trace_of_show_replays_to_the_same_screen() {
    let desk = Desk::new();
    for module in lcdkit::modules::ALL {
        let (name, spec) = (module.name(), module.spec());
        let buses: &[_] = match (spec.i2c_address, spec.controllers) {
            (1.., _) => &["i2c"],
            (_, 2) => &["gpio4", "gpio8", "pcf8574"],
            _ => &["gpio4", "gpio8", "pcf8574", "pcf8574-mjkdz", "mcp23008", "hc595"],
        };
        // A backpack's traffic is the same for most modules, so only some are tried on each.
        let is_usual = module.script().is_empty();
        let buses = buses.iter().take(if is_usual { usize::MAX } else { 3 });
        let shield = (name == "generic-16x2").then_some(&"adafruit-rgb-shield");
        for bus in buses.chain(shield).chain((module.dialect().spi != 0).then_some(&"spi")) {
            let show =
                format!("show {name} --bus {bus} --timing typical --i2c-khz 400 --vcd t.vcd");
            let shown = desk.json(0, &show, &["5 € Жé", "two", "three", "vier ß"]);
            assert_eq!(rows(&shown)[0], "5 € Жé");
            let replayed = desk.json(0, &format!("replay t.vcd --module {name}"), &[]);
            assert_eq!(replayed["rows"], shown["rows"], "{name} on {bus}");
        }
    }
}

/// Moves everything after the gap that is `gap` ns long forward by `by` ns.
fn shorten(vcd: &str, gap: impl Fn(u64) -> bool, by: u64) -> String {
    let (mut last, mut shift) = (0, 0);
    let line = |line: &str| match line.strip_prefix('#').map(|time| time.parse::<u64>().unwrap()) {
        Some(time) => {
            if shift == 0 && gap(time - std::mem::replace(&mut last, time)) {
                shift = by;
            }
            format!("#{}\n", time - shift)
        }
        None => format!("{line}\n"),
    };
    vcd.lines().map(line).collect()
}

#[test]
fn a_trace_with_one_wait_shortened_is_named_for_it() {
    let desk = Desk::new();
    let cases = [
        ("jhb4004a", 230..231, 1, "enable_pulse", "E was high for 229 ns; a pulse needs 230 ns"),
        ("jhb4004a", 1_500_000..1_600_000, 20_000, "busy", "after `clear`"),
        ("jhb4004a", 4_000_000..4_200_000, 20_000, "wake_wait", "needs 4.1 ms"),
        ("jhd1804", 1_000_000..1_600_000, 400_000, "busy", "after `clear`"),
    ];
    for (module, gap, by, kind, words) in cases {
        desk.prints(0, &format!("show {module} abc --timing typical --vcd t.vcd"), &[]);
        let vcd = fs::read_to_string(desk.file("t.vcd")).unwrap();
        desk.put("t.vcd", shorten(&vcd, |ns| gap.contains(&ns), by));
        let report = desk.json(1, &format!("replay t.vcd --module {module}"), &[]);
        assert_eq!(kinds(&report)[0], kind);
        assert!(report["violations"][0]["message"].as_str().unwrap().contains(words), "{report}");
    }
}

#[test]
fn it_says_how_slow_a_controller_would_do() {
    let desk = Desk::new();
    for (timing, khz) in [("safe", 190), ("typical", 270)] {
        desk.prints(0, &format!("show generic-16x2 abc --timing {timing} --vcd capture"), &[]);
        let report = desk.json(0, REPLAY, &[]);
        assert_eq!([&report["oscillator_khz"], &report["slowest_oscillator_khz"]], [270, khz]);
        desk.prints(0, &format!("{REPLAY} --oscillator-khz {khz}"), &[]);
        desk.prints(1, &format!("{REPLAY} --oscillator-khz {}", khz - 1), &[]);
    }
}

#[test]
fn repeated_violations_are_summarised() {
    let desk = Desk::new();
    desk.put("input", "0123456789abcdef\x0Cfedcba9876543210\x0C".repeat(20));
    desk.prints(0, "show generic-16x2 --vcd capture", &[]);
    let line = format!("{REPLAY} --oscillator-khz 150");
    let report = desk.json(1, &line, &[]);
    let count = report["violation_counts"]["busy"].as_u64().unwrap();
    assert!(count > 300 && kinds(&report).len() == 20, "{report}");
    let text = desk.prints(1, &line, &[]);
    assert!(text.lines().count() < 16 && text.contains(&format!("and {} more [busy]", count - 3)));
}

#[test]
fn instructions_are_listed_and_until_shows_an_earlier_moment() {
    let desk = Desk::new();
    desk.put("capture", Trace::of(Four).vcd());
    assert!(desk.prints(0, REPLAY, &["--instructions"]).contains(" ms  6B  write 0x6B 'k'\n"));
    let report = desk.json(0, REPLAY, &["--instructions"]);
    let instructions = report["instructions"].as_array().unwrap();
    let at_ns =
        instructions.iter().find(|it| it["byte"] == b'k').unwrap()["at_ns"].as_u64().unwrap();
    for (until, top) in [(at_ns - 1, "Tan"), (at_ns, "Tank")] {
        assert_eq!(rows(&desk.json(0, REPLAY, &["--until", &format!("{until} ns")])), [top, ""]);
    }
    desk.refuses(2, &format!("{REPLAY} --until 5"), "one of s, ms, us and ns");
}

#[test]
fn a_capture_that_starts_late_is_read_and_says_so() {
    let (desk, mut trace) = (Desk::new(), Trace::of(Four));
    trace.changes.drain(..trace.changes.len() - 61);
    desk.put("capture", trace.csv());
    let report = desk.json(0, REPLAY, &[]);
    assert_eq!(rows(&report)[1], "Pump on");
    assert!(report["notes"].to_string().contains("does not begin with an initialisation"));
}

#[test]
fn a_margin_within_the_sample_period_is_no_violation() {
    let desk = Desk::new();
    // RS and E change in one sample, as they do for a quick host.
    let mut trace = Trace::of(Four);
    let rs = lcdkit_sim::Line::Rs.mask();
    for index in 1..trace.changes.len() {
        if trace.changes[index].1 & lcdkit_sim::Line::E1.mask() == 0 {
            trace.changes[index].1 = trace.changes[index].1 & !rs | trace.changes[index - 1].1 & rs;
        }
    }
    for (hertz, period) in [(1_000_000, 1000), (500_000, 2000), (12_000_000, 85), (16_000_000, 64)]
    {
        let trace = trace.clone().sampled(hertz);
        for capture in [trace.csv(), trace.vcd()] {
            desk.put("capture", capture);
            let report = desk.json(0, REPLAY, &[]);
            assert_eq!((rows(&report), &report["sample_period_ns"]), (ROWS.into(), &period.into()));
        }
    }
    // The module needs 60 ns.
    assert_eq!(kinds(&desk.json(1, REPLAY, &["--sample-period", "59ns"]))[0], "address_setup");
}

#[test]
fn channels_are_found_by_their_usual_names() {
    let desk = Desk::new();
    let cases = [
        (Four, "RS,E,DB4,DB5,DB6,DB7"),
        (Four, "Rs,en,D4,d5,Db6,DATA7"),
        (Eight, "LCD_RS,LCD_EN,LCD_D0,LCD_D1,LCD_D2,LCD_D3,LCD_D4,LCD_D5,LCD_D6,LCD_D7"),
    ];
    for (width, names) in cases {
        let mut trace = Trace::of(width).named(names);
        trace.channels.extend([("R/W".into(), 0), ("Channel 9".into(), u32::MAX)]);
        desk.put("capture", trace.vcd());
        assert_eq!(rows(&desk.json(0, REPLAY, &[])), ROWS);
    }
}

#[test]
fn other_channels_are_mapped_or_listed() {
    let desk = Desk::new();
    desk.put("capture", Trace::of(Four).named("D0,D1,D2,D3,D4,D5").csv());
    desk.refuses(1, REPLAY, "no channel is RS, E1, D6, D7; name each as in `--map rs=CHANNEL`");
    desk.refuses(1, REPLAY, "channels are: D0, D1, D2, D3, D4, D5");
    let map = ["--map", "rs=D0,EN=d1,db4=D2", "--map", "d5=D3,d6=D4,d7=D5"];
    assert_eq!(rows(&desk.json(0, REPLAY, &map)), ROWS);
    desk.refuses(1, &format!("{REPLAY} --map rs=D9"), "there is no channel `D9`");
    desk.refuses(2, &format!("{REPLAY} --map vcc=D0"), "the lines are");

    let mut trace = Trace::of(Four);
    desk.put("capture", trace.csv());
    desk.refuses(1, "replay capture --module jhb4004a", "no channel is E2");
    desk.refuses(1, "replay capture --module jhd1804", "no channel is SCL, SDA");
    trace.channels.push(("EN".into(), 0));
    desk.put("capture", trace.csv());
    desk.refuses(1, REPLAY, "`e1` and `EN` may both be E1");
}

#[test]
fn an_i2c_capture_with_nothing_for_the_display_lists_the_addresses() {
    let desk = Desk::new();
    desk.prints(0, "show generic-16x2 a --bus pcf8574 --vcd capture", &[]);
    let text = desk.prints(1, REPLAY, &["--address", "0x3F"]);
    assert!(
        text.contains("Nothing was written") && text.contains("0x27 was acknowledged"),
        "{text}"
    );
}

#[test]
fn a_controller_that_is_only_a_file_replays_on_each_bus() {
    let desk = Desk::new();
    let descriptor = "schema = 1\nname = 'X'\nextends = 'generic-16x2'\nrom = 'st7032'\n\
        cgram.slots = 0\ninterface.spi = { framing = 'start-byte', mode = 1, max = '3 MHz' }\n\
        [init]\nfunction_bits = 2\nwake = [3, 8, 2, 2]\ncontrast = 2\n\
        tables = [{ function_bits = 4, operands = [0x50] }]\n\
        steps = [0x3C, { instruction = 0x60, contrast_mask = 0x0C, contrast_shift = -2 }, 0x50, 1]";
    desk.put("x.toml", descriptor);
    for bus in ["gpio4", "gpio8", "spi", "pcf8574"] {
        desk.prints(0, &format!("show x.toml --bus {bus} --vcd t.vcd"), &["Café"]);
        let replayed = desk.json(0, "replay t.vcd --module x.toml --instructions", &[]);
        assert_eq!(rows(&replayed), ["Café", ""], "{bus}");
        let instructions = replayed["instructions"].as_array().unwrap().iter();
        let bytes: Vec<_> = instructions.map(|it| it["byte"].as_u64().unwrap()).collect();
        let function = if matches!(bus, "gpio8" | "spi") { 0x3A } else { 0x2A };
        assert!(bytes.windows(5).any(|five| five == [function | 4, 0x68, 0x50, 1, function]));
    }
}
