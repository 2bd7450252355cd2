//! Glyphs go only to slots that exist.

use crate::diagnostic::Report;
use crate::spec::Dialect;
use crate::value::Value;

pub(super) fn lower(report: &mut Report, values: &Value, dialect: &mut Dialect) -> Option<()> {
    let slots = values.number_or("cgram.slots", 8)?;
    dialect.slots = slots as u8;
    dialect.made_slots = values.number_or("cgram.made_slots", slots)?.min(slots) as u8;
    dialect.aliases = values.number_or("cgram.repeats", (slots == 8).into())? as u8;
    if dialect.aliases == 1 && slots < 8 {
        let cause = format!("codes 8 to 15 cannot repeat {slots} slots");
        let mistake = report.error(values.at("cgram.repeats"), cause, "write `repeats = false`");
        mistake.also(values.at("cgram.slots"), "slots are counted here");
    }
    Some(())
}
