//! Writes the initialisers of what follows the first version of a C struct.

use super::initialiser::{braces, table};
use crate::model::Model;
use crate::spec::{Action, AdapterExtras, Dialect, Opcodes, Protocol};

/// An `lcdkit_dialect`.
pub(super) fn dialect(it: &Dialect) -> String {
    let slots = [it.slots, it.made_slots, it.aliases];
    let lines = [it.line_length, it.line_stride, it.line_count, it.line_steps, it.line_shifts];
    let function = [it.function, it.function_mask, it.function_rotate];
    let rest = [it.brightness, it.wakes, it.color_address, it.pins, it.spi];
    let bytes = [&slots[..], &lines, &function, &rest].concat();
    let spi = [braces(it.spi_start), it.spi_gap_ns.to_string()];
    braces(bytes.iter().map(u8::to_string).chain(spi))
}

/// The entries of a module's tape.
pub(super) fn tape(model: &Model) -> Vec<String> {
    crate::tape::compile(model)
        .iter()
        .map(|it| braces([it.when, it.unless, it.how, it.byte]))
        .collect()
}

/// The items of an array of `lcdkit_action`. C has no empty array.
pub(super) fn script(model: &Model) -> Vec<String> {
    let filler = model.script.is_empty().then(Action::default);
    model.script.iter().chain(&filler).map(|action| braces(action.fields())).collect()
}

/// An `lcdkit_protocol`, and the array of `lcdkit_opcodes` after it.
pub(super) fn protocol(it: &Protocol) -> String {
    let head = [it.spi_min_khz, it.spi_max_khz, it.spi_mode.into(), it.opcodes.len() as u16];
    format!("{}, {}", braces(head), table(it.opcodes.iter().map(Opcodes::fields).collect()))
}

/// An `lcdkit_adapter_extras`.
pub(super) fn extras(it: &AdapterExtras) -> String {
    let (count, register) = (it.setup.len().to_string(), it.color_register.to_string());
    braces([count, table(it.setup.clone()), braces(it.color), register])
}
