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
use crate::op::{BLINK, BOTH, CURSOR, DISPLAY, Kind, Op};
use crate::screen::Screen;
use crate::script::{self, Script};
use crate::text::Text;
use lane::Lane;

/// The parts of a round, in order.
#[derive(Clone, Copy, Debug)]
enum Phase {
    Idle,
    /// Plays each script that is due.
    Script(Script),
    /// Shifts the display until it is this far left.
    Shift(u8),
    /// Overwrites each cell that shows a slot which is about to hold another glyph: this one last.
    Vacate(u8),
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
            lanes: [Lane::THROUGH; 2],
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
        self.due &= if occasion & (script::START | script::RECOVER) == 0 { !occasion } else { 0 };
        self.forget_addresses();
        if occasion & script::WHOLE != 0 {
            (self.control, self.cursors) = (DISPLAY | CURSOR | BLINK, BOTH);
            self.shift = (occasion & script::START != 0).then_some(0);
        }
        if occasion & script::RECOVER != 0 {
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

    /// Whether the write that was just planned is a script's.
    pub fn is_scripted(&self) -> bool {
        matches!(self.phase, Phase::Script(_))
    }

    /// Whether the next step may begin a round.
    #[cfg(feature = "async")]
    pub fn is_between_rounds(&self) -> bool {
        matches!(self.phase, Phase::Idle | Phase::Script(_))
    }

    /// Whether the display shows the screen.
    pub fn is_done<M: Facts, T: Text>(&self, screen: &Screen<M, T>) -> bool {
        let is_idle = matches!(self.phase, Phase::Idle);
        is_idle && !screen.is_touched() && self.due == 0 && self.doubt != Doubt::All
    }

    /// What holds if any part of the writes between this state and `after` has arrived. They are
    /// of one round. If they were `strobed` by a backpack, it may have stopped between two nibbles.
    #[cfg(feature = "async")]
    pub fn cut_short(mut self, after: &Self, strobed: bool) -> Self {
        if let Phase::Script(cut) = after.phase {
            let is_whole = cut.occasion & script::WHOLE != 0;
            let occasion = if is_whole { cut.occasion } else { script::RECOVER };
            let settled = if !is_whole || cut.has_rested() { script::SETTLED } else { 0 };
            self.play(Script::new(occasion | settled));
            return self;
        }
        if self.doubt == Doubt::None {
            self.doubt = Doubt::Round;
        }
        self.play(Script::new(script::RESYNC));
        if !strobed {
            self.phase = Phase::Script(Script::ended(script::RESYNC));
        }
        self
    }

    /// Plans a write, or else goes on to the next phase.
    ///
    /// Planning a write changes nothing but the planner, so a copy from before takes it back. Once
    /// it is with the bus, call [`Planner::sent`].
    pub fn step<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
    ) -> Option<Op> {
        // One controller takes a write while the other executes.
        let side = u8::from(link.pace.owed(2) < link.pace.owed(1));
        if let Phase::Cells = self.phase {
            screen.refresh();
            for side in [side, side ^ 1] {
                if let op @ Some(_) = self.next_cell(screen, &link.module, side) {
                    return op;
                }
            }
        }
        self.rare_step(screen, link, side)
    }

    /// Apart from [`Planner::step`], so that a cell does not pay for saving its registers.
    #[cold]
    #[inline(never)]
    fn rare_step<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
        side: u8,
    ) -> Option<Op> {
        let module = &link.module;
        let (op, next) = match self.phase {
            Phase::Idle => return self.begin(screen, module, self.due),
            Phase::Script(ref mut script) => {
                // Scripts go in the order of their bits, so that a round plays each at most once.
                let later = self.due & script.later();
                return script
                    .next(&link.context(link.mode()))
                    .or_else(|| self.begin(screen, module, later));
            }
            Phase::Shift(goal) => (self.turn(screen, module, goal), Phase::Vacate(0)),
            Phase::Vacate(_) => (self.vacate(screen, module), Phase::Glyphs),
            Phase::Glyphs => {
                let op = self.next_row(screen, module, side);
                (op.or_else(|| self.next_row(screen, module, side ^ 1)), Phase::Cells)
            }
            Phase::Cells => {
                let hidden = if self.reveals { 0 } else { DISPLAY & !self.control };
                (
                    None,
                    Phase::Control { cell: screen.cursor(module), bits: screen.control & !hidden },
                )
            }
            Phase::Control { cell, bits } => (self.settle(module, cell, bits), Phase::Idle),
        };
        if op.is_none() {
            self.phase = next;
        }
        op
    }

    /// Goes on to the first script of `due`, or if there is none, to what has been drawn.
    fn begin<M: Facts, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        module: &M,
        due: u8,
    ) -> Option<Op> {
        if due != 0 {
            self.play(Script::new(due & due.wrapping_neg()));
            return None;
        }
        self.phase = Phase::Shift(screen.shift);
        // A round that a fault has broken into keeps to the work that it has.
        if self.lanes[0].is_through() && self.lanes[1].is_through() {
            self.take_changes(screen, module);
        }
        None
    }

    /// Shares out among the lanes what has been drawn since the last round began.
    fn take_changes<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M) {
        let changes = screen.take_changes();
        let is_all = self.doubt == Doubt::All || self.defined != screen.defined;
        self.doubt = if self.doubt == Doubt::All { Doubt::Round } else { Doubt::None };
        (self.defined, self.reveals) = (screen.defined, screen.control & DISPLAY != 0);
        self.lanes[0].uploads |= changes.slots[0];
        self.lanes[1].uploads |= changes.slots[1];
        let (mut index, mut bit) = (0, 1);
        while let Some(run) = module.run(index) {
            if is_all || changes.touches(run.cell, run.length) {
                self.lane(run.controller).runs |= bit;
            }
            (index, bit) = (index + 1, bit << 1);
        }
    }

    fn lane(&mut self, side: u8) -> &mut Lane {
        let [first, second] = &mut self.lanes;
        if side == 0 { first } else { second }
    }

    /// The write that [`Planner::step`] gave is with the bus.
    pub fn sent<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, op: Op) {
        let index = match self.phase {
            _ if op.kind != Kind::Data => return,
            Phase::Cells => self.lane(op.to >> 1).cell.wrapping_sub(1),
            Phase::Vacate(index) => index,
            _ => return,
        };
        if let Some(cell) = screen.cells_mut().get_mut(usize::from(index)) {
            cell.shown = op.byte;
        }
    }
}
