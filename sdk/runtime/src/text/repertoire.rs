//! What a display can show, from its ROM and its glyph sets, and what stands in for the rest.

use core::mem::MaybeUninit;

use super::characters::{Class, other_case};
use super::ranges::Ranges;
use super::rom;
use super::slots::{Held, Kinship, code_of};
use super::symbol::{Encoded, REPLACEMENT, Symbol, plain};
use super::tables::{Set, Tables};
use super::tag::{Fallback, Picture, Shape, Tag};
use crate::glyph::{Glyph, Kind, dots};
use crate::module::Facts;

/// The longest chain of bases that is followed, the character included.
const MAX_BASES: usize = 6;

const FULL_BLOCK: u32 = 0x2588;

/// As the key of a search for a glyph, this finds any.
const ANY: u16 = 0;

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
    /// The ASCII that follows the base, padded with zeros.
    rest: [u8; 2],
}

impl<M: Facts, G: Tables<M>> Repertoire<M, G> {
    pub fn class(&self, character: u32) -> Class {
        Class::of(character, self.tables.classes())
    }

    /// Moves `index`, which counts through all sets, on to a glyph with this [`Glyph::key`].
    fn seek<'a>(
        &'a self,
        index: &mut usize,
        key: u16,
        room: &'a mut MaybeUninit<Glyph>,
    ) -> Option<&'a Glyph> {
        let (mut passed, mut within) = (0, *index);
        for set in self.tables.sets() {
            while let Some(found) = set.key(within) {
                if found == key || key == ANY {
                    *index = passed + within;
                    return set.glyph(within, room).filter(|_| *index < Picture::GLYPHS);
                }
                within += 1;
            }
            (passed, within) = (passed + set.count(), within - set.count());
        }
        None
    }

    fn glyph<'a>(
        &'a self,
        picture: Picture,
        room: &'a mut MaybeUninit<Glyph>,
    ) -> Option<&'a Glyph> {
        self.seek(&mut picture.glyph()?, ANY, room)
    }

    /// The first drawing of a character and its first base, which may be from different sets.
    fn entry(&self, character: u32) -> Entry {
        let mut entry = Entry { picture: Picture::NONE, base: 0, kind: Kind::NEAR, rest: [0; 2] };
        let (key, mut index, mut room) = (character as u16, 0, MaybeUninit::uninit());
        while (entry.picture == Picture::NONE || entry.base == 0)
            && let Some(glyph) = self.seek(&mut index, key, &mut room)
        {
            if glyph.code_point() == character {
                if entry.picture == Picture::NONE && glyph.is_drawn() {
                    entry.picture = Picture::of_glyph(index);
                }
                if entry.base == 0 {
                    (entry.base, entry.kind) = (glyph.base(), glyph.kind());
                    entry.rest = [glyph.dots[0], glyph.dots[1]];
                }
            }
            index += 1;
        }
        if entry.base == 0 && character <= 0xFFFF {
            (entry.base, entry.kind) = match self.class(character) {
                Class::SPACE | Class::NO_BREAK_SPACE => (b' '.into(), Kind::SAME),
                Class::FULL_WIDTH => (key - 0xFEE0, Kind::SAME),
                Class::HIRAGANA => (key + 0x60, Kind::NEAR),
                _ => (self.tables.latin_base(key.wrapping_sub(0xC0).into()).into(), Kind::NEAR),
            };
        }
        entry
    }

    /// The character that two make together.
    pub fn join(&self, character: u16, mark: u16) -> Option<u32> {
        let (mut index, mut room) = (0, MaybeUninit::uninit());
        loop {
            let glyph = self.seek(&mut index, ANY, &mut room)?;
            if glyph.joins(character, mark) {
                return Some(glyph.code_point());
            }
            index += 1;
        }
    }

    /// The code that shows two characters in one cell, or 0.
    pub fn pair(&self, first: u16, second: u16) -> u8 {
        let part = |index| self.tables.pair_part(&self.module, index);
        let mut index = 0;
        while let found @ 1.. = part(index) {
            if found == first && part(index + 1) == second {
                return part(index + 2) as u8;
            }
            index += 3;
        }
        0
    }

    /// What [`rom::within`] finds in the ROM for a printable character. The low byte is its code.
    pub fn in_rom(&self, character: u32) -> u16 {
        let code = character as u8;
        if (0x20..0x80).contains(&character) && plain(self.module.ascii(code), code).is_some() {
            return code.into();
        }
        rom::within(self.tables.ranges(&self.module).search(character), character)
    }

    /// Gives a blank `encoded` the best that the ROM or a glyph shows for a character: itself, then
    /// its bases, then the other case of each, and last its transliteration. If that is a picture,
    /// the search goes on for its fallback. Given `held`, only those glyphs count, as their slots.
    ///
    /// `character` becomes its usual form, if it has another.
    pub fn find(&self, character: &mut u32, held: Option<&Held>, encoded: &mut Encoded) {
        let Encoded { symbol: Symbol { code, tag }, rest, .. } = encoded;
        let (mut letter, mut other_cases, mut transliteration) = (*character, [0; MAX_BASES], 0);
        for step in 0..2 * MAX_BASES {
            if step >= MAX_BASES {
                letter = u32::from(other_cases[step - MAX_BASES]);
            } else if let Ok(letter) = letter.try_into() {
                other_cases[step] = other_case(letter);
            }
            if letter < 0x20 {
                continue;
            }
            if let found @ 1.. = self.in_rom(letter) {
                *code = found as u8;
                if let Some(mark) = rom::second(found).filter(|_| !tag.wants_picture()) {
                    rest[0] |= self.in_rom(mark) as u8;
                }
                return;
            }
            let entry = self.entry(letter);
            letter = entry.base.into();
            if entry.kind == Kind::TRANSLITERATION {
                letter = 0;
                if transliteration == 0 {
                    transliteration = entry.base;
                }
            }
            if tag.wants_picture() {
                continue;
            }
            if entry.picture != Picture::NONE {
                let Some(held) = held else {
                    *tag = tag.with(entry.picture);
                    continue;
                };
                if let Some(slot) = code_of(held, entry.picture) {
                    return *code = slot;
                }
            }
            if entry.kind != Kind::SAME {
                *tag = Tag::SUBSTITUTE;
            } else if *tag == Tag::PLAIN {
                *character = letter;
            }
            if entry.kind == Kind::LIKE && entry.rest[0] != 0 {
                *rest = entry.rest;
            }
        }
        let mut fallback = Fallback::Far;
        *code = if transliteration == 0 { 0 } else { self.in_rom(transliteration.into()) as u8 };
        if *code == 0 {
            (*code, fallback) = (REPLACEMENT, Fallback::Unknown);
        }
        if tag.wants_picture() {
            *tag = tag.falling_back(fallback);
        } else {
            (*tag, *rest) = (Tag::SUBSTITUTE, [0; 2]);
        }
    }

    /// The symbol of a shape, whose likeness in ASCII is `fallback`.
    pub fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol {
        let tag = Tag::PLAIN.with(Picture::of_shape(shape)).falling_back(fallback);
        match self.in_rom(FULL_BLOCK) as u8 {
            _ if shape.rows == 0 => Symbol::BLANK,
            block @ 1.. if shape == Shape::BLOCK => Symbol::code(block),
            _ => Symbol { tag, ..Symbol::BLANK },
        }
    }

    /// The code that stands in for a picture that no slot holds.
    pub fn without_slot(&self, picture: Picture, held: &Held) -> u8 {
        match self.glyph(picture, &mut MaybeUninit::uninit()) {
            Some(glyph) => self.symbol(glyph.code_point(), Some(held)).code,
            None => picture.shape().in_ascii(),
        }
    }

    /// The first cell of what [`Repertoire::find`] finds.
    fn symbol(&self, mut character: u32, held: Option<&Held>) -> Symbol {
        let mut encoded = Encoded::code(0);
        self.find(&mut character, held, &mut encoded);
        encoded.symbol
    }

    /// A row of a picture, on the ROM's baseline.
    pub fn row(&self, picture: Picture, row: u8) -> u8 {
        let mut room = MaybeUninit::uninit();
        let Some(glyph) = self.glyph(picture, &mut room) else { return picture.shape().row(row) };
        let is_lowered = self.in_rom(rom::LOWERED) != 0 && glyph.can_be_lowered();
        // The blank last row comes round to the top.
        dots::row(&glyph.dots, row.wrapping_sub(is_lowered.into()))
    }
}

impl<M: Facts, G: Tables<M>> Kinship for Repertoire<M, G> {
    fn letters(&self, picture: Picture) -> (u16, u16) {
        match self.glyph(picture, &mut MaybeUninit::uninit()) {
            Some(glyph) => glyph.letters(),
            None => (0, 0),
        }
    }

    fn tag(&self, letter: u16) -> Tag {
        self.symbol(letter.into(), None).tag
    }
}
