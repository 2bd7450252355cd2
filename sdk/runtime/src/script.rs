//! The scripts that start a controller, bring it back in step, and send its settings.
//!
//! Each is a head that brings the bus to a known state, the module's own writes, and a tail. The
//! head and the tail are in [`crate::rows`].

use crate::bus::{Interface, Wiring};
use crate::facts::Facts;
use crate::op::{self, Kind, Op, Settings, wait};
use crate::rows::*;
use crate::spec::{Action, Step};

/// What turns a script into writes.
pub struct Context<'a, M> {
    pub module: &'a M,
    pub wiring: Wiring,
    pub settings: &'a Settings,
    /// The line bit and the font that are in force.
    pub mode: u8,
}

impl<M: Facts> Context<'_, M> {
    /// The function set that is in force.
    pub fn function(&self) -> u8 {
        let module = self.module;
        let width = if self.wiring.interface == Interface::FourBits { 0 } else { op::EIGHT_BITS };
        let level = self.settings.level.rotate_right(module.function_rotate().into());
        (op::FUNCTION | width | self.mode) ^ module.function() ^ (level & module.function_mask())
    }

    /// The needs of rows that are not met.
    fn lacks(&self, occasion: u8) -> u8 {
        let unless = |holds: bool, need: u8| if holds { 0 } else { need };
        unless(self.wiring.interface == Interface::FourBits, FOUR_BITS)
            | unless(self.wiring.interface != Interface::Serial, PARALLEL | USUAL_WAKE)
            | unless(self.module.wakes() == 0, USUAL_WAKE)
            | unless(self.module.action_count() == 0, USUAL_START)
            | unless(self.module.step_count() != 0, HAS_STEPS)
            | unless(self.wiring.lights, LIGHTS)
            | unless(self.wiring.on_i2c, ON_I2C)
            | occasion & UNSETTLED
    }

    fn row(&self, op: &mut Op, row: &Row, occasion: u8) -> bool {
        (op.kind, op.byte, op.wait) = (row.kind, row.byte, row.wait);
        if row.byte & op::FUNCTION != 0 {
            op.byte |= self.function();
        }
        row.when & occasion != 0 && row.needs & self.lacks(occasion) == 0
    }

    fn step(&self, op: &mut Op, step: Step, occasion: u8) -> bool {
        let is_function = step.instruction & 0xE0 == op::FUNCTION;
        let level = self.settings.level >> (step.contrast_shift & 7) & step.contrast_mask;
        op.byte = step.instruction | if is_function { self.function() } else { level };
        op.wait = wait::or_millis(wait::INSTRUCTION, step.wait_ms);
        // A new level needs no slow step that does not carry it.
        let is_for_level = is_function || step.contrast_mask != 0 || step.wait_ms == 0;
        // Nothing that a cut between cells can come to touches what steps have set.
        occasion & if is_for_level { START | RECOVER | LEVEL } else { START | RECOVER } != 0
    }

    fn action(&self, op: &mut Op, action: Action, occasion: u8) -> bool {
        let color = self.settings.color.get(usize::from(action.setting.wrapping_sub(1)));
        let setting = color.unwrap_or(&self.settings.level).rotate_right(action.rotate.into());
        op.byte = action.byte ^ (setting & action.mask);
        (op.register, op.wait) =
            (action.register, wait::or_millis(action.wait & 7, action.wait_ms));
        match action.kind {
            Action::DATA => op.kind = Kind::Data,
            Action::NIBBLE => op.kind = Kind::Nibble,
            Action::FUNCTION => op.byte ^= self.function(),
            Action::REGISTER => op.kind = Kind::Register,
            _ => {}
        }
        let occasion = if occasion & RESYNC == 0 { occasion } else { RECOVER };
        action.when & occasion != 0 && action.buses & self.wiring.interface as u8 != 0
    }
}

/// A place in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Script {
    /// One occasion, and perhaps [`SETTLED`] or [`PATIENT`].
    pub occasion: u8,
    /// Counts through a patient wait, a backpack's set-up writes, the head, the module's own writes and the tail.
    index: u8,
}

impl Script {
    pub const fn new(occasion: u8) -> Self {
        Self { occasion, index: 0 }
    }

    /// One that has no writes left.
    #[cfg(feature = "async")]
    pub const fn ended(occasion: u8) -> Self {
        Self { occasion, index: u8::MAX }
    }

    /// The occasions whose bits are above this one's, as a mask.
    pub fn later(&self) -> u8 {
        (self.occasion & !SETTLED).wrapping_neg() << 1
    }

    /// Moves on by one place. Says whether it has put a write in `op`, or `None` at the end.
    pub fn step<M: Facts>(&mut self, op: &mut Op, context: &Context<'_, M>) -> Option<bool> {
        let (module, place) = (context.module, self.index);
        self.index = place.checked_add(1)?;
        op.set_command(op::BOTH, place.wrapping_sub(1));
        op.is_scripted = true;
        if place == 0 {
            (op.kind, op.wait) = (Kind::Pause, wait::POWER_ON);
            let waits = self.occasion & PATIENT != 0 && context.wiring.on_i2c;
            self.occasion = self.occasion & !PATIENT | if waits { SETTLED } else { 0 };
            return Some(waits);
        }
        let occasion = self.occasion;
        let Some(mut index) = op.byte.checked_sub(context.wiring.setups) else {
            op.kind = Kind::Setup;
            return Some(occasion & (START | RECOVER) != 0);
        };
        if let Some(own) = index.checked_sub(TAIL) {
            let (steps, actions) = (module.step_count(), module.action_count());
            if own < steps {
                return Some(context.step(op, module.step(own), occasion));
            } else if own < actions {
                return Some(context.action(op, module.action(own), occasion));
            }
            index -= steps.max(actions);
        }
        Some(context.row(op, &M::usual_row(index)?, occasion))
    }

    /// Whether the wait for the supply has begun, or was not needed.
    #[cfg(feature = "async")]
    pub fn has_rested(&self, wiring: Wiring) -> bool {
        self.occasion & SETTLED != 0 || self.index.saturating_sub(wiring.setups) > 1 + POWER_ON_ROW
    }
}
