//! Every cell has exactly one address, and no address has two cells.

use crate::diagnostic::{Report, Span};
use crate::spec::{Dialect, Run, Spec};
use crate::value::Value;

const MAX_RUNS: usize = 8;
const MAX_CELLS: i64 = 160;
const SECOND_LINE: i64 = 0x40;

struct Entry {
    row: i64,
    column: i64,
    controller: u8,
    address: i64,
    length: i64,
    span: Span,
}

impl Entry {
    fn read(value: &Value) -> Option<Self> {
        let enable = value.get("enable").map_or(Some("E1"), |enable| enable.text(""))?;
        Some(Self {
            row: value.number("row")?,
            column: value.number_or("column", 0)?,
            controller: u8::from(enable == "E2"),
            address: value.number("address")?,
            length: 0,
            span: value.span,
        })
    }

    fn last(&self) -> i64 {
        self.address + self.length - 1
    }

    fn addresses(&self) -> String {
        format!("0x{:02X} to 0x{:02X}", self.address, self.last())
    }
}

pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    dialect: &Dialect,
    spec: &mut Spec,
) -> Option<()> {
    let geometry = values.get("geometry")?;
    let (columns, rows) = (geometry.number("columns")?, geometry.number("rows")?);
    if columns * rows > MAX_CELLS {
        let cause = format!("{columns} columns by {rows} rows is {} cells", columns * rows);
        let mend = format!("keep within {MAX_CELLS}, which two controllers of 80 hold");
        report.error(geometry.at("columns"), cause, mend);
        return None;
    }
    let list = geometry.get("ddram")?.list("")?;
    if let Some(extra) = list.get(MAX_RUNS) {
        let cause = format!("`geometry.ddram` has {} runs", list.len());
        report.error(extra.span, cause, format!("keep it within {MAX_RUNS}"));
        return None;
    }
    let mut entries: Vec<_> = list.iter().filter_map(Entry::read).collect();
    let is_decimal_40 =
        |span: &Span| report.sources[span.file].text.get(span.start..span.end) == Some("40");
    if let Some(span) = list.iter().map(|entry| entry.at("address")).find(is_decimal_40) {
        let mend =
            "datasheets give addresses in hexadecimal: write 0x40, or 0x28 if you mean forty";
        report.error(span, "the address 40 is decimal", mend);
        return None;
    }
    let all_read = entries.len() == list.len();
    let several = match dialect.line_count {
        0 => entries.iter().any(|entry| entry.address >= SECOND_LINE),
        count => count > 1,
    };
    let lines = 1 + values.number_or("lines.bit", several.into())? as u8;
    place(report, geometry, &mut entries, columns, rows);
    if !all_read {
        // The entry that could not be read may have ended another's run, or filled a gap.
        return None;
    }
    cover(report, geometry, &entries, rows);
    entries.sort_by_key(|entry| (entry.controller, entry.address));
    fit(report, values, &entries, lines, dialect);
    let is_guess = dialect.line_count == 0 && values.get("lines.bit").is_none();
    let is_alone = entries.iter().all(|entry| entry.controller == 0);
    if is_guess && lines == 1 && rows > 2 && is_alone {
        let cause = "no run starts at 0x40 or above, so these rows get one-line mode";
        let mend = "say what the datasheet does under `[lines]`: `starts` and `length`, or `bit`";
        report.warning(geometry.at("ddram"), cause, mend);
    }

    let second = entries.iter().find(|entry| entry.controller == 1);
    if let Some(second) = second {
        if values.text("interface.kind") == Some("i2c") {
            let cause = "an I2C module has one controller, and so no E2";
            report.error(second.span, cause, "remove `enable`, or make the interface parallel");
        } else if dialect.spi != 0 {
            let cause = "a module with SPI has one controller, and so no E2";
            let mend = "remove `enable`, or write `framing = \"none\"` under `[interface.spi]`";
            report.error(second.span, cause, mend);
        } else if entries[0].controller == 1 {
            report.error(second.span, "E2 is used without E1", "put a single controller on E1");
        }
    }
    (spec.columns, spec.rows, spec.lines) = (columns as u8, rows as u8, lines);
    spec.controllers = if second.is_some() { 2 } else { 1 };
    let run = |entry: &Entry| Run {
        cell: (entry.row * columns + entry.column) as u8,
        length: entry.length as u8,
        controller: entry.controller,
        address: entry.address as u8,
    };
    spec.runs = entries.iter().map(run).collect();
    Some(())
}

