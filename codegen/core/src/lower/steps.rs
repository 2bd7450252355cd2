//! Extra initialisation leaves alone all that the driver keeps track of.

use crate::diagnostic::Report;
use crate::spec::{Limits, Spec, Step};
use crate::value::Value;

const MAX_STEPS: usize = 12;
const MS: u64 = 1_000_000;

/// Needs `spec.waits`.
pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    spec: &mut Spec,
    limits: &mut Limits,
) -> Option<()> {
    let entries = values.list("init.steps")?;
    if let Some(extra) = entries.get(MAX_STEPS) {
        let cause = format!("`init.steps` has {} steps", entries.len());
        report.error(extra.span, cause, format!("keep it within {MAX_STEPS}"));
    }
    limits.extended = values.number_or("init.extended", 0)? as u8;
    let (mut extended, mut contrast_bits) = (false, 0u16);
    for entry in entries {
        let mut step = Step {
            instruction: entry.number("instruction")? as u8,
            contrast_shift: entry.number_or("contrast_shift", 0)? as u8,
            contrast_mask: entry.number_or("contrast_mask", 0)? as u8,
            wait_ms: (entry.number_or("wait", 0)? as u64).div_ceil(MS) as u8,
        };
        check(report, entry, step, extended, spec.waits[2][0]);
        if let 0x20..=0x3F = step.instruction {
            step.instruction &= 0x27;
            extended = limits.extended == 1 && step.instruction & 1 == 1;
        }
        contrast_bits |= u16::from(step.contrast_mask) << step.contrast_shift;
        spec.steps.push(step);
    }

    let contrast = values.number_or("init.contrast", 0)?;
    let at = values.at("init.contrast");
    if contrast_bits > 0xFF || !(contrast_bits + 1).is_power_of_two() {
        let cause = format!("the steps carry the contrast bits {contrast_bits:#010b}");
        let mend =
            "set `contrast_mask` and `contrast_shift` to cover at most 8 bits, from bit 0 up";
        report.error(values.at("init.steps"), cause, mend);
    } else if contrast_bits != 0 && values.get("init.contrast").is_none() {
        report.error(
            at,
            "`init.contrast` is missing",
            format!("add it, from 0 to {contrast_bits}"),
        );
    } else if contrast > i64::from(contrast_bits) {
        let cause =
            format!("`init.contrast` is too large: the steps carry at most {contrast_bits}");
        report.error(at, cause, "lower it, or give the step that sets it a `contrast_mask`");
    }
    (spec.contrast, spec.contrast_max) = (contrast as u8, contrast_bits as u8);
    Some(())
}

fn check(report: &mut Report, entry: &Value, step: Step, extended: bool, instruction_ns: u32) {
    let Step { instruction, contrast_mask, .. } = step;
    let (effect, operand) = match instruction {
        0x20..=0x3F => (None, 0),
        0x10..=0x1F if extended => (None, 0x0F),
        0x40..=0x7F if extended => (None, 0x3F),
        0x00 => (Some("is no instruction"), 0),
        0x01 => (Some("clears the display"), 0),
        0x02..=0x03 => (Some("returns home"), 0),
        0x04..=0x07 => (Some("sets the entry mode"), 0),
        0x08..=0x0F => (Some("sets the display control"), 0),
        0x10..=0x1F => (Some("shifts the cursor or the display"), 0),
        0x40.. => (Some("sets an address"), 0),
    };
    if let Some(effect) = effect {
        let mend = match instruction {
            0x10..=0x7F => "for an extended instruction, set `extended = true` and send 0x39 first",
            _ => "remove the step: the driver does the usual initialisation itself",
        };
        report.error(entry.at("instruction"), format!("step 0x{instruction:02X} {effect}"), mend);
    } else if contrast_mask & (instruction | !operand) != 0 {
        let cause = format!("`contrast_mask` covers bits that 0x{instruction:02X} uses");
        let mend = "mask only bits that are zero in the operand of an extended instruction";
        report.error(entry.at("contrast_mask"), cause, mend);
    }
    if step.wait_ms != 0 && u64::from(step.wait_ms) * MS < u64::from(instruction_ns) {
        let cause = "this wait is shorter than an instruction in the `wide` profile";
        report.error(entry.at("wait"), cause, "lengthen it, or leave it out");
    }
}
