//! Runs the compiler of tapes on a model.

use lcdkit_tape::{Entry, ROWS, Shape, Source};

use crate::model::Model;

/// A module's tape for C, with its end.
pub(crate) fn compile(Model { spec, dialect, script, .. }: &Model) -> Vec<Entry> {
    let shape = Shape {
        step_count: spec.steps.len() as u8,
        action_count: script.len() as u8,
        two_lines: spec.lines > 1,
        wakes: dialect.wakes != 0,
        function: dialect.function,
        function_mask: dialect.function_mask,
        function_rotate: dialect.function_rotate,
        resyncs: false,
    };
    let entry = |place| match shape.source(place) {
        Source::Row(index) => Some(shape.of_row(place, ROWS[usize::from(index)])),
        Source::Step(index) => Some(shape.of_step(place, spec.steps[usize::from(index)].fields())),
        Source::Action(index) => Some(shape.of_action(place, &script[usize::from(index)].fields())),
        Source::End => None,
    };
    (0..).map_while(entry).filter(|entry| !entry.is_blank()).chain([Entry::END]).collect()
}