/// Gives each entry its length, and drops those that are off the screen or start at the same cell.
fn place(report: &mut Report, geometry: &Value, entries: &mut Vec<Entry>, columns: i64, rows: i64) {
    entries.retain(|entry| {
        let axes = [("row", entry.row, rows), ("column", entry.column, columns)];
        let off = axes.into_iter().find(|(_, at, count)| at >= count);
        if let Some((axis, at, count)) = off {
            let mend = format!("{axis}s count from 0, so the last is {}", count - 1);
            let mistake = report.error(entry.span, format!("{axis} {at} is off the screen"), mend);
            mistake.also(geometry.at(&format!("{axis}s")), format!("{axis}s are counted here"));
        }
        off.is_none()
    });
    entries.sort_by_key(|entry| (entry.row, entry.column));
    entries.dedup_by(|entry, first| {
        let same = (entry.row, entry.column) == (first.row, first.column);
        if same {
            let cause = format!("two runs overlap from row {}, column {}", entry.row, entry.column);
            let mend = "give this one another `row` or `column`";
            report.error(entry.span, cause, mend).also(first.span, "the other run");
        }
        same
    });
    for index in 0..entries.len() {
        let next = entries.get(index + 1).filter(|next| next.row == entries[index].row);
        entries[index].length = next.map_or(columns, |next| next.column) - entries[index].column;
    }
}

fn cover(report: &mut Report, geometry: &Value, entries: &[Entry], rows: i64) {
    for row in 0..rows {
        let mend = format!("add `{{ row = {row}, address = ... }}` to `geometry.ddram`");
        match entries.iter().find(|entry| entry.row == row) {
            None => {
                let cause = format!("no DDRAM run covers row {row}");
                let mistake = report.error(geometry.at("ddram"), cause, mend);
                mistake.also(geometry.at("rows"), "rows are counted here");
            }
            Some(first) if first.column > 0 => {
                let cause = format!("no DDRAM run covers row {row} before column {}", first.column);
                report.error(first.span, cause, mend);
            }
            Some(_) => {}
        }
    }
}

/// Checks addresses, given `entries` in their order.
fn fit(report: &mut Report, values: &Value, entries: &[Entry], lines: u8, dialect: &Dialect) {
    for (index, entry) in entries.iter().enumerate() {
        let (end, mend) = match (lines, entry.address) {
            (_, address) if dialect.line_count != 0 => {
                let stride = i64::from(dialect.line_stride);
                let line = (address / stride).min(i64::from(dialect.line_count) - 1);
                let end = line * stride + i64::from(dialect.line_length) - 1;
                (end, "keep each run within one of the lines that `[lines]` gives")
            }
            (1, _) => (0x4F, "in one-line mode, keep each run within 0x00 to 0x4F"),
            (_, address) => (
                (address & SECOND_LINE) + 0x27,
                "in two-line mode, keep each run within 0x00 to 0x27, or 0x40 to 0x67",
            ),
        };
        if entry.last() > end {
            let (row, addresses) = (entry.row, entry.addresses());
            let cause = format!("row {row} takes {addresses}, past the line's end at 0x{end:02X}");
            let mistake = report.error(entry.span, cause, mend);
            mistake.also(values.at("geometry.columns"), "columns are counted here");
            if dialect.line_count != 0 {
                mistake.also(values.at("lines.length"), "a line's addresses are counted here");
            }
        }
        let shares =
            |other: &&Entry| other.controller == entry.controller && other.last() >= entry.address;
        if let Some(other) = entries[..index].iter().find(shares) {
            let cause =
                format!("DDRAM runs overlap: row {} takes {}", entry.row, entry.addresses());
            let mend = "correct an `address`, or put one run on the other controller with `enable`";
            let label = format!("row {} takes {}", other.row, other.addresses());
            report.error(entry.span, cause, mend).also(other.span, label);
        }
    }
}
