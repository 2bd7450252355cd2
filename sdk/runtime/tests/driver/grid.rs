//! Random drawing against a plain grid, on every module, bus and executor.

use lcdkit::spec::Limits;
use lcdkit::{AnyModule, Direction, Error, Overflow, Timing, modules};
use proptest::prelude::*;

use crate::rig::{Draw, Rig, Wiring, runner};

/// What the manual says a display does, with nothing of addresses or time.
pub struct Grid {
    cells: Vec<Vec<u8>>,
    row: usize,
    column: usize,
    overflow: Overflow,
    on: bool,
    cursor: bool,
    blink: bool,
    glyphs: [Option<[u8; 8]>; 8],
}

impl Grid {
    pub fn new(rig: &Rig) -> Self {
        let cells = vec![vec![b' '; rig.columns.into()]; rig.rows.into()];
        let (overflow, glyphs) = (Overflow::Wrap, [None; 8]);
        Self { cells, row: 0, column: 0, overflow, on: true, cursor: false, blink: false, glyphs }
    }

    fn scroll_if_past_the_end(&mut self) {
        if self.row == self.cells.len() && self.overflow == Overflow::Scroll {
            self.cells[0].fill(b' ');
            self.cells.rotate_left(1);
            self.row -= 1;
        }
    }

    fn line_feed(&mut self) {
        self.scroll_if_past_the_end();
        (self.row, self.column) = ((self.row + 1).min(self.cells.len()), 0);
    }

    fn print(&mut self, byte: u8) {
        match byte {
            b'\n' => self.line_feed(),
            b'\r' => self.column = 0,
            _ => {
                if self.column == self.cells[0].len() && self.overflow != Overflow::Clip {
                    self.line_feed();
                }
                self.scroll_if_past_the_end();
                if let Some(cell) =
                    self.cells.get_mut(self.row).and_then(|row| row.get_mut(self.column))
                {
                    *cell = byte;
                    self.column += 1;
                }
            }
        }
    }

    /// Draws on both the grid and the display.
    pub fn draw(&mut self, rig: &mut Rig, draw: &Draw) {
        let mut expected = Ok(());
        match *draw {
            Draw::Clear => {
                self.cells.iter_mut().for_each(|row| row.fill(b' '));
                (self.row, self.column) = (0, 0);
            }
            Draw::Position(row, column) if row < rig.rows && column < rig.columns => {
                (self.row, self.column) = (row.into(), column.into());
            }
            Draw::Position(..) => expected = Err(Error::OffScreen),
            Draw::Print(ref text) => text.bytes().for_each(|byte| self.print(byte)),
            Draw::Bar(_) => panic!("a grid has no made glyphs"),
            Draw::Overflow(overflow) => self.overflow = overflow,
            Draw::Shift(Direction::Left) => {
                self.cells.iter_mut().for_each(|row| row.rotate_left(1))
            }
            Draw::Shift(Direction::Right) => {
                self.cells.iter_mut().for_each(|row| row.rotate_right(1))
            }
            Draw::Display(on) => self.on = on,
            Draw::Cursor(on) => self.cursor = on,
            Draw::Blink(on) => self.blink = on,
            Draw::Level(level) if level <= rig.level_max && rig.level_max > 0 => {}
            Draw::Level(_) | Draw::Glyph(8.., _) | Draw::Release(8..) => {
                expected = Err(Error::OutOfRange)
            }
            Draw::Glyph(slot, rows) => {
                self.glyphs[usize::from(slot)] = Some(rows.map(|row| row & 0x1F))
            }
            Draw::Release(slot) => {
                self.glyphs[usize::from(slot)] = None;
                self.cells
                    .iter_mut()
                    .flatten()
                    .filter(|cell| **cell == slot)
                    .for_each(|cell| *cell = b' ');
            }
        }
        assert_eq!(rig.lcd.draw(draw), expected, "{}: {draw:?}", rig.label);
    }

