//! The next write of each stage.
//!
//! A write with both enables is for every controller that the module has.

use lcdkit_tape::instruction::*;
use lcdkit_tape::{E1, E2, Write};

use super::round::{Doubt, Stage, UNKNOWN};
use super::stages::Planner;
use crate::module::Facts;
use crate::module::lines::after_run;
use crate::text::Text;

impl<M: Facts, T: Text> Planner<M, T> {
    /// The stage's next write. `play` gives that of a script, from its place and its occasions.
    pub fn next(
        &mut self,
        module: &M,
        play: impl FnOnce(&mut u16, u8) -> Option<Write>,
    ) -> Option<Write> {
        let round = &mut self.round;
        let is_playing = round.occasions != 0;
        if !is_playing && round.stage < Stage::Vacate {
            return None;
        }
        // A display that is to be off goes off before any cell changes.
        if round.control & !self.screen.control & DISPLAY != 0
            && !is_playing
            && round.kept.is_none_or(|kept| kept.rs() != 0)
        {
            return round.send_control(E1 | E2, 0);
        }
        if round.kept.is_some() {
            round.kept.take()
        } else if is_playing {
            play(&mut round.place, round.occasions)
        } else if round.shift != self.screen.goal.shift {
            self.turn(module.columns())
        } else if round.stage == Stage::Control {
            self.settle()
        } else if round.stage == Stage::Glyphs {
            self.glyph_row()
        } else {
            self.cell(module)
        }
    }

    /// The lanes take turns, so that one controller gets a write while the other executes.
    #[inline(never)]
    fn cell(&mut self, module: &M) -> Option<Write> {
        self.round.is_second = !self.round.is_second;
        loop {
            let Self { round, screen } = self;
            let (is_second, doubt, lane) = (round.is_second, round.doubt, round.lane());
            if lane.left == 0 {
                if !lane.is_through() {
                    lane.enter_run(is_second, module);
                    continue;
                }
                round.is_second = !is_second;
                if round.lane().is_through() {
                    return None;
                }
                continue;
            }
            // A slot that the user has taken since the round began does not hold its glyph yet.
            let awaited = screen.defined & !screen.goal.defined;
            let [cell, later @ ..] = screen.cells().get_mut(usize::from(lane.cell)..)? else {
                return None;
            };
            let code = lane.code(*cell, awaited);
            if code == cell.shown && doubt == Doubt::None {
                lane.pass(1);
                if lane.evicted == 0 {
                    lane.skip_unchanged(later);
                }
                continue;
            }
            let address = lane.at;
            if lane.counter != address || round.cursors != 0 {
                let write = round.approach(address);
                if write.is_some() {
                    return write;
                }
            }
            let lane = round.lane();
            cell.shown = code;
            lane.pass(1);
            lane.counter = if lane.left == 0 { after_run(module, lane.at) } else { lane.at };
            return Some(Write::data(round.enable(), code));
        }
    }

    /// A row of the first glyph that is still to be uploaded.
    #[inline(never)]
    fn glyph_row(&mut self) -> Option<Write> {
        let Self { round, screen } = self;
        while round.lanes[0].uploads | round.lanes[1].uploads != 0 {
            round.is_second = !round.is_second;
            let (side, lane) = (round.is_second.into(), round.lane());
            if lane.uploads == 0 {
                continue;
            }
            let (mut start, mut slots) = (CGRAM, lane.uploads);
            while slots & 1 == 0 {
                (start, slots) = (start.wrapping_add(8), slots >> 1);
            }
            // The address counter tells how far an upload has come.
            let address = if lane.counter & !7 == start { lane.counter } else { start };
            let dots = screen.glyph_row(side, address & !CGRAM);
            if dots.is_some() {
                let write = round.approach(address);
                if write.is_some() {
                    return write;
                }
            }
            let lane = round.lane();
            if dots.is_none() || address & 7 == 7 {
                lane.uploads &= lane.uploads.wrapping_sub(1);
            }
            if let Some(dots) = dots {
                // What follows the last row of CGRAM is no address of DDRAM.
                lane.counter = address.wrapping_add(1) & !DDRAM;
                return Some(Write::data(round.enable(), dots));
            }
        }
        None
    }

    /// The next display shift on lines of this `length`, the short way round.
    #[inline(never)]
    fn turn(&mut self, length: u8) -> Option<Write> {
        if self.round.cursors != 0 {
            return self.round.hide_cursor(E1 | E2);
        }
        let (shift, goal) = (&mut self.round.shift, self.screen.goal.shift);
        if *shift == UNKNOWN {
            *shift = 0;
            return Some(Write::instruction(E1 | E2, HOME));
        }
        let ahead = goal.wrapping_sub(*shift).wrapping_add(if goal < *shift { length } else { 0 });
        let is_left = ahead <= length / 2;
        *shift = if is_left {
            Some(shift.wrapping_add(1)).filter(|&next| next != length).unwrap_or(0)
        } else {
            if *shift == 0 { length } else { *shift }.wrapping_sub(1)
        };
        Some(Write::command(E1 | E2, if is_left { SHIFT_DISPLAY } else { SHIFT_DISPLAY | RIGHT }))
    }

    /// The writes that end a round. The old cursor goes before the new one comes.
    #[inline(never)]
    fn settle(&mut self) -> Option<Write> {
        // It comes on only after all that was drawn while it was to be off.
        let (bits, round) =
            (self.screen.goal.control | self.round.control & DISPLAY, &mut self.round);
        let to = if bits & (CURSOR | BLINK) == 0 { 0 } else { round.enable() };
        if (round.control ^ bits) & DISPLAY != 0 {
            // As a script's, this goes only once the cells have arrived.
            return round.send_control(0, DISPLAY);
        }
        if round.cursors & !to != 0 {
            return round.hide_cursor(E1 | E2);
        }
        if to == 0 {
            return None;
        }
        let address = round.lane().at;
        round
            .go(address)
            .or_else(|| if round.control == bits { None } else { round.send_control(to, bits) })
    }
}
