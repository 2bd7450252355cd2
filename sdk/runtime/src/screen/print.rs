//! Text that flows from the position: line breaks, wrapping and scrolling.

use lcdkit_tape::instruction::SLOTS;

use super::state::{Overflow, Screen};
use crate::module::Facts;
use crate::text::utf8::Awaited;
use crate::text::{Encoded, Place, REPLACEMENT, Symbol, Text, plain};

/// A tab is a space.
fn untab(byte: u8) -> u8 {
    if byte == b'\t' { b' ' } else { byte }
}

/// The code of the character that starts with a byte, given no tables.
#[inline(always)]
fn in_ascii(module: &impl Facts, byte: u8) -> u8 {
    plain(module.ascii(byte), byte).unwrap_or(REPLACEMENT)
}

impl<M: Facts, T: Text> Screen<M, T> {
    /// Scrolls if the position is past the last row, and says whether it is then in a row.
    fn find_row(&mut self, module: &M) -> bool {
        if self.row < module.rows() {
            return true;
        }
        if self.overflow != Overflow::Scroll {
            return false;
        }
        self.row = self.row.wrapping_sub(1);
        for index in 0..module.rows().wrapping_mul(module.columns()) {
            let below = self.store(index.wrapping_add(module.columns()), Symbol::BLANK);
            self.store(index, below);
        }
        true
    }

    #[inline(never)]
    fn new_line(&mut self, module: &M) {
        if self.find_row(module) {
            self.row += 1;
        }
        self.column = 0;
    }

    /// Wraps and scrolls if the position is past an end, and says whether it is then on the screen.
    #[inline(never)]
    pub(super) fn make_room(&mut self, module: &M) -> bool {
        if self.column >= module.columns() {
            if self.overflow == Overflow::Clip {
                return false;
            }
            self.new_line(module);
        }
        self.find_row(module)
    }

    /// The index of the cell at the position, which moves on, if there is room.
    #[inline(always)]
    fn step(&mut self, module: &M) -> Option<u8> {
        let is_inside = self.row < module.rows() && self.column < module.columns();
        if !is_inside && !self.make_room(module) {
            return None;
        }
        self.column += 1;
        Some(self.index(module, self.row, self.column - 1))
    }

    /// Puts one cell there, and says whether there was room.
    pub(super) fn put(&mut self, module: &M, symbol: Symbol) -> bool {
        self.step(module).map(|index| self.store(index, symbol)).is_some()
    }

    /// Obeys a byte if it is `\n` or `\r`, and says so.
    fn break_line(&mut self, module: &M, byte: u8) -> bool {
        match byte {
            b'\n' => self.new_line(module),
            b'\r' => self.column = 0,
            _ => return false,
        }
        true
    }

    /// Marks a character that will never be finished, and lets nothing join the last one. Any
    /// drawing but printing begins with this.
    pub(super) fn end_character(&mut self, module: &M) {
        self.awaited = Awaited::default();
        self.touch();
        if self.text.part() {
            self.put(module, Symbol::UNKNOWN);
        }
    }

    /// Prints with no help from the text layer: any character but ASCII is `?` from its first byte.
    #[inline(never)]
    pub fn print_ascii(&mut self, module: &M, text: &[u8]) {
        self.touch();
        for &byte in text {
            self.print_byte(module, byte);
        }
    }

    // Inlined into the loop, it spills its registers on an AVR.
    #[inline(never)]
    fn print_byte(&mut self, module: &M, byte: u8) {
        if self.awaited.count(byte) || byte < b' ' && self.break_line(module, byte) {
            return;
        }
        let code = in_ascii(module, untab(byte));
        if let Some(index) = self.step(module).map(usize::from)
            && index < self.cells().len()
        {
            self.cells()[index].wanted = code;
        }
    }

    /// Makes `encoded` the cells of the next byte, and says whether that is taken. See
    /// [`Text::encode`].
    pub(super) fn encode(&mut self, module: &M, byte: u8, encoded: &mut Encoded) -> bool {
        if self.text.decodes() {
            return self.decode(module, byte, encoded);
        }
        *encoded = Encoded::code(in_ascii(module, untab(byte)));
        if self.awaited.count(byte) {
            encoded.place = Place::Nowhere;
        }
        true
    }

    /// The same, given that the text layer decodes.
    fn decode(&mut self, _: &M, byte: u8, encoded: &mut Encoded) -> bool {
        self.text.encode(untab(byte), encoded)
    }

    /// Prints through a text layer that decodes.
    // Inlined into its caller, it finds its fields beyond the reach of short instructions.
    #[inline(never)]
    pub fn print_decoded(&mut self, module: &M, text: &[u8]) {
        self.print_with(module, text, Self::decode, Self::put);
    }

    /// Prints with a way to encode each byte, and one to put each cell.
    pub(super) fn print_with(
        &mut self,
        module: &M,
        mut text: &[u8],
        encode: impl Fn(&mut Self, &M, u8, &mut Encoded) -> bool,
        put: impl Fn(&mut Self, &M, Symbol) -> bool,
    ) {
        self.touch();
        let mut encoded = Encoded::code(0);
        while let Some((&byte, rest)) = text.split_first() {
            if encode(self, module, byte, &mut encoded) {
                text = rest;
                if self.break_line(module, byte) {
                    continue;
                }
            }
            match encoded.place {
                Place::Nowhere => continue,
                Place::Last => self.column = self.column.saturating_sub(1),
                Place::Next => {}
            }
            loop {
                if !put(self, module, encoded.symbol) {
                    self.text.part();
                }
                if !encoded.advance() {
                    break;
                }
            }
        }
    }

    pub fn print_codes(&mut self, module: &M, codes: &[u8]) {
        self.end_character(module);
        let aliased = if module.aliases() == 0 { 0 } else { 2 * SLOTS };
        for &code in codes {
            self.put(module, Symbol::code(if code < aliased { code & 7 } else { code }));
        }
    }
}
