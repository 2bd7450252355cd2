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

/// One write of a sequence, or [`Op::NONE`] past its end.
pub fn nth(module: &impl Facts, wiring: Wiring, start: Start, contrast: u8, mut index: u8) -> Op {
    let count = |op| {
        index = index.checked_sub(1).ok_or(op)?;
        Ok(())
    };
    sequence(module, wiring, start, contrast, count).err().unwrap_or(Op::NONE)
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
    let to = module.all();
    let lines = if module.spec().lines > 1 { op::TWO_LINES } else { 0 };
    let function = function(wiring) | lines;
    let timed = |byte, flags, wait| Op { byte, flags: flags | Op::TIMED, wait, to };

    if start != Start::Contrast && wiring.strobed {
        for left in (1..=wiring.setups).rev() {
            emit(timed(left, Op::PARK, wait::INSTRUCTION))?;
        }
        // Lowering an E that was left high may complete any instruction. The wait for the supply
        // covers that, except on I2C, where it has come first: see `Link::hold`.
        emit(timed(0, Op::PARK, if wiring.on_i2c { wait::CLEAR } else { wait::POWER_ON }))?;
        let wake = op::FUNCTION | op::EIGHT_BITS | lines;
        if start == Start::Recover && wiring.four_bits {
            // A healthy controller would take the first two nibbles below as 0x33, which blanks its
            // second line. These make it 0x38; in any other state they at most set an address.
            emit(timed(wake, Op::HALF, wait::FIRST_WAKE))?;
            emit(timed(op::TWO_LINES << 4, Op::HALF, wait::INSTRUCTION))?;
        }
        emit(timed(wake, Op::HALF, wait::FIRST_WAKE))?;
        emit(timed(wake, Op::HALF, wait::SECOND_WAKE))?;
        emit(timed(wake, Op::HALF, wait::INSTRUCTION))?;
        if wiring.four_bits {
            emit(timed(function, Op::HALF, wait::INSTRUCTION))?;
        }
    }
    emit(timed(function, 0, wait::INSTRUCTION))?;

    for step in module.steps() {
        let byte = if step.instruction & 0xE0 == op::FUNCTION {
            function | step.instruction & 0x07
        } else {
            step.instruction | (contrast >> (step.contrast_shift & 7)) & step.contrast_mask
        };
        if step.wait_ms == 0 {
            emit(timed(byte, 0, wait::INSTRUCTION))?;
        } else if start != Start::Contrast || step.contrast_mask != 0 || byte & 0xE0 == op::FUNCTION
        {
            emit(timed(byte, Op::MS, step.wait_ms))?;
        }
    }
    if !module.steps().is_empty() {
        emit(timed(function, 0, wait::INSTRUCTION))?;
    }

    match start {
        Start::Contrast => return Ok(()),
        Start::Recover => emit(Op::slow(to, op::HOME))?,
        Start::Cold => {
            emit(Op::command(to, op::CONTROL))?;
            emit(Op::slow(to, op::CLEAR))?;
        }
    }
    emit(Op::command(to, op::ENTRY_MODE | op::INCREMENT))
}
