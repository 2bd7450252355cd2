//! CSV as Saleae Logic exports it, with a row for each change, or as sigrok does.

use anyhow::{Result, bail};

use super::{End, FOREIGN, Header, Lines, Period, Samples, Sink, period, quoted};

/// How many lines of comments and titles may stand above the header.
const MAX_PREAMBLE: usize = 100;

const UNITS: [(&str, &str, f64); 5] = [
    ("s", "seconds", 1e9),
    ("ms", "milliseconds", 1e6),
    ("us", "microseconds", 1e3),
    ("ns", "nanoseconds", 1.0),
    ("ps", "picoseconds", 1e-3),
];

struct Table {
    lines: Lines,
    delimiter: u8,
    /// The column of the time, or `None` if each row is one sample.
    time_column: Option<usize>,
    /// A unit of that column, or a row, in ns.
    unit_ns: f64,
    columns: usize,
}

/// What sigrok's comments say.
#[derive(Default)]
struct Comments {
    channels: Vec<String>,
    hertz: Option<u64>,
    /// libsigrok 0.5 counts time in sample periods that it has rounded down.
    rounds_down: bool,
}

/// The fields of a row, without blanks and quotes around them.
fn fields(line: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> {
    let mut in_quotes = false;
    let fields = line.split(move |&byte| {
        in_quotes ^= byte == b'"';
        byte == delimiter && !in_quotes
    });
    fields.map(|field| match field.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        bare => bare,
    })
}

/// The unit in ns that a heading such as `Time [s]` gives, or `bare` if it is just `Time`.
fn time_unit(heading: &str, bare: f64) -> Option<f64> {
    let heading = heading.to_lowercase().replace(['µ', 'μ', char::REPLACEMENT_CHARACTER], "u");
    let letters: String = heading.chars().filter(|c| c.is_alphanumeric()).collect();
    let unit = letters.strip_prefix("timestamp").or(letters.strip_prefix("time"));
    let known =
        UNITS.iter().find(|known| unit == Some(known.0) || unit.unwrap_or(&letters) == known.1);
    known.map(|known| known.2).or((unit == Some("")).then_some(bare))
}

pub fn open(mut lines: Lines) -> Result<(Header, Box<dyn Samples>)> {
    let mut comments = Comments::default();
    for _ in 0..MAX_PREAMBLE {
        if !lines.advance()? {
            break;
        }
        let line = String::from_utf8_lossy(lines.line()).into_owned();
        if line.starts_with([';', '#']) && comments.read(&line[1..]) || line.starts_with("META ") {
            continue;
        }
        let count = |delimiter: &u8| fields(lines.line(), *delimiter).count();
        let delimiter = b"|\t;,".iter().copied().max_by_key(count).unwrap_or(b',');
        let text = |field| String::from_utf8_lossy(field).into_owned();
        let mut channels: Vec<_> = fields(lines.line(), delimiter).map(text).collect();
        while channels.last().is_some_and(String::is_empty) {
            channels.pop();
        }
        let (columns, bare) = (channels.len(), comments.unit_ns());
        let unit = |(column, name): (usize, &String)| Some((column, time_unit(name, bare)?));
        let (time_column, unit_ns) =
            match (channels.iter().enumerate().find_map(unit), comments.hertz) {
                (Some((column, unit_ns)), _) if columns > 1 => {
                    (Some(column), comments.mend(unit_ns))
                }
                (None, Some(hertz)) if columns > 1 => (None, 1e9 / hertz as f64),
                _ => continue,
            };
        if let Some(column) = time_column {
            channels.remove(column);
        }
        if comments.channels.len() == channels.len() {
            channels = comments.channels;
        }
        let period = comments.hertz.map_or(Period::Unknown, |hertz| Period::of_rate(hertz, 1));
        let table = Table { lines, delimiter, time_column, unit_ns, columns };
        return Ok((Header { channels, period, adapter: None }, Box::new(table)));
    }
    bail!("{FOREIGN}")
}

impl Comments {
    /// Says whether the line is a comment, rather than a header whose first heading is empty.
    fn read(&mut self, comment: &str) -> bool {
        self.rounds_down |= comment.contains("libsigrok 0.5");
        match comment.trim().split_once(": ") {
            Some(("Samplerate", rate)) => self.hertz = period::hertz(rate),
            Some((key, names)) if key.starts_with("Channels") => {
                self.channels = names.split(", ").map(Into::into).collect();
            }
            _ => {}
        }
        comment.starts_with(' ')
    }

