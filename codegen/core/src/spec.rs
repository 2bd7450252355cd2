//! The runtime's `lcdkit::spec` structs, field for field, with lists in place of counted arrays.
//!
//! They are documented there. The generator cannot use them, since it writes part of that crate.
#![allow(missing_docs)]

use serde::Serialize;

/// The timing profiles, in the order of [`Spec::waits`] and [`Limits::profile_khz`].
pub const PROFILES: [&str; 3] = ["safe", "typical", "wide"];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Spec {
    pub columns: u8,
    pub rows: u8,
    pub controllers: u8,
    pub lines: u8,
    pub i2c_address: u8,
    pub contrast: u8,
    pub contrast_max: u8,
    pub i2c_max_khz: u16,
    pub setup_ns: u16,
    pub high_ns: u16,
    pub read_high_ns: u16,
    pub low_ns: u16,
    #[serde(skip)]
    pub ascii: [u8; 16],
    /// At most 8.
    pub runs: Vec<Run>,
    pub waits: [[u32; 8]; 3],
    /// At most 12.
    pub steps: Vec<Step>,
}

impl Spec {
    /// What `steps` holds.
    pub const MAX_STEPS: usize = 12;

    /// The number of cells.
    pub fn cells(&self) -> usize {
        usize::from(self.columns) * usize::from(self.rows)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    pub cell: u8,
    pub length: u8,
    pub controller: u8,
    pub address: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    pub instruction: u8,
    pub contrast_shift: u8,
    pub contrast_mask: u8,
    pub wait_ms: u8,
}

impl Step {
    /// Its fields, in order.
    pub fn fields(&self) -> [u8; 4] {
        [self.instruction, self.contrast_shift, self.contrast_mask, self.wait_ms]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Limits {
    pub extended: u8,
    pub reference_khz: u16,
    pub profile_khz: [u16; 3],
    pub fastest_khz: u16,
    pub instruction_ns: u32,
    pub data_ns: u32,
    pub clear_ns: u32,
    pub power_on_ns: u32,
    pub wake_ns: [u32; 2],
    pub flag_delay_ns: u32,
    pub write: BusLimits,
    pub read: BusLimits,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BusLimits {
    pub cycle_ns: u16,
    pub pulse_ns: u16,
    pub address_setup_ns: u16,
    pub address_hold_ns: u16,
    pub data_ns: u16,
    pub data_hold_ns: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rom {
    /// The ROM descriptor's name.
    pub name: String,
    /// Whether that descriptor is a built-in one.
    #[serde(skip)]
    pub built_in: bool,
    /// Ordered by character.
    #[serde(skip)]
    pub ranges: Vec<u32>,
    #[serde(skip)]
    pub pairs: Vec<[u16; 3]>,
    /// 256 entries.
    pub chart: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AdapterSpec {
    pub chip: u8,
    pub i2c_max_khz: u16,
    pub i2c_address: u8,
    pub rs: u8,
    pub rw: u8,
    pub e1: u8,
    pub e2: u8,
    pub data: [u8; 4],
    pub backlight: u8,
    pub backlight_low: u8,
    pub has_register: u8,
    pub register: u8,
    /// At most 4.
    pub setup: Vec<[u8; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AdapterExtras {
    pub setup: Vec<[u8; 2]>,
    pub color: [u8; 3],
    pub color_register: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Dialect {
    pub slots: u8,
    pub made_slots: u8,
    pub aliases: u8,
    pub line_length: u8,
    pub line_stride: u8,
    pub line_count: u8,
    pub line_steps: u8,
    pub line_shifts: u8,
    pub function: u8,
    pub function_mask: u8,
    pub function_rotate: u8,
    pub brightness: u8,
    pub wakes: u8,
    pub color_address: u8,
    pub pins: u8,
    pub spi: u8,
    pub spi_start: [u8; 2],
    pub spi_gap_ns: u16,
}

impl Dialect {
    /// The usual instruction set.
    pub fn usual() -> Self {
        let zero = Self::default();
        Self { slots: 8, made_slots: 8, aliases: 1, line_steps: 1, line_shifts: 1, pins: 1, ..zero }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Action {
    pub when: u8,
    pub buses: u8,
    pub kind: u8,
    pub byte: u8,
    pub register: u8,
    pub setting: u8,
    pub rotate: u8,
    pub mask: u8,
    pub wait: u8,
    pub wait_ms: u8,
}

impl Action {
    pub const START: u8 = 1;
    pub const RECOVER: u8 = 2;
    pub const LEVEL: u8 = 4;
    pub const COLOR: u8 = 8;

    pub const FOUR_BITS: u8 = 1;
    pub const EIGHT_BITS: u8 = 2;
    pub const SERIAL: u8 = 4;
    pub const ANY_BUS: u8 = 7;

    pub const INSTRUCTION: u8 = 0;
    pub const DATA: u8 = 1;
    pub const NIBBLE: u8 = 2;
    pub const FUNCTION: u8 = 3;
    pub const REGISTER: u8 = 4;

    /// Indices into a profile of [`Spec::waits`].
    pub const WAIT_DATA: u8 = 1;
    pub const WAIT_CLEAR: u8 = 2;
    pub const WAIT_WAKES: [u8; 3] = [4, 5, 0];

    /// Its fields, in order.
    pub fn fields(&self) -> [u8; 10] {
        let Self { when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms } =
            *self;
        [when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms]
    }

    /// A write on any bus, after which the driver waits as for an instruction.
    pub(crate) fn new(when: u8, kind: u8, byte: u8) -> Self {
        Self { when, buses: Self::ANY_BUS, kind, byte, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Protocol {
    pub spi_min_khz: u16,
    pub spi_max_khz: u16,
    pub spi_mode: u8,
    pub opcodes: Vec<Opcodes>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Opcodes {
    pub function: u8,
    pub inner: u8,
    pub first: u8,
    pub last: u8,
    pub effect: u8,
}

impl Opcodes {
    pub const PLAIN: u8 = 0;
    pub const OPERAND: u8 = 1;
    pub const DATA_OPERAND: u8 = 2;
    pub const ENTER: u8 = 3;
    pub const LEAVE: u8 = 4;

    /// Its fields, in order.
    pub fn fields(&self) -> [u8; 5] {
        [self.function, self.inner, self.first, self.last, self.effect]
    }
}
