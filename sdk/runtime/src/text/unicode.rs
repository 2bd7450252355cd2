//! Text beyond ASCII: the ROM first, then glyphs made in CGRAM.
//!
//! Printing only tags a cell with the picture that it wants. Slots are shared out as a round of
//! the planner begins, since only the whole frame tells which pictures stay.

use core::mem;

use lcdkit_tape::E2;
use lcdkit_tape::instruction::SLOTS;

use super::cell::{Cell, slot_bit};
use super::characters::narrowed;
use super::cluster::Cluster;
use super::layer::{MakesGlyphs, Shared, Text};
use super::repertoire::Repertoire;
use super::slots::{self, Held, Sharing, slot_of};
use super::symbol::{Encoded, Place, Symbol};
use super::tables::Tables;
use super::tag::{Fallback, Picture, Shape, Tag};
use super::utf8::{BROKEN, Utf8};
use crate::glyph::Glyph;
use crate::module::{Facts, Sealed};
use crate::spec::MAX_CELLS;

/// Text mapped to the module's ROM, with glyphs made for what the ROM lacks. It takes two more
/// bytes of RAM a cell. See [`Builder::unicode`](crate::Builder::unicode).
// In this order, the small fields are within reach of short instructions.
#[repr(C)]
pub struct Unicode<M: Facts, G = &'static [&'static [Glyph]]> {
    repertoire: Repertoire<M, G>,
    utf8: Utf8,
    cluster: Cluster,
    /// The user's slots when the others were last shared out.
    defined: u8,
    /// A cell that wants or wanted a picture has been drawn since then.
    unshared: bool,
    /// And since the cells were last given their codes.
    uncoded: bool,
    /// The slots did not go round.
    short: bool,
    /// The [`Held`] of each controller. As one array, they are zeroed in place.
    slots: [Picture; 2 * SLOTS as usize],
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
    #[inline(always)]
    pub fn new(module: M, tables: G, tags: M::Storage<Tag>) -> Self {
        Self {
            repertoire: Repertoire { module, tables },
            utf8: Utf8::default(),
            cluster: Cluster::default(),
            defined: 0,
            unshared: false,
            uncoded: false,
            short: false,
            slots: const { [Picture::NONE; _] },
            tags,
        }
    }

    /// What the slots of a controller hold.
    fn held(&self, side: u8) -> &Held {
        &self.slots.as_chunks().0[usize::from(side & 1)]
    }

    fn tag(&self, index: usize) -> Tag {
        self.tags.as_ref().get(index).copied().unwrap_or(Tag::PLAIN)
    }

    /// The controller that holds a cell.
    fn side(&self, index: usize) -> u8 {
        self.repertoire.module.locate(index as u8).map_or(0, |(to, _)| (to == E2).into())
    }

    /// Changes what the slots of a controller hold to what they should.
    fn choose(&mut self, side: u8, cells: &[Cell]) -> Shared {
        let (mut wants, mut count) = ([Tag::PLAIN; MAX_CELLS / 2], 0);
        let (mut shown, mut staying) = (0, 0);
        for (index, cell) in cells.iter().enumerate() {
            let tag = self.tag(index);
            if (tag.wants_picture() || cell.shown < SLOTS) && self.side(index) == side {
                let slot = slot_bit(cell.shown);
                shown |= slot;
                if let Some(want) = wants.get_mut(count).filter(|_| tag.wants_picture()) {
                    staying |= slot & slot_of(self.held(side), tag.picture());
                    (*want, count) = (tag, count + 1);
                }
            }
        }
        let free = slot_bit(self.repertoire.module.made_slots()).wrapping_sub(1) & !self.defined;
        let held = &mut self.slots.as_chunks_mut().0[usize::from(side & 1)];
        let wants = wants.get_mut(..count).unwrap_or_default();
        let uploads = Sharing {
            kinship: &self.repertoire,
            held,
            free,
            shown,
            staying,
            wants,
            strongest: 0,
            best: Tag::PLAIN,
        }
        .share();
        Shared { uploads, evicted: uploads & shown }
    }

