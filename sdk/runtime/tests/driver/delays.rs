//! Real delays, which round to a tick, return early or oversleep.

use embedded_hal_async::delay::DelayNs;
use lcdkit::adapters::PCF8574;
use lcdkit::bus::{AsyncBus, Backpack, BlockingBus, Fits, Width};
use lcdkit::modules::{Generic20x4, JHB4004A, JHD1804};
use lcdkit::{AnyModule, Coarse, Lcd, Progress, Timer, adapters};
use lcdkit_sim::{Sim, Violation, ViolationKind, block_on, hal::Delay};

use crate::rig::row_text;

/// The time of a pin in these tests: two cycles at 64 MHz.
const PIN_NS: u16 = 31;

/// A kind of delay, and the tick that the manual says to state for it.
type Host = (fn(Delay) -> Delay, u32);

const EMBASSY: Host = (|it| it.ticking(32_768), 32_768);
const LINUX: Host = (|it| it.oversleeping(60_000), 10_000);
const HOSTS: [Host; 6] = [
    EMBASSY,
    LINUX,
    (|it| it.ticking(1_000_000), 1_000_000),
    (|it| it.ticking(1000), 1000),
    (|it| it.rounding(32_768), 32_768),
    (|it| it.ticking(32_768).oversleeping(5000), 32_768),
];

fn slowest(module: impl Into<AnyModule<'static>>) -> Sim {
    let module = module.into();
    let sim = Sim::new(module);
    sim.set_oscillator_khz(module.limits().profile_khz[0].into());
    sim.set_gpio_ns(PIN_NS.into());
    sim
}

