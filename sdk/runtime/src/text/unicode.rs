//! Text beyond ASCII: the ROM first, then glyphs made in CGRAM.
//!
//! Printing only tags a cell with the glyph that it wants. Slots are shared out as a round of
//! the planner begins, since only the whole frame tells which glyphs stay.

use core::num::NonZeroU8;

use super::{Encoded, MakesGlyphs, Place, REPLACEMENT, Shared, Symbol, Text, plain, rom};
use crate::bus::Sealed;
use crate::cell::{Cell, slot_bit};
use crate::facts::{Described, Facts};
use crate::glyph::{Dots, Glyph};
use crate::op::SLOTS;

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

/// The ROM tables and the glyphs of a module `M`. They are given by value, so they need not be in
/// RAM.
pub trait Tables<M> {
    /// One of [`Rom::ranges`](crate::spec::Rom::ranges).
    fn range(&self, module: &M, index: usize) -> Option<u32>;

    /// One of [`Rom::pairs`](crate::spec::Rom::pairs).
    fn pair(&self, module: &M, index: usize) -> Option<[u16; 3]>;

    /// A glyph, counting through all sets.
    fn glyph(&self, index: usize) -> Option<Glyph>;
}

impl<M: Described> Tables<M> for &[&[Glyph]] {
    fn range(&self, module: &M, index: usize) -> Option<u32> {
        module.ranges().get(index).copied()
    }

    fn pair(&self, module: &M, index: usize) -> Option<[u16; 3]> {
        module.pairs().get(index).copied()
    }

    fn glyph(&self, index: usize) -> Option<Glyph> {
        self.iter().copied().flatten().nth(index).copied()
    }
}

/// The tag in each slot of a controller, or 0.
type Slots = [u16; SLOTS as usize];

/// Text mapped to the module's ROM, with glyphs made for what the ROM lacks. It takes two more
/// bytes of RAM a cell. See [`Builder::unicode`](crate::Builder::unicode).
pub struct Unicode<M: Facts, G = &'static [&'static [Glyph]]> {
    module: M,
    tables: G,
    slots: [Slots; 2],
    /// The slots that have changed hands, and that cells may still show.
    evicted: [u8; 2],
    /// The character that a combining mark would join, or 0.
    previous: u32,
    /// A cell has been tagged since the cells were last given their codes.
    changed: bool,
    /// The slots did not go round when they were last shared out.
    short: bool,
    tags: M::Storage<u16>,
}

impl<M: Facts, G> core::fmt::Debug for Unicode<M, G> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Unicode").finish_non_exhaustive()
    }
}

impl<M: Facts, G: Tables<M>> Unicode<M, G> {
    /// `tags` is filled with 0.
    #[doc(hidden)]
    pub fn new(module: M, tables: G, tags: M::Storage<u16>) -> Self {
        let (slots, evicted) = Default::default();
        Self { module, tables, slots, evicted, previous: 0, changed: false, short: false, tags }
    }

    /// The tag and glyph of `character`, or with a `mark`, of the two joined.
    fn find(&self, character: u32, mark: u8) -> Option<(u16, Glyph)> {
        (GLYPH..u16::MAX).map_while(|tag| Some((tag, self.glyph(tag)?))).find(|(_, glyph)| {
            if mark == 0 { glyph.code_point() == character } else { glyph.joins(character, mark) }
        })
    }

    fn glyph(&self, tag: u16) -> Option<Glyph> {
        self.tables.glyph(tag.checked_sub(GLYPH)?.into())
    }

    fn search(&self, character: u32) -> Option<u32> {
        let mut ranges = (0..usize::MAX).map_while(|index| self.tables.range(&self.module, index));
        ranges.find_map(|range| rom::within(range, character))
    }

    /// The cells that show a character which the ROM has.
    fn in_rom(&self, character: u32) -> Option<Encoded> {
        if let Some(code) = plain(self.module.ascii(character as u8), character) {
            return Some(Encoded::code(code));
        }
        let found = self.search(character)?;
        let second = rom::second(found).and_then(|mark| NonZeroU8::new(self.search(mark)? as u8));
        Some(Encoded { second, ..Encoded::code(found as u8) })
    }