    /// Gives each cell that wants a picture the slot that holds it. One that has none gets its
    /// stand-in if `is_final`, and is otherwise left for the next round. Says whether any cell got
    /// a stand-in.
    fn recode(&mut self, cells: &mut [Cell], is_final: bool) -> bool {
        let mut is_short = false;
        self.uncoded = false;
        for (index, cell) in cells.iter_mut().enumerate() {
            let picture = self.tag(index).picture();
            if picture == Picture::NONE {
                continue;
            }
            let held = self.held(self.side(index));
            let code = match slots::code_of(held, picture) {
                Some(code) => code,
                None if is_final => {
                    is_short = true;
                    self.repertoire.without_slot(picture, held)
                }
                None => continue,
            };
            cell.wanted = code;
        }
        is_short
    }
}

impl<M: Facts, G> Sealed for Unicode<M, G> {}

impl<M: Facts, G: Tables<M>> Text for Unicode<M, G> {
    fn decodes(&self) -> bool {
        true
    }

    // Inlined into its caller, it finds its fields beyond the reach of short instructions.
    #[inline(never)]
    fn encode(&mut self, byte: u8, encoded: &mut Encoded) -> bool {
        let is_taken = !self.utf8.interrupt(byte);
        let byte = if is_taken { byte } else { BROKEN };
        *encoded = Encoded::code(byte & 7);
        match self.utf8.push(byte) {
            None => encoded.place = Place::Nowhere,
            Some(character) if byte >= b' ' => {
                self.cluster.push(&self.repertoire, narrowed(character), encoded);
            }
            // Nothing joins a control character.
            Some(_) => {
                self.cluster.part();
                if byte > SLOTS {
                    encoded.symbol = Symbol::UNKNOWN;
                }
            }
        }
        is_taken
    }

    fn part(&mut self) -> bool {
        self.cluster.part();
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

    // As for `encode`.
    #[inline(never)]
    fn share(&mut self, cells: &mut [Cell], defined: u8, side: Option<u8>) -> Shared {
        let mut shared = Shared::default();
        if let Some(side) = side {
            self.unshared |= mem::replace(&mut self.defined, defined) != defined;
            if self.unshared {
                shared = self.choose(side, cells);
            }
            if side + 1 < self.repertoire.module.controllers() {
                return shared;
            }
            if mem::take(&mut self.unshared) {
                self.short = self.recode(cells, true);
            }
        } else if self.uncoded {
            self.recode(cells, self.short);
        }
        shared
    }

    fn glyph_row(&self, controller: u8, slot: u8, row: u8) -> Option<u8> {
        let picture = self.held(controller)[usize::from(slot & 7)];
        (picture != Picture::NONE).then(|| self.repertoire.row(picture, row))
    }
}

#[diagnostic::do_not_recommend]
impl<M: Facts, G: Tables<M>> MakesGlyphs for Unicode<M, G> {
    fn shape(&self, shape: Shape, fallback: Fallback) -> Symbol {
        self.repertoire.shape(shape, fallback)
    }

    fn substitutes(&mut self, cells: &[Cell], defined: u8) -> u8 {
        // No slot may change hands within a round, so this is only a trial.
        let before = (self.slots, mem::replace(&mut self.defined, defined));
        if self.unshared || before.1 != defined {
            self.choose(0, cells);
            self.choose(1, cells);
        }
        let is_substitute = |&index: &usize| match self.tag(index) {
            Tag::LEADING => self.tag(index + 1) != Tag::FOLLOWING,
            tag if tag.is_substitute() => true,
            tag if !tag.wants_picture() => false,
            tag => slot_of(self.held(self.side(index)), tag.picture()) == 0,
        };
        let count = (0..cells.len()).filter(is_substitute).count() as u8;
        (self.slots, self.defined) = before;
        count
    }
}
