//! The next write that brings a controller closer to the screen. It does no I/O.
//!
//! Each controller has a lane that goes through the stages in order and yields one write at a time.
//! A write counts as done when it is planned; if it then fails, the lanes start over.

mod stretch;

use super::{Cell, Screen, USUAL_CONTROL};
use crate::bus::Wiring;
use crate::facts::Facts;
use crate::op::{self, Op, SLOTS};
use crate::start::{self, Start};
use crate::text::Text;
use crate::time::Pace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Stage {
    Idle,
    Start,
    Contrast,
    Shift,
    /// Overwrites the cells that show a slot which is about to hold another glyph.
    Vacate,
    Glyphs,
    Cells,
    Cursor,
    Control,
}

/// No address instruction: the controller's address is not known.
const UNKNOWN: u8 = 0;
/// A start is under way. This differs from every display control that a screen wants.
const UNKNOWN_CONTROL: u8 = u8::MAX;
/// So does this, which only has it sent again.
const STALE_CONTROL: u8 = u8::MAX - 1;

/// The screen has changed since this round of the stages began.
const AGAIN: u8 = 1;
/// Every cell is in doubt, and the start is a recovery.
const REPAINT: u8 = 2;
/// The contrast has changed.
const CONTRAST: u8 = 4;

/// The planner's state for one controller.
#[derive(Clone, Copy, Debug)]
pub struct Lane {
    /// Planned and not yet sent.
    held: Op,
    stage: Stage,
    /// The run or slot that the stage has reached.
    major: u8,
    /// The cell, glyph row or step within it.
    minor: u8,
    flags: u8,
    /// The controller's address counter, as the instruction that would set it.
    address: u8,
    control: u8,
    shift: u8,
    /// The slots to upload.
    uploads: u8,
}

impl Lane {
    /// After initialisation. It is all zeros, so that it is made in its place and not copied.
    #[inline(always)]
    pub fn idle() -> Self {
        Self {
            held: Op { byte: 0, flags: 0, wait: 0, to: 0 },
            stage: Stage::Idle,
            major: 0,
            minor: 0,
            flags: 0,
            address: UNKNOWN,
            control: 0,
            shift: 0,
            uploads: 0,
        }
    }

    /// Starts over: with a recovery, or else with initialisation.
    #[inline]
    pub fn restart(&mut self, recover: bool) {
        let (flags, uploads) = if recover { (REPAINT, u8::MAX) } else { (0, self.uploads) };
        *self =
            Self { stage: Stage::Start, flags, control: UNKNOWN_CONTROL, uploads, ..Self::idle() };
    }

    #[inline(always)]
    fn enter(&mut self, stage: Stage) {
        (self.stage, self.major, self.minor) = (stage, 0, 0);
    }

    /// Goes back to the first stage after the start, with more slots to upload.
    #[inline]
    fn replan(&mut self, uploads: u8) {
        self.uploads |= uploads;
        if self.stage != Stage::Start {
            self.enter(Stage::Contrast);
        }
    }

    /// Whether a write is planned and not yet sent.
    #[inline(always)]
    pub fn is_holding(&self) -> bool {
        self.held.to != 0
    }

    /// Whether a start has yet to send its last write, which is the display control.
    pub fn is_starting(&self) -> bool {
        self.control == UNKNOWN_CONTROL || (self.stage == Stage::Control && self.is_holding())
    }

    pub fn resend_contrast(&mut self) {
        self.flags |= CONTRAST;
        self.replan(0);
    }

    pub fn resend_control(&mut self) {
        if self.control != UNKNOWN_CONTROL {
            self.control = STALE_CONTROL;
        }
        self.flags |= AGAIN;
    }

    pub fn forget_address(&mut self) {
        self.address = UNKNOWN;
        self.flags |= AGAIN;
    }

    /// The data write of `byte` at `address`, or first the instruction that goes there.
    #[inline]
    fn write(&mut self, address: u8, byte: u8, two_lines: bool) -> Op {
        if core::mem::replace(&mut self.address, address) != address {
            return Op::command(1, address);
        }
        // Only the step from the first line to the second is in the datasheets.
        self.address = match address.wrapping_add(1) {
            op::DDRAM => UNKNOWN,
            next if two_lines && next == op::DDRAM + op::line_length(true) => {
                op::DDRAM | op::SECOND_LINE
            }
            next => next,
        };
        self.minor += 1;
        Op::data(1, byte)
    }
}

impl<C: AsRef<[Cell]> + AsMut<[Cell]>, T: Text> Screen<C, T> {
    /// Notes a change that the current round may have passed.
    #[inline(always)]
    pub(super) fn touch(&mut self) {
        self.lanes[0].flags |= AGAIN;
        self.lanes[1].flags |= AGAIN;
    }

    /// Notes a change that must be sent before any more cells.
    #[inline]
    pub(super) fn replan(&mut self, uploads: u8) {
        for lane in &mut self.lanes {
            lane.replan(uploads);
        }
    }

