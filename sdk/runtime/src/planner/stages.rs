//! How a round goes from stage to stage.
//!
//! A round takes what has been drawn so far, goes through each stage once, and never starts over:
//! what is drawn meanwhile waits for the next round, unless this one has yet to pass it. A round has
//! a bounded number of writes, so nothing starves.

use core::mem;

use lcdkit_tape::occasion::{FIRST, RECOVER, SETTLED, START};
use lcdkit_tape::{E1, Write};

use super::round::{Doubt, Round, Stage};
use crate::module::Facts;
use crate::screen::Screen;
use crate::text::Text;

/// What the planner asks of the code for glyphs, the cursor and the shift.
#[derive(Clone, Copy)]
pub(super) enum Duty {
    /// A flush or a poll begins.
    Resume,
    /// A stage begins.
    Enter,
    /// The next write.
    Write,
}

/// That code. Only a call that draws with one of them names it.
// Aligned, it would not fit C's released storage.
#[repr(C, packed(2))]
pub(super) struct Extras<M: Facts, T>(pub Option<Server<M, T>>);

type Server<M, T> = fn(&mut Planner<M, T>, &M, Duty) -> Option<Write>;

/// A screen, and an iterator over the writes that bring the display to it.
///
/// A write that it has given counts as sent. A caller that cannot send it yet has it kept, and one
/// that fails asks for a recovery.
// In this order, an AVR reaches the small fields of both from one pointer.
#[repr(C)]
pub struct Planner<M: Facts, T> {
    pub round: Round,
    pub(super) extras: Extras<M, T>,
    pub screen: Screen<M, T>,
}

impl<M: Facts, T: Text> Planner<M, T> {
    #[inline(never)]
    pub(super) fn extra(&mut self, module: &M, duty: Duty) -> Option<Write> {
        self.extras.0?(self, module, duty)
    }

    /// Takes in what has been drawn since the last flush or poll.
    pub fn resume(&mut self, module: &M) {
        self.extra(module, Duty::Resume);
    }

    /// Whether there is more to send than what [`Round::allow_for`] has asked for.
    pub fn has_news(&self) -> bool {
        self.round.stage != Stage::Idle || self.round.due != 0 || self.screen.is_touched
    }

    /// Once there is no write: goes on to a cell that may need one, if the stage has any.
    pub fn seek(&mut self, module: &M) -> bool {
        let Self { round, screen, .. } = self;
        if round.occasions != 0 || !round.stage.has_cells() {
            return false;
        }
        let (turn, is_sure, lane) = (round.turn, round.doubt == Doubt::None, round.lane());
        let trusted = if is_sure && lane.evicted == 0 { screen.cells() } else { &mut [] };
        lane.seek(turn, trusted, module) || round.pass_turn()
    }

    /// Once there is no write: goes on, unless the display shows the screen.
    #[inline(never)]
    pub fn advance(&mut self, module: &M) -> bool {
        if self.seek(module) {
            return true;
        }
        let Self { round, screen, .. } = self;
        if mem::take(&mut round.occasions) != 0 && round.stage != Stage::Scripts {
            return true;
        }
        round.lanes[0].rewind();
        round.lanes[1].rewind();
        round.turn = E1;
        // With no cursor to show or to hide, a display that stays on needs no last stage.
        let is_settled = round.stage == Stage::Taken
            && round.cursors == 0
            && round.control == screen.goal.control;
        if is_settled || round.stage == Stage::Idle || round.stage == Stage::Control {
            round.stage = Stage::Idle;
            // A start and a recovery send every setting.
            let due = mem::take(&mut round.due);
            if due != 0 {
                let whole =
                    if due & START == 0 { due & RECOVER } else { due & (START | FIRST | SETTLED) };
                round.play(if whole == 0 { due } else { whole });
                round.stage = Stage::Scripts;
                return true;
            }
            if !screen.is_touched && round.doubt < Doubt::Cursor {
                return false;
            }
        }
        round.stage = if round.stage <= Stage::Scripts {
            screen.set_goal();
            round.doubt = if round.doubt == Doubt::All { Doubt::Round } else { Doubt::None };
            Stage::Taken
        } else if round.stage == Stage::Vacate {
            Stage::Glyphs
        } else if round.stage == Stage::Glyphs {
            Stage::Cells
        } else {
            Stage::Control
        };
        self.extra(module, Duty::Enter);
        true
    }
}
