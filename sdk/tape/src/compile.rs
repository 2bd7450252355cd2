//! From a module's steps or actions to its tape, one place at a time.
//!
//! A tape is a head that brings the bus to a known state, the module's own writes, and a tail.

use crate::instruction::*;
use crate::play::occasion::{FIRST, LEVEL, LIGHT, RECOVER, RESYNC, SETTLED, START};
use crate::play::{Entry, IS_FUNCTION, Interface, UNSETTLED};
use crate::write::{self, CHORE, COMMAND, DATA, NIBBLE, PAUSE, REGISTER, REST, VALUE, Wait};

/// The fields of one of a module's actions, in the order of the driver's `spec::Action`.
pub type Action = [u8; 10];

// The kinds of action.
const OF_DATA: u8 = 1;
const OF_NIBBLE: u8 = 2;
const OF_FUNCTION: u8 = 3;
const OF_REGISTER: u8 = 4;

const SERIAL: u8 = Interface::Serial as u8;
const NOT_FOUR_BITS: u8 = Interface::EightBits as u8 | SERIAL;
const ANY_INTERFACE: u8 = Interface::FourBits as u8 | NOT_FOUR_BITS;

/// The occasions after which nothing is known of the controller's modes.
const WHOLE: u8 = START | RECOVER | RESYNC;

/// What a module must be like to have a row.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
enum Need {
    Nothing,
    UsualWake,
    UsualStart,
    Steps,
}

/// A write of the head or the tail.
#[derive(Clone, Copy, Debug)]
pub struct Row(Need, Entry);

const fn row(need: Need, when: u8, unless: u8, kind: u8, byte: u8, wait: Wait) -> Row {
    Row(need, Entry { when, unless, how: kind | wait.bits(), byte })
}

const fn chore(when: u8, unless: u8, what: u8, wait: Wait) -> Row {
    row(Need::Nothing, when, unless, CHORE, what, wait)
}

const fn nibble(when: u8, unless: u8, byte: u8, wait: Wait) -> Row {
    row(Need::UsualWake, when, unless, NIBBLE, byte, wait)
}

const fn command(need: Need, when: u8, byte: u8) -> Row {
    let wait = if byte == CLEAR { Wait::CLEAR } else { Wait::INSTRUCTION };
    row(need, when, if byte == FUNCTION { IS_FUNCTION } else { 0 }, COMMAND, byte, wait)
}

const WAKE: u8 = FUNCTION | EIGHT_BITS;

/// The head and the tail.
pub const ROWS: [Row; 20] = [
    chore(FIRST, UNSETTLED, write::NOTHING, Wait::POWER_ON),
    chore(START | RECOVER | LIGHT, 0, write::LIGHT, Wait::INSTRUCTION),
    // Lowering an E that was left high, as an I2C backpack's may be, is a strobe. A Clear from
    // before a reset must be over by then, and it may complete any instruction.
    chore(FIRST, SERIAL | SETTLED, write::NOTHING, Wait::CLEAR),
    chore(SETTLED, SERIAL, REST, Wait::CLEAR),
    chore(START | RECOVER, SETTLED, REST, Wait::POWER_ON),
    chore(RESYNC | LIGHT, SERIAL, REST, Wait::DATA),
    // A healthy controller would take the first two nibbles of a start as 0x33, which blanks its
    // second line. These make it 0x38; in any other state they at most go home or set an address.
    nibble(RECOVER, NOT_FOUR_BITS, WAKE, Wait::FIRST_WAKE),
    nibble(RESYNC, NOT_FOUR_BITS, WAKE, Wait::CLEAR),
    nibble(RECOVER | RESYNC, NOT_FOUR_BITS, TWO_LINES << 4, Wait::INSTRUCTION),
    nibble(START | RECOVER, SERIAL, WAKE, Wait::FIRST_WAKE),
    nibble(RESYNC, SERIAL, WAKE, Wait::INSTRUCTION),
    nibble(WHOLE, SERIAL, WAKE, Wait::SECOND_WAKE),
    nibble(WHOLE, SERIAL, WAKE, Wait::INSTRUCTION),
    nibble(WHOLE, NOT_FOUR_BITS, FUNCTION, Wait::INSTRUCTION),
    command(Need::UsualStart, WHOLE | LEVEL, FUNCTION),
    // The tail.
    command(Need::Steps, WHOLE | LEVEL, FUNCTION),
    command(Need::UsualStart, START, CONTROL),
    command(Need::UsualStart, START, CLEAR),
    command(Need::UsualStart, START, ENTRY_MODE | INCREMENT),
    command(Need::Nothing, RECOVER | RESYNC, ENTRY_MODE | INCREMENT),
];
const HEAD: u8 = 15;

/// Each row, step or action has places for a register, a setting, its write and a pause. The tape
/// begins at the first row's write.
const PLACES: u16 = 4;
const FIRST_WRITE: u16 = 2;

/// What the entry at a place is compiled from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// One of [`ROWS`].
    Row(u8),
    /// One of the module's steps.
    Step(u8),
    /// One of the module's actions.
    Action(u8),
    /// Nothing: the tape ends.
    End,
}

