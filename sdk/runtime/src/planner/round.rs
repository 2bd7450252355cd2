//! What the display holds once the writes so far have arrived, and how far the round has come.

use core::mem;

use lcdkit_tape::instruction::{BLINK, CONTROL, CURSOR, DISPLAY};
use lcdkit_tape::occasion::{RECOVER, RESYNC, START};
use lcdkit_tape::{E1, E2, Write};

use super::lane::Lane;

/// The parts of a round, in order, except that `Glyphs` comes before `Cells`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Idle,
    /// Plays the scripts that are due.
    Scripts,
    /// Has taken its goal. With no code for glyphs, this goes over the cells, in place of the next three.
    Taken,
    /// Goes over the cells a first time, so that none shows a slot as it gets another glyph.
    Vacate,
    /// Goes over them once the glyphs are there.
    Cells,
    Glyphs,
    /// Places the cursor, and sends the display control.
    Control,
}

impl Stage {
    pub fn has_cells(self) -> bool {
        matches!(self, Self::Taken | Self::Vacate | Self::Cells)
    }
}

/// What must be sent even though it seems to be right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    None,
    /// The cells that this round has yet to pass.
    Round,
    /// The cursor's place, in the next round.
    Cursor,
    /// Every cell and glyph, in the next round.
    All,
}

/// In place of the shift: it is not known.
pub(super) const UNKNOWN: u8 = u8::MAX;

/// The planner's own state.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Round {
    pub(super) lanes: [Lane; 2],
    /// The enable of the lane whose turn it is.
    pub(super) turn: u8,
    pub(super) stage: Stage,
    pub(super) doubt: Doubt,
    /// The occasions for scripts in the next round.
    pub(super) due: u8,
    /// Those that are being played, which comes before the stage's own writes.
    pub(super) occasions: u8,
    /// The enables of the controllers that may show a cursor.
    pub(super) cursors: u8,
    /// How far the display is shifted left.
    pub(super) shift: u8,
    /// The bits of the display control that may be set.
    pub(super) control: u8,
    pub(super) kept: Option<Write>,
    /// On the tape.
    pub(super) place: u16,
}

impl Round {
    /// For a display that is on and blank, or that will be once the scripts of `due` are played.
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub(super) fn new(due: u8) -> Self {
        Self {
            lanes: [Lane::new(), Lane::new()],
            turn: E1,
            stage: Stage::Idle,
            doubt: Doubt::None,
            due,
            occasions: 0,
            cursors: 0,
            shift: 0,
            control: DISPLAY,
            kept: None,
            place: 0,
        }
    }

    /// Has the next round play the script of an occasion.
    pub fn ask(&mut self, occasion: u8) {
        self.due |= occasion;
    }

    /// Ends the round, so that a recovery comes next, or the start again if that has not ended.
    pub fn recover(&mut self) {
        self.due |= mem::take(&mut self.occasions) & START | RECOVER;
        (self.stage, self.kept) = (Stage::Idle, None);
    }

    /// Allows for an instruction that it has not planned, in the next round. One that `rewinds` may
    /// have been Clear or Home.
    pub fn allow_for(&mut self, rewinds: bool) {
        self.forget_addresses();
        self.doubt = self.doubt.max(Doubt::Cursor);
        if rewinds {
            (self.doubt, self.shift) = (Doubt::All, UNKNOWN);
        }
    }

    /// Makes the write that the planner has just given the next one again.
    pub fn keep(&mut self, write: Write) {
        if self.kept.is_none() {
            self.kept = Some(write);
        } else {
            // Only switching off goes before a write that is kept, and it will again.
            (self.control, self.cursors) = (DISPLAY | CURSOR | BLINK, E1 | E2);
        }
    }

    fn forget_addresses(&mut self) {
        (self.lanes[0].counter, self.lanes[1].counter) = (0, 0);
    }

    /// Plays a script next. The round then goes on from where it was.
    pub(super) fn play(&mut self, occasions: u8) {
        (self.occasions, self.place) = (occasions, 0);
        self.forget_addresses();
        if occasions & (START | RECOVER | RESYNC) != 0 {
            (self.control, self.cursors) = (self.control | CURSOR | BLINK, E1 | E2);
            self.shift = UNKNOWN;
        }
        if occasions & START != 0 {
            (self.control, self.shift) = (CURSOR | BLINK, 0);
        }
        if occasions & RECOVER != 0 {
            self.doubt = Doubt::All;
        }
    }

    /// The lane whose turn it is.
    pub(super) fn lane(&mut self) -> &mut Lane {
        let [first, second] = &mut self.lanes;
        if self.turn == E1 { first } else { second }
    }

    /// Gives the other lane the turn unless that is through, and says whether it has.
    pub(super) fn pass_turn(&mut self) -> bool {
        let passes = !if self.turn == E1 { &self.lanes[1] } else { &self.lanes[0] }.is_through();
        if passes {
            self.turn ^= E1 | E2;
        }
        passes
    }

    /// Sends these bits of the display control.
    pub(super) fn send_control(&mut self, to: u8, bits: u8) -> Write {
        self.control = bits;
        self.cursors = if bits & (CURSOR | BLINK) == 0 { 0 } else { to };
        Write::command(to, CONTROL | bits)
    }

    pub(super) fn hide_cursor(&mut self) -> Write {
        self.send_control(self.cursors, self.control & DISPLAY)
    }

    /// Hides a cursor that would follow a write to the controllers in `to`.
    pub fn hide_cursor_of(&mut self, to: u8) -> Option<Write> {
        (self.cursors & to != 0).then(|| self.hide_cursor())
    }

    /// Whether the lane can write at an address at once.
    pub(super) fn is_at(&mut self, address: u8) -> bool {
        self.lane().counter == address && self.cursors & self.turn == 0
    }

    /// What has to go before it can, which takes its turn.
    #[inline(never)]
    pub(super) fn approach(&mut self, address: u8) -> Write {
        let turn = self.turn;
        self.hide_cursor_of(turn).unwrap_or_else(|| {
            self.lane().counter = address;
            self.pass_turn();
            Write::command(turn, address)
        })
    }
}
