//! Value Change Dumps.
//!
//! Analysers write names with blanks and text before the header, which the standard, and so the
//! `vcd` crate, does not allow.

use std::collections::HashMap;

use anyhow::{Context, Result, bail};

use super::{End, Header, Lines, Period, Samples, Sink, period, quoted};

/// Limits that keep the header's memory bounded.
const MAX_CHANNELS: usize = 1 << 16;
const MAX_WORDS: usize = 64;
/// Wider vectors are no bus of a display, and are left out.
const MAX_WIDTH: usize = 64;

const FEMTOSECONDS_PER_NS: u128 = 1_000_000;

/// A signal: its identifier code, and its channels from the least significant bit.
type Signal = (Vec<u8>, std::ops::Range<usize>);

struct Dump {
    lines: Lines,
    signals: Vec<Signal>,
    tick_fs: u128,
    /// What followed the header on its last line.
    rest: Vec<u8>,
}

#[derive(Default)]
struct Declarations {
    /// Each channel's scope and name.
    channels: Vec<(String, String)>,
    signals: Vec<Signal>,
    scopes: Vec<String>,
    tick_fs: Option<u128>,
    version: String,
    hertz: Option<u64>,
    adapter: Option<String>,
    /// simavr does not always name itself, but calls its scope `logic`.
    logic_scope: bool,
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn open(mut lines: Lines) -> Result<(Header, Box<dyn Samples>)> {
    let (mut declared, mut command) = (Declarations::default(), Vec::<String>::new());
    let rest = 'header: loop {
        if !lines.advance()? {
            bail!("the file is truncated: it ends before `$enddefinitions`");
        }
        let mut words = words(lines.line());
        while let Some(word) = words.next() {
            if word != b"$end" {
                if command.len() < MAX_WORDS && (!command.is_empty() || word.starts_with(b"$")) {
                    command.push(String::from_utf8_lossy(&word[..word.len().min(256)]).into());
                }
            } else if command.first().is_some_and(|keyword| keyword == "$enddefinitions") {
                break 'header words.collect::<Vec<_>>().join(&b' ');
            } else {
                declared.add(&std::mem::take(&mut command)).map_err(|cause| lines.error(cause))?;
            }
        }
    };
    let tick_fs = declared.tick_fs.context("the header has no `$timescale`")?;
    let period = declared.period(tick_fs.div_ceil(FEMTOSECONDS_PER_NS) as u64);
    let header = Header { channels: declared.names(), period, adapter: declared.adapter };
    Ok((header, Box::new(Dump { lines, signals: declared.signals, tick_fs, rest })))
}

impl Declarations {
    fn add(&mut self, command: &[String]) -> Result<()> {
        match *command.iter().map(String::as_str).collect::<Vec<_>>() {
            ["$timescale", ref scale @ ..] => {
                let scale = scale.concat();
                let bad = || format!("{} is no time scale", quoted(scale.as_bytes()));
                self.tick_fs = Some(femtoseconds(&scale).with_context(bad)?);
            }
            ["$version", ref version @ ..] => self.version = version.join(" ").to_lowercase(),
            ["$comment", "adapter", name] => self.adapter = Some(name.into()),
            ["$comment", "Acquisition", .., "at", number, unit] => {
                self.hertz = period::hertz(&format!("{number}{unit}"));
            }
            ["$scope", .., name] if self.scopes.len() < MAX_WORDS => {
                self.logic_scope |= name == "logic";
                self.scopes.push(name.into());
            }
            ["$upscope", ..] => drop(self.scopes.pop()),
            ["$var", "real" | "realtime" | "string" | "event", ..] => {}
            ["$var", _, width, code, ref name @ ..] if !name.is_empty() => {
                let bad = || format!("{} is no width", quoted(width.as_bytes()));
                self.add_signal(code, &name.join(" "), width.parse().with_context(bad)?)?;
            }
            ["$var", ..] => bail!("`$var` needs a type, a width, a code and a name"),
            _ => {}
        }
        Ok(())
    }

    fn add_signal(&mut self, code: &str, name: &str, width: usize) -> Result<()> {
        let first = self.channels.len();
        if first >= MAX_CHANNELS {
            bail!("there are more than {MAX_CHANNELS} channels");
        }
        let (base, range) = name.strip_suffix(']').and_then(|n| n.rsplit_once('[')).unzip();
        let base = base.unwrap_or(name).trim_end();
        let bounds = range.and_then(|range| {
            let (high, low) = range.split_once(':').unwrap_or((range, range));
            Some((high.trim().parse::<i32>().ok()?, low.trim().parse::<i32>().ok()?))
        });
        for bit in (0..width as i64).take_while(|_| width <= MAX_WIDTH) {
            let name = match bounds {
                None if width == 1 => name.into(),
                None => format!("{base}[{bit}]"),
                Some((high, low)) if high < low => format!("{base}[{}]", i64::from(low) - bit),
                Some((_, low)) => format!("{base}[{}]", i64::from(low) + bit),
            };
            self.channels.push((self.scopes.last().cloned().unwrap_or_default(), name));
        }
        self.signals.push((code.into(), first..self.channels.len()));
        Ok(())
    }