/// What a module's tape depends on, beside its steps or actions. The driver's `spec` says what each
/// field means.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Shape {
    pub step_count: u8,
    pub action_count: u8,
    pub two_lines: bool,
    pub wakes: bool,
    pub function: u8,
    pub function_mask: u8,
    pub function_rotate: u8,
    /// Whether a transfer can be cut short, which only async code brings about.
    pub resyncs: bool,
}

/// A write with all that goes with it.
struct Part {
    write: Entry,
    setting: Entry,
    register: u8,
    wait_ms: u8,
}

const fn setting(index: u8, rotate: u8, mask: u8) -> Entry {
    Entry { unless: index & 3 | (rotate & 7) << 4, byte: mask, ..Entry::BLANK }
}

impl Part {
    const fn entry(&self, place: u16) -> Entry {
        let beside = Entry { unless: self.write.unless & !IS_FUNCTION, ..self.write };
        match place.wrapping_add(FIRST_WRITE) % PLACES {
            _ if self.write.when == 0 => Entry::BLANK,
            0 if self.write.how & !Wait::FLAG.bits() == VALUE => {
                Entry { how: REGISTER, byte: self.register, ..beside }
            }
            1 if self.setting.byte != 0 => self.setting,
            2 => self.write,
            // A pause has a wait's bits only so that it is not zero.
            3 if self.wait_ms != 0 => {
                Entry { how: PAUSE | Wait::FLAG.bits(), byte: self.wait_ms, ..beside }
            }
            _ => Entry::BLANK,
        }
    }
}

impl Shape {
    /// The function set for four data lines, without the level.
    pub const fn function_set(&self) -> u8 {
        (FUNCTION | if self.two_lines { TWO_LINES } else { 0 }) ^ self.function
    }

    const fn level_in_function(&self) -> Entry {
        setting(0, self.function_rotate, self.function_mask)
    }

    /// Where to find what is at a place.
    pub const fn source(&self, place: u16) -> Source {
        let place = place.wrapping_add(FIRST_WRITE);
        let own = if self.action_count == 0 { self.step_count } else { self.action_count };
        let row = match (place / PLACES).checked_sub(HEAD as u16) {
            None => place / PLACES,
            Some(index) if index >= own as u16 => place / PLACES - own as u16,
            Some(index) if self.action_count == 0 => return Source::Step(index as u8),
            Some(index) => return Source::Action(index as u8),
        };
        if row < ROWS.len() as u16 { Source::Row(row as u8) } else { Source::End }
    }

    /// The entry at a place whose source is this row.
    pub const fn of_row(&self, place: u16, Row(need, mut write): Row) -> Entry {
        let has_row = match need {
            Need::Nothing => true,
            Need::UsualWake => !self.wakes,
            Need::UsualStart => self.action_count == 0,
            Need::Steps => self.step_count != 0,
        };
        if !has_row || write.when == RESYNC && !self.resyncs {
            return Entry::BLANK;
        }
        // Eight data lines take all of a wake-up, which thus keeps the line mode.
        let mut setting = Entry::BLANK;
        if write.byte & FUNCTION != 0 {
            (write.byte, setting) = (write.byte | self.function_set(), self.level_in_function());
        }
        Part { write, setting, register: 0, wait_ms: 0 }.entry(place)
    }

    /// The same for a step, given as its fields.
    pub const fn of_step(&self, place: u16, [byte, shift, mask, wait_ms]: [u8; 4]) -> Entry {
        // A new level needs no slow step that does not carry it. Nothing that a cut between cells
        // can come to touches what steps have set.
        let is_function = byte & 0xE0 == FUNCTION;
        let when = if is_function || mask != 0 || wait_ms == 0 { LEVEL } else { 0 };
        let mut write = Entry { when: when | START | RECOVER, unless: 0, how: COMMAND, byte };
        let mut setting = setting(0, shift, mask & u8::MAX >> (shift & 7) & !byte);
        if is_function {
            (write.unless, write.byte) = (IS_FUNCTION, byte | self.function_set());
            setting = self.level_in_function();
        }
        Part { write, setting, register: 0, wait_ms }.entry(place)
    }

    /// The same for an action.
    pub const fn of_action(&self, place: u16, action: &Action) -> Entry {
        let [when, buses, kind, byte, register, index, rotate, mask, wait, wait_ms] = *action;
        let when = when & !(LIGHT | RESYNC | FIRST | SETTLED);
        let when = if when & RECOVER == 0 { when } else { when | RESYNC };
        let mut write = Entry { when, unless: !buses & ANY_INTERFACE, how: COMMAND, byte };
        let mut setting = setting(index, rotate, mask);
        if kind == OF_FUNCTION {
            (write.unless, write.byte) = (write.unless | IS_FUNCTION, byte ^ self.function_set());
            setting = self.level_in_function();
        } else if kind == OF_DATA {
            write.how = DATA;
        } else if kind == OF_NIBBLE {
            write.how = NIBBLE;
        } else if kind == OF_REGISTER {
            write.how = VALUE;
        }
        write.how |= Wait(wait & 7).bits();
        Part { write, setting, register, wait_ms }.entry(place)
    }
}
