//! The writes that the scripts of all modules share, as plain data.

use crate::op::{self, Kind, wait};
use crate::spec::Action;

// The occasions for a script, as bits of a mask.
pub const START: u8 = Action::START;
pub const RECOVER: u8 = Action::RECOVER;
pub const LEVEL: u8 = Action::LEVEL;
pub const COLOR: u8 = Action::COLOR;
pub const LIGHT: u8 = 0x10;
/// A quick recovery, for a backpack whose transfer was cut short between two nibbles.
pub const RESYNC: u8 = 0x20;
/// With a start or a recovery: the supply has had its time, so there is no need to wait for it.
pub const SETTLED: u8 = 0x40;
/// With a start: it must not fail for want of a supply. On I2C, where nothing answers without one,
/// the wait for it then comes first. Pins lower E at once, and wait after that.
pub const PATIENT: u8 = 0x80;
/// Those after which nothing is known of the display control.
pub const WHOLE: u8 = START | RECOVER | RESYNC;

// What the bus and the module must be like for a row, as bits of a mask.
pub const FOUR_BITS: u8 = 0x01;
pub const PARALLEL: u8 = 0x02;
pub const USUAL_WAKE: u8 = 0x04;
pub const USUAL_START: u8 = 0x08;
pub const HAS_STEPS: u8 = 0x10;
pub const LIGHTS: u8 = 0x20;
pub const UNSETTLED: u8 = SETTLED;
pub const ON_I2C: u8 = 0x80;

/// A write, the occasions for it, and what it needs. A function set gets the bits in force added.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Row {
    pub when: u8,
    pub needs: u8,
    pub kind: Kind,
    pub byte: u8,
    pub wait: u8,
}

const fn row(when: u8, needs: u8, kind: Kind, byte: u8, wait: u8) -> Row {
    Row { when, needs, kind, byte, wait }
}

const fn nibble(when: u8, needs: u8, byte: u8, wait: u8) -> Row {
    row(when, USUAL_WAKE | needs, Kind::Nibble, byte, wait)
}

const fn command(when: u8, needs: u8, byte: u8, wait: u8) -> Row {
    row(when, needs, Kind::Command, byte, wait)
}

const WAKE: u8 = op::FUNCTION | op::EIGHT_BITS;

/// The head and the tail. The module's own writes go between them.
pub const ROWS: [Row; 19] = [
    row(START | RECOVER | LIGHT, LIGHTS, Kind::Light, 0, wait::INSTRUCTION),
    // Lowering an E that was left high, as an I2C backpack's may be, is a strobe. A Clear from
    // before a reset must be over by then, and it may complete any instruction.
    row(START, UNSETTLED | PARALLEL | ON_I2C, Kind::Pause, 0, wait::CLEAR),
    row(START | RECOVER, UNSETTLED, Kind::Rest, 0, wait::POWER_ON),
    row(SETTLED, PARALLEL, Kind::Rest, 0, wait::CLEAR),
    row(RESYNC | LIGHT, PARALLEL, Kind::Rest, 0, wait::DATA),
    // A healthy controller would take the first two nibbles of a start as 0x33, which blanks its
    // second line. These make it 0x38; in any other state they at most go home or set an address.
    nibble(RECOVER, FOUR_BITS, WAKE, wait::FIRST_WAKE),
    nibble(RESYNC, FOUR_BITS, WAKE, wait::CLEAR),
    nibble(RECOVER | RESYNC, FOUR_BITS, op::TWO_LINES << 4, wait::INSTRUCTION),
    nibble(START | RECOVER, 0, WAKE, wait::FIRST_WAKE),
    nibble(RESYNC, 0, WAKE, wait::INSTRUCTION),
    nibble(WHOLE, 0, WAKE, wait::SECOND_WAKE),
    nibble(WHOLE, 0, WAKE, wait::INSTRUCTION),
    nibble(WHOLE, FOUR_BITS, op::FUNCTION, wait::INSTRUCTION),
    command(WHOLE | LEVEL, USUAL_START, op::FUNCTION, wait::INSTRUCTION),
    // The tail.
    command(WHOLE | LEVEL, HAS_STEPS, op::FUNCTION, wait::INSTRUCTION),
    command(START, USUAL_START, op::CONTROL, wait::INSTRUCTION),
    command(START, USUAL_START, op::CLEAR, wait::CLEAR),
    command(START, USUAL_START, op::ENTRY_MODE | op::INCREMENT, wait::INSTRUCTION),
    command(RECOVER | RESYNC, 0, op::ENTRY_MODE | op::INCREMENT, wait::INSTRUCTION),
];
pub const TAIL: u8 = 14;
#[cfg(feature = "async")]
pub const POWER_ON_ROW: u8 = 2;
