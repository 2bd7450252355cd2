//! The module and what is wired to it. Both the embedded-hal side and replay drive this.

mod backpack;
mod chip;
mod color;
mod expander;
mod facts;
mod journal;
mod parallel;
mod serial;
mod spi;
mod tables;

use std::sync::Arc;

use lcdkit::{AnyModule, Glyph};

pub(crate) use facts::Facts;
pub use journal::Counts;
pub(crate) use journal::Pulse;
pub(crate) use tables::Table;

use crate::fault::Schedule;
use crate::line::{DATA, SCL, SDA};
use crate::{Event, Fault, Screen};
use backpack::Backpack;
use chip::Chip;
use color::ColorDevice;
use journal::Journal;
use parallel::Wires;
use serial::Transfer;
use spi::Frame;

/// Everything that the simulator knows.
#[derive(Clone, Debug)]
pub(crate) struct Board {
    pub now: u64,
    pub facts: Arc<Facts>,
    pub chips: Vec<Chip>,
    pub wires: Wires,
    pub backpack: Option<Backpack>,
    pub journal: Journal,
    pub faults: Schedule,
    /// Glyphs that name CGRAM cells, before the built-in ones.
    pub glyphs: Arc<[Glyph]>,
    /// How long an operation on a pin or port takes.
    pub gpio_ns: u64,
    /// When [`Sim::timeout`](crate::Sim::timeout) drops its future.
    pub timeout_at: Option<u64>,
    /// The internal reset fails at each power-on.
    pub reset_fails: bool,
    /// The I2C device acknowledges nothing.
    pub absent: bool,
    /// The module holds the I2C bus.
    pub hung: bool,
    /// In a capture: no byte has yet shown what the backpack's outputs are.
    pub outputs_unknown: bool,
    transfer: Transfer,
    frame: Frame,
    pub color: ColorDevice,
    power_cycles: u32,
}

impl Board {
    pub fn new(module: AnyModule<'_>) -> Self {
        let facts = Arc::new(Facts::new(module));
        let chips = (0..facts.controllers()).map(|index| Chip::new(index, &facts)).collect();
        Self {
            now: 0,
            journal: Journal::new(facts.controllers() == 2),
            facts,
            chips,
            wires: Wires::new(DATA | SCL | SDA),
            backpack: None,
            faults: Schedule::default(),
            glyphs: Arc::new([]),
            gpio_ns: 0,
            timeout_at: None,
            reset_fails: false,
            absent: false,
            hung: false,
            outputs_unknown: false,
            transfer: Transfer::None,
            frame: Frame::default(),
            color: ColorDevice::default(),
            power_cycles: 0,
        }
    }

    pub fn advance(&mut self, ns: u64) {
        self.now = self.now.saturating_add(ns);
    }

    pub fn power_cycle(&mut self) {
        self.power_cycles = self.power_cycles.wrapping_add(1);
        for chip in &mut self.chips {
            chip.power_on(self.now, self.power_cycles, self.reset_fails, &self.facts);
        }
        (self.hung, self.transfer) = (false, Transfer::None);
        (self.frame, self.color) = Default::default();
        self.wires.forget_strobes();
        self.reset_backpack();
    }

    /// Makes a fault happen now, or at its next occurrence if it needs one.
    pub fn inject(&mut self, fault: Fault) {
        match fault {
            Fault::StrayPulse(controller) => self.stray_pulse(controller),
            Fault::PowerCycle => self.power_cycle(),
            Fault::StuckBusy(controller) => {
                if let Some(chip) = self.chips.get_mut(controller) {
                    chip.stuck = true;
                }
            }
            Fault::NoAcknowledge => self.absent = true,
            _ => drop(self.faults.add(fault, 0)),
        }
    }

    /// Counts a step, for the faults that can happen on any bus.
    fn step(&mut self) {
        let counts_steps = |fault| matches!(fault, Fault::PowerCycle | Fault::StuckBusy(_));
        for fault in self.faults.due(counts_steps) {
            self.inject(fault);
        }
    }

    /// When the last controller stops being busy.
    pub fn idle_at(&self) -> u64 {
        self.chips.iter().map(Chip::idle_at).max().unwrap_or(0)
    }

    pub fn screen(&self) -> Screen {
        Screen {
            facts: self.facts.clone(),
            glyphs: self.glyphs.clone(),
            controllers: self.chips.iter().map(|chip| chip.registers.clone()).collect(),
            blink_phases: [0, 1].map(|n| self.chips.get(n).is_some_and(|c| c.blinks(self.now))),
            backlight: self.backpack.as_ref().and_then(Backpack::backlight),
            color: self
                .backpack
                .as_ref()
                .and_then(Backpack::color)
                .or(self.color.color(&self.facts)),
            at_ns: self.now,
        }
    }

    fn log(&mut self, event: Event) {
        if self.journal.note(event) {
            let screen = self.screen();
            self.journal.screens.get_or_insert_default().push(screen);
        }
    }
}
