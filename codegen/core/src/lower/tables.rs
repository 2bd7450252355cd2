//! A controller's own instruction tables, and what they make of a sequence of bytes.

use crate::diagnostic::Report;
use crate::spec::Opcodes;
use crate::value::Value;

/// What a table takes unless it says otherwise.
const USUAL_RANGES: [(u8, u8); 2] = [(0x10, 0x1F), (0x40, 0x7F)];
const MAX_OPCODES: usize = 255;

/// Which table holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Table {
    /// The lowest three bits of the last function set.
    pub function: u8,
    /// The instructions that entered an inner table, and that leave it.
    pub inner: Option<(u8, u8)>,
}

/// What a byte with RS low is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Usual,
    Function,
    /// One of the controller's own, with its `Opcodes::effect`.
    Own(u8),
}

pub(super) struct Tables {
    /// Those of `init.tables`.
    pub declared: Vec<Opcodes>,
    /// Those, and then the ones that `init.extended` stands for.
    all: Vec<Opcodes>,
}

impl Tables {
    pub fn read(report: &mut Report, values: &Value) -> Option<Self> {
        let mut declared = Vec::new();
        for table in values.list("init.tables")? {
            declared.extend(opcodes(report, table)?);
        }
        if declared.len() > MAX_OPCODES {
            let mend = format!("keep within {MAX_OPCODES} ranges and operands");
            report.error(values.at("init.tables"), "`init.tables` is too large", mend);
        }
        // What one instruction does comes before the range that it is in.
        declared.sort_by_key(|opcodes| opcodes.effect == Opcodes::PLAIN);
        let mut all = declared.clone();
        if values.number_or("init.extended", 0)? == 1 {
            let plain = Opcodes { function: 1, ..Opcodes::default() };
            all.extend(USUAL_RANGES.map(|(first, last)| Opcodes { first, last, ..plain }));
        }
        Some(Self { declared, all })
    }

    /// The bits of a function set that select a table.
    pub fn selectors(&self) -> u8 {
        self.all.iter().fold(0, |bits, opcodes| bits | opcodes.function)
    }

    /// The bits of a function set that select a table in which `byte` is an instruction.
    pub fn selector_of(&self, byte: u8) -> Option<u8> {
        let takes = |it: &&Opcodes| it.inner == 0 && (it.first..=it.last).contains(&byte);
        self.all.iter().find(takes).map(|opcodes| opcodes.function)
    }

    /// Each instruction that leaves an inner table, with that table's function bits.
    pub fn exits(&self) -> impl Iterator<Item = (u8, u8)> {
        let exits = self.all.iter().filter(|it| it.effect == Opcodes::LEAVE && it.inner == 1);
        exits.map(|opcodes| (opcodes.function, opcodes.first))
    }

    pub fn has_operands(&self) -> bool {
        self.all.iter().any(|opcodes| opcodes.effect == Opcodes::OPERAND)
    }

    pub fn meaning(&self, table: Table, byte: u8) -> Meaning {
        let fits = |it: &&Opcodes| {
            table.function & it.function == it.function
                && (it.inner == 1) == table.inner.is_some()
                && (it.first..=it.last).contains(&byte)
        };
        match (self.all.iter().find(fits), table.inner, byte) {
            (_, None, 0x20..=0x3F) => Meaning::Function,
            (Some(opcodes), ..) => Meaning::Own(opcodes.effect),
            (None, Some(_), _) => Meaning::Own(Opcodes::PLAIN),
            (None, None, _) => Meaning::Usual,
        }
    }

    /// The table that holds after the instruction `byte`.
    pub fn after(&self, table: Table, byte: u8) -> Table {
        match self.meaning(table, byte) {
            Meaning::Function => Table { function: byte & 7, inner: None },
            Meaning::Own(Opcodes::LEAVE) => Table { inner: None, ..table },
            Meaning::Own(Opcodes::ENTER) => {
                let exit = self.exits().find(|(bits, _)| table.function & bits == *bits);
                Table { inner: exit.map(|(_, leave)| (byte, leave)), ..table }
            }
            _ => table,
        }
    }
}

fn opcodes(report: &mut Report, table: &Value) -> Option<Vec<Opcodes>> {
    let function = table.number_or("function_bits", 0)? as u8;
    let one = |inner, byte: i64, effect| Opcodes {
        function,
        inner,
        first: byte as u8,
        last: byte as u8,
        effect,
    };
    let mut found = Vec::new();
    let inner = match (table.get("enter"), table.get("leave"), table.get("instructions")) {
        (Some(enter), Some(leave), None) => {
            let (enter, leave) = (enter.number("")?, leave.number("")?);
            found.push(one(0, enter, Opcodes::ENTER));
            found.extend([0, 1].map(|inner| one(inner, leave, Opcodes::LEAVE)));
            if enter == leave || [enter, leave].iter().any(|byte| byte >> 5 == 1) {
                let cause = "`enter` and `leave` must differ, and neither may be a function set";
                report.error(table.span, cause, "select such a table by `function_bits` alone");
            }
            1
        }
        (None, None, None) => {
            found.extend(USUAL_RANGES.map(|(first, last)| Opcodes { first, last, ..one(0, 0, 0) }));
            0
        }
        (None, None, Some(ranges)) => {
            for range in ranges.list("")? {
                let first = range.number("from")?;
                let last = range.number_or("to", first)?;
                if last < first {
                    report.error(range.span, "this range ends before it starts", "swap its ends");
                }
                found.push(Opcodes { last: last as u8, ..one(0, first, Opcodes::PLAIN) });
            }
            0
        }
        _ => {
            let cause = "a table has both `enter` and `leave`, or else `instructions`";
            report.error(table.span, cause, "give the outer and the inner table an entry each");
            return None;
        }
    };
    for (key, effect) in [("operands", Opcodes::OPERAND), ("data_operands", Opcodes::DATA_OPERAND)]
    {
        for byte in table.list(key)? {
            found.push(one(inner, byte.number("")?, effect));
        }
    }
    let always = found.iter().filter(|it| it.function == 0 && it.inner == 0);
    let is_needed = |byte: &u8| matches!(byte, 1 | 2 | 4..=0x10 | 0x14 | 0x18 | 0x1C | 0x20..);
    if let Some(byte) = always.flat_map(|it| it.first..=it.last).find(is_needed) {
        let cause = format!("this table always holds, and takes 0x{byte:02X}, which lcdkit needs");
        let mend = "give the `function_bits` that select it, or list only its own `instructions`";
        report.error(table.span, cause, mend);
    }
    Some(found)
}
