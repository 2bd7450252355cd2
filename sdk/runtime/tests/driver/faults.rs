//! Each kind of fault at every position of a frame, on every bus where it can occur.
//!
//! With `--nocapture`, each test prints its counts.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x2, JHB4004A, JHD1804};
use lcdkit::{AnyModule, Direction, Error, Health, Timing};
use lcdkit_sim::Fault;

use crate::rig::{Draw, HEART, Rig, Wiring, dots};

/// A display that shows one frame, and has yet to send the next: a shift, a glyph of each sort,
/// text on each row, and a cursor.
fn between_frames(module: AnyModule<'static>, wiring: Wiring) -> Rig {
    let mut rig = Rig::later(module, wiring, Timing::Typical);
    if let Wiring::BusyFlag(_) = wiring {
        // One or two reads of the flag for each write, in place of dozens that are all alike.
        rig.sim.set_oscillator_khz(10_000);
    }
    rig.show("old é\nframe\nthird\nfourth");
    rig.draw([Draw::Shift(Direction::Right), Draw::Glyph(1, HEART), Draw::Cursor(true)]);
    rig.redraw("\x01 new\nЖ 42\nrow 2\nend");
    rig
}

/// One bus of each kind. Clocks and the way to the data lines make no difference to a fault.
fn buses() -> Vec<(AnyModule<'static>, Wiring)> {
    let distinct = |wiring: &Wiring| {
        !matches!(wiring, Wiring::Port(_) | Wiring::I2c(_, false) | Wiring::Backpack(_, 100 | 1000))
    };
    let modules = [AnyModule::from(JHB4004A), Generic16x2.into(), JHD1804.into()];
    let on = |module| {
        Wiring::all(module).into_iter().filter(distinct).map(move |wiring| (module, wiring))
    };
    modules.into_iter().flat_map(on).collect()
}

fn sweep(name: &str, faults: &[Fault]) {
    let (mut cases, mut errors, mut harmed, mut buses_hit) = (0, 0, 0, 0);
    for (module, wiring) in buses() {
        let mut healthy = between_frames(module, wiring);
        healthy.lcd.flush().unwrap();
        let (expected, expected_dots) = (healthy.picture(), dots(&healthy.sim.screen()));
        let before = cases;
        for &fault in faults {
            if matches!(fault, Fault::StrayPulse(1) | Fault::LostPulse(1) | Fault::StuckBusy(1))
                && module.spec().controllers == 1
            {
                continue;
            }
            for position in 0.. {
                let mut rig = between_frames(module, wiring);
                let label = format!("{}: {fault:?} at {position}", rig.label);
                let scheduled = rig.sim.schedule(fault, position);
                let start = rig.sim.now_ns();
                let result = rig.lcd.flush();
                if !scheduled.fired() {
                    break;
                }
                assert!(rig.sim.now_ns() - start < 50_000_000, "{label}");
                assert!(matches!(result, Ok(()) | Err(Error::Bus(_) | Error::Timeout)), "{label}");
                cases += 1;
                errors += u32::from(result.is_err());
                harmed += u32::from(rig.picture() != expected);
                rig.sim.clear_faults();

                // After an error the driver knows by itself. Otherwise it has to be told, or look.
                if result.is_ok() {
                    if wiring.reads() && rig.lcd.check() == Ok(Health::Good) {
                        let screen = rig.sim.screen();
                        // Neither of these can be read back.
                        let shift = healthy.sim.controller(0).shift();
                        let hidden = screen
                            .controllers()
                            .iter()
                            .any(|it| !it.display_on() || it.shift() != shift);
                        assert!(
                            hidden || dots(&screen) == expected_dots,
                            "{label}: the check missed it"
                        );
                    }
                    rig.lcd.recover_later();
                }
                assert_eq!(rig.lcd.flush(), Ok(()), "{label}");
                assert_eq!(rig.picture(), expected, "{label}");
            }
        }
        buses_hit += u32::from(cases > before);
    }
    println!(
        "{name}: {cases} cases on {buses_hit} buses, {harmed} wrong, {errors} errors, all mended"
    );
    assert!(harmed > 0);
}

#[test]
fn a_stray_pulse() {
    sweep("stray pulse", &[Fault::StrayPulse(0), Fault::StrayPulse(1)]);
}

#[test]
fn a_lost_pulse() {
    sweep("lost pulse", &[Fault::LostPulse(0), Fault::LostPulse(1)]);
}

#[test]
fn a_flipped_line() {
    sweep("flipped line", &[0, 4, 5, 6, 7].map(Fault::FlippedLine));
}

#[test]
fn a_flipped_bit() {
    sweep("flipped bit", &[0, 1, 2, 3, 4, 5, 6, 7].map(Fault::FlippedBit));
}

#[test]
fn a_power_cycle() {
    sweep("power cycle", &[Fault::PowerCycle]);
}

#[test]
fn a_stuck_busy_flag() {
    sweep("stuck busy flag", &[Fault::StuckBusy(0), Fault::StuckBusy(1)]);
}

#[test]
fn a_bus_error() {
    sweep("I2C or SPI error", &[Fault::BusError, Fault::NoAcknowledge]);
}

#[test]
fn a_pin_error() {
    sweep("pin error", &[Fault::PinError]);
}

#[test]
fn recovery_under_a_flag_that_stays_stuck_ends_in_a_timeout() {
    let mut rig = between_frames(JHB4004A.into(), Wiring::BusyFlag(Width::Four));
    rig.sim.inject(Fault::StuckBusy(1));
    for _ in 0..3 {
        let start = rig.sim.now_ns();
        assert_eq!(rig.lcd.flush(), Err(Error::Timeout));
        assert!(rig.sim.now_ns() - start < 40_000_000);
    }
}

#[test]
fn polled_and_async_runs_repair_after_an_error_at_any_byte_of_the_start() {
    for polled in [true, false] {
        for position in 0.. {
            let mut rig = Rig::later(
                JHB4004A,
                Wiring::Backpack(lcdkit::adapters::PCF8574.into(), 400),
                Timing::Safe,
            );
            rig.redraw("é\n\n\nend");
            let scheduled = rig.sim.schedule(Fault::BusError, position);
            let mut run = || {
                if polled {
                    rig.poll_out(0, 1)
                } else {
                    lcdkit_sim::block_on(rig.lcd.flush_async())
                }
            };
            assert_eq!(run().is_err(), scheduled.fired());
            if !scheduled.fired() {
                break;
            }
            run().unwrap();
            rig.sim.assert_rows(["é", "", "", "end"]);
        }
    }
}