    /// The code that stands in for a character whose base is `base`, or 0 if it has none. A base
    /// that the ROM lacks may have a base of its own.
    fn substitute(&self, mut base: u32) -> u8 {
        for _ in 0..MAX_BASES {
            match self.in_rom(base) {
                _ if base < 0x20 => break,
                Some(encoded) => return encoded.symbol.code,
                None => base = self.find(base, 0).map_or(0, |(_, glyph)| glyph.base.into()),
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

    /// A character that stands alone.
    fn single(&self, character: u32) -> Encoded {
        self.in_rom(character).unwrap_or_else(|| {
            let base = LATIN_BASES.get(character.wrapping_sub(0xC0) as usize).copied().unwrap_or(0);
            let tag = self.find(character, 0).map_or(SUBSTITUTE, |(tag, _)| tag);
            let symbol = Symbol { code: self.substitute(base.into()), tag };
            Encoded { symbol, second: None, place: Place::Next }
        })
    }

    fn tag(&self, index: usize) -> u16 {
        self.tags.as_ref().get(index).copied().unwrap_or(0)
    }

    /// The controller that holds a cell.
    fn side(&self, index: usize) -> usize {
        self.module.locate(index as u8).map_or(0, |(to, _)| usize::from(to >> 1 & 1))
    }

    /// What the slots of a controller should hold.
    fn choose(&self, side: usize, cells: &[Cell], defined: u8) -> Slots {
        let mut slots = self.slots[side & 1];
        let (mut kept, mut empty, mut hidden) = (0, 0, u8::MAX);
        for (slot, holder) in (0..SLOTS).zip(&mut slots) {
            if defined & slot_bit(slot) != 0 || slot >= self.module.dialect().made_slots {
                (*holder, kept) = (0, kept | slot_bit(slot));
            } else if *holder == 0 {
                empty |= slot_bit(slot);
            }
        }
        // The first pass learns which glyphs stay, and the second places the rest.
        for placing in [false, true] {
            for (index, cell) in cells.iter().enumerate() {
                let (tag, shown) = (self.tag(index), slot_bit(cell.shown));
                if tag <= SUBSTITUTE && shown == 0 || self.side(index) != side {
                    continue;
                }
                hidden &= !shown;
                // An empty slot costs nothing to take, and one that a cell shows makes it blink.
                let mut free = if placing { !kept } else { 0 };
                for better in [hidden, empty] {
                    if free & better != 0 {
                        free &= better;
                    }
                }
                let held = slots.iter().position(|holder| *holder == tag);
                let slot = held.or_else(|| (0..8).find(|slot| free >> slot & 1 != 0));
                if let Some(slot) = slot.filter(|_| tag > SUBSTITUTE) {
                    (slots[slot & 7], kept) = (tag, kept | 1 << slot);
                }
            }
        }
        slots
    }

    /// Gives each cell that wants a glyph the slot that holds it. One that has none gets its
    /// substitute if `is_final`, and is otherwise left for the next round. Says whether any cell
    /// has another code.
    fn recode(&mut self, cells: &mut [Cell], is_final: bool) -> bool {
        let mut recoded = false;
        self.changed = false;
        for (index, cell) in cells.iter_mut().enumerate() {
            let tag = self.tag(index);
            if tag <= SUBSTITUTE {
                continue;
            }
            let code = match self.slots[self.side(index) & 1].iter().position(|it| *it == tag) {
                Some(slot) => slot as u8,
                None if is_final => {
                    self.short = true;
                    self.without_slot(tag)
                }
                None => continue,
            };
            recoded |= core::mem::replace(&mut cell.wanted, code) != code;
        }
        recoded
    }
}

impl<M: Facts, G> Sealed for Unicode<M, G> {}

impl<M: Facts, G: Tables<M>> Text for Unicode<M, G> {
    fn encode(&mut self, mut character: u32, _: Option<u8>) -> Encoded {
        if rom::is_invisible(character) {
            return Encoded { place: Place::Nowhere, ..Encoded::code(0) };
        }
        let previous = core::mem::take(&mut self.previous);
        let mut pairs = (0..usize::MAX).map_while(|index| self.tables.pair(&self.module, index));
        if let Some(code) = pairs.find_map(|pair| rom::pair(&[pair], previous, character)) {
            return Encoded { place: Place::Last, ..Encoded::code(code) };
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
        let mut encoded = self.single(character);
        if encoded.second.is_none() && character >= 0x20 {
            self.previous = character;
        }
        encoded.symbol.tag = encoded.symbol.tag.max(least_tag);
        Encoded { place, ..encoded }
    }

    fn part(&mut self) {
        self.previous = 0;
    }

    /// A cell that wants a glyph keeps its code until it has a slot, so no substitute flashes up.
    fn store(&mut self, index: u8, cell: &mut Cell, symbol: Symbol) -> Symbol {
        let tag = self.tags.as_mut().get_mut(usize::from(index));
        let tag = tag.map_or(0, |tag| core::mem::replace(tag, symbol.tag));
        let old = Symbol { code: cell.wanted, tag };
        if symbol.tag > SUBSTITUTE {
            self.changed = true;
        } else {
            cell.wanted = symbol.code;
        }
        old
    }

    fn share(&mut self, cells: &mut [Cell], defined: u8) -> Shared {
        let mut uploads = [0; 2];
        for (side, uploads) in uploads.iter_mut().enumerate() {
            let chosen = self.choose(side, cells, defined);
            for (slot, (holder, tag)) in (0..SLOTS).zip(self.slots[side].iter_mut().zip(chosen)) {
                if core::mem::replace(holder, tag) != tag {
                    *uploads |= slot_bit(slot);
                }
            }
            self.evicted[side] |= *uploads;
        }
        self.short = false;
        Shared { uploads, recoded: self.recode(cells, true) || uploads != [0; 2] }
    }

    fn refresh(&mut self, cells: &mut [Cell]) {
        if self.changed {
            self.recode(cells, self.short);
        }
    }

    fn stale_cell(&mut self, cells: &[Cell]) -> Option<u8> {
        let stale = cells.iter().enumerate().position(|(index, cell)| {
            cell.shown < SLOTS && slot_bit(cell.shown) & self.evicted[self.side(index) & 1] != 0
        });
        if stale.is_none() {
            self.evicted = [0; 2];
        }
        stale.map(|index| index as u8)
    }

    fn glyph_row(&self, controller: u8, slot: u8, row: u8) -> Option<u8> {
        let tag = self.slots[usize::from(controller & 1)][usize::from(slot & 7)];
        let dots = match self.glyph(tag) {
            Some(glyph) => glyph.dots,
            None if tag == 0 => return None,
            None => {
                Dots(*BAR_COLUMNS.get(usize::from((BAR + 5).wrapping_sub(tag))..)?.first_chunk()?)
            }
        };
        Some(dots.row(row))
    }
}

#[diagnostic::do_not_recommend]
impl<M: Facts, G: Tables<M>> MakesGlyphs for Unicode<M, G> {
    fn bar(&self, columns: u8) -> Symbol {
        match self.in_rom(FULL_BLOCK) {
            Some(block) if columns >= 5 => block.symbol,
            _ => Symbol { code: b' ', tag: BAR + u16::from(columns.clamp(1, 5)) },
        }
    }

    fn substitutes(&self, cells: &[Cell], defined: u8) -> u8 {
        let slots = [0, 1].map(|side| self.choose(side, cells, defined));
        let lacks = |&index: &usize| match self.tag(index) {
            0 => false,
            tag => !slots[self.side(index) & 1].contains(&tag),
        };
        (0..cells.len()).filter(lacks).count() as u8
    }
}
