//! A backpack's facts.

/// The chip on a backpack, as the values of [`AdapterSpec::chip`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chip {
    /// An I2C expander whose outputs follow each byte.
    Pcf8574 = 0,
    /// An I2C expander whose outputs are a register.
    Mcp23008 = 1,
    /// A shift register on SPI, latched by chip select.
    Hc595 = 2,
    /// An I2C expander with two ports of registers, one of which reaches the module.
    Mcp23017 = 3,
}

/// How a backpack's eight outputs reach a parallel module.
///
/// Each signal is a mask with one bit set, or 0 if the backpack lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct AdapterSpec {
    /// The version of this layout: 1.
    pub version: u8,
    /// A [`Chip`].
    pub chip: u8,
    /// The fastest I2C clock at which the chip is run, or 0 on SPI.
    pub i2c_max_khz: u16,
    /// The usual 7-bit address, or 0 on SPI.
    pub i2c_address: u8,
    /// RS.
    pub rs: u8,
    /// R/W. If it equals `e2`, that output is E2 on a module with two controllers, whose R/W is
    /// then grounded.
    pub rw: u8,
    /// E1.
    pub e1: u8,
    /// E2.
    pub e2: u8,
    /// D4 to D7.
    pub data: [u8; 4],
    /// The backlight.
    pub backlight: u8,
    /// 1 if a low output lights the backlight, otherwise 0.
    pub backlight_low: u8,
    /// 1 if each transfer of outputs starts with `register`, otherwise 0.
    pub has_register: u8,
    /// The output register.
    pub register: u8,
    /// How many of `setup` are used.
    pub setup_count: u8,
    /// Register and value of each write that prepares the chip.
    pub setup: [[u8; 2]; 4],
}

impl AdapterSpec {
    /// A backpack with nothing wired.
    pub const EMPTY: Self = Self {
        version: 1,
        chip: Chip::Pcf8574 as u8,
        i2c_max_khz: 0,
        i2c_address: 0,
        rs: 0,
        rw: 0,
        e1: 0,
        e2: 0,
        data: [0; 4],
        backlight: 0,
        backlight_low: 0,
        has_register: 0,
        register: 0,
        setup_count: 0,
        setup: [[0; 2]; 4],
    };
}

/// What the driver needs to know of a backpack beyond its [`AdapterSpec`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct AdapterExtras {
    /// How many of `setup` are used.
    pub setup_count: u8,
    /// Writes that follow those of [`AdapterSpec::setup`].
    pub setup: [[u8; 2]; 4],
    /// The bits of `color_register` that switch red, green and blue, at the backlight's polarity.
    /// A colour with none is on [`AdapterSpec::backlight`]. All are 0 if the backlight has one colour.
    pub color: [u8; 3],
    /// The register of the chip's other port.
    pub color_register: u8,
}

impl AdapterExtras {
    /// Nothing more.
    pub const EMPTY: Self =
        Self { setup_count: 0, setup: [[0; 2]; 4], color: [0; 3], color_register: 0 };
}
