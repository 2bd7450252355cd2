//! Where a controller departs from the usual instruction set.

use lcdkit_tape::{Interface, occasion};

/// What the driver needs to know of a module beyond its [`Spec`](super::Spec). Flags are 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Dialect {
    /// The glyph slots that a program may define.
    pub slots: u8,
    /// The glyph slots that made glyphs may take.
    pub made_slots: u8,
    /// Codes 8 to 15 show the slots again. Otherwise they are the ROM's.
    pub aliases: u8,
    /// The addresses in a line of DDRAM, or 0 for the usual one line of 80 or two of 40.
    /// [`Spec::lines`](super::Spec::lines) is then only the line bit: 2 sets it.
    pub line_length: u8,
    /// From the first address of one line to that of the next: a power of two, up to 128.
    pub line_stride: u8,
    /// How many lines there are. The first starts at address 0.
    pub line_count: u8,
    /// The address counter steps from the end of a line to the start of the next.
    pub line_steps: u8,
    /// A display shift turns each line as a ring.
    pub line_shifts: u8,
    /// The bits that are flipped in every function set, after the bus width and the line bit.
    pub function: u8,
    /// So are these bits of the level, once that is rotated right by `function_rotate`.
    pub function_mask: u8,
    /// See `function_mask`.
    pub function_rotate: u8,
    /// The level, whose range [`Spec::contrast_max`](super::Spec::contrast_max) gives, is a
    /// brightness.
    pub brightness: u8,
    /// The script wakes a parallel controller, in place of the usual nibbles.
    pub wakes: u8,
    /// The 7-bit address of the register device that colours the backlight, or 0.
    pub color_address: u8,
    /// The module has parallel pins, unless it has an I2C address.
    pub pins: u8,
    /// An [`SpiFraming`].
    pub spi: u8,
    /// The start byte of an instruction and of data, as sent top bit first.
    pub spi_start: [u8; 2],
    /// The wait before and after each SPI transfer, which covers RS and chip select.
    pub spi_gap_ns: u16,
}

impl Dialect {
    /// The usual instruction set.
    pub const EMPTY: Self = Self {
        slots: 8,
        made_slots: 8,
        aliases: 1,
        line_length: 0,
        line_stride: 0,
        line_count: 0,
        line_steps: 1,
        line_shifts: 1,
        function: 0,
        function_mask: 0,
        function_rotate: 0,
        brightness: 0,
        wakes: 0,
        color_address: 0,
        pins: 1,
        spi: SpiFraming::None as u8,
        spi_start: [0; 2],
        spi_gap_ns: 0,
    };
}

/// How a module takes a write on SPI, as the values of [`Dialect::spi`]. Bytes go top bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpiFraming {
    /// It has no SPI.
    None = 0,
    /// The byte alone. RS has a pin.
    RsPin = 1,
    /// A start byte, and then the byte.
    StartByte = 2,
    /// A start byte, then D0 to D3 and four zeros, then D4 to D7 and four zeros.
    StartByteNibbles = 3,
}

/// One write of a module's script.
///
/// The driver plays the actions of one occasion, in order. A script takes the place of
/// [`Spec::steps`](super::Spec::steps) and of all that follows the wake-up in a start:
///
/// | Occasion | Must leave |
/// |---|---|
/// | [`START`](Self::START) | DDRAM blank and unshifted, the address 0 and incrementing, every setting sent |
/// | [`RECOVER`](Self::RECOVER) | Every setting sent, and a healthy display as it was. The driver adds the entry mode, Home and the display control |
/// | Each | The usual instruction table, and no `wait_ms` on its last action |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub struct Action {
    /// The occasions on which it is sent, as a mask.
    pub when: u8,
    /// The buses on which it is sent, as a mask.
    pub buses: u8,
    /// What `byte` is: [`INSTRUCTION`](Self::INSTRUCTION) or one of the constants after it.
    pub kind: u8,
    /// What is sent.
    pub byte: u8,
    /// The register of a [`REGISTER`](Self::REGISTER).
    pub register: u8,
    /// The setting that it carries: 0 for the level, or 1 to 3 for red, green and blue.
    pub setting: u8,
    /// `setting.rotate_right(rotate) & mask` flips bits of `byte`.
    pub rotate: u8,
    /// See `rotate`.
    pub mask: u8,
    /// The wait after it, as an index into a profile of [`Spec::waits`](super::Spec::waits).
    pub wait: u8,
    /// Unless 0, the wait after it in place of that.
    pub wait_ms: u8,
}

impl Action {
    /// The occasion of initialisation.
    pub const START: u8 = occasion::START;
    /// The occasion of a recovery.
    pub const RECOVER: u8 = occasion::RECOVER;
    /// The occasion of a new contrast or brightness.
    pub const LEVEL: u8 = occasion::LEVEL;
    /// The occasion of a new colour.
    pub const COLOR: u8 = occasion::COLOR;

    /// Four data lines, as on any backpack.
    pub const FOUR_BITS: u8 = Interface::FourBits as u8;
    /// Eight data lines.
    pub const EIGHT_BITS: u8 = Interface::EightBits as u8;
    /// The module's own I2C or SPI.
    pub const SERIAL: u8 = Interface::Serial as u8;

    /// A byte with RS low.
    pub const INSTRUCTION: u8 = 0;
    /// A byte with RS high.
    pub const DATA: u8 = 1;
    /// One strobe with RS low. Four data lines carry the high nibble.
    pub const NIBBLE: u8 = 2;
    /// The bits to flip in the function set that is in force.
    pub const FUNCTION: u8 = 3;
    /// The value of a register of the device at [`Dialect::color_address`].
    pub const REGISTER: u8 = 4;

    /// An action with these fields, in order.
    pub const fn from_bytes(fields: [u8; 10]) -> Self {
        let [when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms] = fields;
        Self { when, buses, kind, byte, register, setting, rotate, mask, wait, wait_ms }
    }

    /// An action that is never sent.
    pub const EMPTY: Self = Self {
        when: 0,
        buses: Self::FOUR_BITS | Self::EIGHT_BITS | Self::SERIAL,
        kind: Self::INSTRUCTION,
        byte: 0,
        register: 0,
        setting: 0,
        rotate: 0,
        mask: 0,
        wait: 0,
        wait_ms: 0,
    };
}
