//! Which instruction table a controller is in, and what that makes of a byte.

use lcdkit::spec::Opcodes;

use crate::Instruction;

/// The state of a controller's decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    /// The lowest three bits of the last function set.
    pub function: u8,
    pub inner: bool,
    /// An operand is due, and whether it comes as data.
    operand: Option<bool>,
}

impl Table {
    /// What a written byte means, and the state that it leaves.
    pub fn decode(self, opcodes: &[Opcodes], byte: u8, data: bool) -> (Instruction, Self) {
        let mut next = Self { operand: None, ..self };
        let own = opcodes.iter().find(|it| {
            self.function & it.function == it.function
                && (it.inner != 0) == self.inner
                && (it.first..=it.last).contains(&byte)
        });
        let instruction = match (data, byte) {
            _ if self.operand == Some(data) => Instruction::Operand(byte),
            (true, _) => Instruction::Write(byte),
            (false, 0x20..=0x3F) if !self.inner => {
                next.function = byte & 7;
                let selectors = opcodes.iter().fold(0, |bits, it| bits | it.function);
                Instruction::decode(byte, selectors)
            }
            _ if own.is_none() && !self.inner => Instruction::decode(byte, 0),
            _ => {
                match own.map(|it| it.effect) {
                    Some(Opcodes::OPERAND) => next.operand = Some(false),
                    Some(Opcodes::DATA_OPERAND) => next.operand = Some(true),
                    Some(Opcodes::ENTER) => next.inner = true,
                    Some(Opcodes::LEAVE) => next.inner = false,
                    _ => {}
                }
                Instruction::Extended(byte)
            }
        };
        (instruction, next)
    }
}
