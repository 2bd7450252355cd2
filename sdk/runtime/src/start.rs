//! The sequences that bring a controller from any state to a known one.

use crate::bus::Wiring;
use crate::facts::Facts;
use crate::op::{self, Op, wait};

/// Which sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Initialisation by instruction. It leaves the display off and blank.
    Cold,
    /// The same without changing what a healthy display shows.
    Recover,
    /// Only the steps that set the contrast.
    Contrast,
}

/// The function set for a bus, without the line mode and font.
#[inline(always)]
pub fn function(wiring: Wiring) -> u8 {
    if wiring.four_bits { op::FUNCTION } else { op::FUNCTION | op::EIGHT_BITS }
}

// What a row needs to hold.
const COLD: u8 = 1 << Start::Cold as u8;
const RECOVER: u8 = 1 << Start::Recover as u8;
/// Either of those.
const WHOLE: u8 = 0x08;
/// Either of those, on a parallel module.
const WAKES: u8 = 0x10;
const FOUR_BITS: u8 = 0x20;
const ON_I2C: u8 = 0x40;
const HAS_STEPS: u8 = 0x80;

// In place of a row's flags: it stands for a list of writes.
const SETUPS: u8 = 0x40;
const STEPS: u8 = 0x80;

/// A write, and when it is sent. A function set gets the bus's width and the line mode added.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
struct Row {
    byte: u8,
    flags: u8,
    wait: u8,
    needs: u8,
}

const fn row(needs: u8, byte: u8, flags: u8, wait: u8) -> Row {
    Row { byte, flags, wait, needs }
}

const WAKE: u8 = op::FUNCTION | op::EIGHT_BITS;
const NIBBLE: u8 = Op::HALF | Op::TIMED;

const ROWS: [Row; 15] = [
    row(WAKES, 0, SETUPS, 0),
    // Lowering an E that was left high may complete any instruction. The wait for the supply
    // covers that, except on I2C, where it has come first: see `Link::hold`.
    row(WAKES, 0, Op::PARK | Op::TIMED, wait::POWER_ON),
    // A healthy controller would take the first two nibbles after these as 0x33, which blanks its
    // second line. These make it 0x38; in any other state they at most set an address.
    row(WAKES | RECOVER | FOUR_BITS, WAKE, NIBBLE, wait::FIRST_WAKE),
    row(WAKES | RECOVER | FOUR_BITS, op::TWO_LINES << 4, NIBBLE, wait::INSTRUCTION),
    row(WAKES, WAKE, NIBBLE, wait::FIRST_WAKE),
    row(WAKES, WAKE, NIBBLE, wait::SECOND_WAKE),
    row(WAKES, WAKE, NIBBLE, wait::INSTRUCTION),
    row(WAKES | FOUR_BITS, op::FUNCTION, NIBBLE, wait::INSTRUCTION),
    row(0, op::FUNCTION, Op::TIMED, wait::INSTRUCTION),
    row(HAS_STEPS, 0, STEPS, 0),
    row(HAS_STEPS, op::FUNCTION, Op::TIMED, wait::INSTRUCTION),
    row(RECOVER, op::HOME, 0, wait::CLEAR),
    row(COLD, op::CONTROL, 0, wait::INSTRUCTION),
    row(COLD, op::CLEAR, 0, wait::CLEAR),
    row(WHOLE, op::ENTRY_MODE | op::INCREMENT, 0, wait::INSTRUCTION),
];

/// What turns rows into writes.
struct Sequence<'a, M> {
    module: &'a M,
    holds: u8,
    function: u8,
    setups: u8,
    contrast: u8,
}

impl<'a, M: Facts> Sequence<'a, M> {
    #[inline(always)]
    fn new(module: &'a M, wiring: Wiring, start: Start, contrast: u8) -> Self {
        let mut holds = (1 << start as u8)
            | (u8::from(wiring.four_bits) * FOUR_BITS)
            | (u8::from(wiring.on_i2c) * ON_I2C)
            | (u8::from(!module.steps().is_empty()) * HAS_STEPS);
        if start != Start::Contrast {
            holds |= WHOLE | (u8::from(wiring.strobed) * WAKES);
        }
        let function = function(wiring) | if module.spec().lines > 1 { op::TWO_LINES } else { 0 };
        Self { module, holds, function, setups: wiring.setups, contrast }
    }

    /// Hands each write of a row to `emit`, with 1 for `to`.
    #[inline(always)]
    fn expand<E>(&self, row: Row, emit: &mut impl FnMut(Op) -> Result<(), E>) -> Result<(), E> {
        let Row { mut byte, flags, mut wait, needs } = row;
        if needs & !self.holds != 0 {
            return Ok(());
        }
        if flags == SETUPS {
            byte = self.setups;
            while byte > 0 {
                emit(Op { flags: Op::PARK | Op::TIMED, ..Op::command(1, byte) })?;
                byte -= 1;
            }
        } else if flags == STEPS {
            for step in self.module.steps() {
                let is_function = step.instruction & 0xE0 == op::FUNCTION;
                let byte = if is_function {
                    self.function | step.instruction & 0x07
                } else {
                    let contrast = self.contrast >> (step.contrast_shift & 7);
                    step.instruction | contrast & step.contrast_mask
                };
                let flags = if step.wait_ms == 0 { Op::TIMED } else { Op::TIMED | Op::MS };
                let is_needed = self.holds & WHOLE != 0 || step.contrast_mask != 0 || is_function;
                if step.wait_ms == 0 || is_needed {
                    emit(Op { byte, flags, wait: step.wait_ms, to: 1 })?;
                }
            }
        } else {
            if byte & op::FUNCTION != 0 {
                byte |= self.function;
            }
            if wait == wait::POWER_ON && self.holds & ON_I2C != 0 {
                wait = wait::CLEAR;
            }
            emit(Op { byte, flags, wait, to: 1 })?;
        }
        Ok(())
    }
}

/// One write of a sequence, with 1 for `to`, or [`Op::NONE`] past its end.
pub fn nth(module: &impl Facts, wiring: Wiring, start: Start, contrast: u8, index: u8) -> Op {
    let (sequence, mut index) =
        (Sequence::new(module, wiring, start, contrast), usize::from(index));
    let mut count = |op| {
        index = index.checked_sub(1).ok_or(op)?;
        Ok(())
    };
    for row in &ROWS {
        if let Err(op) = sequence.expand(*row, &mut count) {
            return op;
        }
    }
    Op::NONE
}

/// Hands each write of a sequence to `emit`, until that fails.
#[inline(always)]
pub fn sequence<M: Facts, E>(
    module: &M,
    wiring: Wiring,
    start: Start,
    contrast: u8,
    mut emit: impl FnMut(Op) -> Result<(), E>,
) -> Result<(), E> {
    let sequence = Sequence::new(module, wiring, start, contrast);
    let mut emit = |op| emit(Op { to: module.all(), ..op });
    // Unrolled, the rows of a module type fold into a few calls.
    macro_rules! unrolled {
        ($($index:literal)*) => {{
            const { assert!([$($index),*].len() == ROWS.len()) };
            $(sequence.expand(const { ROWS[$index] }, &mut emit)?;)*
        }};
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
    Ok(())
}
