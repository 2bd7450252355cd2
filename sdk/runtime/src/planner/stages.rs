//! How a round goes from stage to stage.
//!
//! A round takes what has been drawn so far, goes through each stage once, and never starts over:
//! what is drawn meanwhile waits for the next round, unless this one has yet to pass it. A round has
//! a bounded number of writes, so nothing starves.

use core::mem;

use lcdkit_tape::instruction::{BLINK, CURSOR};
use lcdkit_tape::occasion::{FIRST, RECOVER, SETTLED, START};

use super::round::{Doubt, Round, Stage};
use crate::module::Facts;
use crate::screen::Screen;
use crate::text::Text;

/// A screen, and an iterator over the writes that bring the display to it.
///
/// A write that it has given counts as sent. A caller that cannot send it yet has it kept, and one
/// that fails asks for a recovery.
// In this order, an AVR reaches the small fields of both from one pointer.
#[repr(C)]
pub struct Planner<M: Facts, T> {
    pub round: Round,
    pub screen: Screen<M, T>,
}

impl<M: Facts, T: Text> Planner<M, T> {
    /// `due` has the occasions for the scripts that the display still needs.
    pub fn new(screen: Screen<M, T>, due: u8) -> Self {
        Self { round: Round::new(due), screen }
    }

    /// Whether there is more to send than what [`Round::allow_for`] has asked for.
    pub fn has_news(&self) -> bool {
        self.round.stage != Stage::Idle || self.round.due != 0 || self.screen.is_touched
    }

    /// Once a stage has no more writes: goes on to the next, unless the display shows the screen.
    #[inline(never)]
    pub fn advance(&mut self, module: &M) -> bool {
        let (has_news, round) = (self.has_news(), &mut self.round);
        if mem::take(&mut round.occasions) != 0 && round.stage != Stage::Scripts {
            return true;
        }
        round.lanes[0].rewind();
        round.lanes[1].rewind();
        round.is_second = true;
        self.round.stage = if round.stage == Stage::Idle {
            if !has_news && round.doubt < Doubt::Cursor {
                return false;
            }
            // A start and a recovery send every setting.
            let due = mem::take(&mut round.due);
            let whole =
                if due & START == 0 { due & RECOVER } else { due & (START | FIRST | SETTLED) };
            if due != 0 {
                round.play(if whole == 0 { due } else { whole });
            }
            Stage::Scripts
        } else if round.stage == Stage::Scripts {
            self.take_changes(module)
        } else if round.stage == Stage::Vacate {
            (round.lanes[0].evicted, round.lanes[1].evicted) = (0, 0);
            Stage::Glyphs
        } else if round.stage == Stage::Glyphs {
            Stage::Cells
        } else if round.stage == Stage::Cells {
            if self.screen.goal.control & (CURSOR | BLINK) != 0 {
                self.find_cursor(module);
            }
            Stage::Control
        } else {
            Stage::Idle
        };
        true
    }

    /// Shares out among the lanes what has been drawn since the last round began.
    fn take_changes(&mut self, module: &M) -> Stage {
        let mut redefined = self.screen.set_goal();
        if mem::replace(&mut self.round.doubt, Doubt::None) == Doubt::All {
            (self.round.doubt, redefined) = (Doubt::Round, u8::MAX);
        }
        for side in 0..module.controllers().min(2) {
            let shared = self.screen.share(Some(side));
            let [first, second] = &mut self.round.lanes;
            let lane = if side == 0 { first } else { second };
            (lane.uploads, lane.evicted) =
                (redefined | shared.uploads, lane.evicted | shared.evicted);
        }
        let [first, second] = &self.round.lanes;
        if first.evicted | second.evicted == 0 { Stage::Glyphs } else { Stage::Vacate }
    }

    /// Takes the lane that has the cursor's cell there, and gives it the turn.
    fn find_cursor(&mut self, module: &M) {
        let cursor = self.screen.cursor(module);
        loop {
            self.round.is_second = !self.round.is_second;
            let (is_second, lane) = (self.round.is_second, self.round.lane());
            lane.left = 0;
            if lane.is_through() {
                return;
            }
            lane.enter_run(is_second, module);
            let offset = cursor.wrapping_sub(lane.cell);
            if offset < lane.left {
                return lane.pass(offset);
            }
        }
    }
}
