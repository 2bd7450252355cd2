//! It fits a main loop: budgets, absent displays, and clocks that wrap early.

use lcdkit::adapters::{HC595, MCP23008, PCF8574};
use lcdkit::bus::Width;
use lcdkit::modules::*;
use lcdkit::{AnyModule, Clocked, Lcd, Progress, Timing};
use lcdkit_sim::{Fault, Sim, block_on};

use crate::rig::{Draw, HEART, Rig, Wiring, row_text};

const BUDGETS_US: [u32; 16] =
    [1, 10, 30, 60, 100, 150, 200, 300, 500, 700, 800, 1000, 1500, 2000, 5000, 20_000];

/// A module on buses of one kind, from the slowest to the fastest.
fn ladders() -> Vec<(AnyModule<'static>, Vec<Wiring>)> {
    let pins = || vec![Wiring::Pins(Width::Four), Wiring::Pins(Width::Eight)];
    let backpack = |adapter, clocks: &[u16]| {
        clocks.iter().map(|&khz| Wiring::Backpack(adapter, khz)).collect()
    };
    let i2c = || [50, 100, 200, 300, 400].map(|khz| Wiring::I2c(khz, true)).to_vec();
    vec![
        (JHB4004A.into(), pins()),
        (Generic16x2.into(), pins()),
        (Generic20x4.into(), backpack(PCF8574.into(), &[50, 100, 200, 300, 400])),
        (Generic16x2.into(), backpack(MCP23008.into(), &[100, 200, 400])),
        (Generic16x2.into(), backpack(HC595.into(), &[250, 1000, 4000, 20_000])),
        (JHD1804.into(), i2c()),
        (NHD0420CW.into(), i2c()),
        (JHD1804.into(), vec![Wiring::I2c(100, false)]),
        (DOGM163.into(), vec![Wiring::Spi(100), Wiring::Spi(1000)]),
        (PT6314_20x2.into(), vec![Wiring::Spi(100), Wiring::Spi(1000)]),
        (NHD0216CW.into(), vec![Wiring::Spi(250), Wiring::Spi(1000)]),
    ]
}

/// Calls `poll_for` with `gap_us` between calls until all is sent, holds each to its budget, and
/// gives their number.
fn calls(rig: &mut Rig, budget_us: u32, gap_us: u64) -> u64 {
    let controllers = rig.sim.screen().controllers().len() as u64;
    for call in 1..1_000_000 {
        let (start_ns, _) = (rig.sim.now_ns(), rig.sim.take_counts());
        let progress = rig.lcd.poll_for(rig.now_us(), budget_us).unwrap();
        let (took_ns, counts) = (rig.sim.now_ns() - start_ns, rig.sim.counts());
        let is_one_write = counts.writes <= controllers && counts.bytes <= 8;
        assert!(
            took_ns <= u64::from(budget_us) * 1000 || is_one_write && took_ns < 2_000_000,
            "{}: {took_ns} ns of {budget_us} us, {counts:?}",
            rig.label
        );
        if progress == Progress::Done {
            return call;
        }
        rig.sim.advance_ns(gap_us * 1000);
    }
    panic!("{}: polling never ends", rig.label);
}

#[test]
fn a_start_and_a_recovery_keep_to_the_budget() {
    for (module, ladder) in ladders() {
        for budget_us in [10, 300, 1000, 5000] {
            let mut rig = Rig::later(module, ladder[ladder.len() / 2], Timing::Safe);
            rig.draw([Draw::Glyph(0, HEART), Draw::Print("Tank 1".into()), Draw::Cursor(true)]);
            calls(&mut rig, budget_us, 200);
            rig.sim.inject(Fault::PowerCycle);
            rig.lcd.recover_later();
            calls(&mut rig, budget_us, 200);
            rig.sim.assert_rows(["Tank 1"]);
            rig.assert_clean();
        }
    }
}

/// A whole frame after another: its blocking time in ns, its writes, and its calls with a budget.
fn frame(rig: &mut Rig, budget_us: u32, gap_us: u64) -> (u64, u64, u64) {
    rig.show(&rig.frame(0).concat());
    let start_ns = rig.sim.now_ns();
    let writes = rig.show(&rig.frame(1).concat());
    let blocking_ns = rig.sim.now_ns() - start_ns;
    rig.redraw(&rig.frame(2).concat());
    let calls = calls(rig, budget_us, gap_us);
    rig.sim.assert_rows(rig.frame(2));
    rig.assert_clean();
    (blocking_ns, writes, calls)
}

