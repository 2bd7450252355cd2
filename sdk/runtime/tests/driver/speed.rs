//! Virtual time and traffic against the datasheets' limits.

use lcdkit::adapters::PCF8574;
use lcdkit::bus::Width;
use lcdkit::modules::{GB404A, Generic16x2, JHB4004A, JHD404A, JHD1804, USMPC4004A};
use lcdkit::{AnyModule, Clocked, Direction, Lcd, Timing, modules};
use lcdkit_sim::Sim;

use crate::rig::{Draw, HEART, Rig, Wiring, row_text};

/// The time from calling `flush` until it returns, for a frame that changes every cell.
fn frame_ns(rig: &mut Rig, rows: &[String]) -> u64 {
    rig.show(&"#".repeat(160));
    rig.redraw(&rows.concat());
    let start = rig.sim.now_ns();
    rig.lcd.flush().unwrap();
    rig.sim.assert_rows(rows);
    rig.assert_clean();
    rig.sim.now_ns() - start
}

fn full_frame_ns(module: impl Into<AnyModule<'static>>, wiring: Wiring) -> u64 {
    let mut rig = Rig::new(module, wiring, Timing::Typical);
    let rows = rig.frame(0);
    frame_ns(&mut rig, &rows)
}

#[test]
fn a_40x4_frame_is_within_6_percent_of_the_controllers_limit() {
    // Instruction and data times in us, and the kHz at which the datasheet gives them.
    let sheets: [(AnyModule<'static>, f64, f64, f64); 4] = [
        (JHB4004A.into(), 38.0, 38.0, 270.0),
        (GB404A.into(), 38.0, 38.0, 270.0),
        (USMPC4004A.into(), 39.0, 43.0, 270.0),
        (JHD404A.into(), 40.0, 40.0, 250.0),
    ];
    for (module, instruction, data, reference) in sheets {
        for (timing, khz) in [(Timing::Safe, 190.0), (Timing::Typical, 270.0)] {
            for width in [Width::Four, Width::Eight] {
                let mut rig = Rig::new(module, Wiring::Pins(width), timing);
                let limit = (80.0 * data + instruction) * reference / khz * 1000.0;
                // Halves that differ, that are alike, and that are alike in every other cell.
                let frames = [
                    rig.frame(0),
                    vec![row_text(0, 0, 40); 4],
                    ["ab", "ab", "ac", "ac"].map(|pair| pair.repeat(20)).into(),
                ];
                for rows in frames {
                    let ratio = frame_ns(&mut rig, &rows) as f64 / limit;
                    assert!(ratio <= 1.06, "{}: {ratio}", rig.label);
                }
            }
        }
    }
}

#[test]
fn i2c_frames_meet_their_budgets() {
    assert!(full_frame_ns(JHD1804, Wiring::I2c(100, true)) <= 3_700_000);
    assert!(full_frame_ns(JHD1804, Wiring::I2c(400, true)) <= 1_650_000);
    assert!(full_frame_ns(JHB4004A, Wiring::Backpack(PCF8574.into(), 100)) <= 62_000_000);
    assert!(full_frame_ns(Generic16x2, Wiring::Backpack(PCF8574.into(), 100)) <= 13_500_000);
}

#[test]
fn only_what_changed_is_sent() {
    for &module in modules::ALL {
        let mut rig = Rig::new(module, Wiring::all(module)[0], Timing::Safe);
        assert!(rig.show("x") <= 2, "{}: the first frame", rig.label);
        let mut text = rig.frame(0).concat();
        rig.show(&text);
        assert_eq!(rig.show(&text), 0, "{}", rig.label);
        for cell in 0..text.len() {
            text.replace_range(cell..=cell, "#");
            assert!((1..=2).contains(&rig.show(&text)), "{}: cell {cell}", rig.label);
        }
        rig.draw([Draw::Glyph(0, HEART)]);
        rig.show("\0é");
        rig.draw([Draw::Glyph(0, HEART)]);
        assert_eq!(rig.show("\0é"), 0, "{}: the same glyphs", rig.label);
    }
}

#[test]
fn both_halves_of_a_40x4_shift_in_one_instruction() {
    let mut rig = Rig::new(JHB4004A, Wiring::Pins(Width::Eight), Timing::Safe);
    rig.show("top\n\n\nbottom");
    rig.draw([Draw::Shift(Direction::Right)]);
    rig.sim.record_instructions();
    rig.lcd.flush().unwrap();
    let [first, second] = rig.sim.take_instructions()[..] else { panic!("one for each half") };
    assert_eq!((first.byte, second.byte, first.at_ns), (0x1C, 0x1C, second.at_ns));
    rig.sim.assert_rows([" top", "", "", " bottom"]);
}

#[test]
fn the_busy_flag_follows_the_real_oscillator() {
    let time = |khz| {
        let mut rig = Rig::new(Generic16x2, Wiring::BusyFlag(Width::Four), Timing::Safe);
        rig.sim.set_oscillator_khz(khz);
        let rows = rig.frame(0);
        frame_ns(&mut rig, &rows)
    };
    // 34 writes of 37 us at 270 kHz.
    assert!(time(350) < 34 * 37_000);
    assert!(time(100) > 33 * 99_900);
}

#[test]
fn a_clock_counts_the_time_of_slow_pins() {
    for tick_us in [1, 4, 1000] {
        let sim = Sim::new(JHB4004A);
        sim.set_gpio_ns(4_000);
        // The clock wraps during the frame.
        let now_us = || ((sim.now_ns() / 1000 / tick_us * tick_us) as u32).wrapping_sub(25_000);
        let delay = Clocked::new(sim.delay(), now_us, tick_us as u16);
        let builder = Lcd::builder(JHB4004A, sim.parallel_bus(Width::Four), delay);
        let mut lcd = builder.timing(Timing::Typical).init().unwrap();
        let rows: Vec<_> = (0..4).map(|row| row_text(0, row, 40)).collect();
        let (start, _) = (sim.now_ns(), sim.take_counts());
        lcd.print(&rows.concat()).flush().unwrap();
        let waited = sim.now_ns() - start - sim.counts().pin_operations * 4_000;
        sim.assert_rows(&rows);
        sim.assert_no_violations();
        // Without a clock the waits come to 3.1 ms. The other half's pins take most of each.
        assert!(waited < if tick_us < 1000 { 1_600_000 } else { 3_200_000 }, "{waited}");
    }
}
