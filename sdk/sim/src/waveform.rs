//! The levels of the lines over time.

use std::io::{self, Write};

use crate::Line;
use crate::line::{SCL, SDA};

/// Every edge on the host's bus: SCL and SDA if that is I2C, otherwise the module's wired lines.
///
/// Two are equal if the same lines made the same edges at the same times.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Waveform {
    wired: u32,
    changes: Vec<(u64, u32)>,
    end_ns: u64,
    adapter: Option<String>,
}

impl Waveform {
    pub(crate) fn push(&mut self, at_ns: u64, levels: u32) {
        if self.changes.last().is_none_or(|last| last.1 != levels) {
            self.changes.push((at_ns, levels));
        }
    }

    /// Sets a line from an earlier time on.
    pub(crate) fn backdate(&mut self, at_ns: u64, line: u32, high: bool) {
        let index = self.changes.partition_point(|change| change.0 <= at_ns).max(1);
        let before = self.changes[index - 1].1;
        self.changes.insert(index, (at_ns, before));
        for (_, levels) in &mut self.changes[index..] {
            *levels = if high { *levels | line } else { *levels & !line };
        }
    }

    /// The recording so far, of the lines that a logic analyser would be clipped to.
    pub(crate) fn finished(&self, wired: u32, end_ns: u64, adapter: Option<&str>) -> Self {
        let on_i2c = wired & SCL != 0;
        let wired = if on_i2c { SCL | SDA } else { wired };
        let mut changes: Vec<_> = self.changes.iter().map(|&(at, all)| (at, all & wired)).collect();
        // What is set as the recording starts is its first levels.
        let start = changes.first().map(|change| change.0);
        changes.drain(..changes.iter().rposition(|change| Some(change.0) == start).unwrap_or(0));
        changes.dedup_by_key(|change| change.1);
        Self { wired, changes, end_ns, adapter: adapter.filter(|_| on_i2c).map(Into::into) }
    }

    /// The lines that were recorded.
    pub fn lines(&self) -> Vec<Line> {
        Line::ALL.iter().copied().filter(|line| self.wired & line.mask() != 0).collect()
    }

    /// The first levels and each change: its time in ns, and the [`Line::mask`] of the high lines.
    pub fn changes(&self) -> &[(u64, u32)] {
        &self.changes
    }

    /// Writes a Value Change Dump with a one-bit wire for each line.
    pub fn write_vcd(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        let wires: Vec<_> = self.lines().into_iter().zip('a'..).collect();
        writeln!(out, "$version lcdkit-sim $end")?;
        if let Some(adapter) = &self.adapter {
            let plain = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
            let name: String = adapter.chars().filter(plain).collect();
            writeln!(out, "$comment adapter {name} $end")?;
        }
        writeln!(out, "$timescale 1 ns $end\n$scope module lcd $end")?;
        for (line, id) in &wires {
            writeln!(out, "$var wire 1 {id} {} $end", line.name())?;
        }
        writeln!(out, "$upscope $end\n$enddefinitions $end")?;
        let mut last: Option<(u64, u32)> = None;
        for &(at_ns, levels) in &self.changes {
            if last.is_none_or(|last| last.0 != at_ns) {
                writeln!(out, "#{at_ns}")?;
            }
            let changed = last.map_or(u32::MAX, |last| last.1 ^ levels);
            for (line, id) in wires.iter().filter(|wire| changed & wire.0.mask() != 0) {
                writeln!(out, "{}{id}", u8::from(levels & line.mask() != 0))?;
            }
            last = Some((at_ns, levels));
        }
        // Some readers take the levels of a time only when a later time follows.
        writeln!(out, "#{}", self.end_ns.max(last.map_or(0, |last| last.0.saturating_add(1))))?;
        out.flush()
    }
}
