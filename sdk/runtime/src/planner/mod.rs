//! The next write that brings the display closer to the screen. It does no I/O.
//!
//! The planner works in rounds. A round takes what has been drawn so far, goes through each
//! [`Phase`] once, and never starts over: what is drawn meanwhile waits for the next round, unless
//! this one has yet to pass it. A round has a bounded number of writes, so nothing starves.

mod lane;

use core::num::NonZeroU8;

use crate::bus::Bus;
use crate::cell::{Cell, slot_bit};
use crate::facts::Facts;
use crate::lines::around;
use crate::link::Link;
use crate::op::{self, BLINK, BOTH, CONTROL, CURSOR, DISPLAY, Kind, Op, SLOTS};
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
    /// Overwrites each cell that shows a slot which is about to hold another glyph: this one next.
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

/// What the display is known to hold, and how far the round has come.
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
    pub fn new(due: u8) -> Self {
        Self {
            lanes: Default::default(),
            phase: Phase::Idle,
            doubt: Doubt::None,
            due,
            control: DISPLAY,
            cursors: 0,
            shift: Some(0),
            defined: 0,
            reveals: true,
        }
    }

    /// Has the next round play the script of an occasion.
    pub fn ask(&mut self, occasion: u8) {
        self.due |= occasion;
    }

    /// Plays a script at once. The round then goes on from where it was.
    pub fn play(&mut self, script: Script) {
        self.phase = Phase::Script(script);
        self.due &= !script.occasion;
        self.forget_addresses();
        if script.occasion & script::WHOLE != 0 {
            self.forget_modes();
        }
        // These two send every setting.
        if script.occasion & script::START != 0 {
            (self.due, self.shift) = (0, Some(0));
        } else if script.occasion & script::RECOVER != 0 {
            self.due = 0;
            self.doubt_all();
        }
    }

    pub fn forget_addresses(&mut self) {
        self.lanes.iter_mut().for_each(|lane| lane.address = None);
    }

    fn forget_modes(&mut self) {
        (self.control, self.cursors, self.shift) = (DISPLAY | CURSOR | BLINK, BOTH, None);
    }

    /// Has every cell and glyph sent again.
    pub fn doubt_all(&mut self) {
        (self.doubt, self.shift) = (Doubt::All, None);
        self.lanes.iter_mut().for_each(|lane| lane.uploads = u8::MAX);
    }

    /// If a cursor shows, the write that hides it, which the caller is to send.
    pub fn hide_cursor(&mut self, module: &impl Facts) -> Option<Op> {
        self.control &= DISPLAY;
        let op = Op::command(module.all(), CONTROL | self.control);
        (core::mem::take(&mut self.cursors) != 0).then_some(op)
    }

    /// Whether the next write is a script's.
    pub fn is_scripted(&self) -> bool {
        matches!(self.phase, Phase::Script(_))
    }

    /// What holds if any part of the writes between this state and `after` has arrived. `strobed`
    /// says that they went through a backpack, which may have stopped between two nibbles.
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
            self.phase = Phase::Shift(after.shift.unwrap_or(0));
        }
        self
    }

    /// The next write, which stays the next until [`Planner::sent`] or more drawing.
    ///
    /// If it would `join` others in a transfer, it is of the same round and no script's. All of a
    /// transfer can thus be taken back.
    pub fn next<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
        joins: bool,
    ) -> Option<Op> {
        let module = &link.module;
        loop {
            let op = match &mut self.phase {
                Phase::Cells | Phase::Glyphs => self.either_lane(screen, link),
                Phase::Idle | Phase::Script(_) if joins => return None,
                Phase::Idle if !screen.is_touched() && self.due == 0 => match self.doubt {
                    Doubt::All => None,
                    _ => return None,
                },
                Phase::Idle => None,
                Phase::Script(script) => match script.next(&link.context(link.mode())) {
                    None => None,
                    op => return op,
                },
                &mut Phase::Shift(goal) => self.turn(module, goal),
                Phase::Vacate(_) => self.vacate(screen, module),
                &mut Phase::Control { cell, bits } => match self.settle(module, cell, bits) {
                    None => None,
                    op => return op,
                },
            };
            let Some(op) = op else {
                self.end_phase(screen, module);
                continue;
            };
            // The viewer is not to see the cursor follow this write, nor the write itself on a
            // display that is to be off.
            let on = self.control & screen.control & DISPLAY;
            let is_seen = self.cursors & op.to != 0 || self.control & DISPLAY != on;
            return Some(if is_seen { Op::command(module.all(), CONTROL | on) } else { op });
        }
    }

    fn end_phase<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M) {
        // Scripts go in the order of their bits, so that a round plays each at most once.
        let due = match self.phase {
            Phase::Script(script) => {
                self.due & !((script.occasion & !script::SETTLED) << 1).wrapping_sub(1)
            }
            _ => self.due,
        };
        self.phase = match self.phase {
            Phase::Idle | Phase::Script(_) if due != 0 => {
                return self.play(Script::new(due & due.wrapping_neg()));
            }
            Phase::Idle | Phase::Script(_) => {
                // A round that a fault has broken into keeps to the work that it has.
                if self.lanes.iter().all(Lane::is_through) {
                    self.take_changes(screen, module);
                }
                Phase::Shift(screen.shift)
            }
            Phase::Shift(_) => Phase::Vacate(0),
            Phase::Vacate(_) => Phase::Glyphs,
            Phase::Glyphs => Phase::Cells,
            Phase::Cells => {
                let hidden = if self.reveals { 0 } else { DISPLAY & !self.control };
                Phase::Control { cell: screen.cursor(module), bits: screen.control & !hidden }
            }
            Phase::Control { .. } => Phase::Idle,
        };
    }

    /// Shares out among the lanes what has been drawn since the last round began.
    fn take_changes<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M) {
        let changes = screen.take_changes();
        self.doubt = if self.doubt == Doubt::All { Doubt::Round } else { Doubt::None };
        let is_all = self.doubt == Doubt::Round || self.defined != screen.defined;
        (self.defined, self.reveals) = (screen.defined, screen.control & DISPLAY != 0);
        for (lane, slots) in self.lanes.iter_mut().zip(changes.slots) {
            lane.uploads |= slots;
        }
        let mut bit = 1;
        for run in module.runs() {
            if is_all || changes.touches(run.cell, run.length) {
                self.lanes[usize::from(run.controller & 1)].runs |= bit;
            }
            bit <<= 1;
        }
    }

    /// The next display shift, the short way round.
    fn turn(&self, module: &impl Facts, goal: u8) -> Option<Op> {
        let Some(shift) = self.shift else { return Some(Op::instruction(module.all(), op::HOME)) };
        let length = module.columns();
        let left = around(goal, length.wrapping_sub(shift), length);
        let direction = if left <= length / 2 { 0 } else { op::RIGHT };
        (goal != shift).then_some(Op::command(module.all(), op::SHIFT_DISPLAY | direction))
    }

    fn vacate<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M) -> Option<Op> {
        let index = screen.stale_cell()?;
        self.phase = Phase::Vacate(index);
        let (to, address) = module.locate(index)?;
        let wanted = screen.cells().get(usize::from(index))?.wanted;
        let code = if wanted < SLOTS { b' ' } else { wanted };
        Some(Op { to, ..self.lanes[usize::from(to >> 1 & 1)].write(address, code) })
    }

    /// A write for the controller that is free first, while the other executes. On I2C, where bytes
    /// take longer than controllers do, it is for both if they need the same.
    fn either_lane<M: Facts, B: Bus, D, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        link: &Link<M, B, D>,
    ) -> Option<Op> {
        screen.refresh();
        let mut to = if link.pace.owed(2) < link.pace.owed(1) { 2 } else { 1 };
        let mut found: Option<Op> = None;
        for _ in 0..2 {
            let op = (to & link.module.all() != 0).then(|| self.of_lane(screen, &link.module, to));
            match (op.flatten(), &mut found) {
                (Some(op), None) if !link.bus.is_on_i2c() => return Some(Op { to, ..op }),
                (Some(op), None) => found = Some(Op { to, ..op }),
                (Some(op), Some(first)) if (op.kind, op.byte) == (first.kind, first.byte) => {
                    first.to = BOTH;
                }
                _ => {}
            }
            to ^= BOTH;
        }
        found
    }

    fn of_lane<M: Facts, T: Text>(
        &mut self,
        screen: &Screen<M, T>,
        module: &M,
        to: u8,
    ) -> Option<Op> {
        let (side, defined) = (to >> 1 & 1, self.defined);
        let lane = &mut self.lanes[usize::from(side)];
        if let Phase::Glyphs = self.phase {
            return lane.next_row(|slot, row| screen.glyph_row(side, defined, slot, row));
        }
        // A slot that the user has taken since the round began does not hold its glyph yet.
        let (doubts, empty) = (self.doubt != Doubt::None, screen.defined & !defined);
        lane.next_cell(module, screen.cells(), |Cell { wanted, shown }| {
            doubts || wanted != shown && slot_bit(wanted) & empty == 0
        })
    }

    /// The writes that end a round. The old cursor goes before the new one comes.
    fn settle(&self, module: &impl Facts, cell: u8, bits: u8) -> Option<Op> {
        let place = if bits & (CURSOR | BLINK) == 0 { None } else { module.locate(cell) };
        let (to, all) = (place.map_or(0, |place| place.0), module.all());
        if self.cursors & !to != 0 || (self.control ^ bits) & DISPLAY != 0 && to != all {
            return Some(Op::command(all, CONTROL | bits & DISPLAY));
        }
        let (_, address) = place?;
        if !self.lanes[usize::from(to >> 1 & 1)].is_at(address) {
            return Some(Op::command(to, address));
        }
        (self.control != bits).then_some(Op::command(to, CONTROL | bits))
    }

    /// Follows what the write that [`Planner::next`] gave does to the display.
    pub fn sent<M: Facts, T: Text>(&mut self, screen: &mut Screen<M, T>, module: &M, op: &Op) {
        if let Phase::Script(script) = &mut self.phase {
            return script.advance();
        }
        for (lane, side) in self.lanes.iter_mut().zip([1, 2]) {
            match (op.kind, self.phase) {
                _ if op.to & side == 0 => {}
                (Kind::Data, Phase::Cells) => lane.cell_sent(module, screen.cells_mut(), op.byte),
                (Kind::Data, Phase::Vacate(index)) => {
                    lane.address = None;
                    if let Some(cell) = screen.cells_mut().get_mut(usize::from(index)) {
                        cell.shown = op.byte;
                    }
                }
                (Kind::Data, _) => lane.row_sent(),
                _ if op.byte >= op::CGRAM => lane.address = NonZeroU8::new(op.byte),
                _ => {}
            }
        }
        match op.byte {
            _ if op.kind == Kind::Data => {}
            op::CGRAM.. => {}
            op::SHIFT_DISPLAY.. => {
                let length = module.columns();
                let by = if op.byte & op::RIGHT == 0 { 1 } else { length.wrapping_sub(1) };
                self.shift = self.shift.map(|shift| around(shift, by, length));
            }
            CONTROL.. => {
                self.control = op.byte & !CONTROL;
                self.cursors = if op.byte & (CURSOR | BLINK) == 0 { 0 } else { op.to };
            }
            _ => {
                self.shift = Some(0);
                self.forget_addresses();
            }
        }
    }
}
