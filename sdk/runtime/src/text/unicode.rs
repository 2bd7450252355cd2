//! Text beyond ASCII: the ROM first, then glyphs made in CGRAM.
//!
//! Printing only tags a cell with the picture that it wants. Slots are shared out as a round of
//! the planner begins, since only the whole frame tells which pictures stay.

use core::mem;

use super::cluster::Cluster;
use super::repertoire::{Repertoire, Tables};
use super::slots::{self, Held, Slots, slot_of};
use super::tag::{Fallback, Picture, Shape, Tag};
use super::utf8::{INVALID, Utf8};
use super::{Encoded, MakesGlyphs, Place, Shared, Symbol, Text};
use crate::bus::Sealed;
use crate::cell::{Cell, slot_bit};
use crate::facts::Facts;
use crate::glyph::Glyph;
use crate::op::SLOTS;
use crate::spec::MAX_CELLS;

/// Text mapped to the module's ROM, with glyphs made for what the ROM lacks. It takes two more
/// bytes of RAM a cell. See [`Builder::unicode`](crate::Builder::unicode).
// In this order, the small fields are within reach of short instructions.
#[repr(C)]
pub struct Unicode<M: Facts, G = &'static [&'static [Glyph]]> {
    repertoire: Repertoire<M, G>,
    utf8: Utf8,
    cluster: Cluster,
    /// The slots that have changed hands, and that cells may still show.
    evicted: [u8; 2],
    /// The user's slots when the others were last shared out.
    defined: u8,
    /// A cell that wants or wanted a picture has been drawn since then.
    unshared: bool,
    /// And since the cells were last given their codes.
    uncoded: bool,
    /// The slots did not go round.
    short: bool,
    slots: [Held; 2],
    tags: M::Storage<Tag>,
}

impl<M: Facts, G> core::fmt::Debug for Unicode<M, G> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Unicode").finish_non_exhaustive()
    }
}

impl<M: Facts, G: Tables<M>> Unicode<M, G> {
    /// `tags` is filled with [`Tag::PLAIN`].
    #[doc(hidden)]
    pub fn new(module: M, tables: G, tags: M::Storage<Tag>) -> Self {
        let (utf8, cluster, evicted, defined, unshared, uncoded, short, slots) = Default::default();
        let repertoire = Repertoire { module, tables };
        Self { repertoire, utf8, cluster, evicted, defined, unshared, uncoded, short, slots, tags }
    }

    fn tag(&self, index: usize) -> Tag {
        self.tags.as_ref().get(index).copied().unwrap_or(Tag::PLAIN)
    }

    /// The controller that holds a cell.
    fn side(&self, index: usize) -> usize {
        self.repertoire.module.locate(index as u8).map_or(0, |(to, _)| usize::from(to >> 1 & 1))
    }

    /// Changes what the slots of a controller hold to what they should. Gives those that change.
    fn choose(&self, held: &mut Held, side: usize, cells: &[Cell], defined: u8) -> u8 {
        let made = slot_bit(self.repertoire.module.dialect().made_slots).wrapping_sub(1);
        let mut slots = Slots { free: made & !defined, shown: 0, staying: 0 };
        let (mut wants, mut count) = ([Tag::PLAIN; MAX_CELLS / 2], 0);
        for (index, cell) in cells.iter().enumerate() {
            let (tag, shown) = (self.tag(index), slot_bit(cell.shown));
            let wants_one = tag.wants_picture();
            if (wants_one || shown != 0) && self.side(index) == side {
                slots.shown |= shown;
                if let Some(want) = wants.get_mut(count).filter(|_| wants_one) {
                    slots.staying |= shown & slot_of(held, tag.picture());
                    (*want, count) = (tag, count + 1);
                }
            }
        }
        slots::share(held, slots, wants.get_mut(..count).unwrap_or_default(), &self.repertoire)
    }

