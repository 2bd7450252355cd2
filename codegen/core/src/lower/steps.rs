//! Each step of a script means what it should in the table that holds there, and leaves alone all
//! that the driver keeps track of.

use super::tables::{Meaning, Table, Tables};
use crate::diagnostic::Report;
use crate::spec::{Action, Opcodes};
use crate::value::Value;

pub(super) const MS: u64 = 1_000_000;
/// The names that a module's level may go by.
pub(super) const LEVELS: [&str; 2] = ["contrast", "brightness"];

/// One step, understood.
#[derive(Clone, Copy)]
pub(super) struct Write {
    /// With the occasions of a start and a recovery that it belongs to.
    pub action: Action,
    /// The table in which it is sent.
    pub table: Table,
    /// It is an operand, or data, and belongs with the step before it.
    pub follows: bool,
    /// It has its usual meaning.
    pub is_usual: bool,
    /// The bits of the level that it carries, and which of `LEVELS` it calls that.
    pub level_bits: u16,
    pub names: [bool; 2],
}

/// Reads scripts against a controller's tables.
pub(super) struct Reader<'a> {
    pub tables: &'a Tables,
    /// The bits that every function set keeps.
    pub kept: u8,
    /// The `wide` profile's wait after an instruction.
    pub instruction_ns: u32,
}

pub(super) fn wait_ms(entry: &Value) -> Option<u8> {
    Some((entry.number_or("wait", 0)? as u64).div_ceil(MS) as u8)
}

