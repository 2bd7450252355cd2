//! Breaches of a datasheet, and their wording.

use std::fmt;

use crate::Instruction;

/// The rule that traffic broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ViolationKind {
    /// A write or data read began before the power-on time had passed. It is lost.
    PowerOn,
    /// A write or data read began while the controller was busy. It is lost.
    Busy,
    /// A wait of the initialisation by instruction was too short.
    WakeWait,
    /// After a failed reset, something else came before the initialisation by instruction.
    NotInitialised,
    /// The busy flag was read too soon after a write.
    FlagDelay,
    /// E rose too soon after it last rose.
    EnableCycle,
    /// E was high too briefly.
    EnablePulse,
    /// E rose too soon after RS or R/W changed.
    AddressSetup,
    /// RS or R/W changed too soon after E fell.
    AddressHold,
    /// RS or R/W changed while E was high.
    AddressChange,
    /// E fell too soon after the data changed.
    DataSetup,
    /// The data changed too soon after E fell.
    DataHold,
    /// The data lines were sampled too soon after E rose.
    ReadDelay,
    /// The host drove a data line while the module did.
    Contention,
    /// Both controllers were read at once.
    DoubleRead,
    /// A DDRAM address that the line mode does not have.
    NoSuchAddress,
    /// The I2C clock was too fast.
    I2cClock,
    /// A module that speaks I2C itself was read. It hangs the bus until its power is cycled.
    I2cRead,
    /// In a capture: a line was unknown or floating at a strobe. The write is lost.
    UnknownLevel,
    /// The clock of a module's own SPI was too fast, or too slow.
    SpiClock,
    /// A byte on a module's own SPI was neither a start byte nor what follows one. It is lost.
    SpiFrame,
    /// RS changed, or the next transfer began, too soon after a byte on a module's own SPI.
    SpiGap,
}

impl ViolationKind {
    pub(crate) const COUNT: usize = Self::SpiGap as usize + 1;

    /// Its name in JSON, such as `busy` or `data_setup`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::PowerOn => "power_on",
            Self::Busy => "busy",
            Self::WakeWait => "wake_wait",
            Self::NotInitialised => "not_initialised",
            Self::FlagDelay => "flag_delay",
            Self::EnableCycle => "enable_cycle",
            Self::EnablePulse => "enable_pulse",
            Self::AddressSetup => "address_setup",
            Self::AddressHold => "address_hold",
            Self::AddressChange => "address_change",
            Self::DataSetup => "data_setup",
            Self::DataHold => "data_hold",
            Self::ReadDelay => "read_delay",
            Self::Contention => "contention",
            Self::DoubleRead => "double_read",
            Self::NoSuchAddress => "no_such_address",
            Self::I2cClock => "i2c_clock",
            Self::I2cRead => "i2c_read",
            Self::UnknownLevel => "unknown_level",
            Self::SpiClock => "spi_clock",
            Self::SpiFrame => "spi_frame",
            Self::SpiGap => "spi_gap",
        }
    }
}

/// One breach of the datasheet. It displays as its time, kind and message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule.
    pub kind: ViolationKind,
    /// When it was broken.
    pub at_ns: u64,
    /// 0 for E1, 1 for E2; `None` if it concerns the bus as a whole.
    pub controller: Option<usize>,
    /// The time that the traffic allowed, if the rule is about time.
    pub measured_ns: Option<u64>,
    /// The time that the datasheet asks for, if the rule is about time.
    pub required_ns: Option<u64>,
    /// The instruction at fault, and the one that kept the controller busy.
    pub(crate) instruction: Option<Instruction>,
    pub(crate) after: Option<Instruction>,
    /// The module has two controllers, so that the message must say which.
    pub(crate) dual: bool,
}

impl Violation {
    pub(crate) fn new(kind: ViolationKind, at_ns: u64, controller: Option<usize>) -> Self {
        let (measured_ns, required_ns, instruction, after) = (None, None, None, None);
        Self { kind, at_ns, controller, measured_ns, required_ns, instruction, after, dual: false }
    }

    pub(crate) fn timed(self, measured: u64, required: u64) -> Self {
        Self { measured_ns: Some(measured), required_ns: Some(required), ..self }
    }

    /// What happened, in plain words.
    pub fn message(&self) -> String {
        use ViolationKind::*;
        let (had, needs) = (self.measured_ns.unwrap_or(0), self.required_ns.unwrap_or(0));
        let khz = |period: u64| (1e6 / period.max(1) as f64).round();
        let (clock, limit) = (khz(had), khz(needs));
        let (had, needs) = (Nanos(had), Nanos(needs));
        let name = |instruction: Option<Instruction>| {
            instruction.map_or_else(|| "an instruction".into(), |known| format!("`{known}`"))
        };
        let (what, after) = (name(self.instruction), name(self.after));
        let text = match self.kind {
            PowerOn => format!("{what} came {had} after power-on, which takes {needs}; it is lost"),
            Busy => format!(
                "{what} came {had} after {after}, which keeps the controller busy for {needs}; \
                 it is lost"
            ),
            WakeWait => {
                format!("{what} came {had} after a wake-up function set, which needs {needs}")
            }
            NotInitialised => format!(
                "{what} came before the initialisation by instruction, which a failed reset needs"
            ),
            FlagDelay => format!("the busy flag was read {had} after a write; it needs {needs}"),
            EnableCycle => format!("E rose {had} after it last rose; a cycle needs {needs}"),
            EnablePulse => format!("E was high for {had}; a pulse needs {needs}"),
            AddressSetup => format!("RS or R/W changed {had} before E rose; set-up needs {needs}"),
            AddressHold => format!("RS or R/W changed {had} after E fell; hold needs {needs}"),
            AddressChange => "RS or R/W changed while E was high".into(),
            DataSetup => format!("the data changed {had} before E fell; set-up needs {needs}"),
            DataHold => format!("the data changed {had} after E fell; hold needs {needs}"),
            ReadDelay => format!("the data was read {had} after E rose; it is valid after {needs}"),
            Contention => "the host drove the data lines while the module did".into(),
            DoubleRead => "both controllers were read at once, which shorts their outputs".into(),
            NoSuchAddress => format!("{what} uses an address that does not exist"),
            I2cClock => format!("the I2C clock ran at {clock} kHz; the limit is {limit} kHz"),
            SpiClock => format!("the SPI clock ran at {clock} kHz; the limit is {limit} kHz"),
            SpiFrame => "a byte on SPI does not fit the module's framing; it is lost".into(),
            SpiGap => format!("RS or chip select changed {had} after a byte; it needs {needs}"),
            I2cRead => "the module was read over I2C, which can hang the bus".into(),
            UnknownLevel => "a line was unknown or floating (x or z) at a strobe".into(),
        };
        match self.controller {
            Some(controller) if self.dual => format!("E{}: {text}", controller + 1),
            _ => text,
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}, {}: {}", Nanos(self.at_ns), self.kind.name(), self.message())
    }
}

/// A time that displays exactly, in the largest unit that fits: `230 ns`, `1.52 ms`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nanos(pub u64);

impl fmt::Display for Nanos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, unit) = match self.0 {
            0..1_000 => (0, "ns"),
            1_000..1_000_000 => (3, "us"),
            1_000_000..1_000_000_000 => (6, "ms"),
            _ => (9, "s"),
        };
        let scale = 10_u64.pow(digits as u32);
        let number = format!("{}.{:0digits$}", self.0 / scale, self.0 % scale);
        f.pad(&format!("{} {unit}", number.trim_end_matches('0').trim_end_matches('.')))
    }
}