    /// Gives slots to the glyphs that the cells want.
    #[inline(always)]
    pub fn resolve(&mut self) {
        let [first, second] = self.text.resolve(self.cells.as_mut(), self.defined);
        if first | second != 0 {
            self.lanes[0].replan(first);
            self.lanes[1].replan(second);
        }
    }

    /// The next write, which stays the next until [`Screen::sent`], or [`Op::NONE`].
    ///
    /// It is for the controller that is free first, or for both if they need the same. Except
    /// on I2C, data is not held up for that: the wait costs more than it saves.
    #[inline]
    pub fn next<M: Facts>(&mut self, module: &M, wiring: Wiring, contrast: u8, pace: &Pace) -> Op {
        T::resolve_screen(self);
        for controller in 0..module.spec().controllers.min(2) {
            let side = usize::from(controller & 1);
            if self.lanes[side].held.to == 0 {
                self.lanes[side].held = self.plan(module, wiring, contrast, controller);
            }
        }
        let (first, second) = (&self.lanes[0].held, &self.lanes[1].held);
        let (op, to) = if module.spec().controllers < 2 || second.to == 0 {
            (first, first.to)
        } else if first.same(*second)
            && (wiring.on_i2c || !first.is(Op::DATA) || pace.0[0] == pace.0[1])
        {
            (first, 3)
        } else if first.to == 0 || pace.0[1] < pace.0[0] {
            (second, 2)
        } else {
            (first, 1)
        };
        let mut op = *op;
        op.to = to;
        op
    }

    /// Takes `op` off the plan.
    #[inline(always)]
    pub fn sent(&mut self, op: Op) {
        if op.to & 1 != 0 {
            self.lanes[0].held.to = 0;
        }
        if op.to & 2 != 0 {
            self.lanes[1].held.to = 0;
        }
    }

    /// The instruction that addresses a cell of a run.
    #[inline(always)]
    pub fn address(&self, module: &impl Facts, first: u8, offset: u8) -> u8 {
        op::shifted(first.wrapping_add(offset), self.shift, module.spec().lines > 1)
    }

    /// The code that a cell was last sent.
    pub fn shown(&self, cell: u8) -> Option<u8> {
        self.cells.as_ref().get(usize::from(cell)).map(|cell| cell.shown)
    }

    /// One lane's next write, with 1 for `to`, or [`Op::NONE`].
    #[inline]
    fn plan<M: Facts>(&mut self, module: &M, wiring: Wiring, contrast: u8, controller: u8) -> Op {
        let side = usize::from(controller & 1);
        loop {
            let lane = &mut self.lanes[side];
            let (op, next) = match lane.stage {
                Stage::Start => {
                    let start =
                        if lane.flags & REPAINT != 0 { Start::Recover } else { Start::Cold };
                    (step(lane, module, wiring, start, contrast), Stage::Contrast)
                }
                // As `prepare` would, in less code.
                Stage::Contrast if !T::links_late() && module.steps().is_empty() => {
                    (Op::NONE, Stage::Shift)
                }
                Stage::Contrast | Stage::Shift | Stage::Vacate | Stage::Glyphs => {
                    match T::prepare(self, module, wiring, contrast, controller) {
                        Some(planned) => planned,
                        None => {
                            self.lanes[side].flags &= !AGAIN;
                            (Op::NONE, Stage::Cells)
                        }
                    }
                }
                Stage::Cells => (self.scan(module, controller, 0), Stage::Cursor),
                Stage::Cursor | Stage::Control => {
                    lane.flags &= !REPAINT;
                    (self.place_cursor(module, controller), Stage::Idle)
                }
                Stage::Idle if lane.flags & AGAIN == 0 => return Op::NONE,
                Stage::Idle => (Op::NONE, Stage::Shift),
            };
            if op.to != 0 {
                return op;
            }
            self.lanes[side].enter(next);
        }
    }

    /// In a stage between the start and the cells: its next write, and the stage that follows it.
    #[inline(always)]
    pub fn prepare<M: Facts>(
        &mut self,
        module: &M,
        wiring: Wiring,
        contrast: u8,
        controller: u8,
    ) -> (Op, Stage) {
        let lane = &mut self.lanes[usize::from(controller & 1)];
        match lane.stage {
            Stage::Contrast if !module.steps().is_empty() && lane.flags & CONTRAST != 0 => {
                let op = step(lane, module, wiring, Start::Contrast, contrast);
                if op.to == 0 {
                    lane.flags &= !CONTRAST;
                    lane.address = UNKNOWN;
                }
                (op, Stage::Shift)
            }
            Stage::Contrast => (Op::NONE, Stage::Shift),
            Stage::Shift => {
                lane.flags &= !AGAIN;
                (turn(lane, self.shift, module.spec().columns), Stage::Vacate)
            }
            Stage::Vacate => match self.text.evicted(controller, false) {
                0 => (Op::NONE, Stage::Glyphs),
                evicted => {
                    let op = match T::links_late() {
                        true => self.scan_here(module, controller, evicted),
                        false => self.scan(module, controller, evicted),
                    };
                    self.text.evicted(controller, op.to == 0);
                    (op, Stage::Glyphs)
                }
            },
            _ => (self.upload(controller), Stage::Cells),
        }
    }

