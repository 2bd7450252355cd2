//! The viewer sees only what was meant, after each instruction.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic20x4, JHB4004A, JHD1804};
use lcdkit::{Direction, Timing, adapters::PCF8574};
use lcdkit_sim::{Instruction, Screen};
use proptest::prelude::*;

use crate::grid::draws;
use crate::rig::{Draw, HEART, Rig, Wiring, runner};

fn rigs() -> [Rig; 4] {
    [
        Rig::new(JHB4004A, Wiring::Pins(Width::Four), Timing::Safe),
        Rig::new(JHB4004A, Wiring::BusyFlag(Width::Eight), Timing::Safe),
        Rig::new(Generic20x4, Wiring::Backpack(PCF8574.into(), 100), Timing::Safe),
        Rig::new(JHD1804, Wiring::I2c(400, true), Timing::Safe),
    ]
}

/// Each screen of a flush.
fn film(rig: &mut Rig) -> Vec<Screen> {
    rig.sim.record_screens();
    rig.sim.take_screens();
    rig.lcd.flush().unwrap();
    rig.assert_clean();
    rig.sim.take_screens()
}

/// The places where a cursor shows, in order.
fn path(film: &[Screen]) -> Vec<(u8, u8)> {
    let mut path: Vec<_> =
        film.iter().flat_map(Screen::cursors).map(|it| (it.row, it.column)).collect();
    path.dedup();
    path
}

#[test]
fn a_redraw_or_a_recovery_does_not_drag_the_cursor() {
    for mut rig in rigs() {
        let last = rig.rows - 1;
        rig.draw([Draw::Cursor(true), Draw::Blink(true), Draw::Position(0, 3)]);
        rig.lcd.flush().unwrap();

        rig.redraw(&rig.frame(0).concat());
        rig.draw([Draw::Glyph(0, HEART), Draw::Position(last, 5)]);
        // It may stay where it was while the other controller is written.
        let first = path(&film(&mut rig));
        assert_eq!(first.strip_prefix(&[(0, 3)]).unwrap_or(&first), [(last, 5)], "{}", rig.label);

        rig.lcd.recover_later();
        assert_eq!(path(&film(&mut rig)), [(last, 5)], "{}", rig.label);

        rig.draw([Draw::Shift(Direction::Left), Draw::Shift(Direction::Left)]);
        assert_eq!(path(&film(&mut rig)), [(last, 5)], "{}", rig.label);

        rig.lcd.recover_later();
        assert_eq!(path(&film(&mut rig)), [(last, 5)], "{}", rig.label);
    }
}

#[test]
fn a_40x4_never_shows_two_cursors() {
    let moves = prop_oneof![
        2 => draws().prop_map(Some),
        3 => (0..4_u8, 0..40_u8).prop_map(|(row, column)| Some(Draw::Position(row, column))),
        1 => Just(Some(Draw::Cursor(true))),
        1 => Just(None),
    ];
    let steps = prop::collection::vec((moves, 0..2500_u32), 40);
    let result = runner(20, 1).run(&steps, |steps| {
        let mut rig = Rig::new(JHB4004A, Wiring::Pins(Width::Four), Timing::Safe);
        rig.sim.record_screens();
        for (index, (draw, budget_us)) in steps.into_iter().enumerate() {
            match draw {
                Some(draw) => _ = rig.lcd.draw(&draw),
                None if index % 4 == 0 => rig.lcd.recover_later(),
                None => rig.lcd.flush().unwrap(),
            }
            rig.lcd.poll_for(rig.now_us(), budget_us).unwrap();
            rig.sim.advance_ns(5_000_000);
            assert!(rig.sim.take_screens().iter().all(|screen| screen.cursors().len() < 2));
        }
        Ok(())
    });
    result.unwrap();
}

/// Whether a cell or a glyph was written to a controller while it was showing.
fn wrote_in_sight(rig: &Rig, mut on: [bool; 2]) -> bool {
    rig.sim.take_instructions().iter().any(|event| {
        if let Instruction::DisplayControl { display, .. } = event.instruction {
            on[event.controller] = display;
        }
        on[event.controller] && matches!(event.instruction, Instruction::Write(_))
    })
}

#[test]
fn the_display_goes_off_first_and_comes_on_last() {
    // Also where the change comes in the middle of an update.
    for polls in [0, 1, 9, 30] {
        for mut rig in rigs() {
            rig.sim.record_instructions();
            for (frame, on) in [(0, false), (2, true)] {
                rig.redraw(&rig.frame(frame).concat());
                for _ in 0..polls {
                    rig.lcd.poll(rig.now_us()).unwrap();
                    rig.sim.advance_ns(100_000);
                }
                rig.sim.take_instructions();
                // The order of these two calls does not matter.
                rig.draw([Draw::Display(on)]);
                rig.redraw(&rig.frame(frame + 1).concat());
                rig.draw([Draw::Glyph(0, [frame as u8; 8])]);
                rig.lcd.flush().unwrap();
                assert!(!wrote_in_sight(&rig, [!on; 2]), "{}, {polls} polls, {on}", rig.label);
            }
            rig.sim.assert_rows(rig.frame(3));
        }
    }
}

#[test]
fn a_recovery_does_not_light_a_display_that_is_off() {
    for mut rig in rigs() {
        rig.draw([Draw::Print("secret".into()), Draw::Display(false)]);
        rig.lcd.flush().unwrap();
        rig.lcd.recover_later();
        let film = film(&mut rig);
        assert!(film.len() > 30);
        assert!(
            film.iter().flat_map(Screen::controllers).all(|it| !it.display_on()),
            "{}",
            rig.label
        );
    }
}
