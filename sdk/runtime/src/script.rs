//! The scripts that start a controller, bring it back in step, and send its settings.
//!
//! Each is a head that brings the bus to a known state, the module's own writes, and a tail.

use crate::bus::{Interface, Wiring};
use crate::facts::Facts;
use crate::op::{self, Kind, Op, Settings, wait};
use crate::spec::{Action, Step};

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
/// Those after which nothing is known of the display control.
pub const WHOLE: u8 = START | RECOVER | RESYNC;

// What the bus and the module must be like for a row, as bits of a mask.
const PARALLEL: u8 = 0x01;
const FOUR_BITS: u8 = 0x02;
const USUAL_WAKE: u8 = 0x04;
const USUAL_START: u8 = 0x08;
const HAS_STEPS: u8 = 0x10;
const LIGHTS: u8 = 0x20;
/// There are lines to bring to rest, or a supply to wait for.
const RESTS: u8 = 0x40;
/// An I2C backpack, whose E may be high, and nothing has been waited for yet.
const HASTY: u8 = 0x80;

/// A write, the occasions for it, and what it needs. A function set gets the bits in force added.
#[derive(Clone, Copy)]
struct Row {
    when: u8,
    needs: u8,
    kind: Kind,
    byte: u8,
    wait: u8,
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
const ROWS: [Row; 18] = [
    row(START | RECOVER | LIGHT, LIGHTS, Kind::Light, 0, wait::INSTRUCTION),
    // Lowering an E that was left high is a strobe. A Clear from before a reset must be over by
    // then, and it may complete any instruction.
    row(START, HASTY, Kind::Pause, 0, wait::CLEAR),
    row(START | RECOVER, RESTS, Kind::Rest, 0, wait::POWER_ON),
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
const TAIL: u8 = 13;

/// The parts of a script in order, each with an index into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    /// A backpack's set-up writes.
    Setup(u8),
    Head(u8),
    /// The module's steps or actions.
    Own(u8),
    Tail(u8),
}

/// What turns a script into writes.
pub struct Context<'a, M> {
    pub module: &'a M,
    pub wiring: Wiring,
    pub settings: &'a Settings,
    /// The line bit and the font that are in force.
    pub mode: u8,
}

impl<M: Facts> Context<'_, M> {
    /// The function set that is in force.
    pub fn function(&self) -> u8 {
        let dialect = self.module.dialect();
        let width = if self.wiring.interface == Interface::FourBits { 0 } else { op::EIGHT_BITS };
        let level = self.settings.level.rotate_right(dialect.function_rotate.into());
        (op::FUNCTION | width | self.mode) ^ dialect.function ^ (level & dialect.function_mask)
    }

    /// The needs of rows that are met.
    fn meets(&self, settled: bool) -> u8 {
        let has = |holds: bool, need: u8| if holds { need } else { 0 };
        let parallel = self.wiring.interface != Interface::Serial;
        has(parallel, PARALLEL)
            | has(parallel && self.module.dialect().wakes == 0, USUAL_WAKE)
            | has(self.wiring.interface == Interface::FourBits, FOUR_BITS)
            | has(self.module.action(0).is_none(), USUAL_START)
            | has(self.module.step(0).is_some(), HAS_STEPS)
            | has(self.wiring.lights, LIGHTS)
            | has(parallel || !settled, RESTS)
            | has(parallel && self.wiring.on_i2c && !settled, HASTY)
    }

    fn step(&self, step: Step, occasion: u8) -> Option<Op> {
        let is_function = step.instruction & 0xE0 == op::FUNCTION;
        let byte = if is_function {
            self.function() | step.instruction & 0x07
        } else {
            step.instruction | self.settings.level >> (step.contrast_shift & 7) & step.contrast_mask
        };
        let is_for_level = is_function || step.contrast_mask != 0 || step.wait_ms == 0;
        (occasion & WHOLE != 0 || occasion == LEVEL && is_for_level)
            .then_some(Op { wait_ms: step.wait_ms, ..Op::command(0, byte) })
    }

    fn action(&self, action: Action, occasion: u8) -> Option<Op> {
        let occasion = if occasion == RESYNC { RECOVER } else { occasion };
        if action.when & occasion == 0 || action.buses & self.wiring.interface as u8 == 0 {
            return None;
        }
        let color = self.settings.color.get(usize::from(action.setting.wrapping_sub(1)));
        let setting = color.unwrap_or(&self.settings.level).rotate_right(action.rotate.into());
        let (kind, base) = match action.kind {
            Action::DATA => (Kind::Data, 0),
            Action::NIBBLE => (Kind::Nibble, 0),
            Action::FUNCTION => (Kind::Command, self.function()),
            Action::REGISTER => (Kind::Register, 0),
            _ => (Kind::Command, 0),
        };
        let Action { wait, wait_ms, register, .. } = action;
        let byte = base ^ action.byte ^ (setting & action.mask);
        Some(Op { kind, byte, to: 0, wait, wait_ms, register })
    }
}

/// A place in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Script {
    /// One occasion, and perhaps [`SETTLED`].
    pub occasion: u8,
    place: Place,
}

impl Script {
    pub const fn new(occasion: u8) -> Self {
        Self { occasion, place: Place::Setup(0) }
    }

    /// The write at or after this place. It stays the next until [`Script::advance`].
    pub fn next<M: Facts>(&mut self, context: &Context<'_, M>) -> Option<Op> {
        let (module, settled) = (context.module, self.occasion & SETTLED != 0);
        let (occasion, lacks) = (self.occasion & !SETTLED, !context.meets(settled));
        let setups = if occasion & (START | RECOVER) == 0 { 0 } else { context.wiring.setups };
        loop {
            let op = match self.place {
                Place::Setup(index) if index < setups => {
                    Some(Op::new(Kind::Setup, 0, index, wait::INSTRUCTION))
                }
                Place::Setup(_) => {
                    self.place = Place::Head(0);
                    continue;
                }
                Place::Head(TAIL) => {
                    self.place = Place::Own(0);
                    continue;
                }
                Place::Own(index) => match (module.step(index), module.action(index)) {
                    (Some(step), _) => context.step(step, occasion),
                    (_, Some(action)) if index < u8::MAX => context.action(action, occasion),
                    _ => {
                        self.place = Place::Tail(TAIL);
                        continue;
                    }
                },
                Place::Head(index) | Place::Tail(index) => {
                    let row = ROWS.get(usize::from(index))?;
                    let added = if row.byte & op::FUNCTION == 0 { 0 } else { context.function() };
                    let wait =
                        if settled && row.wait == wait::POWER_ON { wait::CLEAR } else { row.wait };
                    let op = Op::new(row.kind, 0, row.byte | added, wait);
                    (row.when & occasion != 0 && row.needs & lacks == 0).then_some(op)
                }
            };
            match op {
                Some(op) => return Some(Op { to: module.all(), ..op }),
                None => self.advance(),
            }
        }
    }

    /// Goes past the next write.
    pub fn advance(&mut self) {
        let (Place::Setup(index) | Place::Head(index) | Place::Own(index) | Place::Tail(index)) =
            &mut self.place;
        *index = index.wrapping_add(1);
    }

    /// Whether the wait for the supply has begun, or was not needed.
    #[cfg(feature = "async")]
    pub fn has_rested(&self) -> bool {
        self.occasion & SETTLED != 0 || !matches!(self.place, Place::Setup(_) | Place::Head(..=2))
    }
}
