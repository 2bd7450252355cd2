//! Recordings, assertions and the async side.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use lcdkit::Glyph;
use lcdkit::bus::Width::{Eight, Four};
use lcdkit::modules::{Generic8x2, Generic16x2, JHD1804};
use lcdkit_sim::{Line, Nanos, Sim, ViolationKind, block_on};

use crate::host::Host;

fn failure(assertion: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(assertion)).unwrap_err().downcast().unwrap()
}

#[test]
fn a_wrong_screen_shows_where() {
    let mut host = Host::ready(Generic8x2, Four);
    host.data(b"Pump on\x03");
    let expected = [
        "the screen differs:",
        "   0 expected |Pump off|",
        "     actual   |Pump on③|",
        "                     ^^",
        "   1          |        |",
        "   2 expected |more    |",
        "     there is no such row",
        "",
    ];
    assert_eq!(failure(|| host.sim.assert_rows(["Pump off", "", "more"])), expected.join("\n"));
    // A row that is left out must be blank.
    assert!(failure(|| host.sim.assert_rows([""; 0])).contains("actual   |Pump"));
}

#[test]
fn dots_and_the_names_of_glyphs() {
    let euro = lcdkit::glyphs::ALL.concat().into_iter().find(|g| g.character() == '€').unwrap();
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0x40]);
    host.data(&[0x10, 0x08, 0x04, 0x02, 0x01, 0x00, 0x00, 0x15]);
    host.data(&euro.rows());
    host.commands(&[0x80]);
    host.data(&[0, 0xFF, 1, 0x5C, 0xE9, 0x80]);
    host.sim.assert_rows(["\0█€¥⁻¹"]);
    host.sim.name_glyphs(&[Glyph::new('E', euro.rows())]);
    host.sim.assert_rows(["\0█E¥⁻¹"]);

    let left = ["#....", ".#...", "..#..", "...#.", "....#", ".....", ".....", "#.#.#"];
    host.sim.assert_dots(0, 0, left.map(|row| format!("{row} #####")));
    let message = failure(|| host.sim.assert_dots(0, 1, left));
    assert!(message.contains("   0 expected |#....|\n     actual   |#####|\n                ^^^^"));
}

#[test]
fn violations_are_kept_within_bounds_and_all_counted() {
    let mut host = Host::cold(Generic16x2, Eight);
    (0..150).for_each(|_| host.send(true, b'x'));
    assert_eq!(host.sim.violations().len(), 100);
    assert_eq!(host.sim.violation_counts(), [(ViolationKind::PowerOn, 150)]);
    let message = failure(|| host.sim.assert_no_violations());
    let first = "150 violations:\n  at 1 us, power_on: `write 0x78 'x'` came 1 us after power-on";
    assert!(message.starts_with(first) && message.ends_with("  and 140 more\n"), "{message}");
}

#[test]
fn times_display_exactly() {
    let times = [0, 230, 1000, 37_999, 1_520_000, 10_000_000_001].map(|ns| Nanos(ns).to_string());
    assert_eq!(times, ["0 ns", "230 ns", "1 us", "37.999 us", "1.52 ms", "10.000000001 s"]);
}

#[test]
fn counts_and_the_screen_after_each_instruction() {
    let mut host = Host::ready(Generic8x2, Four);
    host.sim.take_counts();
    host.sim.record_screens();
    host.data(b"ab");
    host.fetch(false);
    host.commands(&[0x01]);
    let rows: Vec<_> = host.sim.take_screens().iter().map(|s| s.rows().remove(0)).collect();
    assert_eq!(rows, ["a       ", "ab      ", "        "]);
    let counts = host.sim.counts();
    assert_eq!((counts.writes, counts.data_writes, counts.reads, counts.strobes), (3, 2, 1, 8));
}

#[test]
fn the_waveform() {
    let run = |levels| {
        let sim = Sim::new(Generic16x2);
        sim.record_waveform();
        for line in [Line::Rs, Line::E1, Line::E2] {
            sim.pin(line);
        }
        let mut host = Host { port: sim.port(Four), sim, enables: &[Line::E1] };
        host.wait(5);
        host.strobe(true, levels);
        host.sim.waveform()
    };
    assert_eq!(run(0xE0), run(0xE0));
    assert_ne!(run(0xE0), run(0xD0));
    let mut vcd = Vec::new();
    run(0xE0).write_vcd(&mut vcd).unwrap();
    let vcd = String::from_utf8(vcd).unwrap().replace('\n', " ");
    let wires = ["a rs", "b rw", "c e1", "d d4", "e d5", "f d6", "g d7"];
    assert!(vcd.contains(&wires.map(|wire| format!("$var wire 1 {wire} $end ")).concat()), "{vcd}");
    assert!(vcd.ends_with("#0 0a 0b 0c 1d 1e 1f 1g #5 1a 0d #1005 1c #2005 0c #3005 "), "{vcd}");
}

/// What `look` gives each time that the future is pending, and when it is done.
fn at_each_await<T>(future: impl Future, look: impl Fn() -> T) -> Vec<T> {
    let (mut future, mut seen) = (pin!(future), Vec::new());
    while future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending() {
        seen.push(look());
    }
    seen.push(look());
    seen
}

#[test]
fn async_operations_pause_before_and_after_acting() {
    let sim = Sim::new(JHD1804);
    assert_eq!(at_each_await(sim.delay().delay_ns(101), || sim.now_ns()), [0, 50, 101]);
    let mut i2c = sim.i2c(100);
    assert_eq!(at_each_await(i2c.write(0x3E, &[0]), || sim.counts().bytes), [0, 2, 2]);
    assert!(block_on(i2c.write(0x3F, &[0])).is_err());
}
