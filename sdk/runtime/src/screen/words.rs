//! Word wrap. A word that reaches the end of its row is carried down from the cells, so it may
//! come in pieces, and nothing has to look ahead.

use super::state::{Overflow, Screen};
use crate::module::Facts;
use crate::text::{Symbol, Text};

/// Whether a word ends after `symbol`, which follows `before`: a blank, or a hyphen that is no
/// minus sign.
fn ends_word(before: Symbol, symbol: Symbol) -> bool {
    let is_letter = before.code >= b'A' || before.tag.wants_picture();
    symbol == Symbol::BLANK || symbol == Symbol::code(b'-') && is_letter
}

impl<M: Facts, T: Text> Screen<M, T> {
    pub fn print_wrapped(&mut self, module: &M, text: &[u8]) {
        self.print_with(module, text, Self::encode, Self::put_in_word);
    }

    fn put_in_word(&mut self, module: &M, symbol: Symbol) -> bool {
        let columns = module.columns();
        if self.column >= columns && self.overflow != Overflow::Clip {
            if symbol == Symbol::BLANK {
                // Blanks hang beyond the row, which ends its last word.
                self.column = columns.saturating_add(1);
                return false;
            }
            if self.column == columns && self.row < module.rows() {
                self.carry_word(module);
            }
        }
        self.put(module, symbol)
    }

    /// The column at which the row's last word starts.
    fn last_word(&mut self, module: &M) -> u8 {
        let (mut start, mut before) = (0, Symbol::BLANK);
        for column in 0..module.columns() {
            // Only the text layer knows what a cell holds, and it tells in an exchange.
            let symbol = self.store_at(module, self.row, column, Symbol::BLANK);
            self.store_at(module, self.row, column, symbol);
            if ends_word(before, symbol) {
                start = column + 1;
            }
            before = symbol;
        }
        start
    }

    /// Moves the unfinished word of a full row to the start of the next, unless it fills the row.
    fn carry_word(&mut self, module: &M) {
        let start = self.last_word(module);
        if start == 0 {
            return;
        }
        let from = if module.rows() == 1 && self.overflow == Overflow::Scroll {
            // Scrolling the only row would take the word with it.
            self.blank(module, 0, 0, start);
            self.column = 0;
            0
        } else {
            self.make_room(module);
            self.row.saturating_sub(1)
        };
        for column in start..module.columns() {
            let symbol = self.store_at(module, from, column, Symbol::BLANK);
            self.put(module, symbol);
        }
    }
}
