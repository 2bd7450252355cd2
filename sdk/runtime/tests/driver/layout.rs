//! Fields, bars and marquees.

use lcdkit::modules::JHD1804;
use lcdkit::{Align, glyphs, text};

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
    lcd.clear().print_bar(5, 0, 4).print_bar(i32::MAX / 2, i32::MAX, 255).flush().unwrap();
    sim.assert_rows(["    ██████"]);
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
