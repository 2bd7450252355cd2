//! The next write of each stage.
//!
//! A write with both enables is for every controller that the module has.

use lcdkit_tape::instruction::*;
use lcdkit_tape::{E1, E2, Write};

use super::round::{Doubt, Stage, UNKNOWN};
use super::stages::{Duty, Planner};
use crate::module::Facts;
use crate::text::Text;

impl<M: Facts, T: Text> Planner<M, T> {
    /// The next write, unless it has to advance. `play` gives that of a script, from its place and its occasions.
    pub fn next(
        &mut self,
        module: &M,
        play: impl FnOnce(&mut u16, u8) -> Option<Write>,
    ) -> Option<Write> {
        let (round, goal) = (&mut self.round, &self.screen.goal);
        if round.occasions != 0 {
            return round.kept.take().or_else(|| play(&mut round.place, round.occasions));
        }
        if round.stage <= Stage::Scripts {
            return None;
        }
        // A display that is to be off goes off before any cell changes.
        if round.control & !self.screen.control & DISPLAY != 0
            && round.kept.is_none_or(|kept| kept.rs() != 0)
        {
            return Some(round.send_control(E1 | E2, 0));
        }
        if round.kept.is_some() {
            return round.kept.take();
        }
        if round.shift != goal.shift {
            if round.cursors != 0 {
                return Some(round.hide_cursor());
            }
            if round.shift == UNKNOWN {
                round.shift = 0;
                return Some(Write::instruction(E1 | E2, HOME));
            }
        } else if round.stage.has_cells() {
            return self.cell();
        } else if round.stage == Stage::Control {
            // It comes on only after all that was drawn while it was to be off. As a script's, this
            // goes only once the cells have arrived.
            if goal.control & !round.control & DISPLAY != 0 {
                return Some(round.send_control(0, DISPLAY));
            }
            if goal.control & (CURSOR | BLINK) == 0 && round.cursors != 0 {
                return Some(round.hide_cursor());
            }
        }
        self.extra(module, Duty::Write)
    }

    /// A write for the lane's cell, if that needs one. The lanes take turns, so that one controller
    /// gets a write while the other executes.
    #[inline(never)]
    fn cell(&mut self) -> Option<Write> {
        let Self { round, screen, .. } = self;
        let (is_sure, lane) = (round.doubt == Doubt::None, round.lane());
        let (index, address) = (usize::from(lane.cell), lane.at());
        if lane.cell >= lane.end || index >= screen.cells().len() {
            return None;
        }
        // A slot that the user has taken since the round began does not hold its glyph yet.
        let awaited = screen.defined & !screen.goal.defined;
        let cell = &mut screen.cells()[index];
        let code = lane.code(*cell, awaited);
        if code == cell.shown && is_sure {
            return None;
        }
        if !round.is_at(address) {
            return Some(round.approach(address));
        }
        let (turn, lane) = (round.turn, round.lane());
        (cell.shown, lane.cell, lane.counter) = (code, lane.cell + 1, address.wrapping_add(1));
        round.pass_turn();
        Some(Write::data(turn, code))
    }
}
