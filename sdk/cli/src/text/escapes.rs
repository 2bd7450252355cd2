//! Dropping what is meant for a terminal: escape sequences and control characters.

use super::FORM_FEED;

/// How far a sequence of ECMA-48 has come.
#[derive(Clone, Copy, Default)]
pub enum Escapes {
    #[default]
    Outside,
    Begun,
    /// Such as `ESC ( B`, which `tput sgr0` prints.
    Intermediate,
    /// Such as a colour.
    Control,
    /// Such as a window's title, or the address of a link.
    String,
}

impl Escapes {
    /// Takes the next character, and says whether it is text.
    pub fn passes(&mut self, character: char) -> bool {
        let (next, is_text) = match (*self, character) {
            // A sequence that is never finished takes no more than its line.
            (_, '\n' | FORM_FEED) => (Self::Outside, true),
            (_, '\x1B') => (Self::Begun, false),
            (Self::String, '\x07' | '\u{9C}') => (Self::Outside, false),
            (Self::String, _) | (Self::Begun, ']' | 'P' | 'X' | '^' | '_') => (Self::String, false),
            (_, '\u{9B}') | (Self::Begun, '[') | (Self::Control, ' '..='?') => {
                (Self::Control, false)
            }
            (Self::Begun | Self::Intermediate, ' '..='/') => (Self::Intermediate, false),
            (Self::Begun | Self::Intermediate | Self::Control, '0'..='~') => (Self::Outside, false),
            _ => (Self::Outside, !character.is_control() || matches!(character, '\r' | '\t')),
        };
        *self = next;
        is_text
    }
}