/// How many writes of `write_ns` fit in a budget, on a bus whose calls pay for a transfer: START,
/// STOP, an address, and perhaps a register or a control byte.
fn writes_that_fit(wiring: Wiring, write_ns: u64, budget_us: u32) -> u64 {
    let (write_ns, framing_ns) = match wiring {
        Wiring::I2c(khz, _) => (write_ns, 20_000_000 / u64::from(khz)),
        // Any write through a shift register may need a fifth byte, for RS.
        Wiring::Backpack(it, _) if it.spec().i2c_address == 0 => (write_ns * 5 / 4, 0),
        Wiring::Backpack(it, khz) => {
            (write_ns, (11 + 9 * u64::from(it.spec().has_register)) * 1_000_000 / u64::from(khz))
        }
        Wiring::Spi(_) => (write_ns, 0),
        _ => return u64::MAX,
    };
    (u64::from(budget_us) * 1000).saturating_sub(framing_ns) / write_ns
}

#[test]
fn a_frame_takes_few_calls_and_no_more_on_a_faster_bus() {
    let mut faults = Vec::new();
    for (module, ladder) in ladders() {
        for (budget_us, gap_us) in BUDGETS_US.into_iter().flat_map(|it| [(it, 0), (it, 1000)]) {
            let mut slower = u64::MAX;
            for &wiring in &ladder {
                let mut rig = Rig::new(module, wiring, Timing::Safe);
                let (blocking_ns, writes, calls) = frame(&mut rig, budget_us, gap_us);
                let bound = 3 * blocking_ns / (2000 * u64::from(budget_us)) + 2;
                // Whole writes may leave over a third of the budget unused, whatever the driver.
                let fit = writes_that_fit(wiring, blocking_ns / writes, budget_us);
                let fewest = if fit == 0 { 0 } else { writes.div_ceil(fit) + u64::from(rig.rows) };
                if calls > bound.max(fewest).max(writes * u64::from(fit == 0)) || calls > slower {
                    faults.push(format!(
                        "{}, {budget_us} us, gaps of {gap_us}: {calls} calls; bound {bound}, \
                         fewest {fewest}, slower bus {slower}",
                        rig.label
                    ));
                }
                // A bus on which a write overruns the budget is let off its waits.
                if fit > 0 && budget_us >= 60 {
                    slower = calls;
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_budget_that_is_shorter_than_a_wait_does_as_well_as_the_clock() {
    for budget_us in [0, 1, 10] {
        let mut rig = Rig::new(Generic16x2, Wiring::Pins(Width::Four), Timing::Safe);
        let (_, writes, calls) = frame(&mut rig, budget_us, 1000);
        assert!(calls <= 3 * writes + 2, "{calls} calls of {budget_us} us");
    }
}

#[test]
fn an_absent_display_fails_within_a_millisecond_and_comes_back() {
    let backpacks = [PCF8574.into(), MCP23008.into()].map(|it| Wiring::Backpack(it, 100));
    let own = [AnyModule::from(JHD1804), ST7032i16x2.into(), NHD0420CW.into(), JHD1313.into()];
    let cases = (own.map(|it| (it, Wiring::I2c(100, true))).into_iter())
        .chain(backpacks.map(|it| (Generic20x4.into(), it)));
    for (module, wiring) in cases {
        for has_started in [false, true] {
            let mut rig = Rig::later(module, wiring, Timing::Safe);
            if has_started {
                rig.lcd.flush().unwrap();
            }
            rig.sim.inject(Fault::NoAcknowledge);
            rig.redraw("Tank 1");
            for call in 0..6 {
                let start_ns = rig.sim.now_ns();
                let result = match call % 3 {
                    0 => rig.lcd.flush(),
                    1 => block_on(rig.lcd.flush_async()),
                    _ => rig.poll_out(0, 1),
                };
                let took_ns = rig.sim.now_ns() - start_ns;
                // The very first byte to a PCF8574 may end a strobe, so it lets a Clear end first.
                let is_first = !has_started && call == 0 && wiring == backpacks[0];
                let longest_ns = if is_first { 2_200_000 } else { 1_000_000 };
                assert!(result.is_err() && took_ns <= longest_ns, "{}: {took_ns} ns", rig.label);
            }
            // It is plugged in just as the next flush begins.
            rig.sim.clear_faults();
            rig.sim.inject(Fault::PowerCycle);
            rig.lcd.flush().unwrap();
            rig.sim.assert_rows(["Tank 1"]);
            rig.assert_clean();
        }
    }
}

/// The periods of clocks that wrap early: 16 bits, and others down to less than a wait.
const PERIODS_US: [u64; 5] = [65_536, 9973, 1000, 257, 31];

#[test]
fn polling_by_a_clock_that_wraps_early_loses_no_write() {
    for period_us in PERIODS_US {
        for budget_us in [None, Some(100)] {
            let mut rig = Rig::later(JHB4004A, Wiring::Pins(Width::Four), Timing::Safe);
            for frame in 0..20 {
                rig.redraw(&rig.frame(frame).concat());
                let is_done = (0..100_000).any(|_| {
                    rig.sim.advance_ns(7000);
                    let now_us = (u64::from(rig.now_us()) % period_us) as u32;
                    let progress = match budget_us {
                        None => rig.lcd.poll(now_us),
                        Some(budget_us) => rig.lcd.poll_for(now_us, budget_us),
                    };
                    progress == Ok(Progress::Done)
                });
                assert!(is_done);
                rig.sim.assert_rows(rig.frame(frame));
            }
            rig.assert_clean();
        }
    }
}

#[test]
fn a_clocked_delay_that_wraps_early_loses_no_write() {
    // The last is a 125 MHz cycle counter of 32 bits, divided down. It wraps during the start.
    for period_us in PERIODS_US.into_iter().chain([(1 << 32) / 125]) {
        let sim = Sim::new(JHB4004A);
        sim.set_oscillator_khz(190);
        sim.set_gpio_ns(300);
        let now_us = || ((sim.now_ns() / 1000 + 34_340_000) % period_us) as u32;
        let timer = Clocked::new(sim.delay(), now_us, 1);
        let mut lcd = Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), timer).init().unwrap();
        for frame in 0..20 {
            let rows = [0, 1, 2, 3].map(|row| row_text(frame, row, 40));
            lcd.clear().print(&rows.concat()).flush().unwrap();
            sim.assert_rows(rows);
            sim.advance_ns(frame as u64 * 3000);
        }
        sim.assert_no_violations();
    }
}

#[test]
fn a_clock_of_16_bits_starts_the_display_however_seldom_it_is_read() {
    for gap_us in [33_000, 40_000, 50_000, 65_000, 66_000, 100_000, 250_000, 500_000] {
        let mut rig = Rig::later(Generic16x2, Wiring::Pins(Width::Four), Timing::Safe);
        rig.redraw("Tank 1");
        let is_done = (0..400).any(|_| {
            rig.sim.advance_ns(gap_us * 1000);
            rig.lcd.poll_for(rig.now_us() & 0xFFFF, 1000) == Ok(Progress::Done)
        });
        assert!(is_done, "every {gap_us} us");
        rig.sim.assert_rows(["Tank 1"]);
        rig.assert_clean();
    }
}

#[test]
fn an_async_flush_with_a_budget_keeps_to_it_and_cuts_no_transfer() {
    for (module, ladder) in ladders() {
        for wiring in ladder {
            for budget_us in [100, 1000, 20_000] {
                let mut rig = Rig::later(module, wiring, Timing::Safe);
                rig.redraw(&rig.frame(0).concat());
                let controllers = u64::from(module.spec().controllers);
                let is_done = (0..20_000).any(|_| {
                    let (start_ns, _) = (rig.sim.now_ns(), rig.sim.take_counts());
                    let progress = block_on(rig.lcd.flush_async_for(budget_us)).unwrap();
                    let (took_ns, counts) = (rig.sim.now_ns() - start_ns, rig.sim.counts());
                    let is_one_write = counts.writes <= controllers && counts.bytes <= 8;
                    assert!(
                        took_ns <= u64::from(budget_us) * 1000
                            || is_one_write && took_ns < 2_000_000,
                        "{}: {took_ns} ns of {budget_us} us, {counts:?}",
                        rig.label
                    );
                    progress == Progress::Done
                });
                assert!(is_done, "{}", rig.label);
                rig.sim.assert_rows(rig.frame(0));
                rig.assert_clean();
            }
        }
    }
}
