//! One controller in time: when it takes a byte, and what it says when read.

use std::collections::VecDeque;

use super::{Facts, Journal};
use crate::ViolationKind::{Busy, FlagDelay, NoSuchAddress, NotInitialised, PowerOn, WakeWait};
use crate::{Controller, Event, Instruction, Interface, Violation, ViolationKind};

/// Oscillator clocks between changes of the blinking cell: 379 ms at 270 kHz.
const BLINK_CLOCKS: u128 = 102_400;
/// How many extended instructions are remembered.
const EXTENDED_KEPT: usize = 64;

/// A whole byte, written or read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Access {
    /// When its first strobe began, and when its last ended.
    pub began: u64,
    pub ended: u64,
    pub data: bool,
    pub read: bool,
    pub byte: u8,
    /// The host may not have meant it: a wake-up nibble completed it, or E was high at power-up.
    pub accident: bool,
    /// It came on the module's own I2C or SPI, which has no interface to wake.
    pub serial: bool,
}

impl Access {
    /// Whether it may be part of the module's own wake-up.
    fn is_waking(&self, facts: &Facts) -> bool {
        !self.data && !self.read && facts.wake.contains(&(self.byte >> 4))
    }
}

/// A stretch of time in which the controller takes nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    since: u64,
    ns: u64,
    /// `None` for power-on.
    cause: Option<Instruction>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chip {
    pub registers: Controller,
    pub khz: u32,
    pub stuck: bool,
    pub extended: VecDeque<u8>,
    /// How many wake-up function sets are still expected.
    pub wakes_left: u8,
    /// Data bytes written before anything set the address counter, until something does.
    pub unplaced: u64,
    placed: bool,
    /// An instruction has switched the display on.
    pub switched_on: bool,
    index: usize,
    powered_at: u64,
    busy: Span,
    /// The wait after a wake-up function set.
    wake: Option<Span>,
    /// The reset failed, and no function set has yet confirmed the interface.
    uninitialised: bool,
    /// When the last instruction came and its `Facts::work`, unless the flag has shown it done.
    pace: Option<(u64, u64)>,
    written_at: Option<u64>,
    /// What a status read gives until the address counter has settled.
    old_address: u8,
    /// The address counter's being out of range has been reported.
    address_reported: bool,
    step_progress: Option<usize>,
    /// The last nibbles with RS low, if the module has a wake-up of its own.
    nibbles: VecDeque<u8>,
}

impl Chip {
    pub fn new(index: usize, facts: &Facts) -> Self {
        Self {
            registers: Controller::after_reset(index as u32, facts.modes),
            khz: u32::from(facts.limits.profile_khz[1]).max(1),
            stuck: false,
            extended: VecDeque::new(),
            wakes_left: 0,
            unplaced: 0,
            placed: false,
            switched_on: false,
            index,
            powered_at: 0,
            busy: Span { since: 0, ns: facts.limits.power_on_ns.into(), cause: None },
            wake: None,
            uninitialised: false,
            pace: None,
            written_at: None,
            old_address: 0,
            address_reported: false,
            step_progress: None,
            nibbles: VecDeque::new(),
        }
    }

    pub fn power_on(&mut self, now: u64, cycle: u32, reset_fails: bool, facts: &Facts) {
        *self = Self { khz: self.khz, stuck: self.stuck, ..Self::new(self.index, facts) };
        (self.powered_at, self.busy.since) = (now, now);
        let seed = cycle.wrapping_mul(2).wrapping_add(self.index as u32);
        self.registers = Controller::after_reset(seed, facts.modes);
        if reset_fails {
            self.registers = Controller::after_failed_reset(seed, facts.modes);
            self.uninitialised = true;
            self.wakes_left = if facts.has_pins() { 3 } else { 1 };
        }
    }

    /// As a host finds it after a reset of its own: at worst, a Clear has just begun.
    pub fn warm_start(&mut self, now: u64, interface: Interface, facts: &Facts) {
        self.seen_ready(now);
        self.registers.interface = match interface {
            Interface::Pending(nibble) => Interface::Pending(nibble & 0x0F),
            whole => {
                let ns = self.duration(Instruction::Clear, facts);
                self.busy = Span { since: now, ns, cause: Some(Instruction::Clear) };
                whole
            }
        };
    }