impl Reader<'_> {
    /// The steps of `init.KEY`, and the table that they leave.
    pub fn read(
        &self,
        report: &mut Report,
        values: &Value,
        key: &str,
    ) -> Option<(Vec<Write>, Table)> {
        let entries = values.list(&format!("init.{key}"))?;
        let mut table = Table { function: self.kept, inner: None };
        // Whether the operand that is due comes as data.
        let mut operand = None;
        let mut writes: Vec<Write> = Vec::new();
        for entry in entries {
            let (is_data, byte) = match (entry.get("instruction"), entry.get("data")) {
                (Some(byte), None) => (false, byte.number("")? as u8),
                (None, Some(byte)) => (true, byte.number("")? as u8),
                _ => {
                    let cause =
                        format!("a step of `init.{key}` has one `instruction` or one `data`");
                    report.error(entry.span, cause, "give each byte a step of its own");
                    return None;
                }
            };
            let due = operand.take();
            let follows = is_data || due.is_some();
            let meaning = (!follows).then(|| self.tables.meaning(table, byte));
            let mut action =
                Action::new(Action::START | Action::RECOVER, Action::INSTRUCTION, byte);
            action.wait_ms = wait_ms(entry)?;
            let once = entry.number_or("once", 0)? == 1;
            match meaning {
                None => {
                    let last = writes.last().filter(|last| last.takes_data(self.tables));
                    check_operand(report, entry, due, is_data, last.is_some());
                    action.when = last.map_or(action.when, |last| last.action.when);
                    if is_data {
                        (action.kind, action.wait) = (Action::DATA, Action::WAIT_DATA);
                    }
                }
                Some(Meaning::Function) => {
                    (action.kind, action.byte) = (Action::FUNCTION, byte & 7 & !self.kept);
                }
                Some(Meaning::Usual) => {
                    self.check_usual(report, entry, byte, key == "start");
                    action.when = Action::START;
                    action.wait = if byte <= 3 { Action::WAIT_CLEAR } else { 0 };
                }
                Some(Meaning::Own(Opcodes::ENTER | Opcodes::LEAVE)) => {}
                Some(Meaning::Own(effect)) => {
                    operand = (effect != Opcodes::PLAIN).then_some(effect == Opcodes::DATA_OPERAND);
                    action.when = if once { Action::START } else { action.when };
                }
            }
            let is_usual = meaning == Some(Meaning::Usual);
            let mut write =
                Write { action, table, follows, is_usual, level_bits: 0, names: [false; 2] };
            self.level(report, entry, byte, meaning, &mut write)?;
            self.check_rest(report, entry, write, once);
            writes.push(write);
            if !follows {
                let is_function = meaning == Some(Meaning::Function);
                table = self.tables.after(table, if is_function { byte | self.kept } else { byte });
            }
        }
        if let Some(last) = entries.last().filter(|_| operand.is_some()) {
            report.error(
                last.span,
                "this instruction lacks its operand",
                "add it as the next step",
            );
        }
        Some((writes, table))
    }

    fn check_usual(&self, report: &mut Report, entry: &Value, byte: u8, is_start: bool) {
        let effect = match byte {
            0x01..=0x03 | 0x06 | 0x08..=0x0F | 0x80 if is_start => return,
            0x00 => "is no instruction",
            0x01 => "clears the display",
            0x02..=0x03 => "returns home",
            0x04..=0x07 => "sets the entry mode",
            0x08..=0x0F => "sets the display control",
            0x10..=0x3F => "shifts the cursor or the display",
            0x40.. => "sets an address",
        };
        let mend = match (self.tables.selector_of(byte), byte) {
            (Some(bits), _) => {
                format!(
                    "if it is the controller's own instruction, send 0x{:02X} first to select its \
                     table; otherwise remove the step",
                    0x38 | bits
                )
            }
            (None, 0x01..=0x03 | 0x06 | 0x80) => {
                "remove the step, or give the whole initialisation as `init.start`".into()
            }
            (None, _) => "if it is the controller's own instruction, declare its table in \
                          `init.tables`; otherwise remove the step"
                .into(),
        };
        report.error(entry.at("instruction"), format!("step 0x{byte:02X} {effect}"), mend);
    }

    /// Reads the bits of the step that carry the level.
    fn level(
        &self,
        report: &mut Report,
        entry: &Value,
        byte: u8,
        meaning: Option<Meaning>,
        write: &mut Write,
    ) -> Option<()> {
        let mut given = None;
        for (name, is_named) in LEVELS.iter().zip(&mut write.names) {
            let key = format!("{name}_mask");
            let mask = entry.number_or(&key, 0)? as u8;
            let shift = entry.number_or(&format!("{name}_shift"), 0)?;
            *is_named = mask != 0;
            if mask == 0 {
                continue;
            }
            let fits = match meaning {
                None => true,
                Some(Meaning::Function) => mask & (!7 | self.kept | self.tables.selectors()) == 0,
                Some(Meaning::Own(Opcodes::PLAIN)) => (0..=mask).all(|bits| {
                    Some(self.tables.meaning(write.table, byte | bits & mask)) == meaning
                }),
                Some(Meaning::Own(_)) => false,
                // It has been reported, or is one that lcdkit sends in its own way.
                Some(Meaning::Usual) => false,
            };
            if given.replace((mask, shift)).is_some_and(|other| other != (mask, shift)) {
                let cause = "a module has one level, but this step has two masks or shifts";
                report.error(entry.at(&key), cause, "make them equal, or keep one");
            } else if !fits || mask & byte != 0 {
                let cause = format!("`{key}` covers bits that 0x{byte:02X} uses");
                let mend = "mask only the bits that hold the level, and write them as zeros in the \
                            step; the level itself is `init.contrast` or `init.brightness`";
                report.error(entry.at(&key), cause, mend);
            }
        }
        let Some((mask, shift)) = given else { return Some(()) };
        let rotate = (shift & 7) as u8;
        // Bits that a shift loses count as out of range.
        write.level_bits = match shift {
            0.. => u16::from(mask) << shift,
            _ => u16::from(mask).rotate_right(shift.unsigned_abs() as u32),
        };
        (write.action.mask, write.action.rotate) = (mask, rotate);
        if entry.number_or("inverted", 0)? == 1 {
            write.action.byte ^= mask;
        }
        Some(())
    }

    fn check_rest(&self, report: &mut Report, entry: &Value, write: Write, once: bool) {
        let Action { kind, byte, mask, wait_ms, when, .. } = write.action;
        let undone = byte & !mask & !self.tables.selectors();
        if kind == Action::FUNCTION && undone != 0 {
            let cause = format!("the next function set undoes the bits 0x{undone:02X} of this one");
            let mend = format!(
                "to keep them, write `function_bits = 0x{:02X}` under `[init]`; if they select an \
                 instruction table, declare it in `init.tables`",
                undone | self.kept
            );
            report.warning(entry.at("instruction"), cause, mend);
        }
        if once && when != Action::START || mask != 0 && when == Action::START && !write.is_usual {
            let mend =
                "give `once` only to one of the controller's own instructions, with no level";
            report.error(entry.at("once"), "a recovery cannot leave this step out", mend);
        }
        if wait_ms != 0 && u64::from(wait_ms) * MS < u64::from(self.instruction_ns) {
            let cause = "this wait is shorter than an instruction in the `wide` profile";
            report.error(entry.at("wait"), cause, "lengthen it, or leave it out");
        }
    }
}

impl Write {
    /// Whether data after it is kept from DDRAM.
    fn takes_data(&self, tables: &Tables) -> bool {
        self.follows && self.action.kind == Action::DATA
            || self.action.kind == Action::INSTRUCTION
                && !self.follows
                && matches!(
                    tables.meaning(self.table, self.action.byte),
                    Meaning::Own(Opcodes::PLAIN | Opcodes::OPERAND | Opcodes::DATA_OPERAND)
                )
    }
}

fn check_operand(
    report: &mut Report,
    entry: &Value,
    due: Option<bool>,
    is_data: bool,
    is_own: bool,
) {
    let (cause, mend) = match (due, is_data) {
        (Some(true), false) => ("this operand must come with RS high", "write `{ data = ... }`"),
        (Some(false), true) => ("this operand must come with RS low", "write it as an instruction"),
        (None, _) if !is_own => (
            "this data would be written to the screen",
            "put it after the instruction that takes it, and declare that in `init.tables`",
        ),
        _ => return,
    };
    report.error(entry.span, cause, mend);
}
