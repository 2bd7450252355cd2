//! Fields, marquees, word wrap, bars and big digits.

use lcdkit::bus::Width;
use lcdkit::modules::{Generic16x1, Generic20x4, JHB4004A, JHD1804};
use lcdkit::{Align, Big, Direction, Error, Lcd, Overflow, glyphs, text};
use lcdkit_sim::Sim;
use proptest::prelude::*;

use crate::rig::{HEART, runner};
use crate::text::unicode;

#[test]
fn fields_pad_and_cut_by_cells() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    lcd.print(&"#".repeat(32)).at::<0, 0>();
    lcd.print_field("u\u{308}", 3, Align::Left).print("|");
    lcd.print_field("é", 4, Align::Center).print("|");
    lcd.print_field("ガ", 4, Align::Right).print_field("", 0, Align::Left);
    lcd.print_field("too long", 200, Align::Right);
    lcd.print_field(b"next\xE2", 6, Align::Right)
        .print_literal(text!(JHD1804, "Ω"))
        .flush()
        .unwrap();
    sim.assert_rows(["ü  | é  |  ｶﾞtoo", " next?Ω#########"]);
}

#[test]
fn a_field_takes_formatted_values() {
    let (sim, mut lcd) = unicode(&[]);
    lcd.write_field(format_args!("{:.1}°C", 21.46), 9, Align::Right).write_field(
        42,
        7,
        Align::Center,
    );
    lcd.write_field("→".repeat(500), 3, Align::Right).flush().unwrap();
    sim.assert_rows(["   21.5°C  42", "→→→"]);
}

#[test]
fn a_bar_has_the_resolution_of_a_dot() {
    let (sim, mut lcd) = unicode(&[]);
    for value in -3..=55 {
        lcd.clear().print("[").print_bar(value, 50, 10).print("]").flush().unwrap();
        let screen = sim.screen();
        let lit: Vec<bool> = (1..=10)
            .flat_map(|column| {
                let dots = screen.cell(0, column).dots();
                assert!(dots.iter().all(|row| *row == dots[0]));
                (0..5).map(move |dot| dots[0] >> (4 - dot) & 1 != 0)
            })
            .collect();
        assert_eq!(lit, (0..50).map(|dot| dot < value).collect::<Vec<_>>());
        assert_eq!(screen.cell(0, 11).text(), "]");
    }
    lcd.clear().print_bar(-1, 0, 4).print_bar(i32::MAX / 2, i32::MAX, 255);
    lcd.print_bar(5, 0, 2).print_bar(0, 0, 1).print_bar(-2, -3, 1).print_bar(0, -3, 1);
    lcd.flush().unwrap();
    sim.assert_rows(["    ██████", "███ █"]);
}

#[test]
fn a_marquee_runs_round_one_row() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    let text = "Café open until ten";
    let ring: Vec<char> = format!("{text}   ").chars().collect();
    lcd.print("still");
    for step in (0..50).chain([u32::MAX]) {
        lcd.marquee(1, text, step).unwrap();
        lcd.flush().unwrap();
        let window = ring.iter().cycle().skip(step as usize % ring.len()).take(16);
        sim.assert_rows(["still".into(), String::from_iter(window)]);
    }
    lcd.marquee(1, "fits", 7).unwrap();
    lcd.print("!").flush().unwrap();
    sim.assert_rows(["still!", "fits"]);
}

#[test]
fn words_wrap_whole() {
    let (sim, mut lcd) = unicode(glyphs::ALL);
    for (text, rows) in [
        ("The pump is running today", ["The pump is", "running today"]),
        ("Sixteen cells ok   next", ["Sixteen cells ok", "next"]),
        ("Sixteen cells ok \nnext", ["Sixteen cells ok", "next"]),
        ("Donaudampfschifffahrt", ["Donaudampfschiff", "fahrt"]),
        ("The well-established", ["The well-", "established"]),
        ("Outside it's -12.5", ["Outside it's", "-12.5"]),
        ("The supply is 5\u{A0}V", ["The supply is", "5 V"]),
        ("Un tre\u{300}s bon cafe\u{301}ine\u{301}", ["Un très bon", "caféiné"]),
        ("one\nand then the 123456", ["one", "and then the"]),
    ] {
        lcd.clear().print_wrapped(text).flush().unwrap();
        sim.assert_rows(rows);
    }
    lcd.clear().write_wrapped(format_args!("The total is {}.{} l", 12, 75)).flush().unwrap();
    sim.assert_rows(["The total is", "12.75 l"]);
}

/// However the text is split, the screen is the end of what filling lines word by word gives.
#[test]
fn wrapped_words_scroll() {
    let words = prop::collection::vec("[a-zéж]{1,12}", 1..14);
    let result = runner(60, 31).run(&(words, 1..9_usize), |(words, piece)| {
        let mut lines: Vec<String> = Vec::new();
        for word in &words {
            match lines.last_mut() {
                Some(line) if line.chars().chain(word.chars()).count() < 16 => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(word.clone()),
            }
        }
        let (sim, mut lcd) = unicode(glyphs::ALL);
        let one_row = Sim::new(Generic16x1);
        let builder = Lcd::builder(Generic16x1, one_row.parallel_bus(Width::Four), one_row.delay());
        let mut single = builder.unicode(glyphs::ALL).init().unwrap();
        for piece in words.join(" ").as_bytes().chunks(piece) {
            lcd.set_overflow(Overflow::Scroll).print_wrapped(piece).flush().unwrap();
            single.set_overflow(Overflow::Scroll).print_wrapped(piece).flush().unwrap();
        }
        sim.assert_rows(&lines[lines.len().saturating_sub(2)..]);
        one_row.assert_rows(lines.last());
        Ok(())
    });
    result.unwrap();
}