    /// Notes a strobe's high nibble, or `None` for one that is no instruction's. Says whether it
    /// completes the module's own wake-up, which leaves the 4-bit interface from any state.
    pub fn hears(&mut self, nibble: Option<u8>, facts: &Facts) -> bool {
        let Some(nibble) = nibble.filter(|_| !facts.wake.is_empty()) else {
            self.nibbles.clear();
            return false;
        };
        if self.nibbles.len() == facts.wake.len() {
            self.nibbles.pop_front();
        }
        self.nibbles.push_back(nibble);
        self.nibbles == facts.wake
    }

    pub fn idle_at(&self) -> u64 {
        self.busy.since.saturating_add(self.busy.ns)
    }

    /// The controller is known to be ready, whatever its oscillator suggests.
    pub fn seen_ready(&mut self, now: u64) {
        self.busy.ns = self.busy.ns.min(now.saturating_sub(self.busy.since));
        self.pace = None;
    }

    /// Sets aside the instruction that is being executed. Power-on goes on.
    pub fn interrupt(&mut self) -> Span {
        let busy = self.busy;
        if busy.cause.is_some() {
            self.busy.ns = 0;
        }
        busy
    }

    pub fn resume(&mut self, busy: Span) {
        self.busy = busy;
    }

    /// Whether a blinking cell is now all dots.
    pub fn blinks(&self, now: u64) -> bool {
        let ns = now.saturating_sub(self.powered_at);
        (u128::from(ns) * u128::from(self.khz) / 1_000_000 / BLINK_CLOCKS).is_multiple_of(2)
    }

    fn duration(&self, instruction: Instruction, facts: &Facts) -> u64 {
        facts.work(instruction).div_ceil(self.khz.into())
    }

    /// The busy flag and address counter.
    pub fn status(&self, now: u64) -> u8 {
        let settled_at = self.idle_at().saturating_add(1_500_000_u64.div_ceil(self.khz.into()));
        let address = if now < settled_at { self.old_address } else { self.registers.address() };
        let busy = self.stuck || self.uninitialised || now < self.idle_at();
        u8::from(busy) << 7 | address
    }

    /// Judges a byte and, unless it is lost, executes it.
    pub fn take(&mut self, access: Access, facts: &Facts, journal: &mut Journal) -> Event {
        let Access { byte, ended, .. } = access;
        let table = self.registers.table;
        let (instruction, table) = match (access.read, access.data) {
            (true, true) => (Instruction::Read(byte), table),
            (true, false) => (Instruction::ReadStatus(byte), table),
            (false, data) => table.decode(&facts.opcodes, byte, data),
        };
        if access.serial {
            self.wakes_left = self.wakes_left.min(1);
        }
        let mut lost = false;
        if let Instruction::ReadStatus(_) = instruction {
            self.judge_status_read(access, instruction, facts, journal);
        } else {
            self.keep_pace(access, facts.work(instruction), journal);
            lost = self.refuses(access, instruction, facts, journal);
            if !lost {
                self.judge_address(access, instruction, journal);
                self.execute(access, instruction, facts);
                self.registers.table = table;
            }
        }
        Event { at_ns: ended, controller: self.index, byte, instruction, lost }
    }

    fn blame(&self, kind: ViolationKind, access: Access, instruction: Instruction) -> Violation {
        let violation = Violation::new(kind, access.began, Some(self.index));
        Violation { instruction: Some(instruction), after: self.busy.cause, ..violation }
    }

    fn judge_status_read(
        &mut self,
        access: Access,
        read: Instruction,
        facts: &Facts,
        journal: &mut Journal,
    ) {
        if self.uninitialised {
            journal.report(self.blame(NotInitialised, access, read));
        }
        let delay = facts.limits.flag_delay_ns.into();
        journal.too_soon(self.blame(FlagDelay, access, read), self.written_at, delay);
        if access.byte < 0x80 {
            self.pace = None;
        }
    }

