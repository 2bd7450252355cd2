//! Sharing out CGRAM.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x2, JHB4004A};
use lcdkit::{Direction, Overflow, Timing};
use proptest::prelude::*;

use crate::rig::{Draw, HEART, Rig, Wiring, dots, runner};

const BUS: Wiring = Wiring::Pins(Width::Four);

/// Letters that ROM A00 lacks, each with a base that it has.
const MADE: &str = "àáâãåçèéêëìíîïòóôõùú";

#[test]
fn a_40x4_shows_sixteen_made_glyphs_and_then_base_letters() {
    let mut rig = Rig::new(JHB4004A, BUS, Timing::Safe);
    rig.show("àáâã\nåçèéàЖ\nêëìí\nîïòóô");
    rig.sim.assert_rows(["àáâã", "åçèeàЖ", "êëìí", "îïòóo"]);
    assert_eq!(rig.lcd.substitutes(), 2);
    // A slot that comes free goes to a cell that was waiting for one.
    rig.draw([Draw::Position(2, 0), Draw::Print(" ".into())]);
    rig.lcd.flush().unwrap();
    assert_eq!(rig.sim.rows()[3].trim_end(), "îïòóô");
}

#[test]
fn a_slot_that_the_user_defined_is_never_taken() {
    let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
    rig.draw([Draw::Glyph(3, HEART)]);
    rig.show("àáâãåçèé");
    rig.sim.assert_rows(["àáâãåçèe"]);
    assert_eq!(rig.sim.controller(0).cgram()[24..32], HEART);

    rig.draw([Draw::Release(3)]);
    rig.lcd.flush().unwrap();
    rig.sim.assert_rows(["àáâãåçèé"]);

    rig.draw([Draw::Glyph(0, HEART), Draw::Print("\0".into())]);
    rig.lcd.flush().unwrap();
    rig.sim.assert_rows(["aáâãåçèé\0"]);
}

#[test]
fn releasing_a_slot_that_was_never_defined_leaves_made_glyphs() {
    let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
    rig.show("é");
    rig.draw([Draw::Release(0)]);
    rig.lcd.flush().unwrap();
    rig.sim.assert_rows(["é"]);
}

#[test]
fn a_glyph_is_known_by_its_slot_or_its_dots() {
    let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
    rig.draw([Draw::Glyph(1, [0x10; 8])]);
    rig.show("\x01\x01");
    rig.sim.assert_rows(["\x01▏"]);
}

#[test]
fn made_glyphs_scroll_and_shift_with_their_cells() {
    let mut rig = Rig::new(JHB4004A, BUS, Timing::Safe);
    rig.draw([Draw::Overflow(Overflow::Scroll)]);
    rig.show("à\né\nì\nò");
    rig.draw([Draw::Print("\nù".into()), Draw::Shift(Direction::Right)]);
    rig.lcd.flush().unwrap();
    rig.sim.assert_rows([" é", " ì", " ò", " ù"]);
}

/// Between two frames, a cell shows its old dots, its new dots or nothing, and one that stays the
/// same never changes.
#[test]
fn no_cell_shows_a_wrong_glyph_on_the_way() {
    let letters: Vec<char> = MADE.chars().chain("ab \0\x01".chars()).collect();
    let change = (0..24_usize, prop::sample::select(letters));
    let frames = prop::collection::vec((prop::collection::vec(change, 0..14), 0..8_u8), 2..8);
    let result = runner(80, 21).run(&frames, |frames| {
        let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
        let (mut text, mut defined) = ([' '; 24], [false; 2]);
        rig.sim.record_screens();
        for (changes, toggle) in frames {
            let (old_text, old) = (text, rig.sim.screen());
            changes.iter().for_each(|&(cell, letter)| text[cell] = letter);
            let mut took_a_slot = false;
            if let Some(defined) = defined.get_mut(usize::from(toggle)) {
                *defined = !*defined;
                took_a_slot = *defined;
                rig.draw([if *defined {
                    Draw::Glyph(toggle, HEART)
                } else {
                    Draw::Release(toggle)
                }]);
            }
            for letter in
                text.iter_mut().filter(|letter| defined.get(**letter as usize) == Some(&false))
            {
                *letter = ' ';
            }
            rig.show(&text.iter().collect::<String>());

            let (before, after) = (dots(&old), dots(&rig.sim.screen()));
            let was_made =
                old.codes().concat().into_iter().map(|code| code < 16).collect::<Vec<_>>();
            for screen in rig.sim.take_screens() {
                for (cell, now) in dots(&screen).iter().enumerate().take(text.len()) {
                    let stays = old_text[cell] == text[cell] && was_made[cell] && !took_a_slot;
                    let passing = !stays && (*now == after[cell] || *now == [0; 8]);
                    assert!(*now == before[cell] || passing, "cell {cell} of {:?}", screen.rows());
                }
            }
            let mut wanted: Vec<char> =
                text.into_iter().filter(|letter| MADE.contains(*letter)).collect();
            wanted.sort_unstable();
            wanted.dedup();
            let free = 8 - defined.iter().filter(|defined| **defined).count();
            let shown = rig.sim.rows().concat();
            assert_eq!(
                wanted.iter().filter(|letter| shown.contains(**letter)).count(),
                wanted.len().min(free)
            );
        }
        rig.assert_clean();
        Ok(())
    });
    result.unwrap();
}

/// While frames overtake each other, a cell only ever shows something that was drawn in it.
#[test]
fn nor_when_drawing_in_flight() {
    let letters: Vec<char> = MADE.chars().collect();
    let steps = prop::collection::vec((0..8_u8, prop::sample::select(letters), 0..40_u8), 20..60);
    let result = runner(30, 22).run(&steps, |steps| {
        let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
        let (mut drawn, mut last) = (vec![String::from(" "); 8], [' '; 8]);
        rig.sim.record_screens();
        for (column, letter, polls) in steps {
            rig.draw([Draw::Position(0, column), Draw::Print(letter.into())]);
            drawn[usize::from(column)].push(letter);
            last[usize::from(column)] = letter;
            for _ in 0..polls {
                rig.lcd.poll((rig.sim.now_ns() / 1000) as u32).unwrap();
                rig.sim.advance_ns(60_000);
            }
            for screen in rig.sim.take_screens() {
                for (shown, drawn) in screen.rows()[0].chars().zip(&drawn) {
                    assert!(drawn.contains(shown), "{shown:?} is not one of {drawn:?}");
                }
            }
        }
        rig.poll_out(0, 1).unwrap();
        rig.sim.assert_rows([String::from_iter(last)]);
        Ok(())
    });
    result.unwrap();
}