    /// The channels' names, with their scope where two would be the same. A signal that is
    /// declared twice under one name keeps it once.
    fn names(&self) -> Vec<String> {
        let mut codes: HashMap<&str, Vec<&[u8]>> = HashMap::new();
        let mut names = vec![String::new(); self.channels.len()];
        for (code, channels) in &self.signals {
            for channel in channels.clone() {
                let name = &self.channels[channel].1;
                let codes = codes.entry(name).or_default();
                if codes.first() != Some(&&code[..]) {
                    codes.push(code);
                    names[channel].clone_from(name);
                }
            }
        }
        for (name, (scope, _)) in names.iter_mut().zip(&self.channels) {
            if codes.get(name.as_str()).is_some_and(|codes| codes.len() > 1) {
                *name = format!("{scope}.{name}");
            }
        }
        names
    }

    /// A simulator's times are exact, but for their rounding.
    fn period(&self, tick_ns: u64) -> Period {
        let simavr = self.version.contains("simavr") || self.version.is_empty() && self.logic_scope;
        match self.hertz {
            Some(hertz) => Period::of_rate(hertz, tick_ns),
            None if self.version == "lcdkit-sim" && tick_ns == 1 => Period::Known(0),
            None if simavr => Period::Known(tick_ns),
            None => Period::Unknown,
        }
    }
}

fn femtoseconds(scale: &str) -> Option<u128> {
    let (number, unit) = scale.split_at(scale.find(|c: char| !c.is_ascii_digit())?);
    let power =
        ["fs", "ps", "ns", "us", "ms", "s"].iter().position(|u| unit.eq_ignore_ascii_case(u))?;
    let number = number.parse::<u32>().ok().filter(|&number| number > 0)?;
    Some(u128::from(number) * 1000_u128.pow(power as u32))
}

/// The masks of each signal's bits, by identifier code. Most codes are one byte.
struct Wiring {
    short: Vec<Option<Vec<u32>>>,
    long: HashMap<Vec<u8>, Vec<u32>>,
}

impl Wiring {
    fn new(signals: &[Signal], masks: &[u32]) -> Self {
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

    fn get(&self, code: &[u8]) -> Option<&[u32]> {
        match code {
            [byte] => self.short[usize::from(*byte)].as_deref(),
            _ => self.long.get(code).map(Vec::as_slice),
        }
    }
}

/// The value changes, word by word.
struct Body<'a> {
    wiring: Wiring,
    tick_fs: u128,
    pulled_up: u32,
    sink: Sink<'a>,
    ticks: u64,
    at_ns: u64,
    levels: u32,
    /// The lines that have changed since the sink last had the levels, if any value has come.
    changed: Option<u32>,
    first: bool,
    /// A vector's value, whose code is the next word; empty for a real number or a string.
    value: Option<Vec<u8>>,
    in_comment: bool,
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
            [level @ (b'0' | b'1' | b'x' | b'X' | b'z' | b'Z'), code @ ..] if !code.is_empty() => {
                self.change(&[*level], code)?;
            }
            [b'b' | b'B', value @ ..] if !value.is_empty() => self.value = Some(value.into()),
            [b'r' | b'R' | b's' | b'S', ..] => self.value = Some(Vec::new()),
            b"$comment" => self.in_comment = true,
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" | b"$end" => {}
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
            let high = match digit {
                b'0' => 0,
                b'1' => mask,
                b'x' | b'X' | b'z' | b'Z' => mask & self.pulled_up,
                _ => bail!("{} is no binary value", quoted(value)),
            };
            levels = levels & !mask | high;
        }
        // A line that changes twice at one time has made a pulse of no width.
        let changes = levels ^ self.levels;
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
    fn stream(self: Box<Self>, masks: &[u32], pulled_up: u32, sink: Sink<'_>) -> Result<End> {
        let Self { mut lines, signals, tick_fs, rest } = *self;
        let mut body = Body {
            wiring: Wiring::new(&signals, masks),
            tick_fs,
            pulled_up,
            sink,
            ticks: 0,
            at_ns: 0,
            levels: pulled_up,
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
        Ok(End { at_ns: body.at_ns, offset_ns: 0 })
    }
}
