//! The value changes of a dump.

use std::collections::HashMap;

use anyhow::{Result, bail};

use super::{Dump, FEMTOSECONDS_PER_NS, Signal, words};
use crate::capture::{End, Levels, Samples, Sink, quoted};

/// The masks of each signal's bits, by identifier code. Most codes are one byte.
struct Wiring {
    short: Vec<Option<Vec<u64>>>,
    long: HashMap<Vec<u8>, Vec<u64>>,
}

impl Wiring {
    fn new(signals: &[Signal], masks: &[u64]) -> Self {
        let mut wiring = Self { short: vec![None; 256], long: HashMap::new() };
        for (code, channels) in signals {
            let bits = match code[..] {
                [byte] => wiring.short[usize::from(byte)].get_or_insert_default(),
                _ => wiring.long.entry(code.clone()).or_default(),
            };
            bits.resize(bits.len().max(channels.len()), 0);
            bits.iter_mut().zip(&masks[channels.clone()]).for_each(|(bit, mask)| *bit |= mask);
        }
        wiring
    }

    fn get(&self, code: &[u8]) -> Option<&[u64]> {
        match code {
            [byte] => self.short[usize::from(*byte)].as_deref(),
            _ => self.long.get(code).map(Vec::as_slice),
        }
    }
}

/// Verilog's four values and VHDL's other five.
fn is_level(digit: u8) -> bool {
    matches!(
        digit.to_ascii_lowercase(),
        b'0' | b'1' | b'x' | b'z' | b'u' | b'w' | b'l' | b'h' | b'-'
    )
}

/// The value changes, word by word.
struct Body<'a> {
    wiring: Wiring,
    tick_fs: u128,
    pulled_up: u64,
    sink: Sink<'a>,
    ticks: u64,
    at_ns: u64,
    levels: Levels,
    /// The lines that have changed since the sink last had the levels, if any value has come.
    changed: Option<u64>,
    first: bool,
    /// A vector's value, whose code is the next word; empty for a real number or a string.
    value: Option<Vec<u8>>,
    /// Within a comment, or the unknown values that mark a pause in the dump.
    in_comment: bool,
    gaps: u64,
    stopped: bool,
}

impl Body<'_> {
    fn word(&mut self, word: &[u8]) -> Result<()> {
        if self.in_comment {
            self.in_comment = word != b"$end";
            return Ok(());
        }
        if let Some(value) = self.value.take() {
            return if value.is_empty() { Ok(()) } else { self.change(&value, word) };
        }
        match word {
            [b'#', digits @ ..] => self.time(digits)?,
            [b'b' | b'B', value @ ..] if !value.is_empty() => self.value = Some(value.into()),
            [b'r' | b'R' | b's' | b'S', ..] => self.value = Some(Vec::new()),
            [level, code @ ..] if !code.is_empty() && is_level(*level) => {
                self.change(&[*level], code)?;
            }
            b"$comment" | b"$dumpoff" => self.in_comment = true,
            b"$dumpon" => self.gaps += u64::from(!self.first),
            b"$dumpvars" | b"$dumpall" | b"$end" => {}
            _ => bail!("{} is neither a time nor a value", quoted(word)),
        }
        Ok(())
    }

    fn time(&mut self, digits: &[u8]) -> Result<()> {
        let digit = |number: u64, byte: &u8| {
            number.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into())
        };
        let ticks = digits.iter().try_fold(0, digit).filter(|_| !digits.is_empty());
        let at_ns = ticks.and_then(|ticks| match self.tick_fs {
            FEMTOSECONDS_PER_NS => Some(ticks),
            tick => (u128::from(ticks).checked_mul(tick)? / FEMTOSECONDS_PER_NS).try_into().ok(),
        });
        let Some((ticks, at_ns)) = ticks.zip(at_ns) else {
            bail!("{} is no time", quoted(digits));
        };
        if ticks < self.ticks {
            bail!("time goes back, from #{} to #{ticks}", self.ticks);
        }
        if ticks > self.ticks {
            self.flush();
        }
        (self.ticks, self.at_ns) = (ticks, at_ns);
        Ok(())
    }

    fn change(&mut self, value: &[u8], code: &[u8]) -> Result<()> {
        let Some(masks) = self.wiring.get(code) else {
            bail!("no `$var` has the code {}", quoted(code));
        };
        // A short value is extended with zeros, or with its first digit if that is unknown.
        let fill = if value[0] == b'1' { b'0' } else { value[0] };
        let digits = value.iter().rev().chain(std::iter::repeat(&fill));
        let mut levels = self.levels;
        for (&mask, digit) in masks.iter().zip(digits) {
            let (high, unknown) = match digit {
                b'0' | b'l' | b'L' => (0, 0),
                b'1' | b'h' | b'H' => (mask, 0),
                b'z' | b'Z' => (mask & self.pulled_up, mask & !self.pulled_up),
                _ if is_level(*digit) => (0, mask),
                _ => bail!("{} is no binary value", quoted(value)),
            };
            levels.high = levels.high & !mask | high;
            levels.unknown = levels.unknown & !mask | unknown;
        }
        // A line that changes twice at one time has made a pulse of no width.
        let changes = levels.high ^ self.levels.high;
        if !self.first && self.changed.is_some_and(|changed| changed & changes != 0) {
            self.flush();
        }
        (self.levels, self.changed) = (levels, Some(self.changed.unwrap_or(0) | changes));
        Ok(())
    }

    fn flush(&mut self) {
        if self.changed.take().is_some() && !self.stopped {
            self.first = false;
            self.stopped = (self.sink)(self.at_ns, self.levels).is_break();
        }
    }
}

impl Samples for Dump {
    fn stream(self: Box<Self>, masks: &[u64], pulled_up: u64, sink: Sink<'_>) -> Result<End> {
        let Self { mut lines, signals, tick_fs, rest } = *self;
        let declared = masks.iter().fold(0, |all, mask| all | mask);
        let mut body = Body {
            wiring: Wiring::new(&signals, masks),
            tick_fs,
            pulled_up,
            sink,
            ticks: 0,
            at_ns: 0,
            levels: Levels { high: pulled_up, unknown: declared & !pulled_up },
            gaps: 0,
            changed: None,
            first: true,
            value: None,
            in_comment: false,
            stopped: false,
        };
        words(&rest).try_for_each(|word| body.word(word)).map_err(|cause| lines.error(cause))?;
        while !body.stopped && lines.advance()? {
            let line = words(lines.line()).try_for_each(|word| body.word(word));
            line.map_err(|cause| lines.error(cause))?;
        }
        if !body.stopped && (body.value.is_some() || body.in_comment) {
            return Err(lines.error("the last value or comment is incomplete"));
        }
        body.flush();
        Ok(End { at_ns: body.at_ns, offset_ns: 0, gaps: body.gaps })
    }
}