    pub fn assert_shown(&self, rig: &Rig) {
        rig.assert_clean();
        let screen = rig.sim.screen();
        let blank = vec![vec![b' '; rig.columns.into()]; rig.rows.into()];
        assert_eq!(&screen.codes(), if self.on { &self.cells } else { &blank }, "{}", rig.label);

        let (row, column) =
            ((self.row as u8).min(rig.rows - 1), (self.column as u8).min(rig.columns - 1));
        let cursor = (self.on && (self.cursor || self.blink)).then_some((
            row,
            column,
            self.cursor,
            self.blink,
        ));
        let cursors: Vec<_> =
            screen.cursors().iter().map(|c| (c.row, c.column, c.underline, c.blink)).collect();
        assert_eq!(cursors, Vec::from_iter(cursor), "{}", rig.label);

        for controller in screen.controllers() {
            for (held, glyph) in controller.cgram().chunks(8).zip(self.glyphs) {
                let held: Vec<u8> = held.iter().map(|row| row & 0x1F).collect();
                assert!(
                    glyph.is_none_or(|rows| rows == *held),
                    "{}: {glyph:?} is {held:?}",
                    rig.label
                );
            }
        }
    }
}

pub fn draws() -> impl Strategy<Value = Draw> + Clone {
    let letters =
        prop::sample::select(&b"abcxyzABC0189 .:  \0\x03\x07\n\r"[..]).prop_map(char::from);
    let overflows = prop::sample::select(&[Overflow::Wrap, Overflow::Clip, Overflow::Scroll][..]);
    prop_oneof![
        1 => Just(Draw::Clear),
        1 => (0..5_u8).prop_map(Draw::Level),
        1 => (0..9_u8).prop_map(Draw::Release),
        5 => (0..5_u8, 0..42_u8).prop_map(|(row, column)| Draw::Position(row, column)),
        3 => (0..2_u8, 0..9_u8).prop_map(|(row, column)| Draw::Position(row, column)),
        8 => prop::collection::vec(letters, 0..30).prop_map(|text| Draw::Print(text.into_iter().collect())),
        2 => (0..90_usize).prop_map(|length| Draw::Print(crate::rig::row_text(length, 0, length as u8))),
        1 => overflows.prop_map(Draw::Overflow),
        3 => prop::sample::select(&[Direction::Left, Direction::Right][..]).prop_map(Draw::Shift),
        1 => prop::bool::weighted(0.8).prop_map(Draw::Display),
        2 => (any::<bool>(), any::<bool>()).prop_map(|(line, on)| if line { Draw::Cursor(on) } else { Draw::Blink(on) }),
        2 => (0..9_u8, any::<[u8; 8]>()).prop_map(|(slot, rows)| Draw::Glyph(slot, rows)),
    ]
}

fn matches_the_grid(timing: Timing, oscillator_khz: fn(&Limits) -> u16, seed: u64) {
    let frames = prop::collection::vec((prop::collection::vec(draws(), 0..6), 0..8_u8), 8..16);
    let cases = |module: AnyModule<'static>| {
        Wiring::all(module).into_iter().map(move |wiring| (module, wiring))
    };
    for (index, (module, wiring)) in modules::ALL.iter().copied().flat_map(cases).enumerate() {
        let result = runner(2, seed + index as u64).run(&frames, |frames| {
            let mut rig = Rig::later(module, wiring, timing);
            rig.sim.set_oscillator_khz(oscillator_khz(module.limits()).into());
            let mut grid = Grid::new(&rig);
            for (draws, executor) in frames {
                draws.iter().for_each(|draw| grid.draw(&mut rig, draw));
                match executor {
                    0 => rig.poll_out(0, 1).unwrap(),
                    1 => lcdkit_sim::block_on(rig.lcd.flush_async()).unwrap(),
                    _ => rig.lcd.flush().unwrap(),
                }
                grid.assert_shown(&rig);
            }
            Ok(())
        });
        result.unwrap();
    }
}

#[test]
fn safe_at_its_slowest() {
    matches_the_grid(Timing::Safe, |limits| limits.profile_khz[0], 1000);
}

#[test]
fn safe_at_the_typical_clock() {
    matches_the_grid(Timing::Safe, |limits| limits.profile_khz[1], 2000);
}

#[test]
fn safe_at_the_fastest_clock() {
    matches_the_grid(Timing::Safe, |limits| limits.fastest_khz, 3000);
}

#[test]
fn typical_at_its_slowest() {
    matches_the_grid(Timing::Typical, |limits| limits.profile_khz[1], 4000);
}

#[test]
fn wide_at_its_slowest() {
    matches_the_grid(Timing::Wide, |limits| limits.profile_khz[2], 5000);
}
