//! Works out the start, the recovery and the setting of the level from a descriptor's steps.

use super::steps::{LEVELS, MS, Reader, Write, wait_ms};
use super::tables::{Table, Tables};
use super::{Departures, rgb};
use crate::diagnostic::Report;
use crate::spec::{Action, Dialect, Limits, Spec, Step};
use crate::value::Value;

const MAX_ACTIONS: usize = 128;
/// A start and a recovery.
const BOTH: u8 = Action::START | Action::RECOVER;
const WIDTH_BIT: u8 = 0x10;

// The usual instructions.
const CLEAR: u8 = 0x01;
const INCREMENT: u8 = 0x06;
const DISPLAY_OFF: u8 = 0x08;
const FIRST_ADDRESS: u8 = 0x80;

/// Needs `spec.waits`.
pub(super) fn lower(
    report: &mut Report,
    values: &Value,
    spec: &mut Spec,
    limits: &mut Limits,
    own: &mut Departures,
) -> Option<()> {
    limits.extended = values.number_or("init.extended", 0)? as u8;
    let tables = Tables::read(report, values)?;
    let kept = values.number_or("init.function_bits", 0)? as u8;
    if kept & tables.selectors() != 0 {
        let cause = "`init.function_bits` would keep an instruction table selected";
        report.error(values.at("init.function_bits"), cause, "leave out the bits that select one");
    }
    let reader = Reader { tables: &tables, kept, instruction_ns: spec.waits[2][0] };
    let [start, steps] = ["start", "steps"].map(|key| reader.read(report, values, key));
    let lists = [start?, steps?];
    let writes: Vec<_> = lists.iter().flat_map(|list| &list.0).copied().collect();
    let level = level(report, values, &writes, spec, own);
    let is_parallel = values.text("interface.kind")? == "parallel";
    own.dialect.function = kept;
    if !is_parallel && values.number_or("init.serial_width_bit", 1)? == 0 {
        own.dialect.function ^= WIDTH_BIT;
    }

    let mut script = if is_parallel { wake(values)? } else { Vec::new() };
    own.dialect.wakes = u8::from(!script.is_empty());
    let colour = rgb::lower(report, values, &mut own.dialect)?;
    let is_plain = script.is_empty() && colour.is_empty() && lists[0].0.is_empty();
    if is_plain
        && (writes.is_empty() || tables.declared.is_empty() && own.dialect.function == 0)
        && let Some(steps) = plain_steps(&writes)
    {
        spec.steps = steps;
    } else {
        let usual = Table { function: kept, inner: None };
        script.extend(escape(&tables));
        script.extend(begin(&lists, usual, &mut own.dialect));
        script.extend(set_level(&writes, usual));
        script.extend(colour);
        script.iter_mut().for_each(|action| lengthen(action, spec));
        if script.len() > MAX_ACTIONS {
            let cause = format!("the scripts come to {} writes", script.len());
            report.error(values.at("init"), cause, format!("keep them within {MAX_ACTIONS}"));
        }
        own.script = script;
    }
    own.protocol.opcodes = tables.declared;
    level
}

