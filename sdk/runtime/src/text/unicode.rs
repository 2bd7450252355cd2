//! Text beyond ASCII: the ROM first, then glyphs made in CGRAM.
//!
//! Printing only tags a cell with the glyph that it wants. Slots are shared out when the frame is
//! sent, since only the whole frame tells which glyphs stay.

use super::{MakesGlyphs, Place, REPLACEMENT, Symbol, Text, plain, rom};
use crate::bus::Sealed;
use crate::facts::Facts;
use crate::glyph::{Dots, Glyph};
use crate::op::SLOTS;
use crate::screen::Cell;

/// The tag of a cell that shows a substitute for good.
const SUBSTITUTE: u16 = 1;
/// Plus 1 to 5: the tag of a cell of a bar.
const BAR: u16 = 1;
/// Plus its index in the sets: the tag of a glyph.
const GLYPH: u16 = 7;

/// The longest chain of bases that is followed.
const MAX_BASES: u8 = 4;

/// Any five in a row are a cell of a bar.
const BAR_COLUMNS: [u8; 9] = [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0];

const NEGATION: u32 = 0x338;
const FULL_BLOCK: u32 = 0x2588;

/// The base letters of U+00C0 to U+017F, for when no glyph set has the letter.
const LATIN_BASES: &[u8; 192] = b"\
    AAAAAAACEEEEIIIIDNOOOOOxOUUUUY?saaaaaaaceeeeiiiidnooooo/ouuuuy?y\
    AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL\
    lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

/// A list of glyph sets.
pub trait GlyphSets {
    /// The set at `index`.
    fn set(&self, index: usize) -> Option<&[Glyph]>;
}

impl GlyphSets for &[&[Glyph]] {
    #[inline(always)]
    fn set(&self, index: usize) -> Option<&[Glyph]> {
        self.get(index).copied()
    }
}

/// Text mapped to the module's ROM, with glyphs made for what the ROM lacks. It takes two more
/// bytes of RAM a cell. See [`Builder::unicode`](crate::Builder::unicode).
pub struct Unicode<M: Facts, G = &'static [&'static [Glyph]]> {
    module: M,
    sets: G,
    /// The tag in each slot of each controller, or 0.
    slots: [[u16; SLOTS as usize]; 2],
    evicted: [u8; 2],
    /// The character that a combining mark would join, or 0.
    previous: u32,
    changed: bool,
    substitutes: u8,
    tags: M::Storage<u16>,
}

impl<M: Facts, G> core::fmt::Debug for Unicode<M, G> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Unicode").finish_non_exhaustive()
    }
}

impl<M: Facts, G: GlyphSets> Unicode<M, G> {
    /// `tags` is filled with 0.
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(module: M, sets: G, tags: M::Storage<u16>) -> Self {
        let slots = const { [[0; SLOTS as usize]; 2] };
        Self {
            module,
            sets,
            slots,
            evicted: [0; 2],
            previous: 0,
            changed: false,
            substitutes: 0,
            tags,
        }
    }

    /// The tag and glyph of `character`, or with a `mark`, of the two joined.
    fn find(&self, character: u32, mark: u8) -> Option<(u16, &Glyph)> {
        let mut tag = GLYPH;
        let mut index = 0;
        while let Some(set) = self.sets.set(index) {
            for glyph in set {
                let found = if mark == 0 {
                    glyph.code_point() == character
                } else {
                    glyph.joins(character, mark)
                };
                if found {
                    return Some((tag, glyph));
                }
                tag = tag.checked_add(1)?;
            }
            index += 1;
        }
        None
    }

    fn glyph(&self, tag: u16) -> Option<&Glyph> {
        let mut place = usize::from(tag.checked_sub(GLYPH)?);
        let mut index = 0;
        loop {
            let set = self.sets.set(index)?;
            match set.get(place) {
                Some(glyph) => return Some(glyph),
                None => place -= set.len(),
            }
            index += 1;
        }
    }

    /// As [`rom::codes`], for ASCII too.
    fn in_rom(&self, character: u32) -> (u8, u8) {
        match plain(self.module.ascii(), character) {
            Some(code) => (code, 0),
            None => rom::codes(self.module.ranges(), character),
        }
    }

    /// The code that stands in for a character whose base is `base`, or 0 if it has none. A base
    /// that the ROM lacks may have a base of its own.
    fn substitute(&self, mut base: u32) -> u8 {
        for _ in 0..MAX_BASES {
            match self.in_rom(base) {
                _ if base < 0x20 => break,
                (code @ 1.., _) => return code,
                _ => base = self.find(base, 0).map_or(0, |(_, glyph)| glyph.base.into()),
            }
        }
        REPLACEMENT
    }

    /// The code for a tagged cell that gets no slot.
    fn without_slot(&self, tag: u16) -> u8 {
        self.substitute(match self.glyph(tag) {
            Some(glyph) => glyph.base.into(),
            None if tag >= BAR + 3 => b'#'.into(),
            None => b' '.into(),
        })
    }

    /// The symbol of a character that stands alone.
    fn single(&self, character: u32) -> Symbol {
        let (code, second) = self.in_rom(character);
        if code != 0 || character <= SLOTS.into() {
            return Symbol { second, ..Symbol::code(code) };
        }
        let base = LATIN_BASES.get(character.wrapping_sub(0xC0) as usize).copied().unwrap_or(0);
        let tag = self.find(character, 0).map_or(SUBSTITUTE, |(tag, _)| tag);
        Symbol { tag, ..Symbol::code(self.substitute(base.into())) }
    }

