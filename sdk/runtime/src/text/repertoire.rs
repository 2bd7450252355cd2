//! What a display can show, from its ROM and its glyph sets, and what stands in for the rest.

use super::characters::{Class, SPANS, Span, key, other_case};
use super::slots::{Held, Kinship, code_of};
use super::tag::{Fallback, Picture, Shape, Tag};
use super::{REPLACEMENT, Symbol, plain, rom};
use crate::facts::{Described, Facts};
use crate::glyph::{Glyph, Kind, dots};
use crate::glyphs::LATIN_BASES;

/// The longest chain of bases that is followed, the character included.
const MAX_BASES: u8 = 6;

const FULL_BLOCK: u32 = 0x2588;

/// The ROM tables and the glyphs of a module `M`. They are given by value, so they need not be in
/// RAM.
pub trait Tables<M> {
    /// One of [`Rom::ranges`](crate::spec::Rom::ranges).
    fn range(&self, module: &M, index: usize) -> Option<u32>;

    /// One of [`Rom::pairs`](crate::spec::Rom::pairs).
    fn pair(&self, module: &M, index: usize) -> Option<[u16; 3]>;

    /// A glyph, counting through all sets.
    fn glyph(&self, index: usize) -> Option<Glyph>;

    /// One of [`LATIN_BASES`].
    fn latin_base(&self, index: usize) -> Option<u8>;

    /// One of [`SPANS`].
    fn span(&self, index: usize) -> Option<Span>;
}

impl<M: Described> Tables<M> for &[&[Glyph]] {
    fn range(&self, module: &M, index: usize) -> Option<u32> {
        module.ranges().get(index).copied()
    }

    fn pair(&self, module: &M, index: usize) -> Option<[u16; 3]> {
        module.pairs().get(index).copied()
    }

    fn glyph(&self, mut index: usize) -> Option<Glyph> {
        for set in *self {
            match set.get(index) {
                Some(glyph) => return Some(*glyph),
                None => index -= set.len(),
            }
        }
        None
    }

    fn latin_base(&self, index: usize) -> Option<u8> {
        LATIN_BASES.get(index).copied()
    }

    fn span(&self, index: usize) -> Option<Span> {
        SPANS.get(index).copied()
    }
}

pub struct Repertoire<M, G> {
    pub module: M,
    pub tables: G,
}

/// What is known of a character beyond the ROM.
struct Entry {
    /// Its glyph, if any set draws it.
    picture: Picture,
    /// The next in its chain of bases, or 0, and what that is to it.
    base: u16,
    kind: Kind,
}

/// What shows a character.
pub struct Found {
    /// The character that is shown.
    pub character: u32,
    /// Its picture, unless the ROM has it.
    pub picture: Picture,
    /// Otherwise its code.
    pub code: u8,
    /// The codes of any further cells, padded with zeros.
    pub rest: [u8; 2],
    /// Whether it is the character that was asked for, in whatever form.
    pub is_exact: bool,
    pub likeness: Fallback,
}

impl<M: Facts, G: Tables<M>> Repertoire<M, G> {
    pub fn class(&self, character: u32) -> Class {
        let key = key(character);
        let mut spans = (0..usize::MAX).map_while(|index| self.tables.span(index));
        spans.find_map(|span| span.class_of(key)).unwrap_or_default()
    }

    /// The entries of all sets, with their indices.
    fn glyphs(&self) -> impl Iterator<Item = (u16, Glyph)> {
        (0..Picture::GLYPHS).map_while(|index| Some((index, self.tables.glyph(index.into())?)))
    }

    fn glyph(&self, picture: Picture) -> Option<Glyph> {
        self.tables.glyph(picture.glyph()?.into())
    }

    /// The first drawing of a character and its first base, which may be from different sets.
    fn entry(&self, character: u32) -> Entry {
        let mut entry = Entry { picture: Picture::NONE, base: 0, kind: Kind::Near };
        for (index, glyph) in self.glyphs() {
            if glyph.code_point() != character {
                continue;
            }
            if entry.picture == Picture::NONE && glyph.is_drawn() {
                entry.picture = Picture::of_glyph(index);
            }
            if entry.base == 0 {
                (entry.base, entry.kind) = (glyph.base(), glyph.kind());
            }
            if entry.picture != Picture::NONE && entry.base != 0 {
                break;
            }
        }
        if entry.base == 0 {
            let key = key(character);
            (entry.base, entry.kind) = match self.class(character) {
                Class::Space | Class::NoBreakSpace => (b' '.into(), Kind::Same),
                Class::FullWidth => (key - 0xFEE0, Kind::Same),
                Class::Hiragana => (key + 0x60, Kind::Near),
                _ => (
                    self.tables.latin_base(key.wrapping_sub(0xC0).into()).map_or(0, u16::from),
                    Kind::Near,
                ),
            };
        }
        entry
    }

    /// The character that two make together.
    pub fn join(&self, character: u32, mark: u32) -> Option<u32> {
        let (character, mark) = (key(character), key(mark));
        self.glyphs()
            .find(|(_, glyph)| glyph.joins(character, mark))
            .map(|(_, glyph)| glyph.code_point())
    }

