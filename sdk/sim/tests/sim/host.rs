//! A host that does just what a test tells it to.

use embedded_hal::digital::OutputPin;
use lcdkit::AnyModule;
use lcdkit::bus::{DataPort, ReadPort, Width};
use lcdkit_sim::hal::Port;
use lcdkit_sim::{Line, Sim, ViolationKind};

pub const US: u64 = 1000;
pub const MS: u64 = 1_000_000;
pub const POWER_ON: u64 = 15 * MS;

/// Strobes slowly enough for any module, and waits until the simulator is idle after each byte.
pub struct Host {
    pub sim: Sim,
    pub port: Port,
    pub enables: &'static [Line],
}

impl Host {
    /// At power-on.
    pub fn cold<'a>(module: impl Into<AnyModule<'a>>, width: Width) -> Self {
        let sim = Sim::new(module);
        for line in [Line::Rs, Line::Rw, Line::E1, Line::E2] {
            sim.pin(line);
        }
        Self { port: sim.port(width), sim, enables: &[Line::E1] }
    }

    /// With every controller initialised, in two-line mode and on.
    pub fn ready<'a>(module: impl Into<AnyModule<'a>>, width: Width) -> Self {
        let mut host = Self::cold(module, width);
        host.init();
        host
    }

    pub fn init(&mut self) {
        self.enables = &[Line::E1, Line::E2];
        self.wait(POWER_ON);
        for wait in [4100 * US, 100 * US, 100 * US] {
            self.strobe(false, 0x30);
            self.wait(wait);
        }
        if self.port.width() == Width::Four {
            self.strobe(false, 0x20);
            self.idle();
        }
        let function = if self.port.width() == Width::Four { 0x28 } else { 0x38 };
        self.commands(&[function, 0x08, 0x01, 0x06, 0x0C]);
        self.enables = &[Line::E1];
    }

    pub fn wait(&self, ns: u64) {
        self.sim.advance_ns(ns);
    }

    /// Waits until the controllers are idle and their address counters have settled.
    pub fn idle(&self) {
        self.wait(self.sim.idle_at_ns().saturating_sub(self.sim.now_ns()) + 10 * US);
    }

    pub fn set(&self, line: Line, high: bool) {
        _ = self.sim.pin(line).set_state(high.into());
    }

    pub fn enable(&self, high: bool) {
        self.enables.iter().for_each(|&line| self.set(line, high));
    }

    /// One write strobe of 3 us, in which E is high from 1 us to 2 us.
    pub fn strobe(&mut self, data: bool, levels: u8) {
        self.set(Line::Rs, data);
        self.set(Line::Rw, false);
        _ = self.port.write(if self.port.width() == Width::Four { levels >> 4 } else { levels });
        self.wait(US);
        self.enable(true);
        self.wait(US);
        self.enable(false);
        self.wait(US);
    }

    /// Writes a byte, with no wait after it.
    pub fn send(&mut self, data: bool, byte: u8) {
        self.strobe(data, byte);
        if self.port.width() == Width::Four {
            self.strobe(data, byte << 4);
        }
    }

    pub fn commands(&mut self, bytes: &[u8]) {
        self.write(false, bytes);
    }

    pub fn data(&mut self, bytes: &[u8]) {
        self.write(true, bytes);
    }

    fn write(&mut self, data: bool, bytes: &[u8]) {
        for &byte in bytes {
            self.send(data, byte);
            self.idle();
        }
    }

    /// Reads a byte, with no wait after it. E first rises after 1 us.
    pub fn fetch(&mut self, data: bool) -> u8 {
        self.port.release().unwrap();
        self.set(Line::Rs, data);
        self.set(Line::Rw, true);
        let first = self.read_strobe();
        if self.port.width() == Width::Four { first << 4 | self.read_strobe() } else { first }
    }

    fn read_strobe(&mut self) -> u8 {
        self.wait(US);
        self.enable(true);
        self.wait(US);
        let value = self.port.read().unwrap();
        self.enable(false);
        self.wait(US);
        value
    }

    pub fn read(&mut self) -> u8 {
        let byte = self.fetch(true);
        self.idle();
        byte
    }
}

pub fn kinds(sim: &Sim) -> Vec<ViolationKind> {
    sim.take_violations().iter().map(|violation| violation.kind).collect()
}

/// Asserts that `run` is clean with `required` ns, and has just one violation with 1 ns less.
#[track_caller]
pub fn assert_limit(kind: ViolationKind, required: u64, run: impl Fn(u64) -> Sim) {
    run(required).assert_no_violations();
    let violations = run(required - 1).violations();
    let found: Vec<_> = violations.iter().map(|v| (v.kind, v.measured_ns, v.required_ns)).collect();
    assert_eq!(found, [(kind, Some(required - 1), Some(required))]);
}

/// The PCF8574 outputs that write a byte on the common backpack, with the backlight on.
pub fn pcf_bytes(data: bool, byte: u8) -> [u8; 5] {
    let [high, low] = [byte & 0xF0, byte << 4].map(|nibble| nibble | 0x08 | u8::from(data));
    [high, high | 0x04, high, low | 0x04, low]
}
