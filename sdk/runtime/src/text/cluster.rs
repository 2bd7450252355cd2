//! Characters that join the one before them: marks, and the parts of an emoji.

use super::characters::Class;
use super::repertoire::{Repertoire, Tables};
use super::tag::{Picture, Tag};
use super::{Encoded, Place, REPLACEMENT, Symbol};
use crate::facts::Facts;

const NEGATION: u32 = 0x338;

/// What the last cell shows, so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cluster {
    /// Its character, or 0 if nothing can join it.
    character: u32,
    /// Whether a part of it is not shown.
    has_lost: bool,
    /// What else would join it: the second half of a flag, or an emoji after a joiner.
    awaited: Option<Class>,
}

impl Cluster {
    /// The cells of the next character, whose code is `plain` if it needs no table.
    pub fn push<M: Facts, G: Tables<M>>(
        &mut self,
        repertoire: &Repertoire<M, G>,
        next: u32,
        plain: Option<u8>,
    ) -> Encoded {
        let class = repertoire.class(next);
        if let Class::Invisible | Class::Joiner = class {
            if class == Class::Joiner && repertoire.class(self.character) == Class::Pictograph {
                self.awaited = Some(Class::Pictograph);
            }
            return Encoded { place: Place::Nowhere, ..Encoded::code(0) };
        }
        let Self { character: last, has_lost, awaited } = core::mem::take(self);
        if let Some(slot @ ..0x20) = plain {
            return Encoded::code(slot);
        }
        let (mut character, mut place, mut voiced) = (next, Place::Next, 0);
        if last != 0 && matches!(class, Class::Mark | Class::VoicedMark) || awaited == Some(class) {
            if class == Class::VoicedMark {
                voiced = repertoire.in_rom(next) as u8;
            }
            let joined = repertoire.join(last, next);
            // Without its slash, a sign would say the opposite.
            character = joined.unwrap_or(if next == NEGATION { REPLACEMENT.into() } else { last });
            self.has_lost = has_lost || joined.is_none() && voiced == 0;
            place = Place::Last;
        } else if class == Class::RegionalIndicator {
            self.awaited = Some(class);
        }

        let found = repertoire.find(character, None);
        let rest = [found.rest[0] | voiced, found.rest[1]];
        let tag = if found.picture != Picture::NONE {
            Tag::wanting(found.picture, repertoire.find(found.character, Some(&[])).likeness)
        } else if rest[0] != 0 {
            Tag::LEADING
        } else if class == Class::NoBreakSpace {
            Tag::NO_BREAK
        } else {
            Tag::PLAIN
        };
        if rest[0] == 0 {
            self.character = if found.is_exact { found.character } else { character };
        }
        if let Some(code) = repertoire.pair(last, next) {
            let symbol = Symbol { code, tag: Tag::PLAIN.substituted(has_lost) };
            return Encoded { symbol, rest: [0; 2], place: Place::Last };
        }
        let tag = tag.substituted(self.has_lost || !found.is_exact);
        Encoded { symbol: Symbol { code: found.code, tag }, rest, place }
    }
}
