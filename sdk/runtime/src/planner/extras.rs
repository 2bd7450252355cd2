//! Glyphs, the cursor and the shift. Firmware that draws with none of them links none of this.

use core::mem;

use lcdkit_tape::instruction::*;
use lcdkit_tape::{E1, E2, Write};

use super::round::{Doubt, Round, Stage};
use super::stages::{Duty, Extras, Planner};
use crate::module::Facts;
use crate::module::lines::around;
use crate::screen::Screen;
use crate::text::Text;

impl<M: Facts, T: Text> Planner<M, T> {
    /// `due` has the occasions for the scripts that the display still needs.
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn new(screen: Screen<M, T>, due: u8) -> Self {
        let extras = if screen.text.decodes() { Some(Self::serve_glyphs as _) } else { None };
        Self { round: Round::new(due), extras: Extras(extras), screen }
    }

    /// The screen, for a call that draws with glyphs.
    pub fn with_glyphs(&mut self) -> &mut Screen<M, T> {
        self.extras = Extras(self.extras.0.or(Some(Self::serve_glyphs)));
        &mut self.screen
    }

    /// The screen, for a call that draws with the cursor or the shift.
    pub fn with_all(&mut self) -> &mut Screen<M, T> {
        self.extras = Extras(Some(Self::serve_all));
        &mut self.screen
    }

    #[inline(never)]
    fn serve_glyphs(&mut self, module: &M, duty: Duty) -> Option<Write> {
        match (duty, self.round.stage) {
            (Duty::Resume, _) => _ = self.screen.share(None),
            (Duty::Enter, Stage::Taken) => self.take_glyphs(module),
            (Duty::Enter, _) => (self.round.lanes[0].evicted, self.round.lanes[1].evicted) = (0, 0),
            (Duty::Write, _) => return self.glyph_row(),
        }
        None
    }

    fn serve_all(&mut self, module: &M, duty: Duty) -> Option<Write> {
        let Self { round, screen: Screen { goal, .. }, .. } = self;
        let has_cursor = round.stage == Stage::Control && goal.control & (CURSOR | BLINK) != 0;
        match duty {
            Duty::Write if round.shift != goal.shift => return self.turn(module.columns()),
            Duty::Write if has_cursor => return self.show_cursor(),
            Duty::Enter if has_cursor => self.find_cursor(module),
            _ => return self.serve_glyphs(module, duty),
        }
        None
    }

    /// Gives each lane the slots that have other dots than when the last round began.
    fn take_glyphs(&mut self, module: &M) {
        let Self { round, screen, .. } = self;
        let redefined = mem::take(&mut screen.redefined);
        let redefined = if round.doubt == Doubt::None { redefined } else { u8::MAX };
        round.stage = Stage::Glyphs;
        for (side, lane) in (0..module.controllers()).zip(&mut round.lanes) {
            let shared = screen.share(Some(side));
            (lane.uploads, lane.evicted) =
                (redefined | shared.uploads, lane.evicted | shared.evicted);
            if lane.evicted != 0 {
                round.stage = Stage::Vacate;
            }
        }
    }

    /// A row of the first glyph that is still to be uploaded.
    fn glyph_row(&mut self) -> Option<Write> {
        let Self { round, screen, .. } = self;
        while round.lanes[0].uploads | round.lanes[1].uploads != 0 {
            let (turn, lane) = (round.turn, round.lane());
            if lane.uploads == 0 {
                round.turn ^= E1 | E2;
                continue;
            }
            let (mut start, mut slots) = (CGRAM, lane.uploads);
            while slots & 1 == 0 {
                (start, slots) = (start.wrapping_add(8), slots >> 1);
            }
            // The address counter tells how far an upload has come.
            let address = if lane.counter & !7 == start { lane.counter } else { start };
            let dots = screen.glyph_row(turn >> 3, address & !CGRAM);
            if dots.is_some() && !round.is_at(address) {
                return Some(round.approach(address));
            }
            let lane = round.lane();
            if dots.is_none() || address & 7 == 7 {
                lane.uploads &= lane.uploads.wrapping_sub(1);
            }
            if let Some(dots) = dots {
                // What follows the last row of CGRAM is no address of DDRAM.
                lane.counter = address.wrapping_add(1) & !DDRAM;
                round.turn ^= E1 | E2;
                return Some(Write::data(turn, dots));
            }
        }
        None
    }

    /// The next display shift on lines of this `length`, the short way round.
    fn turn(&mut self, length: u8) -> Option<Write> {
        let (shift, goal) = (&mut self.round.shift, self.screen.goal.shift);
        let ahead = goal.wrapping_sub(*shift).wrapping_add(if goal < *shift { length } else { 0 });
        let is_left = ahead <= length / 2;
        *shift = around(*shift, if is_left { 1 } else { length.wrapping_sub(1) }, length);
        Some(Write::command(E1 | E2, if is_left { SHIFT_DISPLAY } else { SHIFT_DISPLAY | RIGHT }))
    }

    /// Takes the lane that has the cursor's cell there, and gives it the turn.
    #[inline(never)]
    fn find_cursor(&mut self, module: &M) {
        let (cursor, round) = (self.screen.cursor(module), &mut self.round);
        loop {
            let (turn, lane) = (round.turn, round.lane());
            if !lane.enter_run(turn, module) {
                if turn == E2 {
                    return;
                }
                round.turn = E2;
            } else if (lane.cell..lane.end).contains(&cursor) {
                return lane.cell = cursor;
            }
        }
    }

    /// The old cursor goes before the new one comes.
    fn show_cursor(&mut self) -> Option<Write> {
        let round = &mut self.round;
        let (to, bits) = (round.turn, self.screen.goal.control | round.control & DISPLAY);
        if round.cursors & !to != 0 {
            return Some(round.hide_cursor());
        }
        let lane = round.lane();
        let address = lane.at();
        if mem::replace(&mut lane.counter, address) != address {
            return Some(Write::command(to, address));
        }
        (round.control != bits).then(|| round.send_control(to, bits))
    }
}