/// Sends frames by every executor, each at another phase of the tick. Gives the longest time of a
/// blocking one and of an async one.
fn frames<B, D>(sim: &Sim, module: impl Into<AnyModule<'static>>, bus: B, delay: D) -> [u64; 2]
where
    B: BlockingBus<Error: std::fmt::Debug> + AsyncBus<D> + Fits<AnyModule<'static>>,
    D: Timer + DelayNs,
{
    let mut lcd = Lcd::builder(module.into(), bus, delay).init().unwrap();
    let mut longest_ns = [0; 3];
    for frame in 0..9 {
        let rows: Vec<_> = (0..lcd.rows()).map(|row| row_text(frame, row, lcd.columns())).collect();
        lcd.clear().print(&rows.concat());
        sim.advance_ns(frame as u64 * 3700);
        let start_ns = sim.now_ns();
        match frame % 3 {
            0 => lcd.flush().unwrap(),
            1 => block_on(lcd.flush_async()).unwrap(),
            _ => {
                while lcd.poll_for((sim.now_ns() / 1000) as u32, 500).unwrap() != Progress::Done {
                    sim.advance_ns(20_000);
                }
            }
        }
        longest_ns[frame % 3] = longest_ns[frame % 3].max(sim.idle_at_ns() - start_ns);
        sim.assert_rows(rows);
    }
    block_on(lcd.recover_async()).unwrap();
    sim.assert_no_violations();
    [longest_ns[0], longest_ns[1]]
}

fn with_pin_speed((host, tick_hz): Host) -> [u64; 2] {
    let sim = slowest(JHB4004A);
    let bus = sim.parallel_bus(Width::Four).pin_ns(PIN_NS);
    frames(&sim, JHB4004A, bus, Coarse::new(host(sim.delay()), tick_hz))
}

fn with_fine_delay((host, tick_hz): Host) -> [u64; 2] {
    let sim = slowest(JHB4004A);
    let delay = Coarse::new(host(sim.delay()), tick_hz).fine(sim.delay());
    frames(&sim, JHB4004A, sim.parallel_bus(Width::Four), delay)
}

#[test]
fn a_driver_that_is_told_of_the_tick_has_no_violation() {
    for host @ (delay, tick_hz) in HOSTS {
        with_pin_speed(host);
        with_fine_delay(host);
        let coarse = |sim: &Sim| Coarse::new(delay(sim.delay()), tick_hz);
        let sim = slowest(JHB4004A);
        frames(&sim, JHB4004A, sim.parallel_bus(Width::Four), coarse(&sim));
        let sim = slowest(JHD1804);
        frames(&sim, JHD1804, sim.i2c_bus(400), coarse(&sim));
        let sim = slowest(Generic20x4);
        frames(&sim, Generic20x4, sim.spi_backpack_bus(adapters::HC595, 8000), coarse(&sim));
    }
}

#[test]
fn one_that_is_not_told_has() {
    let sim = slowest(Generic20x4);
    sim.set_gpio_ns(2500);
    let (bus, delay) = (sim.parallel_bus(Width::Four).pin_ns(2500), EMBASSY.0(sim.delay()));
    let mut lcd = Lcd::builder(Generic20x4, bus, delay).init().unwrap();
    lcd.print(&row_text(0, 0, 80)).flush().unwrap();
    assert!(!sim.violations().is_empty());
}

#[test]
fn a_40x4_frame_takes_at_most_10_ms() {
    // A delay that is never early needs no `Coarse`.
    let sim = slowest(JHB4004A);
    let bus = sim.parallel_bus(Width::Four).pin_ns(PIN_NS);
    let oversleeping = frames(&sim, JHB4004A, bus, LINUX.0(sim.delay()));

    let times_ns = [
        with_pin_speed(EMBASSY),
        with_fine_delay(EMBASSY),
        oversleeping,
        [with_fine_delay(LINUX)[0]; 2],
    ];
    assert!(times_ns.as_flattened().iter().all(|&ns| ns <= 10_000_000), "{times_ns:?}");
}

#[test]
fn a_budget_allows_for_the_tick() {
    for (host, tick_hz) in [EMBASSY, HOSTS[2], HOSTS[3]] {
        for budget_us in [50, 200, 1000, 3000] {
            let sim = slowest(JHB4004A);
            let bus = sim.parallel_bus(Width::Four).pin_ns(PIN_NS);
            let delay = Coarse::new(host(sim.delay()), tick_hz);
            let mut lcd = Lcd::builder(JHB4004A, bus, delay).init().unwrap();
            lcd.print(&row_text(0, 0, 160));
            let is_done = (0..3000).any(|_| {
                sim.advance_ns(17_000);
                let start_ns = sim.now_ns();
                let progress = lcd.poll_for((start_ns / 1000) as u32, budget_us).unwrap();
                let took_us = (sim.now_ns() - start_ns) / 1000;
                assert!(took_us <= budget_us.into(), "{took_us} of {budget_us} us at {tick_hz} Hz");
                progress == Progress::Done
            });
            assert!(is_done);
            sim.assert_no_violations();
        }
    }
}

#[test]
fn no_steady_timeout_stalls_a_backpack_with_a_coarse_delay() {
    let rows = ["Tank 1: 99 litres ok", "Pump on, valve shut.", "01234567890123456789", "The end"];
    for tick_hz in [100, 250, 1000, 32_768, 1_000_000] {
        // A transfer takes 3 ms.
        let least_ms = 4 + 2000 / u64::from(tick_hz);
        for timeout_ms in least_ms..least_ms + 27 {
            let sim = Sim::new(Generic20x4);
            let bus = Backpack::i2c(PCF8574, sim.i2c_backpack(PCF8574, 100)).clock_khz(100);
            let delay = Coarse::new(sim.delay().ticking(tick_hz), tick_hz);
            let mut lcd = Lcd::builder(Generic20x4, bus, delay).init_later().unwrap();
            lcd.print(&rows.join("\n"));
            let mut flush = || sim.timeout(timeout_ms * 1_000_000, lcd.flush_async());
            let outcome = (0..2000).find_map(|_| flush());
            assert_eq!(outcome, Some(Ok(())), "{tick_hz} Hz, {timeout_ms} ms");
            sim.assert_rows(rows);
            let is_busy = |it: &Violation| it.kind == ViolationKind::Busy;
            let lost = sim.take_violations().into_iter().find(is_busy);
            assert_eq!(lost.map(|it| it.to_string()), None, "{tick_hz} Hz, {timeout_ms} ms");
        }
    }
}

#[test]
fn every_async_flush_to_an_absent_display_fails_within_a_millisecond() {
    let sim = Sim::new(JHD1804);
    let bus = sim.i2c_bus(100).address(0x10);
    let mut lcd = Lcd::builder(JHD1804, bus, sim.delay()).init_later().unwrap();
    for flush in 0..20 {
        let start_ns = sim.now_ns();
        assert!(block_on(lcd.flush_async()).is_err());
        assert!(sim.now_ns() - start_ns < 1_000_000, "flush {flush}");
    }
}

#[test]
fn a_budget_allows_for_the_tick_in_the_waits_of_a_shift_register() {
    let (sim, (host, tick_hz)) = (slowest(Generic20x4), EMBASSY);
    let (bus, delay) = (sim.spi_backpack_bus(adapters::HC595, 1000), host(sim.delay()));
    let mut lcd = Lcd::builder(Generic20x4, bus, Coarse::new(delay, tick_hz)).init().unwrap();
    lcd.print(&row_text(0, 0, 80));
    let is_done = (0..200).any(|_| {
        sim.advance_ns(17_000);
        let start_ns = sim.now_ns();
        let progress = lcd.poll_for((start_ns / 1000) as u32, 1000).unwrap();
        assert!(sim.now_ns() - start_ns <= 1_000_000, "{} ns", sim.now_ns() - start_ns);
        progress == Progress::Done
    });
    assert!(is_done);
    sim.assert_no_violations();
}