    /// The code that shows two characters in one cell.
    pub fn pair(&self, first: u32, second: u32) -> Option<u8> {
        let mut pairs = (0..usize::MAX).map_while(|index| self.tables.pair(&self.module, index));
        pairs.find_map(|pair| rom::pair(&[pair], first, second))
    }

    /// What [`rom::within`] finds in any of the ranges, or 0.
    fn in_ranges(&self, character: u32) -> u32 {
        let mut ranges = (0..usize::MAX).map_while(|index| self.tables.range(&self.module, index));
        ranges.find_map(|range| rom::within(range, character)).unwrap_or(0)
    }

    /// The same for any printable character. The low byte is its code.
    pub fn in_rom(&self, character: u32) -> u32 {
        match plain(self.module.ascii(character as u8), character.min(0x80) as u8) {
            _ if character < 0x20 => 0,
            Some(code) => code.into(),
            None => self.in_ranges(character),
        }
    }

    /// Fills in the cells of `found`, if the ROM or a glyph shows its character.
    fn shows(&self, found: &mut Found, held: Option<&[Picture]>) -> bool {
        let range = self.in_rom(found.character);
        if range != 0 {
            found.code = range as u8;
            found.rest[0] |= rom::second(range).map_or(0, |mark| self.in_rom(mark) as u8);
        } else if found.character >= 0x20 {
            let picture = self.entry(found.character).picture;
            if held.is_none_or(|held| code_of(held, picture).is_some()) {
                found.picture = picture;
            }
        }
        range != 0 || found.picture != Picture::NONE
    }

    /// The best that the ROM or a glyph shows for a character: itself, then its bases, then the
    /// other case of each, and last its transliteration. Given `held`, only those glyphs count.
    pub fn find(&self, character: u32, held: Option<&[Picture]>) -> Found {
        let mut found = Found {
            character,
            picture: Picture::NONE,
            code: 0,
            rest: [0; 2],
            is_exact: true,
            likeness: Fallback::Near,
        };
        let mut transliteration = 0;
        for in_other_case in [false, true] {
            let mut letter = character;
            for _ in 0..MAX_BASES {
                found.character =
                    if in_other_case { other_case(key(letter)).into() } else { letter };
                if self.shows(&mut found, held) {
                    return found;
                }
                let Entry { base, kind, .. } = self.entry(letter);
                found.is_exact &= kind == Kind::Same;
                match kind {
                    Kind::Transliteration => {
                        transliteration = base;
                        break;
                    }
                    Kind::FollowedBy(rest) if rest[0] != 0 => found.rest = rest,
                    _ if base == 0 => break,
                    _ => {}
                }
                letter = base.into();
            }
        }
        (found.code, found.likeness) = match self.in_rom(transliteration.into()) as u8 {
            0 => (REPLACEMENT, Fallback::Unknown),
            code => (code, Fallback::Far),
        };
        (found.is_exact, found.rest) = (false, [0; 2]);
        found
    }

    /// The symbol of a shape, whose likeness in ASCII is `fallback`.
    pub fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol {
        match self.in_rom(FULL_BLOCK) as u8 {
            _ if shape.rows == 0 => Symbol::BLANK,
            block @ 1.. if shape == Shape::BLOCK => Symbol::code(block),
            _ => Symbol { tag: Tag::wanting(Picture::of_shape(shape), fallback), ..Symbol::BLANK },
        }
    }

    /// The code that stands in for a picture that no slot holds.
    pub fn without_slot(&self, picture: Picture, held: &Held) -> u8 {
        let Some(glyph) = self.glyph(picture) else { return picture.shape().in_ascii() };
        match self.find(glyph.code_point(), Some(held)) {
            Found { picture: Picture::NONE, code, .. } => code,
            Found { picture, .. } => code_of(held, picture).unwrap_or(REPLACEMENT),
        }
    }

    /// A row of a picture, on the ROM's baseline.
    pub fn row(&self, picture: Picture, row: u8) -> u8 {
        let Some(glyph) = self.glyph(picture) else { return picture.shape().row(row) };
        let is_lowered = glyph.can_be_lowered() && self.in_ranges(rom::LOWERED) != 0;
        // The blank last row comes round to the top.
        dots::row(&glyph.dots, row.wrapping_sub(is_lowered.into()))
    }
}

impl<M: Facts, G: Tables<M>> Kinship for Repertoire<M, G> {
    fn base(&self, picture: Picture) -> Picture {
        match self.glyph(picture).map(|glyph| self.entry(glyph.base().into()).picture) {
            None | Some(Picture::NONE) => picture,
            Some(base) => base,
        }
    }

    fn stands_in(&self, picture: Picture, other: Picture) -> bool {
        let (Some(glyph), Some(other)) = (self.glyph(picture), self.glyph(other)) else {
            return false;
        };
        let (letter, base) = (key(glyph.code_point()), other.base());
        let changed = other_case(letter);
        letter == base
            || changed != 0 && (changed == base || u32::from(changed) == other.code_point())
    }
}
