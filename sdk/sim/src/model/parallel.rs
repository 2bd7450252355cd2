//! The parallel bus: edges become strobes, and strobes become bytes.

use lcdkit::spec::BusLimits;

use super::chip::Access;
use super::{Board, Pulse};
use crate::ViolationKind::*;
use crate::line::{DATA, ENABLES, HIGH_NIBBLE, LOW_NIBBLE, RS, RW};
use crate::{Event, Fault, Instruction, Interface, Violation, ViolationKind};

/// What one controller knows of its present or last strobe.
#[derive(Clone, Copy, Debug, Default)]
struct Strobe {
    /// `None` if E has been high since power-up.
    rose_at: Option<u64>,
    /// When E fell, until a change of RS or R/W has been judged against it.
    address_held: Option<u64>,
    /// When a write ended and which lines it latched, until a change of them has been judged.
    data_held: Option<(u64, u32)>,
    read: bool,
    /// What the controller puts on the data lines, and until when once E has fallen.
    output: Option<u8>,
    output_until: u64,
    /// The controller misses this strobe.
    missed: bool,
    flip: u8,
    contended: bool,
    /// When the strobe of the pending nibble began, and whether it was a read.
    first: Option<(u64, bool)>,
}

/// The host's side of the lines.
#[derive(Clone, Debug)]
pub(crate) struct Wires {
    /// A data line that the host does not drive is high here.
    pub levels: u32,
    /// The data lines that the host drives.
    pub driven: u32,
    /// The lines that are connected to anything.
    pub wired: u32,
    /// In a capture: the lines that are unknown or floating.
    pub unknown: u32,
    /// Each controller's present byte has had such a line.
    spoiled: [bool; 2],
    pub address_changed: Option<u64>,
    /// Of the low and the high nibble.
    data_changed: [Option<u64>; 2],
    strobes: [Strobe; 2],
}

impl Wires {
    pub fn new(levels: u32) -> Self {
        let strobes = Default::default();
        Self {
            levels,
            driven: 0,
            wired: 0,
            unknown: 0,
            spoiled: [false; 2],
            address_changed: None,
            data_changed: [None; 2],
            strobes,
        }
    }

    pub fn forget_strobes(&mut self) {
        self.strobes = Default::default();
    }
}

impl Board {
    /// The controllers that have parallel pins.
    fn pinned(&self) -> std::ops::Range<usize> {
        0..if self.facts.has_pins() { self.chips.len() } else { 0 }
    }

    fn bus_limits(&self, read: bool) -> BusLimits {
        if read { self.facts.limits.read } else { self.facts.limits.write }
    }

    #[inline]
    fn require(&mut self, kind: ViolationKind, chip: usize, since: Option<u64>, ns: u16) -> bool {
        let near = u64::from(ns).saturating_add(self.journal.resolution_ns);
        since.is_some_and(|since| self.now.saturating_sub(since) < near)
            && self.judge(kind, chip, since, ns)
    }

    #[cold]
    fn judge(&mut self, kind: ViolationKind, chip: usize, since: Option<u64>, ns: u16) -> bool {
        let resolution_ns = self.journal.resolution_ns;
        // A backpack's outputs change at one instant, however coarsely its bus was sampled.
        if self.backpack.is_some() && since == Some(self.now) {
            self.journal.resolution_ns = 0;
        }
        let short =
            self.journal.too_soon(Violation::new(kind, self.now, Some(chip)), since, ns.into());
        self.journal.resolution_ns = resolution_ns;
        short
    }

    /// Sets the lines of `mask` as they are at power-up, which makes no edges.
    pub fn preset(&mut self, mask: u32, levels: u32, driven: u32) {
        self.wires.levels = self.wires.levels & !mask | levels & mask;
        self.wires.driven = (self.wires.driven & !mask | driven & mask) & DATA;
        self.trace();
    }

    /// Changes the lines of `mask` at one instant. An E that falls latches the old levels, and
    /// one that rises meets the new ones.
    pub fn drive(&mut self, mask: u32, levels: u32, driven: u32) {
        let old = self.wires.levels;
        let new = old & !mask | levels & mask;
        let driven = (self.wires.driven & !mask | driven & mask) & DATA;
        if (new, driven) == (old, self.wires.driven) {
            return;
        }
        for chip in self.pinned() {
            if old & !new & ENABLES[chip] != 0 {
                self.fall(chip);
            }
        }
        (self.wires.levels, self.wires.driven) = (new, driven);
        if (old ^ new) & (RS | RW) != 0 {
            self.address_changes(old & new);
        }
        if (old ^ new) & DATA != 0 {
            self.data_changes(old ^ new);
        }
        for chip in self.pinned() {
            if !old & new & ENABLES[chip] != 0 {
                self.rise(chip);
            }
            let strobe = &mut self.wires.strobes[chip];
            let outputs = strobe.output.is_some() || self.now < strobe.output_until;
            let lines = match self.chips[chip].registers.interface {
                Interface::EightBit => DATA,
                _ => HIGH_NIBBLE,
            };
            if outputs && driven & lines != 0 && !strobe.contended {
                strobe.contended = true;
                self.journal.report(Violation::new(Contention, self.now, Some(chip)));
            }
        }
        self.trace();
    }

