//! What the simulator notes down. Only what was asked for grows without bound.

use std::collections::BTreeMap;

use crate::{Event, Instruction, Screen, Violation, ViolationKind, Waveform};

/// How many violations of each kind are kept. The rest are only counted.
const KEPT: u64 = 100;

/// How much traffic there has been. What two controllers take together counts twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Bytes written to a controller: instructions and data, lost or not.
    pub writes: u64,
    /// Those of `writes` that were data.
    pub data_writes: u64,
    /// Bytes read from a controller: status and data.
    pub reads: u64,
    /// Pulses on an enable line.
    pub strobes: u64,
    /// I2C and SPI transfers.
    pub transfers: u64,
    /// I2C and SPI bytes, address bytes included.
    pub bytes: u64,
    /// Operations on a pin or port.
    pub pin_operations: u64,
}

/// A strobe, before it is taken as part of a byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pulse {
    pub chip: usize,
    pub rose_at: u64,
    pub fell_at: u64,
    /// The levels of RS and R/W.
    pub control: u32,
    pub value: u8,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    pub counts: Counts,
    pub events: Option<Vec<Event>>,
    pub pulses: Option<Vec<Pulse>>,
    pub screens: Option<Vec<Screen>>,
    pub waveform: Option<Waveform>,
    /// The slowest oscillator at which nothing so far would have met a busy controller.
    pub slowest_khz: Option<u64>,
    /// How far a measured time may be from the truth: a capture's sample period.
    pub resolution_ns: u64,
    /// No time is too short.
    pub ignores_timing: bool,
    /// How often each limit may have been broken, for all that the times prove.
    pub unjudged: BTreeMap<ViolationKind, u64>,
    /// Set while a byte is judged for which the host is not to blame.
    pub muted: bool,
    violations: Vec<Violation>,
    tally: [u64; ViolationKind::COUNT],
    dual: bool,
}

impl Journal {
    pub fn new(dual: bool) -> Self {
        Self { dual, ..Self::default() }
    }

    pub fn report(&mut self, violation: Violation) {
        if self.muted {
            return;
        }
        let count = &mut self.tally[violation.kind as usize];
        *count += 1;
        if *count <= KEPT {
            self.violations.push(Violation { dual: self.dual, ..violation });
        }
    }

    /// Reports `violation` if less than `required` surely lies between `since` and its time.
    #[inline]
    pub fn too_soon(&mut self, violation: Violation, since: Option<u64>, required: u64) -> bool {
        let Some(since) = since else { return false };
        let measured = violation.at_ns.saturating_sub(since);
        let short = self.is_short(violation.kind, measured, required);
        if short {
            self.report(violation.timed(measured, required));
        }
        short
    }

    /// Whether a time is surely too short. One that may be is counted as unjudged.
    #[inline]
    pub fn is_short(&mut self, kind: ViolationKind, measured: u64, required: u64) -> bool {
        if measured.saturating_sub(self.resolution_ns) >= required {
            return false;
        }
        let short = measured.saturating_add(self.resolution_ns) < required && !self.ignores_timing;
        if !short && !self.muted {
            *self.unjudged.entry(kind).or_default() += 1;
        }
        short
    }

    /// Notes an instruction, and says whether the screen after it is wanted.
    pub fn note(&mut self, event: Event) -> bool {
        let read = matches!(event.instruction, Instruction::Read(_) | Instruction::ReadStatus(_));
        self.counts.reads += u64::from(read);
        self.counts.writes += u64::from(!read);
        self.counts.data_writes += u64::from(matches!(event.instruction, Instruction::Write(_)));
        if let Some(events) = &mut self.events {
            events.push(event);
        }
        let executed = !event.lost && !matches!(event.instruction, Instruction::ReadStatus(_));
        executed && self.screens.is_some()
    }

    pub fn violations(&self) -> Vec<Violation> {
        let mut violations = self.violations.clone();
        violations.sort_by_key(|violation| violation.at_ns);
        violations
    }

    /// How often each kind occurred, in the order in which they first did.
    pub fn violation_counts(&self) -> Vec<(ViolationKind, u64)> {
        let mut tally = self.tally;
        let first = |violation: Violation| {
            let count = std::mem::take(&mut tally[violation.kind as usize]);
            (count > 0).then_some((violation.kind, count))
        };
        self.violations().into_iter().filter_map(first).collect()
    }

    pub fn clear_violations(&mut self) {
        self.violations.clear();
        self.tally.fill(0);
    }
}
