//! The next write that brings the display closer to the screen. It does no I/O.
//!
//! The planner works in rounds. A round takes what has been drawn so far, goes through each
//! [`Phase`] once, and never starts over: what is drawn meanwhile waits for the next round, unless
//! this one has yet to pass it. A round has a bounded number of writes, so nothing starves.

mod lane;
mod writes;

use crate::bus::Bus;
use crate::facts::Facts;
use crate::link::Link;
use crate::op::{BLINK, BOTH, CURSOR, DISPLAY, Op};
use crate::rows;
use crate::screen::Screen;
use crate::script::Script;
use crate::text::Text;
use lane::Lane;

/// What a step of the planner has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// There is a write to send.
    Write,
    /// There is none yet.
    Again,
    /// The display shows the screen.
    Done,
}

/// The parts of a round, in order.
#[derive(Clone, Copy, Debug)]
enum Phase {
    Idle,
    /// Plays each script that is due.
    Script(Script),
    /// Shifts the display until it is this far left.
    Shift(u8),
    /// Overwrites each cell that shows a slot which is about to hold another glyph.
    Vacate,
    Glyphs,
    Cells,
    /// Puts the cursor on a cell, and sends these bits of the display control.
    Control {
        cell: u8,
        bits: u8,
    },
}

/// Which cells must be sent even if they seem to show the right code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Doubt {
    None,
    /// Those that this round has yet to pass.
    Round,
    /// Those, and all in the next round.
    All,
}

/// What the display holds once the writes so far have arrived, and how far the round has come.
#[derive(Clone, Copy, Debug)]
pub struct Planner {
    lanes: [Lane; 2],
    phase: Phase,
    doubt: Doubt,
    /// The occasions for scripts that the next round plays, as a mask.
    due: u8,
    /// The bits of the display control that may be set.
    control: u8,
    /// The controllers that may show a cursor, as a mask.
    cursors: u8,
    /// How far the display is shifted left, if that is known.
    shift: Option<u8>,
    /// The user's slots as this round began.
    defined: u8,
    /// Whether the display was to be on as this round began. It comes on only after the cells that
    /// were drawn before that.
    reveals: bool,
}

impl Planner {
    /// For a display that is on and blank, or that will be once the scripts of `due` are played.
    pub const fn new(due: u8) -> Self {
        Self {
            lanes: [Lane::THROUGH, Lane::THROUGH],
            phase: Phase::Idle,
            doubt: Doubt::None,
            due,
            control: DISPLAY,
            cursors: 0,
            shift: Some(0),
            defined: 0,
            reveals: false,
        }
    }

    /// Has the next round play the script of an occasion.
    pub fn ask(&mut self, occasion: u8) {
        self.due |= occasion;
    }

    /// Plays a script at once. The round then goes on from where it was.
    pub fn play(&mut self, script: Script) {
        let occasion = script.occasion;
        self.phase = Phase::Script(script);
        // A start and a recovery send every setting.
        self.due &= if occasion & (rows::START | rows::RECOVER) == 0 { !occasion } else { 0 };
        self.forget_addresses();
        if occasion & rows::WHOLE != 0 {
            (self.control, self.cursors) = (DISPLAY | CURSOR | BLINK, BOTH);
            self.shift = (occasion & rows::START != 0).then_some(0);
        }
        if occasion & rows::RECOVER != 0 {
            self.doubt_all();
        }
    }

    pub fn forget_addresses(&mut self) {
        (self.lanes[0].address, self.lanes[1].address) = (None, None);
    }

    /// Has the shift, every cell and every glyph sent again.
    pub fn doubt_all(&mut self) {
        (self.doubt, self.shift) = (Doubt::All, None);
        (self.lanes[0].uploads, self.lanes[1].uploads) = (u8::MAX, u8::MAX);
    }

    /// Whether the next step may begin a round.
    #[cfg(feature = "async")]
    pub fn is_between_rounds(&self) -> bool {
        matches!(self.phase, Phase::Idle | Phase::Script(_))
    }

    /// Whether the display shows the screen.
    fn is_done<M: Facts, T: Text>(&self, screen: &Screen<M, T>) -> bool {
        let is_idle = matches!(self.phase, Phase::Idle);
        is_idle && !screen.is_touched() && self.due == 0 && self.doubt != Doubt::All
    }

    /// What holds if any part of the writes between this state and `after` has arrived. They are
    /// of one round. A backpack may have stopped between two nibbles.
    #[cfg(feature = "async")]
    pub fn cut_short(mut self, after: &Self, wiring: crate::bus::Wiring) -> Self {
        if let Phase::Script(cut) = after.phase {
            let is_whole = cut.occasion & rows::WHOLE != 0;
            let occasion = if is_whole { cut.occasion } else { rows::RECOVER };
            let settled = if !is_whole || cut.has_rested(wiring) { rows::SETTLED } else { 0 };
            self.play(Script::new(occasion | settled));
            return self;
        }
        if self.doubt == Doubt::None {
            self.doubt = Doubt::Round;
        }
        self.play(Script::new(rows::RESYNC));
        if wiring.interface == crate::bus::Interface::Serial {
            self.phase = Phase::Script(Script::ended(rows::RESYNC));
        }
        self
    }

