//! The ROM's tables and the glyph sets that a caller passes.

use core::mem::MaybeUninit;

use lcdkit::__private::{CLASSES, Ranges, Set, Tables};
use lcdkit::Glyph;
use lcdkit::glyphs::LATIN_BASES;

use crate::memory::Space;
use crate::module::CModule;

/// `lcdkit_rom`. The ranges follow it in memory, and then the pairs.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Rom {
    pub version: u32,
    pub range_count: u16,
    pub pair_count: u16,
}

/// `lcdkit_glyph_set`.
#[repr(C)]
pub struct GlyphSet {
    pub version: usize,
    pub glyphs: *const Glyph,
    count: usize,
}

const _: () = assert!(size_of::<Rom>() == 8 && size_of::<GlyphSet>() == 3 * size_of::<usize>());

/// The version of a set whose glyphs are in flash, on AVR.
pub const IN_FLASH: usize = 2;

impl GlyphSet {
    fn space(&self) -> Space {
        if self.version == IN_FLASH { Space::FLASH } else { Space::RAM }
    }
}

impl Set for GlyphSet {
    fn count(&self) -> usize {
        self.count
    }

    fn key(&self, index: usize) -> Option<u16> {
        // SAFETY: a set has so many glyphs, which outlive the display and do not change. Each
        // starts with its key.
        (index < self.count).then(|| unsafe { self.space().read(self.glyphs.add(index).cast()) })
    }

    // Inlined into the search, it makes that loop spill its registers on AVR.
    #[inline(never)]
    fn glyph<'a>(&'a self, index: usize, room: &'a mut MaybeUninit<Glyph>) -> Option<&'a Glyph> {
        // SAFETY: as in `key`.
        (index < self.count).then(|| unsafe { self.space().lend(self.glyphs.add(index), room) })
    }
}

/// So many ranges in a space, which outlive the display and do not change.
pub struct CRanges {
    pub first: *const u32,
    pub count: u16,
    pub space: Space,
}

impl Ranges for CRanges {
    fn count(&self) -> usize {
        self.count.into()
    }

    fn range(&self, index: usize) -> u32 {
        // SAFETY: there are so many.
        if index < self.count() { unsafe { self.space.read(self.first.add(index)) } } else { 0 }
    }
}

/// The tables that a caller has passed. The ROM's pairs follow its ranges.
pub struct CTables {
    pub ranges: CRanges,
    pub pair_parts: usize,
    pub sets: &'static [GlyphSet],
}

impl Tables<CModule> for CTables {
    fn ranges<'a>(&'a self, _: &'a CModule) -> &'a (impl Ranges + ?Sized) {
        &self.ranges
    }

    fn classes(&self) -> &(impl Ranges + ?Sized) {
        #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_classes"))]
        static TABLE: [u32; CLASSES.len()] = CLASSES;
        &const { CRanges { first: TABLE.as_ptr(), count: CLASSES.len() as u16, space: Space::FLASH } }
    }

    fn pair_part(&self, _: &CModule, index: usize) -> u16 {
        let parts = self.ranges.first.wrapping_add(self.ranges.count()).cast::<u16>();
        if index < self.pair_parts {
            // SAFETY: as for the ranges.
            unsafe { self.ranges.space.read(parts.add(index)) }
        } else {
            0
        }
    }

    fn sets(&self) -> &[impl Set] {
        self.sets
    }

    fn latin_base(&self, index: usize) -> u8 {
        #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data.lcdkit_latin_bases"))]
        static TABLE: [u8; LATIN_BASES.len()] = LATIN_BASES;
        // SAFETY: that is where the table is.
        TABLE.get(index).map_or(0, |base| unsafe { Space::FLASH.read(base) })
    }
}
