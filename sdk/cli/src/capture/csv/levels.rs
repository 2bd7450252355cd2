//! The rows of a table of levels.

use anyhow::{Result, bail};

use super::cells::{Clock, fields};
use crate::capture::{End, Levels, Lines, Samples, Sink, quoted};

pub struct Table {
    pub lines: Lines,
    pub delimiter: u8,
    /// What a comment starts with.
    pub comment: Vec<u8>,
    /// The column of the time, or `None` if each row is one sample.
    pub time_column: Option<usize>,
    /// A unit of that column, or a row, in ns.
    pub unit_ns: f64,
    pub columns: usize,
}

/// Whether a cell is high and whether it is unknown, if it holds a level.
pub fn level(field: &[u8]) -> Option<(bool, bool)> {
    match field {
        b"0" | b"0.0" => Some((false, false)),
        b"1" | b"1.0" => Some((true, false)),
        b"X" | b"x" | b"Z" | b"z" => Some((false, true)),
        _ => None,
    }
}

impl Table {
    /// The levels of the present row, whose time goes to the clock. `None` for a blank row or a
    /// comment.
    fn row(&self, masks: &[u64], pulled_up: u64, clock: &mut Clock) -> Result<Option<Levels>> {
        let line = self.lines.line();
        let blank = |byte: &u8| *byte == self.delimiter || matches!(byte, b' ' | b'\t' | b'"');
        if line.iter().all(blank) || line[0] == b'#' || line.starts_with(&self.comment) {
            return Ok(None);
        }
        let (mut time, mut levels, mut count) = (None, Levels::default(), 0);
        let mut masks = masks.iter();
        for (column, field) in fields(line, self.delimiter).enumerate() {
            if column >= self.columns && field.is_empty() {
                continue;
            }
            count += 1;
            if Some(column) == self.time_column {
                time = Some(field);
            } else if let Some(&mask @ 1..) = masks.next() {
                // Nearly every cell is one of these.
                if let [digit @ (b'0' | b'1')] = field {
                    levels.high |= mask * u64::from(digit - b'0');
                    continue;
                }
                match level(field) {
                    Some((false, false)) => {}
                    Some((true, _)) => levels.high |= mask,
                    Some(_) if mask & pulled_up != 0 && field.eq_ignore_ascii_case(b"z") => {
                        levels.high |= mask;
                    }
                    Some(_) => levels.unknown |= mask,
                    None => bail!("{} in column {count} is neither 0 nor 1", quoted(field)),
                }
            }
        }
        if count != self.columns {
            bail!("the header has {} columns, and this row has {count}", self.columns);
        }
        if let Some(time) = time {
            clock.read(time, self.unit_ns)?;
        }
        Ok(Some(levels))
    }
}

impl Samples for Table {
    fn stream(mut self: Box<Self>, masks: &[u64], pulled_up: u64, sink: Sink<'_>) -> Result<End> {
        let (mut clock, mut rows) = (Clock::default(), 0_u64);
        let (mut last, mut paused) = (Levels::default(), false);
        while self.lines.advance()? {
            let row = self.row(masks, pulled_up, &mut clock);
            let Some(levels) = row.map_err(|cause| self.lines.error(cause))? else { continue };
            if self.time_column.is_none() {
                let time = (rows as f64 * self.unit_ns) as i128;
                clock.set(time).map_err(|cause| self.lines.error(cause))?;
            }
            rows += 1;
            // Saleae writes X where a channel's data ends. That matters only if traffic follows.
            let only_ends = levels.unknown & !last.unknown != 0
                && (levels.high ^ last.high) & !levels.unknown == 0;
            if only_ends && rows > 1 {
                paused = true;
                continue;
            }
            clock.end.gaps += u64::from(std::mem::take(&mut paused) && levels.unknown == 0);
            last = levels;
            if sink(clock.end.at_ns, levels).is_break() {
                break;
            }
        }
        Ok(clock.end)
    }
}
