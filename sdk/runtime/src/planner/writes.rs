//! The next write of each phase. A `side` is 0 for the controller on E1, and 1 for that on E2.
//!
//! Each method puts its write in `op`, and says whether it has one.

use core::num::NonZeroU8;

use super::{Doubt, Phase, Planner};
use crate::cell::slot_bit;
use crate::facts::Facts;
use crate::lines::{after_run, around};
use crate::op::{self, BLINK, BOTH, CGRAM, CONTROL, CURSOR, DISPLAY, Op, SLOTS, wait};
use crate::screen::Screen;
use crate::text::Text;

impl Planner {
    /// Sends these bits of the display control.
    pub(super) fn control(&mut self, op: &mut Op, to: u8, bits: u8) -> bool {
        self.control = bits;
        self.cursors = if bits & (CURSOR | BLINK) == 0 { 0 } else { to };
        op.set_command(to, CONTROL | bits);
        true
    }

    /// Hides a cursor that would follow a write to the controllers in `to`.
    pub fn hide_cursor(&mut self, op: &mut Op, to: u8) -> bool {
        self.cursors & to != 0 && self.control(op, self.cursors, self.control & DISPLAY)
    }

    /// Plans the write of `byte` at `address`, or first what must go before it. Unlike the rest, it
    /// says whether it was the write itself.
    fn write(&mut self, op: &mut Op, side: u8, (address, byte): (u8, u8)) -> bool {
        let to = side + 1;
        if self.cursors & to != 0 {
            return !self.hide_cursor(op, to);
        }
        let lane = self.lane(side);
        let is_there = lane.address == NonZeroU8::new(address);
        op.set_command(to, address);
        if is_there {
            op.set_data(byte);
        }
        lane.address = NonZeroU8::new(address.wrapping_add(is_there.into()));
        is_there
    }

    pub(super) fn next_cell<M: Facts, T: Text>(
        &mut self,
        op: &mut Op,
        side: u8,
        screen: &mut Screen<M, T>,
        module: &M,
    ) -> bool {
        screen.refresh();
        let (doubts, defined, lane) = (self.doubt != Doubt::None, self.defined, self.lane(side));
        if lane.left == 0 {
            lane.enter_run(module);
        }
        if !doubts {
            lane.skip_unchanged(screen.cells());
        }
        if lane.left == 0 {
            return false;
        }
        // A slot that the user has taken since the round began does not hold its glyph yet.
        let is_ready = |code: &u8| doubts || slot_bit(*code) & screen.defined & !defined == 0;
        let code = screen.cells().get(usize::from(lane.cell)).map(|cell| cell.wanted);
        let Some(code) = code.filter(is_ready) else {
            lane.move_on();
            return false;
        };
        let at = lane.at;
        if self.write(op, side, (at, code)) {
            let lane = self.lane(side);
            op.cell = Some(lane.cell);
            lane.move_on();
            if lane.left == 0 {
                lane.address = after_run(module, lane.at);
            }
        }
        true
    }

    /// A row of the first glyph that is still to be uploaded.
    pub(super) fn next_row<M: Facts, T: Text>(
        &mut self,
        op: &mut Op,
        side: u8,
        screen: &Screen<M, T>,
    ) -> bool {
        let (defined, lane) = (self.defined, self.lane(side));
        // The address counter tells how far an upload has come.
        let slot = super::lowest_bit(lane.uploads);
        let (first, counter) = (CGRAM | slot << 3, lane.address.map_or(0, u8::from));
        let address = if counter & !7 == first { counter } else { first };
        let Some(dots) = screen.glyph_row(side, defined, slot, address & 7) else {
            lane.uploads &= lane.uploads.wrapping_sub(1);
            return false;
        };
        if self.write(op, side, (address, dots)) && address & 7 == 7 {
            let lane = self.lane(side);
            lane.uploads &= lane.uploads.wrapping_sub(1);
            // What follows the last row of CGRAM is no address of DDRAM.
            lane.address = NonZeroU8::new((address + 1) & !op::DDRAM);
        }
        true
    }

    pub(super) fn vacate<M: Facts, T: Text>(
        &mut self,
        op: &mut Op,
        screen: &mut Screen<M, T>,
        module: &M,
    ) -> bool {
        let Some(index) = screen.stale_cell() else { return false };
        let Some((to, address)) = module.locate(index) else { return false };
        let wanted = screen.cells().get(usize::from(index)).map_or(0, |cell| cell.wanted);
        if self.write(op, to >> 1, (address, if wanted < SLOTS { b' ' } else { wanted })) {
            op.cell = Some(index);
            self.forget_addresses();
        }
        true
    }

    /// The next display shift on lines of this `length`, the short way round.
    pub(super) fn turn(&mut self, op: &mut Op, goal: u8, length: u8) -> bool {
        if self.shift == Some(goal) {
            return false;
        }
        if self.hide_cursor(op, BOTH) {
            return true;
        }
        let Some(shift) = &mut self.shift else {
            self.shift = Some(0);
            op.set_command(BOTH, op::HOME);
            op.wait = wait::CLEAR;
            return true;
        };
        let is_left = around(goal, length.wrapping_sub(*shift), length) <= length / 2;
        *shift = around(*shift, if is_left { 1 } else { length.wrapping_sub(1) }, length);
        op.set_command(BOTH, op::SHIFT_DISPLAY | if is_left { 0 } else { op::RIGHT });
        true
    }

    /// The writes that end a round. The old cursor goes before the new one comes.
    pub(super) fn settle(&mut self, op: &mut Op, module: &impl Facts) -> bool {
        let Phase::Control { cell, bits } = self.phase else { return false };
        let place = if bits & (CURSOR | BLINK) == 0 { None } else { module.locate(cell) };
        let (to, address) = place.unwrap_or((0, 0));
        if self.cursors & !to != 0 || (self.control ^ bits) & DISPLAY != 0 {
            return self.control(op, BOTH, bits & DISPLAY);
        }
        if to == 0 {
            return false;
        }
        op.set_command(to, address);
        let address = NonZeroU8::new(address);
        core::mem::replace(&mut self.lane(to >> 1).address, address) != address
            || self.control != bits && self.control(op, to, bits)
    }
}
