//! The datasheet figures by which the simulator judges traffic.

/// A module's timing as its datasheet gives it.
///
/// The driver never reads this and the simulator never reads the waits that are derived from it,
/// so a mistake in deriving them shows as a violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Limits {
    /// The version of this layout: 1.
    pub version: u8,
    /// 1 if bit 0 of a function set switches to an extended instruction table, otherwise 0.
    pub extended: u8,
    /// The oscillator frequency at which the three execution times hold. They scale as 1/f.
    pub reference_khz: u16,
    /// The slowest oscillator that the `safe`, `typical` and `wide` profiles allow for.
    pub profile_khz: [u16; 3],
    /// The fastest oscillator.
    pub fastest_khz: u16,
    /// Execution time of an instruction.
    pub instruction_ns: u32,
    /// Execution time of a data write or read.
    pub data_ns: u32,
    /// Execution time of Clear and Home.
    pub clear_ns: u32,
    /// From a good supply until the first instruction.
    pub power_on_ns: u32,
    /// The waits after the first and second function set of initialisation by instruction.
    pub wake_ns: [u32; 2],
    /// From a write until the busy flag may be read.
    pub flag_delay_ns: u32,
    /// Bus timing of a write. All zero on an I2C module.
    pub write: BusLimits,
    /// Bus timing of a read. All zero on an I2C module.
    pub read: BusLimits,
}

impl Limits {
    /// Limits that allow anything.
    pub const EMPTY: Self = Self {
        version: 1,
        extended: 0,
        reference_khz: 0,
        profile_khz: [0; 3],
        fastest_khz: 0,
        instruction_ns: 0,
        data_ns: 0,
        clear_ns: 0,
        power_on_ns: 0,
        wake_ns: [0; 2],
        flag_delay_ns: 0,
        write: BusLimits::EMPTY,
        read: BusLimits::EMPTY,
    };
}

/// The timing of one strobe of the parallel bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct BusLimits {
    /// From E rising to E rising.
    pub cycle_ns: u16,
    /// E high.
    pub pulse_ns: u16,
    /// From RS and R/W to E rising.
    pub address_setup_ns: u16,
    /// From E falling to a change of RS or R/W.
    pub address_hold_ns: u16,
    /// In a write, from data to E falling. In a read, from E rising to valid data.
    pub data_ns: u16,
    /// How long the data stays after E falls.
    pub data_hold_ns: u16,
}

impl BusLimits {
    /// Limits that allow anything.
    pub const EMPTY: Self = Self {
        cycle_ns: 0,
        pulse_ns: 0,
        address_setup_ns: 0,
        address_hold_ns: 0,
        data_ns: 0,
        data_hold_ns: 0,
    };
}