    /// Shares out the slots of one controller, and returns those that need an upload.
    fn share(&mut self, controller: u8, cells: &mut [Cell], defined: u8) -> u8 {
        let side = usize::from(controller & 1);
        let (mut kept, mut empty, mut hidden, mut uploads) = (defined, 0, u8::MAX, 0);
        for (slot, holder) in self.slots[side].iter_mut().enumerate() {
            if *holder == 0 {
                empty |= 1 << slot;
            } else if defined >> slot & 1 != 0 {
                *holder = 0;
                self.evicted[side] |= 1 << slot;
            }
        }
        // The first round learns which glyphs stay, and the second places the rest.
        for placing in [false, true] {
            for (index, cell) in cells.iter_mut().enumerate() {
                let tag = self.tags.as_ref().get(index).copied().unwrap_or(0);
                let shown = Cell::slot_bit(cell.shown);
                let elsewhere = || {
                    self.module
                        .locate(index as u8)
                        .is_none_or(|(run, _)| run.controller != controller)
                };
                if tag | u16::from(shown) == 0 || elsewhere() {
                    continue;
                }
                hidden &= !shown;
                if tag == 0 {
                    continue;
                }
                // An empty slot costs nothing to take, and one that a cell shows makes it blink.
                let mut free = if placing && tag != SUBSTITUTE { !kept } else { 0 };
                for better in [hidden, empty] {
                    if free & better != 0 {
                        free &= better;
                    }
                }
                let held = self.slots[side].iter().position(|holder| *holder == tag);
                if let Some(slot) = held.or_else(|| (0..8).find(|slot| free >> slot & 1 != 0)) {
                    if core::mem::replace(&mut self.slots[side][slot & 7], tag) != tag {
                        uploads |= 1 << slot;
                    }
                    kept |= 1 << slot;
                    cell.wanted = SLOTS + slot as u8;
                } else if placing {
                    self.substitutes = self.substitutes.wrapping_add(1);
                    if tag != SUBSTITUTE {
                        cell.wanted = self.without_slot(tag);
                    }
                }
            }
        }
        self.evicted[side] |= uploads;
        uploads
    }
}

impl<M: Facts, G> Sealed for Unicode<M, G> {}

impl<M: Facts, G: GlyphSets> Text for Unicode<M, G> {
    fn encode(&mut self, _: &[u8; 16], mut character: u32) -> Symbol {
        if rom::is_invisible(character) {
            return Symbol { place: Place::Nowhere, ..Symbol::code(0) };
        }
        let previous = core::mem::take(&mut self.previous);
        if let Some(code) = rom::pair(self.module.pairs(), previous, character) {
            return Symbol { place: Place::Last, ..Symbol::code(code) };
        }
        let (mut place, mut least_tag) = (Place::Next, 0);
        if previous != 0 && matches!(character, 0x300..=0x36F) {
            place = Place::Last;
            (character, least_tag) = match self.find(previous, (character - 0x2FF) as u8) {
                Some((_, glyph)) => (glyph.code_point(), 0),
                // Without its slash, a sign would say the opposite.
                None if character == NEGATION => (REPLACEMENT.into(), SUBSTITUTE),
                None => (previous, SUBSTITUTE),
            };
        }
        let symbol = self.single(character);
        if symbol.second == 0 && character >= 0x20 {
            self.previous = character;
        }
        Symbol { place, tag: symbol.tag.max(least_tag), ..symbol }
    }

    #[inline(always)]
    fn part(&mut self) {
        self.previous = 0;
    }

    fn retag(&mut self, cell: usize, tag: u16) -> u16 {
        self.changed = true;
        self.tags.as_mut().get_mut(cell).map_or(0, |old| core::mem::replace(old, tag))
    }

    fn resolve(&mut self, cells: &mut [Cell], defined: u8) -> [u8; 2] {
        let mut uploads = [0; 2];
        if core::mem::take(&mut self.changed) {
            self.substitutes = 0;
            for (controller, uploads) in (0..self.module.spec().controllers).zip(&mut uploads) {
                *uploads = self.share(controller, cells, defined);
            }
        }
        uploads
    }

    #[inline]
    fn evicted(&mut self, controller: u8, vacated: bool) -> u8 {
        let evicted = &mut self.evicted[usize::from(controller & 1)];
        if vacated { core::mem::take(evicted) } else { *evicted }
    }

    fn dots(&self, controller: u8, slot: u8) -> Option<Dots> {
        let tag = self.slots[usize::from(controller & 1)][usize::from(slot & 7)];
        match self.glyph(tag) {
            Some(glyph) => Some(glyph.dots),
            None if tag == 0 => None,
            None => BAR_COLUMNS
                .get(usize::from((BAR + 5).wrapping_sub(tag))..)?
                .first_chunk()
                .copied()
                .map(Dots),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<M: Facts, G: GlyphSets> MakesGlyphs for Unicode<M, G> {
    fn bar(&self, columns: u8) -> Symbol {
        match self.in_rom(FULL_BLOCK) {
            (block @ 1.., _) if columns >= 5 => Symbol::code(block),
            _ => Symbol { tag: BAR + u16::from(columns.clamp(1, 5)), ..Symbol::code(b' ') },
        }
    }

    fn substitutes(&self) -> u8 {
        self.substitutes
    }
}