    fn address_changes(&mut self, staying_high: u32) {
        self.wires.address_changed = Some(self.now);
        for chip in self.pinned() {
            let strobe = &mut self.wires.strobes[chip];
            let (held, read) = (strobe.address_held.take(), strobe.read);
            if staying_high & ENABLES[chip] == 0 {
                self.require(AddressHold, chip, held, self.bus_limits(read).address_hold_ns);
            } else if strobe.rose_at.is_some() {
                self.journal.report(Violation::new(AddressChange, self.now, Some(chip)));
                self.put_output(chip);
            }
        }
    }

    fn data_changes(&mut self, changed: u32) {
        for (at, nibble) in self.wires.data_changed.iter_mut().zip([LOW_NIBBLE, HIGH_NIBBLE]) {
            if changed & nibble != 0 {
                *at = Some(self.now);
            }
        }
        for chip in self.pinned() {
            let held = self.wires.strobes[chip].data_held.take_if(|held| held.1 & changed != 0);
            let hold = self.facts.limits.write.data_hold_ns;
            self.require(DataHold, chip, held.map(|held| held.0), hold);
        }
    }

    fn rise(&mut self, chip: usize) {
        self.journal.counts.strobes += 1;
        if self.backpack.is_none() {
            self.step();
        }
        let (mut missed, mut flip) = (false, 0);
        for fault in self.faults.due(|fault| match fault {
            Fault::StrayPulse(on) | Fault::LostPulse(on) => on == chip,
            _ => matches!(fault, Fault::FlippedLine(_)),
        }) {
            match fault {
                Fault::FlippedLine(line) => flip ^= 1 << (line & 7),
                Fault::LostPulse(_) => missed = true,
                _ => self.stray_pulse(chip),
            }
        }
        let (last, read) = (self.wires.strobes[chip], self.wires.levels & RW != 0);
        self.require(EnableCycle, chip, last.rose_at, self.bus_limits(last.read).cycle_ns);
        let setup = self.bus_limits(read).address_setup_ns;
        self.require(AddressSetup, chip, self.wires.address_changed, setup);
        let (rose_at, first) = (Some(self.now), last.first);
        self.wires.strobes[chip] = Strobe { rose_at, missed, flip, first, ..Strobe::default() };
        self.put_output(chip);
    }

    /// What the controller would put on the lines if it were read now.
    fn output(&self, chip: usize) -> u8 {
        let (chip, data) = (&self.chips[chip], self.wires.levels & RS != 0);
        let byte = if data { chip.registers.output } else { chip.status(self.now) };
        match chip.registers.interface {
            Interface::EightBit => byte,
            Interface::FourBit => byte | 0x0F,
            Interface::Pending(_) => byte << 4 | 0x0F,
        }
    }

    fn put_output(&mut self, chip: usize) {
        let strobe = self.wires.strobes[chip];
        let reading = self.wires.levels & RW != 0 && !strobe.missed;
        self.wires.strobes[chip].output = reading.then(|| self.output(chip) ^ strobe.flip);
        if reading && self.wires.strobes[1 - chip].output.is_some() {
            self.journal.report(Violation::new(DoubleRead, self.now, None));
        }
    }

    fn fall(&mut self, chip: usize) {
        let (now, read) = (self.now, self.wires.levels & RW != 0);
        let (strobe, limits) = (self.wires.strobes[chip], self.bus_limits(read));
        self.wires.strobes[chip].output = None;
        if std::mem::take(&mut self.wires.strobes[chip].missed) {
            return;
        }
        self.require(EnablePulse, chip, strobe.rose_at, limits.pulse_ns);
        let [low, high] = self.wires.data_changed;
        let (lines, changed) = match self.chips[chip].registers.interface {
            Interface::EightBit => (DATA, low.max(high)),
            _ => (HIGH_NIBBLE, high),
        };
        if !read {
            self.require(DataSetup, chip, changed, limits.data_ns);
        }
        let ended = &mut self.wires.strobes[chip];
        (ended.read, ended.address_held) = (read, Some(now));
        ended.data_held = (!read).then_some((now, lines));
        if strobe.output.is_some() {
            ended.output_until = now.saturating_add(limits.data_hold_ns.into());
        }
        let value = strobe.output.unwrap_or(self.wires.levels as u8 ^ strobe.flip);
        if let Some((pulses, rose_at)) = self.journal.pulses.as_mut().zip(strobe.rose_at) {
            let control = self.wires.levels & (RS | RW);
            pulses.push(Pulse { chip, rose_at, fell_at: now, control, value });
        }
        if self.wires.unknown != 0 {
            // The wake-up's function sets mean the same whatever D0 to D3 are.
            let wakes = self.wires.levels & RS == 0 && value >> 5 == 1;
            let lines = if wakes { HIGH_NIBBLE } else { lines };
            let latched = RS | RW | if read { 0 } else { lines };
            self.wires.spoiled[chip] |= self.wires.unknown & latched != 0;
        }
        self.latch(chip, strobe.rose_at, value);
        let nibble = (self.wires.levels & (RS | RW) == 0).then_some(value >> 4);
        if self.chips[chip].hears(nibble, &self.facts) {
            self.chips[chip].registers.interface = Interface::FourBit;
            (self.chips[chip].wakes_left, self.wires.strobes[chip].first) = (0, None);
        }
    }

