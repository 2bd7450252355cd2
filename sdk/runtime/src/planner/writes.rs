//! The next write of each phase. A `side` is 0 for the controller on E1, and 1 for that on E2.

use core::num::NonZeroU8;

use super::{Doubt, Phase, Planner};
use crate::facts::Facts;
use crate::lines::around;
use crate::op::{self, BLINK, CGRAM, CONTROL, CURSOR, DISPLAY, Kind, Op, SLOTS};
use crate::screen::Screen;
use crate::text::Text;

impl Planner {
    fn control(&mut self, to: u8, bits: u8) -> Op {
        self.control = bits;
        self.cursors = if bits & (CURSOR | BLINK) == 0 { 0 } else { to };
        Op::command(to, CONTROL | bits)
    }

    /// What must go before a write to the controllers in `to`. The viewer is not to see the cursor
    /// follow it, nor the write itself if the `wanted` control has the display off.
    pub fn veil(&mut self, module: &impl Facts, to: u8, wanted: u8) -> Option<Op> {
        let is_seen = self.cursors & to != 0 || self.control & !wanted & DISPLAY != 0;
        is_seen.then(|| self.control(module.all(), self.control & wanted & DISPLAY))
    }

    /// The instruction that takes a controller to `address`, unless it is there.
    fn seek(&mut self, side: u8, address: u8) -> Option<Op> {
        let before = core::mem::replace(&mut self.lane(side).address, NonZeroU8::new(address));
        (before != NonZeroU8::new(address)).then_some(Op::command(side + 1, address))
    }

    /// The write of `byte` at `address`, or first what must go before it.
    fn write(&mut self, module: &impl Facts, wanted: u8, side: u8, address: u8, byte: u8) -> Op {
        if let Some(op) = self.veil(module, side + 1, wanted).or_else(|| self.seek(side, address)) {
            return op;
        }
        self.lane(side).address = NonZeroU8::new(address.wrapping_add(1));
        Op::data(side + 1, byte)
    }

    pub(super) fn next_cell<M: Facts, T: Text>(
        &mut self,
        screen: &Screen<M, T>,
        module: &M,
        side: u8,
    ) -> Option<Op> {
        // A slot that the user has taken since the round began does not hold its glyph yet.
        let (doubts, empty) = (self.doubt != Doubt::None, screen.defined & !self.defined);
        let code = self.lane(side).scan(module, screen.cells(), doubts, empty)?;
        let at = self.lane(side).at;
        let op = self.write(module, screen.control, side, at, code);
        if op.kind == Kind::Data {
            let lane = self.lane(side);
            if lane.left == 1 {
                lane.leave_run(module);
            }
            lane.move_on();
        }
        Some(op)
    }

    /// The next write of a glyph.
    pub(super) fn next_row<M: Facts, T: Text>(
        &mut self,
        screen: &Screen<M, T>,
        module: &M,
        side: u8,
    ) -> Option<Op> {
        let (mut slot, mut bit) = (0, 1);
        while self.lane(side).uploads != 0 && side < module.controllers() {
            // The address counter tells how far an upload has come.
            let (first, counter) = (CGRAM | slot << 3, self.lane(side).address.map_or(0, u8::from));
            let address = if counter & !7 == first { counter } else { first };
            if self.lane(side).uploads & bit != 0
                && let Some(dots) = screen.glyph_row(side, self.defined, slot, address & 7)
            {
                let op = self.write(module, screen.control, side, address, dots);
                if op.kind == Kind::Data && address & 7 == 7 {
                    let lane = self.lane(side);
                    lane.uploads &= !bit;
                    // What follows the last row of CGRAM is no address of DDRAM.
                    lane.address = NonZeroU8::new((address + 1) & !op::DDRAM);
                }
                return Some(op);
            }
            self.lane(side).uploads &= !bit;
            (slot, bit) = (slot + 1, bit << 1);
        }
        None
    }

    pub(super) fn vacate<M: Facts, T: Text>(
        &mut self,
        screen: &mut Screen<M, T>,
        module: &M,
    ) -> Option<Op> {
        let index = screen.stale_cell()?;
        self.phase = Phase::Vacate(index);
        let (to, address) = module.locate(index)?;
        let wanted = screen.cells().get(usize::from(index))?.wanted;
        let code = if wanted < SLOTS { b' ' } else { wanted };
        let op = self.write(module, screen.control, to >> 1, address, code);
        if op.kind == Kind::Data {
            self.forget_addresses();
        }
        Some(op)
    }

    /// The next display shift, the short way round.
    pub(super) fn turn<M: Facts, T: Text>(
        &mut self,
        screen: &Screen<M, T>,
        module: &M,
        goal: u8,
    ) -> Option<Op> {
        let (all, length) = (module.all(), module.columns());
        if self.shift == Some(goal) {
            return None;
        }
        if let op @ Some(_) = self.veil(module, all, screen.control) {
            return op;
        }
        let Some(shift) = self.shift else {
            self.shift = Some(0);
            return Some(Op::instruction(all, op::HOME));
        };
        let is_left = around(goal, length.wrapping_sub(shift), length) <= length / 2;
        self.shift = Some(around(shift, if is_left { 1 } else { length.wrapping_sub(1) }, length));
        Some(Op::command(all, op::SHIFT_DISPLAY | if is_left { 0 } else { op::RIGHT }))
    }

    /// The writes that end a round. The old cursor goes before the new one comes.
    pub(super) fn settle(&mut self, module: &impl Facts, cell: u8, bits: u8) -> Option<Op> {
        let place = if bits & (CURSOR | BLINK) == 0 { None } else { module.locate(cell) };
        let to = place.map_or(0, |place| place.0);
        if self.cursors & !to != 0 || (self.control ^ bits) & DISPLAY != 0 {
            return Some(self.control(module.all(), bits & DISPLAY));
        }
        let op = self.seek(to >> 1, place?.1);
        op.or_else(|| (self.control != bits).then(|| self.control(to, bits)))
    }
}
