//! The runtime's `lcdkit::spec` structs, field for field, with lists in place of counted arrays.
//!
//! They are documented there. The generator cannot use them, since it writes part of that crate.
#![allow(missing_docs)]

/// The timing profiles, in the order of [`Spec::waits`] and [`Limits::profile_khz`].
pub const PROFILES: [&str; 3] = ["safe", "typical", "wide"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
    pub ascii: [u8; 16],
    /// At most 8.
    pub runs: Vec<Run>,
    pub waits: [[u32; 8]; 3],
    /// At most 12.
    pub steps: Vec<Step>,
}

impl Spec {
    /// The number of cells.
    pub fn cells(&self) -> usize {
        usize::from(self.columns) * usize::from(self.rows)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    pub cell: u8,
    pub length: u8,
    pub controller: u8,
    pub address: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub instruction: u8,
    pub contrast_shift: u8,
    pub contrast_mask: u8,
    pub wait_ms: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusLimits {
    pub cycle_ns: u16,
    pub pulse_ns: u16,
    pub address_setup_ns: u16,
    pub address_hold_ns: u16,
    pub data_ns: u16,
    pub data_hold_ns: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rom {
    /// The ROM descriptor's name.
    pub name: String,
    /// Whether that descriptor is a built-in one.
    pub built_in: bool,
    /// Ordered by character.
    pub ranges: Vec<u32>,
    pub pairs: Vec<[u16; 3]>,
    /// 256 entries.
    pub chart: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
