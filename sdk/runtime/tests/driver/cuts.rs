//! What follows an async transfer that is cut short, whichever executor comes next.

use lcdkit::adapters::PCF8574;
use lcdkit::modules::{Generic20x4, JHD1804, ST7032i16x2};
use lcdkit::{AnyModule, Timing};
use lcdkit_sim::{Fault, Instruction, block_on};

use crate::progress::forgive_cut_strobes;
use crate::rig::{Draw, Rig, Wiring, dots};

/// Sends all that is left.
type Executor = fn(&mut Rig);

const EXECUTORS: [Executor; 3] = [
    |rig| rig.lcd.flush().unwrap(),
    |rig| rig.poll_out(0, 1).unwrap(),
    |rig| block_on(rig.lcd.flush_async()).unwrap(),
];

/// Has `check` judge each cut of the flush that follows `prepare`, with each executor after it.
/// The steps are a little under a byte's time, so that a cut comes after each byte.
fn after_every_cut(prepare: impl Fn(&mut Rig), check: impl Fn(&mut Rig, Executor)) {
    let cases = [
        (AnyModule::from(Generic20x4), Wiring::Backpack(PCF8574.into(), 400), 61),
        (JHD1804.into(), Wiring::I2c(400, true), 21),
        (ST7032i16x2.into(), Wiring::I2c(400, true), 21),
    ];
    for (module, wiring, step_us) in cases {
        let mut cuts = 0;
        for after_us in (1..).step_by(step_us) {
            let mut rig = Rig::new(module, wiring, Timing::Safe);
            rig.label += &format!(", cut after {after_us} us");
            prepare(&mut rig);
            if rig.flush_within(after_us).unwrap() || cuts == 240 {
                break;
            }
            check(&mut rig, EXECUTORS[cuts % 3]);
            forgive_cut_strobes(&rig, 1);
            cuts += 1;
        }
        assert!(cuts >= 20, "{}: {cuts} cuts", module.name());
    }
}

fn draw_a_frame(rig: &mut Rig) {
    rig.redraw(&rig.frame(0).concat());
}

#[test]
fn no_executor_writes_to_a_busy_controller() {
    let finish = |rig: &mut Rig, executor: Executor| {
        executor(rig);
        assert_eq!(rig.sim.rows(), rig.frame(0), "{}", rig.label);
    };
    after_every_cut(draw_a_frame, finish);
    // A Clear by `command` makes the next flush begin with Home, which is as slow.
    let cleared = |rig: &mut Rig| {
        rig.lcd.command(0x01).unwrap();
        draw_a_frame(rig);
    };
    after_every_cut(cleared, finish);
}

#[test]
fn a_recovery_that_is_asked_for_outlasts_a_cut() {
    // It is asked for while a round is under way, so the cut comes before it has begun.
    let prepare = |rig: &mut Rig| {
        draw_a_frame(rig);
        rig.lcd.poll(rig.now_us()).unwrap();
        rig.lcd.recover_later();
    };
    after_every_cut(prepare, |rig, executor| {
        rig.sim.record_instructions();
        let cut_ns = rig.sim.now_ns();
        executor(rig);
        // Only a recovery waits 40 ms for the supply.
        assert!(rig.sim.now_ns() - cut_ns > 20_000_000, "{}", rig.label);
        assert_eq!(rig.sim.rows(), rig.frame(0), "{}", rig.label);
    });
}

#[test]
fn a_display_that_lost_its_supply_after_a_cut_comes_back() {
    after_every_cut(draw_a_frame, |rig, executor| {
        rig.lcd.recover_later();
        _ = rig.flush_within(300);
        rig.sim.inject(Fault::PowerCycle);
        executor(rig);
        assert!(rig.sim.controller(0).display_on(), "{}", rig.label);
        assert_eq!(rig.sim.rows(), rig.frame(0), "{}", rig.label);
        // What was left of the round went to a controller that was still starting.
        rig.sim.take_violations();
    });
}

#[test]
fn no_cell_shows_the_glyph_of_another_letter() {
    let (old, new) = ("БГДЖЗИ", "  ПФЦЧШЩ");
    let prepare = |rig: &mut Rig| {
        rig.show(old);
        rig.redraw(new);
        rig.sim.record_screens();
    };
    after_every_cut(prepare, |rig, executor| {
        executor(rig);
        let mut twin = Rig::new(JHD1804, Wiring::I2c(400, true), Timing::Safe);
        let [before, after] = [old, new].map(|text| {
            twin.show(text);
            dots(&twin.sim.screen())
        });
        assert_eq!(rig.sim.rows()[0].trim_end(), new, "{}", rig.label);
        for screen in rig.sim.take_screens() {
            for (cell, now) in dots(&screen).iter().enumerate().take(8) {
                let is_its_own = [&before[cell][..], &after[cell], &[0; 8]].contains(&&now[..]);
                let is_a_glyph = screen.cell(0, cell as u8).slot().is_some();
                assert!(is_its_own || !is_a_glyph, "{}: {:?}", rig.label, screen.rows());
            }
        }
    });
}

#[test]
fn a_redraw_behind_a_dark_display_never_shows_half_drawn() {
    let prepare = |rig: &mut Rig| {
        rig.draw([Draw::Display(false)]);
        rig.lcd.flush().unwrap();
        draw_a_frame(rig);
        rig.draw([Draw::Display(true)]);
        rig.sim.record_screens();
        rig.sim.record_instructions();
    };
    after_every_cut(prepare, |rig, executor| {
        executor(rig);
        let is_on = |it: &_| matches!(it, Instruction::DisplayControl { display: true, .. });
        assert!(rig.sim.take_instructions().iter().any(|it| is_on(&it.instruction)));
        for screen in rig.sim.take_screens() {
            let is_whole = !screen.controllers()[0].display_on() || screen.rows() == rig.frame(0);
            assert!(is_whole, "{}: {:?}", rig.label, screen.rows());
        }
    });
}
