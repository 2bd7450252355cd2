//! Polled and async runs: the same screens, and nothing that blocks.

use std::task::{Context, Waker};

use lcdkit::bus::{I2cBus, Width};
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804, ST7032i16x2};
use lcdkit::{AnyModule, Direction, Lcd, Progress, Timing};
use lcdkit_sim::{Sim, block_on};
use proptest::prelude::*;

use crate::grid::{Grid, draws};
use crate::rig::{Draw, HEART, Rig, Wiring, runner};

fn cases() -> impl Iterator<Item = (AnyModule<'static>, Wiring)> {
    let modules =
        [AnyModule::from(JHB4004A), Generic16x2.into(), JHD1804.into(), ST7032i16x2.into()];
    modules
        .into_iter()
        .flat_map(|module| Wiring::all(module).into_iter().map(move |wiring| (module, wiring)))
}

/// A display that has yet to send its start and a frame with a bit of everything.
fn drawn(module: AnyModule<'static>, wiring: Wiring) -> Rig {
    let mut rig = Rig::later(module, wiring, Timing::Typical);
    rig.draw([Draw::Glyph(2, HEART), Draw::Print("Tänk \x02 é\nПуск".into())]);
    rig.draw([
        Draw::Shift(Direction::Right),
        Draw::Position(rig.rows - 1, 6),
        Draw::Print("ok".into()),
    ]);
    rig.draw([Draw::Cursor(true)]);
    rig
}

fn blocking(module: AnyModule<'static>, wiring: Wiring) -> Rig {
    let mut rig = drawn(module, wiring);
    rig.lcd.flush().unwrap();
    rig
}

/// Polls an async flush so many times and drops it. Says whether it had ended.
fn flush_for(rig: &mut Rig, polls: usize) -> bool {
    let mut flush = rig.lcd.flush_async();
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).any(|_| flush.as_mut().poll(&mut context).map(Result::unwrap).is_ready())
}

#[test]
fn async_survives_a_drop_at_every_await() {
    for (module, wiring) in cases() {
        let expected = blocking(module, wiring).picture();
        for polls in 1.. {
            let mut rig = drawn(module, wiring);
            let ended = flush_for(&mut rig, polls);
            block_on(rig.lcd.flush_async()).unwrap();
            assert_eq!(rig.picture(), expected, "{}, dropped after {polls}", rig.label);
            rig.label += &format!(", dropped after {polls}");
            rig.assert_clean();
            if ended {
                assert!(polls > 10, "{}", rig.label);
                break;
            }
        }
    }
}

#[test]
fn async_on_pins_gets_there_though_every_flush_is_dropped() {
    let (module, wiring) = (JHB4004A.into(), Wiring::Pins(Width::Four));
    let mut rig = drawn(module, wiring);
    assert!((0..1000).any(|_| flush_for(&mut rig, 4)));
    assert_eq!(rig.picture(), blocking(module, wiring).picture());
    rig.assert_clean();
}

#[test]
fn async_starts_and_recovers() {
    let sim = Sim::new(JHD1804);
    block_on(async {
        let builder = Lcd::builder(JHD1804, I2cBus::new(sim.i2c(400)), sim.delay());
        let mut lcd = builder.init_async().await.unwrap();
        lcd.print("async").flush_async().await.unwrap();
        sim.inject(lcdkit_sim::Fault::PowerCycle);
        lcd.recover_async().await.unwrap();
    });
    sim.assert_rows(["async"]);
    sim.assert_no_violations();
}

#[test]
fn polling_survives_coarse_clocks_and_wrap_around() {
    for (module, wiring) in cases() {
        let expected = blocking(module, wiring).picture();
        for tick_us in [1, 4, 31, 1000] {
            for origin_us in [0, u32::MAX - 10_000, u32::MAX - 24_000, i32::MAX as u32 - 17_000] {
                let mut rig = drawn(module, wiring);
                rig.poll_out(origin_us, tick_us).unwrap();
                assert_eq!(rig.picture(), expected, "{}", rig.label);
                rig.assert_clean();
            }
        }
    }
}