    /// The next write of a cell that differs or, given `evicted`, that shows one of those slots.
    #[inline]
    fn scan(&mut self, module: &impl Facts, controller: u8, evicted: u8) -> Op {
        self.scan_here(module, controller, evicted)
    }

    #[inline(always)]
    fn scan_here(&mut self, module: &impl Facts, controller: u8, evicted: u8) -> Op {
        let two_lines = module.spec().lines > 1;
        let lane = &mut self.lanes[usize::from(controller & 1)];
        loop {
            let Some(run) = module.runs().get(usize::from(lane.major)) else { return Op::NONE };
            while run.controller == controller && lane.minor < run.length {
                let index = usize::from(run.cell.wrapping_add(lane.minor));
                let Some(cell) = self.cells.as_mut().get_mut(index) else { return Op::NONE };
                let mut code = cell.wanted;
                let differs = if evicted == 0 {
                    cell.wanted != cell.shown || lane.flags & REPAINT != 0
                } else {
                    if Cell::slot_bit(code) & (lane.uploads | evicted) != 0 {
                        code = b' ';
                    }
                    Cell::slot_bit(cell.shown) & evicted != 0
                };
                if differs {
                    let address =
                        op::shifted(run.address.wrapping_add(lane.minor), self.shift, two_lines);
                    let op = lane.write(address, code, two_lines);
                    if op.is(Op::DATA) {
                        cell.shown = code;
                    }
                    return op;
                }
                lane.minor += 1;
            }
            (lane.major, lane.minor) = (lane.major + 1, 0);
        }
    }

    /// The next write of a glyph.
    #[inline]
    fn upload(&mut self, controller: u8) -> Op {
        let side = usize::from(controller & 1);
        while self.lanes[side].uploads != 0 && self.lanes[side].major < SLOTS {
            let slot = self.lanes[side].major;
            let dots = self.glyph_row(controller, slot, self.lanes[side].minor);
            let lane = &mut self.lanes[side];
            if let Some(dots) = dots.filter(|_| lane.uploads >> slot & 1 != 0 && lane.minor < 8) {
                return lane.write(op::CGRAM | slot << 3 | lane.minor, dots, false);
            }
            lane.uploads &= !(1 << slot);
            (lane.major, lane.minor) = (slot + 1, 0);
        }
        Op::NONE
    }

    /// The instruction that addresses the cursor, if this controller shows it.
    #[inline(always)]
    pub fn cursor(&self, module: &impl Facts, controller: u8) -> Option<u8> {
        let (row, column) = self.position(module.spec());
        module
            .locate(row.wrapping_mul(module.spec().columns).wrapping_add(column))
            .filter(|(run, _)| {
                run.controller == controller && self.control & (op::CURSOR | op::BLINK) != 0
            })
            .map(|(run, offset)| self.address(module, run.address, offset))
    }

    /// The cursor's address and then the display control. Only one controller shows the cursor.
    #[inline]
    fn place_cursor(&mut self, module: &impl Facts, controller: u8) -> Op {
        let address = T::cursor(self, module, controller);
        let control =
            if address.is_some() { self.control } else { self.control & !(op::CURSOR | op::BLINK) };
        let lane = &mut self.lanes[usize::from(controller & 1)];
        // One address a round, so that a cursor that keeps moving cannot hold up the cells.
        let first = core::mem::replace(&mut lane.stage, Stage::Control) == Stage::Cursor;
        match address {
            Some(address) if first && address != lane.address => {
                lane.address = address;
                Op::command(1, address)
            }
            _ if core::mem::replace(&mut lane.control, control) == control => Op::NONE,
            _ => Op::command(1, control ^ USUAL_CONTROL),
        }
    }
}

/// The next write of a start sequence.
#[inline(always)]
fn step(lane: &mut Lane, module: &impl Facts, wiring: Wiring, start: Start, contrast: u8) -> Op {
    lane.minor += 1;
    start::nth(module, wiring, start, contrast, lane.minor - 1)
}

/// The next display shift, the short way round.
#[inline]
fn turn(lane: &mut Lane, wanted: u8, length: u8) -> Op {
    let (by, instruction) = match op::around(wanted, length.wrapping_sub(lane.shift), length) {
        0 => return Op::NONE,
        left if left <= length / 2 => (1, op::SHIFT_DISPLAY),
        _ => (length.wrapping_sub(1), op::SHIFT_DISPLAY | op::RIGHT),
    };
    lane.shift = op::around(lane.shift, by, length);
    Op::command(1, instruction)
}