#[test]
fn upright_bars_rise_by_a_dot() {
    let (sim, mut lcd) = unicode(&[]);
    let values: Vec<i32> = (-1..=17).collect();
    lcd.print_sparkline(&values[..11], 8, 1).print("|").flush().unwrap();
    sim.assert_rows(["  ▁▂▃▄▅▆▇██|"]);
    lcd.clear().at::<0, 1>().print_sparkline(&values[2..], 16, 2).flush().unwrap();
    sim.assert_rows(["         ▁▂▃▄▅▆▇", " ▁▂▃▄▅▆▇████████"]);
    // A bar has the rows that there are, and replaces what they held.
    lcd.at::<1, 15>().print_upright_bar(1, 2, 255).at::<0, 14>().print_upright_bar(1, 4, 2);
    lcd.flush().unwrap();
    sim.assert_rows(["         ▁▂▃▄▅ ▇", " ▁▂▃▄▅▆▇██████▄▄"]);
    assert_eq!(lcd.substitutes(), 0);
}

#[test]
fn big_digits_of_four_rows_are_made_of_half_blocks() {
    let sim = Sim::new(Generic20x4);
    sim.name_glyphs(&[
        lcdkit::Glyph::new('•', [0, 0, 0, 0x0E, 0x0E, 0x0E, 0, 0]),
        lcdkit::Glyph::new('.', [0, 0, 0, 0, 0, 0x0E, 0x0E, 0x0E]),
    ]);
    let builder = Lcd::builder(Generic20x4, sim.parallel_bus(Width::Four), sim.delay());
    let mut lcd = builder.unicode(&[]).init().unwrap();
    #[rustfmt::skip]
    let screens = [
        ("01:234", ["█▀█   █ ▀▀█ ▀▀█ █ █",
                    "█ █   █•▄▄█ ▄▄█ █▄█",
                    "█ █   █•█     █   █",
                    "█▄█   █ █▄▄ ▄▄█   █"]),
        ("56789°", ["█▀▀ █▀▀ ▀▀█ █▀█ █▀█",
                    "█▄▄ █▄▄   █ █▄█ █▄█",
                    "  █ █ █   █ █ █   █",
                    "▄▄█ █▄█   █ █▄█ ▄▄█"]),
        (" -7.0°",  ["        ▀▀█ █▀█ ???",
                    "    ▄▄▄   █ █ █ ???",
                    "          █ █ █ ???",
                    "          █.█▄█ ???"]),
    ];
    for (text, rows) in screens {
        lcd.at::<0, 0>().print_big(text, Big::FourRows).flush().unwrap();
        sim.assert_rows(rows);
    }
}

#[test]
fn big_digits_of_two_rows_need_five_slots() {
    let (sim, mut lcd) = unicode(&[]);
    (5..8).for_each(|slot| lcd.define_glyph(slot, HEART).unwrap());
    lcd.write_big(format_args!("{}:{}.4", 2, 70), Big::TwoRows).print("s").flush().unwrap();
    assert_eq!((lcd.substitutes(), sim.screen().cell(0, 15).text()), (0, "s".into()));
    let upper = [
        "##### ##### ##### .....",
        "##### ##### ##### .....",
        "..... ..... ##### .....",
        "..... ..... ##### .###.",
        "..... ..... ##### .###.",
        "..... ..... ##### .###.",
        "##### ##### ##### .....",
        "##### ##### ##### .....",
    ];
    sim.assert_dots(0, 0, upper);
    assert!(sim.rows()[1].starts_with("█▂▂"));
    // What is off the screen is cut, and nothing wraps.
    lcd.clear().at::<1, 14>().print_big("88", Big::FourRows).flush().unwrap();
    sim.assert_rows(["", "              █▀"]);
}

#[test]
fn a_pinned_cursor_stays_while_other_cells_change() {
    let sim = Sim::new(JHB4004A);
    let mut lcd =
        Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), sim.delay()).init().unwrap();
    let places = |screen: &lcdkit_sim::Screen| {
        screen.cursors().iter().map(|cursor| (cursor.row, cursor.column)).collect::<Vec<_>>()
    };
    assert_eq!(lcd.pin_cursor(4, 0), Err(Error::OffScreen));
    lcd.set_cursor(true).pin_cursor(0, 8).unwrap();
    sim.record_screens();
    for value in 18..22 {
        lcd.clear().print("Target 21").at::<3, 0>().write_field(value, 4, Align::Right);
        lcd.shift_display(Direction::Right).flush().unwrap();
        assert_eq!(places(&sim.screen()), [(0, 8)]);
    }
    assert!(sim.take_screens().iter().flat_map(places).all(|place| place == (0, 8)));
    lcd.unpin_cursor().flush().unwrap();
    assert_eq!(places(&sim.screen()), [(3, 4)]);
}