    /// The unit of a bare `Time`: for sigrok the largest that is no longer than a sample.
    fn unit_ns(&self) -> f64 {
        let period = self.hertz.map_or(1e9, |hertz| 1e9 / hertz as f64);
        UNITS.iter().map(|unit| unit.2).find(|&unit| unit <= period).unwrap_or(1e-3)
    }

    fn mend(&self, unit_ns: f64) -> f64 {
        let period = self.hertz.filter(|_| self.rounds_down).map(|hertz| 1e9 / hertz as f64);
        period.map_or(unit_ns, |period| period / (period / unit_ns).floor().max(1.0))
    }
}

/// A number of units as ns. Its whole part is kept apart, since an `f64` is too coarse for both.
fn nanoseconds(field: &[u8], unit_ns: f64) -> Option<i128> {
    let text = std::str::from_utf8(field).ok()?;
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let kept = &fraction.as_bytes()[..fraction.len().min(15)];
    let plain = unit_ns.fract() == 0.0 && fraction.bytes().all(|byte| byte.is_ascii_digit());
    match whole.parse::<i64>() {
        Ok(units) if plain => {
            let digits = kept.iter().fold(0, |number, byte| number * 10 + u64::from(byte - b'0'));
            let part = (digits as f64 * unit_ns / 10_u64.pow(kept.len() as u32) as f64).round();
            let part = if whole.starts_with('-') { -part } else { part };
            Some(i128::from(units) * i128::from(unit_ns as i64) + i128::from(part as i64))
        }
        _ => {
            let ns = text.replace(',', ".").parse::<f64>().ok()? * unit_ns;
            (ns.abs() < 1e19).then_some(ns.round() as i128)
        }
    }
}

impl Table {
    /// The time, if the row has one, and the levels. `None` for a blank row or a comment.
    fn row(&self, masks: &[u32]) -> Result<Option<(Option<i128>, u32)>> {
        let line = self.lines.line();
        let blank = |byte: &u8| *byte == self.delimiter || matches!(byte, b' ' | b'\t' | b'"');
        if line.iter().all(blank) || line.starts_with(b"; ") || line.starts_with(b"#") {
            return Ok(None);
        }
        let (mut time, mut levels, mut count, mut masks) = (None, 0, 0, masks.iter());
        for (column, field) in fields(line, self.delimiter).enumerate() {
            if column >= self.columns && field.is_empty() {
                continue;
            }
            count += 1;
            if Some(column) == self.time_column {
                time = nanoseconds(field, self.unit_ns);
                if time.is_none() {
                    bail!("{} is no time; export times as plain numbers", quoted(field));
                }
            } else if let Some(&mask @ 1..) = masks.next() {
                match field {
                    b"0" | b"0.0" => {}
                    b"1" | b"1.0" => levels |= mask,
                    _ => bail!("{} in column {count} is neither 0 nor 1", quoted(field)),
                }
            }
        }
        if count != self.columns {
            bail!("the header has {} columns, and this row has {count}", self.columns);
        }
        Ok(Some((time, levels)))
    }
}

impl Samples for Table {
    fn stream(mut self: Box<Self>, masks: &[u32], _: u32, sink: Sink<'_>) -> Result<End> {
        let (mut end, mut rows) = (End::default(), 0_u64);
        while self.lines.advance()? {
            let Some((time, levels)) = self.row(masks).map_err(|cause| self.lines.error(cause))?
            else {
                continue;
            };
            let time = time.unwrap_or((rows as f64 * self.unit_ns) as i128);
            if rows == 0 {
                end.offset_ns = u64::try_from(-time).unwrap_or(0);
            }
            rows += 1;
            end.at_ns = match time + i128::from(end.offset_ns) {
                at_ns if at_ns < end.at_ns.into() && rows > 1 => {
                    return Err(self.lines.error("time goes back"));
                }
                at_ns => at_ns.try_into().map_err(|_| self.lines.error("the time is too large"))?,
            };
            if sink(end.at_ns, levels).is_break() {
                break;
            }
        }
        Ok(end)
    }
}
