//! Which characters get the slots when there are too few.

use lcdkit::Timing;
use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x2, Generic20x4};
use proptest::prelude::*;
use unicode_normalization::UnicodeNormalization;

use crate::rig::{Draw, HEART, Rig, Wiring, runner};

const BUS: Wiring = Wiring::Pins(Width::Four);

/// A 16x2 on which the user has left so many slots.
fn with_slots(free: u8) -> Rig {
    let mut rig = Rig::new(Generic16x2, BUS, Timing::Safe);
    rig.draw((free..8).map(|slot| Draw::Glyph(slot, HEART)));
    rig
}

#[test]
fn a_russian_dashboard_reads_with_eight_slots() {
    let mut rig = Rig::new(Generic20x4, BUS, Timing::Safe);
    // Letters that held a slot for another screen give way.
    rig.show("\n\n\n               нтмкв");
    rig.show("Температура: 21.5 °C\nВлажность:   45 %\nДавление:  760 мм\nНасос включён");
    let rows = ["ТеМпераТура: 21.5 °C", "ВлажНосТь:   45 %", "ДаВлеНие:  760 ММ", "Насос ВКлючеН"];
    rig.sim.assert_rows(rows);
}

#[test]
fn the_unreadable_come_first_and_then_the_frequent() {
    for (text, expected) in
        [("éééжж♪", "eeeжж♪"), ("ééé♪", "ééé♪"), ("àéééçç", "aéééçç"), ("бжжлл", "bжжлл")]
    {
        let mut rig = with_slots(2);
        rig.show(text);
        rig.sim.assert_rows([expected]);
    }
}

#[test]
fn a_letter_shares_the_glyph_of_its_other_case_or_its_base() {
    for (text, expected) in [("Ддд", "ддд"), ("ДДд", "ДДД"), ("йййи", "ииии"), ("Йѝ", "ИИ")]
    {
        let mut rig = with_slots(1);
        rig.show(text);
        rig.sim.assert_rows([expected]);
    }
}

#[test]
fn a_glyph_that_stays_keeps_its_slot_unless_that_costs_a_question_mark() {
    let mut rig = with_slots(1);
    for (text, expected) in
        [("é", "é"), ("éççç", "éccc"), ("çççé", "cccé"), ("жж é", "zz é"), ("♪  é", "♪  e")]
    {
        rig.show(text);
        rig.sim.assert_rows([expected]);
        assert_eq!(rig.show(text), 0, "{text} changed when drawn again");
    }
}

/// Whether `shown` is `letter`, or that with fewer marks or in the other case.
fn reads_as(shown: char, letter: char) -> bool {
    let parts = |c: char| c.to_lowercase().nfd().collect::<String>();
    parts(letter).starts_with(&parts(shown))
}

#[test]
fn no_choice_of_glyphs_leaves_fewer_cells_unreadable() {
    // From the chart of ROM A00: none of the first has a likeness there, and all the second have.
    let (needy, others) = ("иИйЙѝгГѓжЖлЛюяЯбдДλΛ♪□⌂", "éèçмтнab");
    let cell = prop::sample::select(Vec::from_iter(needy.chars().chain(others.chars())));
    let screens = (prop::collection::vec(cell, 1..=32), 0..=4_u8);
    let result = runner(150, 23).run(&screens, |(text, free)| {
        let mut rig = with_slots(free);
        rig.show(&String::from_iter(&text));
        let cells = || text.iter().copied().zip(0..).filter(|cell| needy.contains(cell.0));
        // The cells that are `?`, and all that do not read.
        let cost = |reads: &dyn Fn(char, u8) -> bool| {
            let unread: Vec<_> = cells().filter(|&(letter, index)| !reads(letter, index)).collect();
            (unread.iter().filter(|cell| !cell.0.is_alphabetic()).count(), unread.len())
        };
        let screen = rig.sim.screen();
        let found = cost(&|letter, index| {
            let drawn = screen.cell(index / 16, index % 16).dots();
            let mut glyphs = lcdkit::glyphs::ALL.iter().copied().flatten();
            glyphs.any(|glyph| reads_as(glyph.character(), letter) && glyph.rows() == *drawn)
        });

        let glyphs: Vec<char> = needy.chars().collect();
        let served = |glyph| {
            cells().filter(|cell| reads_as(glyph, cell.0)).map(|cell| 1_u32 << cell.1).sum()
        };
        let mut reachable = std::collections::BTreeSet::from([0_u32]);
        let served: Vec<u32> = glyphs.into_iter().map(served).collect();
        for _ in 0..free {
            reachable = reachable
                .iter()
                .flat_map(|cells| served.iter().map(move |more| cells | more))
                .collect();
        }
        let least = reachable.iter().map(|cells| cost(&|_, index| cells >> index & 1 != 0)).min();
        assert_eq!(Some(found), least, "{:?}", screen.rows());
        assert_eq!(rig.show(&String::from_iter(&text)), 0);
        Ok(())
    });
    result.unwrap();
}