    /// Puts a write in `op`, or else gets nearer to one. `op` is a new one, or holds the last write,
    /// with nothing drawn since.
    ///
    /// Planning a write changes nothing but the planner, so a copy from before takes it back.
    #[inline(always)]
    pub fn step<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        op: &mut Op,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
    ) -> Step {
        // Most writes are a cell after a cell, which an 8-bit core must plan in a few comparisons.
        if op.cell.is_some() && self.cursors == 0 {
            let [first, second] = &mut self.lanes;
            let is_second = first.is_through() || op.to == 1 && !second.is_through();
            let (lane, to) = if is_second { (second, 2) } else { (first, 1) };
            let cell = lane.cell;
            if let Some(code) = lane.follow(screen.cells()) {
                (op.to, op.byte, op.cell) = (to, code, Some(cell));
                return Step::Write;
            }
        }
        self.step_afresh(op, screen, link)
    }

    #[inline(never)]
    fn step_afresh<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        op: &mut Op,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
    ) -> Step {
        if self.is_done(screen) {
            return Step::Done;
        }
        // The lanes take turns, so that one controller gets a write while the other executes.
        let side = if op.to == 0 { link.pace.freest() } else { op.to & 1 };
        (op.cell, op.is_scripted) = (None, false);
        if !self.step_phase(op, side, screen, link) {
            return Step::Again;
        }
        op.to &= link.module.all();
        link.time(op);
        Step::Write
    }

    fn step_phase<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        op: &mut Op,
        side: u8,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
    ) -> bool {
        let module = &link.module;
        let (has_write, next) = match self.phase {
            Phase::Idle => return self.begin(self.due, screen, module),
            Phase::Script(ref mut script) => match script.step(op, &link.context(link.mode())) {
                Some(has_write) => return has_write,
                // Scripts go in the order of their bits, so that a round plays each at most once.
                None => {
                    let later = self.due & script.later();
                    return self.begin(later, screen, module);
                }
            },
            Phase::Control { .. } => (self.settle(op, module), Phase::Idle),
            // A display that is to be off goes off before anything else changes.
            _ if self.control & !screen.control & DISPLAY != 0 => return self.control(op, BOTH, 0),
            Phase::Shift(goal) => (self.turn(op, goal, module.columns()), Phase::Vacate),
            Phase::Vacate => (self.vacate(op, screen, module), Phase::Glyphs),
            Phase::Glyphs => {
                // A module with one controller has nothing for the second lane.
                if module.controllers() < 2 {
                    self.lanes[1].uploads = 0;
                }
                let side = side ^ u8::from(self.lane(side).uploads == 0);
                if self.lane(side).uploads != 0 {
                    return self.next_row(op, side, screen);
                }
                (false, Phase::Cells)
            }
            Phase::Cells => {
                let side = side ^ u8::from(self.lane(side).is_through());
                if !self.lane(side).is_through() {
                    return self.next_cell(op, side, screen, module);
                }
                let hidden = if self.reveals { 0 } else { DISPLAY & !self.control };
                (
                    false,
                    Phase::Control { cell: screen.cursor(module), bits: screen.control & !hidden },
                )
            }
        };
        if !has_write {
            self.phase = next;
        }
        has_write
    }

    /// Goes on to the first script of `due`, or if there is none, to what has been drawn.
    fn begin<M: Facts, T: Text>(&mut self, due: u8, screen: &mut Screen<M, T>, module: &M) -> bool {
        if due != 0 {
            self.play(Script::new(due & due.wrapping_neg() | due & rows::PATIENT));
            return false;
        }
        // A round that a fault has broken into keeps to the work that it has.
        if self.lanes[0].is_through() && self.lanes[1].is_through() {
            self.take_changes(screen, module);
        }
        // Most rounds have only cells.
        let has_uploads = self.lanes[0].uploads | self.lanes[1].uploads != 0;
        let is_plain = self.shift == Some(screen.shift) && !has_uploads;
        self.phase = if is_plain { Phase::Cells } else { Phase::Shift(screen.shift) };
        false
    }

    /// Shares out among the lanes what has been drawn since the last round began.
    fn take_changes<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M) {
        let changes = screen.take_changes();
        let is_all = self.doubt == Doubt::All || self.defined != screen.defined;
        self.doubt = if self.doubt == Doubt::All { Doubt::Round } else { Doubt::None };
        (self.defined, self.reveals) = (screen.defined, screen.control & DISPLAY != 0);
        self.lanes[0].uploads |= changes.slots[0];
        self.lanes[1].uploads |= changes.slots[1];
        let mut bit = 1;
        for run in module.runs() {
            if is_all || changes.touches(run.cell, run.length) {
                let lane = self.lane(run.controller);
                // A small change needs no scan of its whole run.
                match changes.within(run.cell, run.length).filter(|_| !is_all) {
                    Some((offset, count)) => return lane.enter(run, offset, count),
                    None => lane.runs |= bit,
                }
            }
            bit <<= 1;
        }
    }

    #[inline(always)]
    fn lane(&mut self, side: u8) -> &mut Lane {
        let [first, second] = &mut self.lanes;
        if side == 0 { first } else { second }
    }
}

/// The index of the lowest bit that is set in a mask, if any is.
fn lowest_bit(mut mask: u8) -> u8 {
    let mut index = 0;
    while mask & 1 == 0 && index < 7 {
        (mask, index) = (mask >> 1, index + 1);
    }
    index
}