#[test]
fn a_poll_is_short() {
    for (module, wiring) in cases() {
        // Two writes: four strobes of 1 us, or up to 13 bytes and their framing.
        let longest_ns = match wiring {
            Wiring::I2c(khz, _) | Wiring::Backpack(_, khz) => {
                13 * 9 * 1_000_000 / u64::from(khz) + 4_000
            }
            _ => 4_200,
        };
        let mut rig = drawn(module, wiring);
        loop {
            let (start, _) = (rig.sim.now_ns(), rig.sim.take_counts());
            let progress = rig.lcd.poll((start / 1000) as u32).unwrap();
            assert!(rig.sim.now_ns() - start <= longest_ns, "{}", rig.label);
            assert!(rig.sim.counts().writes <= 2 * u64::from(module.spec().controllers));
            let Progress::Again(us) = progress else { break };
            rig.sim.advance_ns(u64::from(us) * 1000);
        }
    }
}

/// An interrupt between reading the clock and polling makes the reading stale.
#[test]
fn polling_survives_late_calls_and_drawing_in_flight() {
    let steps = prop::collection::vec(
        (prop::option::weighted(0.05, draws()), 0..60_000_u64, 0..4_u8),
        600..1200,
    );
    for (index, (module, wiring)) in cases().enumerate() {
        let result = runner(2, index as u64).run(&steps, |steps| {
            let mut rig = Rig::new(module, wiring, Timing::Typical);
            let mut grid = Grid::new(&rig);
            for (draw, pause_ns, when) in steps {
                draw.inspect(|draw| grid.draw(&mut rig, draw));
                let now_us = (rig.sim.now_ns() / 1000) as u32;
                rig.sim.advance_ns(if when == 0 { pause_ns } else { 0 });
                rig.lcd.poll(now_us).unwrap();
                rig.sim.advance_ns(if when == 1 { pause_ns } else { 700 });
            }
            rig.poll_out(0, 1).unwrap();
            grid.assert_shown(&rig);
            Ok(())
        });
        result.unwrap();
    }
}

#[test]
fn recoveries_that_are_asked_for_faster_than_they_run_still_end() {
    for (module, wiring) in cases() {
        let mut rig = Rig::new(module, wiring, Timing::Safe);
        rig.sim.inject(lcdkit_sim::Fault::PowerCycle);
        rig.redraw("\nALARM");
        for _ in 0..400 {
            rig.lcd.recover_later();
            assert_ne!(rig.lcd.poll((rig.sim.now_ns() / 1000) as u32), Ok(Progress::Done));
            rig.sim.advance_ns(10_000_000);
        }
        rig.sim.assert_rows(["", "ALARM"]);

        // One that is asked for during another follows it.
        rig.sim.inject(lcdkit_sim::Fault::PowerCycle);
        rig.lcd.recover_later();
        rig.poll_out(0, 1).unwrap();
        rig.sim.assert_rows(["", "ALARM"]);
    }
}

#[test]
fn asking_for_a_recovery_never_puts_off_one_that_is_needed() {
    for (module, wiring) in cases() {
        let expected = blocking(module, wiring).picture();
        // Before anything is sent, and after a dropped flush.
        for polls in [0, 30, 45, 60] {
            let mut rig = drawn(module, wiring);
            flush_for(&mut rig, polls);
            rig.lcd.recover_later();
            rig.poll_out(0, 1).unwrap();
            assert_eq!(rig.picture(), expected, "{}", rig.label);
            rig.assert_clean();
        }
    }
}

#[test]
fn a_cell_that_always_changes_does_not_starve_the_others() {
    let mut rig = Rig::new(JHB4004A, Wiring::Pins(Width::Four), Timing::Safe);
    rig.draw([Draw::Cursor(true), Draw::Print(rig.frame(0).concat())]);
    for turn in 0..2000 {
        rig.draw([Draw::Position(0, 0), Draw::Print((turn % 10).to_string())]);
        rig.lcd.poll((rig.sim.now_ns() / 1000) as u32).unwrap();
        rig.sim.advance_ns(20_000);
    }
    assert_eq!(rig.sim.rows()[1..], rig.frame(0)[1..]);
    rig.assert_clean();
}