    /// Takes the data of a strobe, and gives the instruction if that completes one.
    fn latch(&mut self, chip: usize, rose_at: Option<u64>, value: u8) -> Option<Instruction> {
        let (read, data) = (self.wires.levels & RW != 0, self.wires.levels & RS != 0);
        let (began, ended) = (rose_at.unwrap_or(self.now), self.now);
        let mut access = Access {
            began,
            ended,
            data,
            read,
            byte: value,
            accident: rose_at.is_none(),
            serial: false,
        };
        let first = self.wires.strobes[chip].first.take();
        let interface = &mut self.chips[chip].registers.interface;
        match *interface {
            Interface::EightBit => {}
            Interface::FourBit => {
                *interface = Interface::Pending(value >> 4);
                self.wires.strobes[chip].first = Some((began, read));
                return None;
            }
            Interface::Pending(high) => {
                *interface = Interface::FourBit;
                access.byte = high << 4 | value >> 4;
                access.accident |=
                    !read && !data && value >> 4 == self.facts.wake.first().copied().unwrap_or(3);
                access.began = first.filter(|first| first.1 == read).map_or(began, |first| first.0);
            }
        }
        if std::mem::take(&mut self.wires.spoiled[chip]) {
            return self.lose_unknown(chip, access);
        }
        // The host is not to blame for what a strobe that it never began turns out to be.
        self.journal.muted = rose_at.is_none();
        let event = self.chips[chip].take(access, &self.facts, &mut self.journal);
        self.journal.muted = false;
        self.log(event);
        Some(event.instruction)
    }

    /// In a capture: nobody can tell what this byte was.
    #[cold]
    fn lose_unknown(&mut self, chip: usize, access: Access) -> Option<Instruction> {
        let Access { ended: at_ns, byte, data, .. } = access;
        self.journal.report(Violation::new(UnknownLevel, at_ns, Some(chip)));
        let instruction = if data { Instruction::Write(byte) } else { Instruction::Nothing };
        self.log(Event { at_ns, controller: chip, byte, instruction, lost: true });
        None
    }

    pub(super) fn stray_pulse(&mut self, chip: usize) {
        if !self.pinned().contains(&chip) {
            return;
        }
        let read = self.wires.levels & RW != 0;
        let value = if read { self.output(chip) } else { self.wires.levels as u8 };
        let interrupted = self.chips[chip].interrupt();
        let instruction = self.latch(chip, None, value);
        if !matches!(instruction, Some(Instruction::Clear | Instruction::Home)) {
            self.chips[chip].resume(interrupted);
        }
    }

    /// The levels that the host reads now. Data that is not yet valid reads as open lines do.
    pub fn sample(&mut self) -> u32 {
        let mut levels = self.wires.levels;
        for chip in self.pinned() {
            let Strobe { output: Some(output), rose_at, .. } = self.wires.strobes[chip] else {
                continue;
            };
            if !self.require(ReadDelay, chip, rose_at, self.facts.limits.read.data_ns) {
                levels &= u32::from(output) | !DATA;
            }
        }
        levels
    }

    /// Adds the present levels to the waveform, if one is being recorded.
    #[inline]
    pub fn trace(&mut self) {
        if let Some(waveform) = &mut self.journal.waveform {
            let outputs = self.wires.strobes.iter().filter_map(|strobe| strobe.output);
            let pulled = |levels, output| levels & (u32::from(output) | !DATA);
            waveform.push(self.now, outputs.fold(self.wires.levels, pulled));
        }
    }

    /// In a capture: the strobes that are under way began before it, and prove nothing.
    pub fn miss_open_strobes(&mut self) {
        for (strobe, enable) in self.wires.strobes.iter_mut().zip(ENABLES) {
            strobe.missed = self.wires.levels & enable != 0;
        }
    }

    /// In a capture: the real module answered a read with these levels. If they show that it is
    /// ready, that outranks any assumed oscillator.
    pub fn witness(&mut self, levels: u32) {
        for (chip, strobe) in self.chips.iter_mut().zip(&mut self.wires.strobes) {
            if let Some(output) = &mut strobe.output {
                *output = levels as u8;
                let second = matches!(chip.registers.interface, Interface::Pending(_));
                if !second && levels & (RS | 0x80) == 0 {
                    chip.seen_ready(self.now);
                }
            }
        }
    }
}
