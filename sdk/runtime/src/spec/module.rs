//! What the driver needs to know of every module.

/// The most cells that a module has: two controllers of 80.
pub(crate) const MAX_CELLS: usize = 160;

/// What the driver needs to know of a module.
///
/// A value that the generator did not write may garble the display, but cannot make the driver
/// panic or loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Spec {
    /// The version of this layout: 1.
    pub version: u8,
    /// Cells in a row.
    pub columns: u8,
    /// Rows of cells.
    pub rows: u8,
    /// Controllers, each with its own enable line: 1 or 2.
    pub controllers: u8,
    /// The controllers' line mode: 1 or 2.
    pub lines: u8,
    /// The 7-bit address of a module that speaks I2C itself, or 0 for a parallel module.
    pub i2c_address: u8,
    /// How many of `runs` are used.
    pub run_count: u8,
    /// How many of `steps` are used.
    pub step_count: u8,
    /// The contrast that `steps` set unless told otherwise.
    pub contrast: u8,
    /// The highest contrast, or 0 if no instruction sets it.
    pub contrast_max: u8,
    /// The fastest I2C clock that the module allows.
    pub i2c_max_khz: u16,
    /// From RS and R/W to E rising: the longer of the write and read address set-up times.
    pub setup_ns: u16,
    /// E high in a write: the longer of the pulse width and the data set-up time.
    pub high_ns: u16,
    /// E high in a read: the longest of `high_ns`, the read pulse width and the read delay.
    pub read_high_ns: u16,
    /// E low after a strobe: the longest of the hold times and the rest of either E cycle.
    pub low_ns: u16,
    /// Bit `c % 8` of byte `c / 8` is set if the ROM has the ASCII character `c` at code `c`.
    pub ascii: [u8; 16],
    /// The DDRAM map, ordered by controller and then by address.
    pub runs: [Run; 8],
    /// Waits in ns for the `safe`, `typical` and `wide` profiles. Each lists, in order:
    ///
    /// 0. an instruction
    /// 1. a data write or read
    /// 2. Clear and Home
    /// 3. power-on, and at least a Clear
    /// 4. after the first wake-up function set, and at least a Clear
    /// 5. after the second, and at least an instruction
    /// 6. from the end of busy until the address counter has settled
    /// 7. from a write until the busy flag may be read
    pub waits: [[u32; 8]; 3],
    /// Extra instructions, sent after the function set.
    pub steps: [Step; 12],
}

impl Spec {
    /// A module with no cells.
    pub const EMPTY: Self = Self {
        version: 1,
        columns: 0,
        rows: 0,
        controllers: 1,
        lines: 1,
        i2c_address: 0,
        run_count: 0,
        step_count: 0,
        contrast: 0,
        contrast_max: 0,
        i2c_max_khz: 0,
        setup_ns: 0,
        high_ns: 0,
        read_high_ns: 0,
        low_ns: 0,
        ascii: [0; 16],
        runs: [Run::new(0, 0, 0, 0); 8],
        waits: [[0; 8]; 3],
        steps: [Step::new(0, 0, 0, 0); 12],
    };
}

/// Neighbouring cells of one row that have consecutive DDRAM addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Run {
    /// The first cell, as `row * columns + column`.
    pub cell: u8,
    /// The number of cells.
    pub length: u8,
    /// 0 for E1, 1 for E2.
    pub controller: u8,
    /// The DDRAM address of the first cell.
    pub address: u8,
}

impl Run {
    /// A run with these fields.
    pub const fn new(cell: u8, length: u8, controller: u8, address: u8) -> Self {
        Self { cell, length, controller, address }
    }
}

/// One extra instruction of a controller's initialisation.
///
/// A function set (0x20 to 0x3F) gives only its lowest three bits: the driver supplies the bus
/// width and line mode, and sends a plain function set after the last step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Step {
    /// The instruction, with its contrast bits zero.
    pub instruction: u8,
    /// `(contrast >> contrast_shift) & contrast_mask` is added to the instruction.
    pub contrast_shift: u8,
    /// See `contrast_shift`.
    pub contrast_mask: u8,
    /// The wait after it, or 0 for that of any instruction.
    pub wait_ms: u8,
}

impl Step {
    /// A step with these fields.
    pub const fn new(instruction: u8, contrast_shift: u8, contrast_mask: u8, wait_ms: u8) -> Self {
        Self { instruction, contrast_shift, contrast_mask, wait_ms }
    }
}