    /// Gives each cell that wants a picture the slot that holds it. One that has none gets its
    /// stand-in if `is_final`, and is otherwise left for the next round. Says whether any cell has
    /// another code.
    fn recode(&mut self, cells: &mut [Cell], is_final: bool) -> bool {
        let mut recoded = false;
        self.uncoded = false;
        for (index, cell) in cells.iter_mut().enumerate() {
            let picture = self.tag(index).picture();
            if picture == Picture::NONE {
                continue;
            }
            let held = &self.slots[self.side(index) & 1];
            let code = match slots::code_of(held, picture) {
                Some(code) => code,
                None if is_final => {
                    self.short = true;
                    self.repertoire.without_slot(picture, held)
                }
                None => continue,
            };
            recoded |= mem::replace(&mut cell.wanted, code) != code;
        }
        recoded
    }
}

impl<M: Facts, G> Sealed for Unicode<M, G> {}

impl<M: Facts, G: Tables<M>> Text for Unicode<M, G> {
    fn decodes(&self) -> bool {
        true
    }

    fn encode(&mut self, byte: u8, encoded: &mut Encoded) -> bool {
        let is_taken = !self.utf8.interrupt(byte);
        let slot = (byte <= SLOTS && is_taken).then_some(byte & 7);
        match if is_taken { self.utf8.push(byte) } else { Some(INVALID) } {
            Some(character) => *encoded = self.cluster.push(&self.repertoire, character, slot),
            None => encoded.place = Place::Nowhere,
        }
        is_taken
    }

    fn part(&mut self) -> bool {
        self.cluster = Cluster::default();
        self.utf8.interrupt(0)
    }

    /// A cell that wants a picture keeps its code until it has a slot, so no stand-in flashes up.
    fn store(&mut self, index: u8, cell: &mut Cell, symbol: Symbol) -> Symbol {
        let tag = self.tags.as_mut().get_mut(usize::from(index));
        let tag = tag.map_or(Tag::PLAIN, |tag| mem::replace(tag, symbol.tag));
        let old = Symbol { code: cell.wanted, tag };
        if tag.picture() != symbol.tag.picture() {
            (self.unshared, self.uncoded) = (true, true);
        }
        if !symbol.tag.wants_picture() {
            cell.wanted = symbol.code;
        }
        old
    }

    fn share(&mut self, cells: &mut [Cell], defined: u8) -> Shared {
        if !mem::take(&mut self.unshared) & (mem::replace(&mut self.defined, defined) == defined) {
            return Shared::default();
        }
        let mut uploads = [0; 2];
        for (side, uploads) in uploads.iter_mut().enumerate() {
            let mut held = self.slots[side];
            *uploads = self.choose(&mut held, side, cells, defined);
            self.slots[side] = held;
            self.evicted[side] |= *uploads;
        }
        self.short = false;
        Shared { uploads, recoded: self.recode(cells, true) || uploads != [0; 2] }
    }

    fn refresh(&mut self, cells: &mut [Cell]) {
        if self.uncoded {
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
        let picture = self.slots[usize::from(controller & 1)][usize::from(slot & 7)];
        (picture != Picture::NONE).then(|| self.repertoire.row(picture, row))
    }
}

#[diagnostic::do_not_recommend]
impl<M: Facts, G: Tables<M>> MakesGlyphs for Unicode<M, G> {
    fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol {
        self.repertoire.shape(shape, fallback)
    }

    fn substitutes(&self, cells: &[Cell], defined: u8) -> u8 {
        let mut slots = self.slots;
        if self.unshared || self.defined != defined {
            for (side, held) in slots.iter_mut().enumerate() {
                self.choose(held, side, cells, defined);
            }
        }
        let is_substitute = |&index: &usize| match self.tag(index) {
            Tag::LEADING => self.tag(index + 1) != Tag::FOLLOWING,
            tag if tag.is_substitute() => true,
            tag if !tag.wants_picture() => false,
            tag => slot_of(&slots[self.side(index) & 1], tag.picture()) == 0,
        };
        (0..cells.len()).filter(is_substitute).count() as u8
    }
}
