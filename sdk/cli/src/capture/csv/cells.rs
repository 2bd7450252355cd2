//! The fields of a row, and the times in them.

use std::time::UNIX_EPOCH;

use anyhow::{Result, bail, ensure};

use crate::capture::{End, quoted};

/// Each unit's symbol, name and length in ns, longest first.
pub const UNITS: [(&str, &str, f64); 5] = [
    ("s", "seconds", 1e9),
    ("ms", "milliseconds", 1e6),
    ("us", "microseconds", 1e3),
    ("ns", "nanoseconds", 1.0),
    ("ps", "picoseconds", 1e-3),
];

/// The fields of a row, without blanks and quotes around them.
pub fn fields(line: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> {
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

/// A heading's letters and digits, in lower case.
pub fn letters(heading: &str) -> String {
    let heading = heading.to_lowercase().replace(['µ', 'μ', char::REPLACEMENT_CHARACTER], "u");
    heading.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// A number of units as ns. Its whole part is kept apart, since an `f64` is too coarse for both.
pub fn nanoseconds(field: &[u8], unit_ns: f64) -> Option<i128> {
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

/// An ISO 8601 date and time as ns since 1970.
pub fn date(field: &[u8]) -> Option<i128> {
    let text = std::str::from_utf8(field).ok().filter(|text| text.is_ascii())?;
    let zone = text.rfind(['+', '-']).filter(|&at| at > "2020-01-01".len());
    let (local, zone) = text.split_at(zone.unwrap_or(text.len()));
    let minutes = match zone {
        "" => 0,
        _ => zone.replace(':', "").parse::<i16>().map(|hhmm| hhmm / 100 * 60 + hhmm % 100).ok()?,
    };
    let local = humantime::parse_rfc3339_weak(local).ok()?.duration_since(UNIX_EPOCH).ok()?;
    Some(i128::try_from(local.as_nanos()).ok()? - i128::from(minutes) * 60_000_000_000)
}

/// Turns the times of successive rows into ns from zero.
#[derive(Default)]
pub struct Clock {
    pub end: End,
    /// What is taken from every time, once there has been one.
    origin: Option<i128>,
    dated: bool,
}

impl Clock {
    pub fn read(&mut self, field: &[u8], unit_ns: f64) -> Result<u64> {
        if self.origin.is_none() {
            self.origin = date(field);
            self.dated = self.origin.is_some();
        }
        match if self.dated { date(field) } else { nanoseconds(field, unit_ns) } {
            Some(time) => self.set(time),
            None => bail!(
                "{} is no time; export all times as plain numbers, or all as ISO 8601",
                quoted(field)
            ),
        }
    }

    pub fn set(&mut self, time: i128) -> Result<u64> {
        let origin = *self.origin.get_or_insert_with(|| {
            self.end.offset_ns = u64::try_from(-time).unwrap_or(0);
            time.min(0)
        });
        ensure!(time - origin >= self.end.at_ns.into(), "time goes back");
        let Ok(at_ns) = u64::try_from(time - origin) else { bail!("the time is too large") };
        self.end.at_ns = at_ns;
        Ok(at_ns)
    }
}