/// Finds the level's range, and what it starts at.
fn level(
    report: &mut Report,
    values: &Value,
    writes: &[Write],
    spec: &mut Spec,
    own: &mut Departures,
) -> Option<()> {
    let carriers: Vec<_> = writes.iter().filter(|write| write.level_bits != 0).collect();
    let bits = carriers.iter().fold(0, |bits, write| bits | write.level_bits);
    let names = carriers.first().map_or([false; 2], |write| write.names);
    (own.has_contrast, own.dialect.brightness) = (names[0], names[1].into());
    let is_given = |name: &str| values.get(&format!("init.{name}")).is_some();
    let is_brightness =
        names[1] && !(names[0] && is_given("contrast")) || !names[0] && is_given("brightness");
    let name = LEVELS[usize::from(is_brightness)];
    let key = format!("init.{name}");
    let level = values.number_or(&key, 0)?;
    let steps =
        values.at(if values.get("init.steps").is_some() { "init.steps" } else { "init.start" });
    let in_functions = carriers.iter().filter(|write| write.action.kind == Action::FUNCTION);
    let mut in_functions = in_functions.map(|write| (write.action.mask, write.action.rotate));
    let first = in_functions.next();
    if carriers.iter().any(|write| write.names != names) {
        let cause = "a module has one level, but the steps carry a contrast and a brightness";
        report.error(steps, cause, "give one kind of mask, and send the other as a fixed value");
    } else if in_functions.any(|other| Some(other) != first) {
        report.error(steps, "two function sets carry the level in different ways", "keep one mask");
    } else if bits > 0xFF || !(bits + 1).is_power_of_two() {
        let cause = format!("the steps carry the {name} bits {bits:#010b}");
        let mend =
            format!("set `{name}_mask` and `{name}_shift` to cover at most 8 bits, from bit 0 up");
        report.error(steps, cause, mend);
    } else if bits != 0 && !is_given(name) {
        let mend = format!("add it, from 0 to {bits}");
        report.error(values.at(&key), format!("`{key}` is missing"), mend);
    } else if level > 0 && bits == 0 && is_given("start") {
        let cause = format!("no step of this start carries the {name}, which `{key}` gives");
        let mend = format!(
            "write each step that sets it as `{{ instruction = .., {name}_mask = .. }}`, and keep the \
             waits that the datasheet asks for; or leave `start` out, to inherit the controller's"
        );
        report.error(steps, cause, mend);
    } else if level > i64::from(bits) {
        let cause = format!("`{key}` is too large: the steps carry at most {bits}");
        let mend = format!("lower it, or give the step that sets it a `{name}_mask`");
        report.error(values.at(&key), cause, mend);
    }
    (spec.contrast, spec.contrast_max) = (level as u8, bits as u8);
    Some(())
}

/// The writes as `Spec::steps`, if that can say them.
fn plain_steps(writes: &[Write]) -> Option<Vec<Step>> {
    let step = |write: &Write| {
        let Action { kind, byte, mask, rotate, wait_ms, when, .. } = write.action;
        let instruction = match kind {
            Action::FUNCTION if mask == 0 => 0x20 | byte,
            Action::INSTRUCTION if byte & mask == 0 => byte,
            _ => return None,
        };
        (when == BOTH && write.level_bits == u16::from(mask) << rotate).then_some(Step {
            instruction,
            contrast_shift: rotate,
            contrast_mask: mask,
            wait_ms,
        })
    };
    (writes.len() <= Spec::MAX_STEPS).then(|| writes.iter().map(step).collect())?
}

/// The descriptor's nibbles for four data lines, and the usual three function sets for eight.
fn wake(values: &Value) -> Option<Vec<Action>> {
    let mut actions = Vec::new();
    for entry in values.list("init.wake")? {
        let nibble = entry.number("nibble")? as u8;
        // The first may complete any instruction, and a low one a Clear or a Home.
        let may_clear = actions.is_empty() || (1..=3).contains(&nibble);
        actions.push(Action {
            buses: Action::FOUR_BITS,
            wait: if may_clear { Action::WAIT_WAKES[0] } else { 0 },
            wait_ms: wait_ms(entry)?,
            ..Action::new(BOTH, Action::NIBBLE, nibble << 4)
        });
    }
    if !actions.is_empty() {
        let function = Action { buses: Action::EIGHT_BITS, ..function(BOTH, 0) };
        actions.extend(Action::WAIT_WAKES.map(|wait| Action { wait, ..function }));
    }
    Some(actions)
}

fn function(when: u8, bits: u8) -> Action {
    Action::new(when, Action::FUNCTION, bits)
}

fn instruction(when: u8, byte: u8) -> Action {
    Action::new(when, Action::INSTRUCTION, byte)
}

/// Gets a controller to take function sets again, wherever a script was cut short. An operand that
/// is due swallows the first write.
fn escape(tables: &Tables) -> Vec<Action> {
    let when = Action::RECOVER;
    let exits =
        tables.exits().flat_map(|(bits, leave)| [function(when, bits), instruction(when, leave)]);
    let mut actions: Vec<_> = exits.collect();
    if actions.is_empty() && tables.has_operands() {
        actions.push(function(when, 0));
    }
    actions
}

