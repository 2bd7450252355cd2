//! Characters that join the one before them: marks, and the parts of an emoji.

use super::characters::Class;
use super::repertoire::Repertoire;
use super::symbol::{Encoded, Place, REPLACEMENT, Symbol};
use super::tables::Tables;
use super::tag::Tag;
use crate::module::Facts;

const NEGATION: u16 = 0x338;

/// What the last cell shows, so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cluster {
    /// Its character, or 0 if nothing can join it.
    character: u32,
    /// Whether a part of it is not shown.
    has_lost: bool,
    /// Whether it is the first half of a flag.
    awaits_flag: bool,
    /// Whether it is an emoji that a joiner has followed.
    awaits_emoji: bool,
}

/// A character that a pair or a glyph can name as a part, or else one that none does.
fn as_part(character: u32) -> u16 {
    character.try_into().unwrap_or(u16::MAX)
}

impl Cluster {
    /// Lets nothing join it.
    pub fn part(&mut self) {
        (self.character, self.awaits_flag, self.awaits_emoji) = (0, false, false);
    }

    /// Gives a blank `encoded` the cells of the next character.
    pub fn push<M: Facts, G: Tables<M>>(
        &mut self,
        repertoire: &Repertoire<M, G>,
        next: u32,
        encoded: &mut Encoded,
    ) {
        let class = repertoire.class(next);
        if let Class::INVISIBLE | Class::JOINER = class {
            if class == Class::JOINER && repertoire.class(self.character) == Class::PICTOGRAPH {
                self.awaits_emoji = true;
            }
            return encoded.place = Place::Nowhere;
        }
        let (first, second) = (as_part(self.character), as_part(next));
        let had_lost = self.has_lost;
        let joins = match class {
            Class::MARK | Class::VOICED_MARK => first != 0,
            Class::PICTOGRAPH => self.awaits_emoji,
            Class::REGIONAL_INDICATOR => self.awaits_flag,
            _ => false,
        };
        (self.awaits_emoji, self.awaits_flag) =
            (false, class == Class::REGIONAL_INDICATOR && !joins);
        let mut voiced = 0;
        if joins {
            encoded.place = Place::Last;
            if class == Class::VOICED_MARK {
                voiced = repertoire.in_rom(next) as u8;
            }
            if let Some(joined) = repertoire.join(first, second) {
                self.character = joined;
            } else {
                self.has_lost |= voiced == 0;
                // Without its slash, a sign would say the opposite.
                if second == NEGATION {
                    self.character = REPLACEMENT.into();
                }
            }
        } else {
            (self.character, self.has_lost) = (next, false);
        }

        repertoire.find(&mut self.character, None, encoded);
        encoded.rest[0] |= voiced;
        let tag = &mut encoded.symbol.tag;
        if encoded.rest[0] != 0 {
            self.character = 0;
            *tag = tag.marked(Tag::LEADING);
        } else if class == Class::NO_BREAK_SPACE {
            *tag = tag.marked(Tag::NO_BREAK);
        }
        *tag = tag.substituted(self.has_lost);
        if let code @ 1.. = repertoire.pair(first, second) {
            encoded.symbol = Symbol { code, tag: Tag::PLAIN.substituted(had_lost) };
            (encoded.rest, encoded.place) = ([0; 2], Place::Last);
        }
    }
}
