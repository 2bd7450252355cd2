//! A controller's own lines of DDRAM are evenly spaced, and do not overlap.

use crate::diagnostic::Report;
use crate::spec::Dialect;
use crate::value::Value;

const ADDRESSES: i64 = 0x80;

pub(super) fn lower(report: &mut Report, values: &Value, dialect: &mut Dialect) -> Option<()> {
    dialect.line_steps = values.number_or("lines.steps", 1)? as u8;
    dialect.line_shifts = values.number_or("lines.shifts", 1)? as u8;
    let starts = values.list("lines.starts")?.iter().map(|start| start.number(""));
    let starts = starts.collect::<Option<Vec<_>>>()?;
    let length = values.number_or("lines.length", 0)?;
    // An empty list drops inherited lines.
    if starts.is_empty() && (length == 0 || values.get("lines.starts").is_some()) {
        return Some(());
    }
    let stride = starts.get(1).copied().unwrap_or(ADDRESSES);
    let is_even = (0..).zip(&starts).all(|(line, &start)| start == line * stride);
    let (key, cause, mend) = if starts.is_empty() || length == 0 {
        ("lines", "`lines` needs both `starts` and `length`, or neither".into(), "add the other")
    } else if !is_even || stride.count_ones() != 1 {
        let mend = "start at 0x00, and step by a power of two, as in [0x00, 0x20, 0x40, 0x60]";
        ("lines.starts", "these lines are not evenly spaced".into(), mend)
    } else if length > stride {
        let cause = format!("a line of {length} addresses runs into the next, {stride} further on");
        ("lines.length", cause, "correct `length` or `starts`")
    } else {
        (dialect.line_length, dialect.line_stride) = (length as u8, stride as u8);
        dialect.line_count = starts.len() as u8;
        return Some(());
    };
    report.error(values.at(key), cause, mend);
    None
}