/// The writes that lead from one table to another.
fn switch(when: u8, from: Table, to: Table, usual: Table) -> Vec<Action> {
    let mut actions = Vec::new();
    if from != to {
        actions.extend(from.inner.map(|(_, leave)| instruction(when, leave)));
        if from.function != to.function {
            actions.push(function(when, to.function & !usual.function));
        }
        actions.extend(to.inner.map(|(enter, _)| instruction(when, enter)));
    }
    actions
}

/// `start` and `steps`, with all that they lack of the usual initialisation.
fn begin(lists: &[(Vec<Write>, Table); 2], usual: Table, dialect: &mut Dialect) -> Vec<Action> {
    let mut actions = Vec::new();
    if lists[0].0.first().is_none_or(|first| first.action.kind != Action::FUNCTION) {
        actions.push(function(BOTH, 0));
    }
    let mut has_strayed = false;
    for (writes, end) in lists {
        for &Write { mut action, is_usual, table, .. } in writes {
            if action.kind == Action::FUNCTION && action.mask != 0 {
                (dialect.function_mask, dialect.function_rotate) = (action.mask, action.rotate);
                dialect.function |= action.byte & action.mask;
                (action.byte, action.mask, action.rotate) = (action.byte & !action.mask, 0, 0);
            }
            // Another table may have an address of its own, such as that of its icons.
            has_strayed = match action.byte {
                CLEAR..=0x03 | FIRST_ADDRESS if is_usual => false,
                _ => has_strayed || table != usual,
            };
            actions.push(action);
        }
        actions.extend(switch(BOTH, *end, usual, usual));
    }
    let has = |wanted: u8, mask: u8| {
        lists[0].0.iter().any(|write| write.is_usual && write.action.byte & mask == wanted)
    };
    let add = |byte| instruction(Action::START, byte);
    if !has(CLEAR, 0xFF) {
        actions.extend((!has(DISPLAY_OFF, 0xF8)).then(|| add(DISPLAY_OFF)));
        actions.push(Action { wait: Action::WAIT_CLEAR, ..add(CLEAR) });
        has_strayed = false;
    }
    actions.extend((!has(INCREMENT, 0xFF)).then(|| add(INCREMENT)));
    if has_strayed || ends_in_wait(&actions, Action::START) {
        actions.push(add(FIRST_ADDRESS));
    }
    if ends_in_wait(&actions, Action::RECOVER) {
        actions.push(function(Action::RECOVER, 0));
    }
    actions
}

/// The driver times only the usual waits after a script's last write.
fn ends_in_wait(actions: &[Action], when: u8) -> bool {
    actions.iter().rfind(|action| action.when & when != 0).is_some_and(|last| last.wait_ms != 0)
}

/// The instructions that carry the level, each with its operands and in its table.
fn set_level(writes: &[Write], usual: Table) -> Vec<Action> {
    let (when, mut table, mut actions) = (Action::LEVEL, usual, Vec::new());
    let carries = |group: &&[Write]| group.iter().any(|write| write.level_bits != 0);
    for group in writes.chunk_by(|_, next| next.follows).filter(carries) {
        let is_function = group[0].action.kind == Action::FUNCTION;
        let wanted = if is_function { usual } else { group[0].table };
        actions.extend(switch(when, table, wanted, usual));
        table = wanted;
        if is_function {
            actions.push(function(when, 0));
        } else {
            actions.extend(group.iter().map(|write| Action { when, ..write.action }));
        }
    }
    actions.extend(switch(when, table, usual, usual));
    if ends_in_wait(&actions, when) {
        actions.push(function(when, 0));
    }
    actions
}

/// A step's wait takes the place of the usual one, and so must not be shorter in any profile.
fn lengthen(action: &mut Action, spec: &Spec) {
    let usual = u64::from(spec.waits[2][usize::from(action.wait)]).div_ceil(MS);
    if action.wait_ms != 0 {
        action.wait_ms = usual.max(action.wait_ms.into()).try_into().unwrap_or(0);
    }
}