    fn keep_pace(&mut self, access: Access, work: u64, journal: &mut Journal) {
        let last = self.pace.replace((access.ended, work));
        if let Some((since, work)) = last.filter(|_| !journal.muted) {
            let gap = access.began.saturating_sub(since).saturating_sub(journal.resolution_ns);
            journal.slowest_khz = journal.slowest_khz.max(Some(work.div_ceil(gap.max(1))));
        }
    }

    fn refuses(
        &self,
        access: Access,
        instruction: Instruction,
        facts: &Facts,
        journal: &mut Journal,
    ) -> bool {
        let mut within = |span: Span, kind| {
            journal.too_soon(self.blame(kind, access, instruction), Some(span.since), span.ns)
        };
        // Only a controller whose reset failed is sure to need the wake-up waits.
        if self.wake.is_some_and(|wake| within(wake, WakeWait)) && self.uninitialised {
            return true;
        }
        if within(self.busy, if self.busy.cause.is_some() { Busy } else { PowerOn }) {
            return true;
        }
        let wakes = matches!(instruction, Instruction::FunctionSet { eight_bit, .. } if eight_bit || access.serial);
        let asleep = self.uninitialised && self.wakes_left > 0 && !wakes;
        if asleep && !access.is_waking(facts) {
            journal.report(self.blame(NotInitialised, access, instruction));
        }
        asleep
    }

    /// An address that may have been set by accident is reported only once it is used.
    fn judge_address(&mut self, access: Access, instruction: Instruction, journal: &mut Journal) {
        let registers = &self.registers;
        let (address, quiet) = match instruction {
            Instruction::DdramAddress(address) => {
                self.address_reported = false;
                (address, access.accident)
            }
            Instruction::Write(_) | Instruction::Read(_) if registers.in_ddram() => {
                (registers.address(), self.address_reported)
            }
            _ => return,
        };
        if registers.ddram(address).is_some() {
            self.address_reported = false;
        } else if !quiet {
            self.address_reported = true;
            journal.report(self.blame(NoSuchAddress, access, Instruction::DdramAddress(address)));
        }
    }

    fn execute(&mut self, access: Access, instruction: Instruction, facts: &Facts) {
        use Instruction::*;
        let since = access.ended;
        self.busy = Span { since, ns: self.duration(instruction, facts), cause: Some(instruction) };
        self.wake = None;
        if !access.read {
            self.written_at = Some(since);
        }
        if !access.data {
            let extended = matches!(instruction, Extended(_));
            let wait = facts.step_wait_ns(access.byte, extended, &mut self.step_progress);
            let scripted = if extended { facts.script_wait_ns(access.byte) } else { 0 };
            self.busy.ns = self.busy.ns.max(wait).max(scripted);
        }
        match instruction {
            FunctionSet { eight_bit, .. } => self.wake_up(eight_bit, since, facts),
            Clear | Home | DdramAddress(_) | CgramAddress(_) => {
                self.placed = true;
                if instruction == Clear {
                    self.unplaced = 0;
                }
            }
            DisplayControl { display, .. } => self.switched_on |= display,
            Write(_) => self.unplaced += u64::from(!self.placed),
            Extended(byte) | Operand(byte) => {
                if self.extended.len() == EXTENDED_KEPT {
                    self.extended.pop_front();
                }
                self.extended.push_back(byte);
            }
            _ => {}
        }
        self.old_address = self.registers.address();
        self.registers.execute(instruction);
    }

    /// Counts a function set towards the initialisation by instruction.
    fn wake_up(&mut self, eight_bit: bool, since: u64, facts: &Facts) {
        let wait = |ns: u32| Some(Span { since, ns: ns.into(), cause: None });
        match self.wakes_left {
            3 => self.wake = wait(facts.limits.wake_ns[0]),
            2 => self.wake = wait(facts.limits.wake_ns[1]),
            0 if eight_bit == (self.registers.interface == Interface::EightBit) => {
                self.uninitialised = false;
            }
            _ => {}
        }
        self.wakes_left = self.wakes_left.saturating_sub(1);
    }
}
