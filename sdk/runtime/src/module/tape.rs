//! The tape of a module whose facts are at hand: a constant for a type, or compiled as it plays.

use core::marker::PhantomData;

use lcdkit_tape::{Entry, ROWS, Shape, Source};

use super::traits::{AnyModule, Module};
use crate::spec::{Action, Step};

/// What is at a place of a module's tape, which is blank at most.
pub const fn compile(module: &AnyModule<'_>, place: u16) -> Entry {
    let (spec, dialect, script) = (module.spec(), module.dialect(), module.script());
    let shape = Shape {
        step_count: spec.step_count,
        action_count: script.len() as u8,
        two_lines: spec.lines > 1,
        wakes: dialect.wakes != 0,
        function: dialect.function,
        function_mask: dialect.function_mask,
        function_rotate: dialect.function_rotate,
        resyncs: cfg!(feature = "async"),
    };
    match shape.source(place) {
        Source::Row(index) if (index as usize) < ROWS.len() => {
            shape.of_row(place, ROWS[index as usize])
        }
        Source::Step(index) if (index as usize) < spec.steps.len() => {
            let Step { instruction, contrast_shift, contrast_mask, wait_ms } =
                spec.steps[index as usize];
            shape.of_step(place, [instruction, contrast_shift, contrast_mask, wait_ms])
        }
        Source::Action(index) if (index as usize) < script.len() => {
            let Action { when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms } =
                script[index as usize];
            let fields = [when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms];
            shape.of_action(place, &fields)
        }
        _ => Entry::END,
    }
}

/// The first `N` entries that are not blank, and how many there are in all.
const fn collect<M: Module, const N: usize>() -> ([Entry; N], usize) {
    let (mut tape, mut count, mut place) = ([Entry::END; N], 0, 0);
    loop {
        let entry = compile(&AnyModule::of::<M>(), place);
        if entry.when == Entry::END.when {
            return (tape, count);
        }
        if !entry.is_blank() {
            if count < N {
                tape[count] = entry;
            }
            count += 1;
        }
        place += 1;
    }
}

pub struct Tape<M>(PhantomData<M>);

/// An array's length cannot depend on a type parameter, so this takes the first that is enough.
macro_rules! of_lengths {
    ($($length:literal)*) => {
        match collect::<M, 0>().1 {
            $(count if count <= $length => &const { collect::<M, $length>().0 },)*
            _ => &const { collect::<M, 1100>().0 },
        }
    };
}

impl<M: Module> Tape<M> {
    /// Firmware holds these entries, and none of the code that compiles them.
    pub const ENTRIES: &'static [Entry] = of_lengths!(17 20 28 40 56 80 128 256);
}
