//! How the text layer reads its tables. It takes each item by value, so they need not be in RAM.

use core::mem::MaybeUninit;

use super::characters::CLASSES;
use super::ranges::Ranges;
use crate::glyph::Glyph;
use crate::glyphs::LATIN_BASES;
use crate::module::Described;

/// The ROM tables and the glyphs of a module `M`.
pub trait Tables<M> {
    /// [`Rom::ranges`](crate::spec::Rom::ranges).
    fn ranges<'a>(&'a self, module: &'a M) -> &'a (impl Ranges + ?Sized);

    /// [`CLASSES`].
    fn classes(&self) -> &(impl Ranges + ?Sized);

    /// A part of one of [`Rom::pairs`](crate::spec::Rom::pairs), counting through all their parts,
    /// or 0 beyond the last.
    fn pair_part(&self, module: &M, index: usize) -> u16;

    /// The glyph sets.
    fn sets(&self) -> &[impl Set];

    /// One of [`LATIN_BASES`], or 0 beyond the last.
    fn latin_base(&self, index: usize) -> u8;
}

/// A glyph set.
pub trait Set {
    /// How many glyphs it has.
    fn count(&self) -> usize;

    /// The low 16 bits of a glyph's character, which are quicker to read than the glyph.
    fn key(&self, index: usize) -> Option<u16>;

    /// A glyph, which is copied to `room` unless it can be read where it is.
    fn glyph<'a>(&'a self, index: usize, room: &'a mut MaybeUninit<Glyph>) -> Option<&'a Glyph>;
}

impl<M: Described> Tables<M> for &[&[Glyph]] {
    fn ranges<'a>(&'a self, module: &'a M) -> &'a (impl Ranges + ?Sized) {
        module.ranges()
    }

    fn classes(&self) -> &(impl Ranges + ?Sized) {
        CLASSES.as_slice()
    }

    fn pair_part(&self, module: &M, index: usize) -> u16 {
        module.pairs().as_flattened().get(index).copied().unwrap_or(0)
    }

    fn sets(&self) -> &[impl Set] {
        self
    }

    fn latin_base(&self, index: usize) -> u8 {
        LATIN_BASES.get(index).copied().unwrap_or(0)
    }
}

impl Set for &[Glyph] {
    fn count(&self) -> usize {
        self.len()
    }

    fn key(&self, index: usize) -> Option<u16> {
        self.get(index).map(Glyph::key)
    }

    fn glyph<'a>(&'a self, index: usize, _: &'a mut MaybeUninit<Glyph>) -> Option<&'a Glyph> {
        self.get(index)
    }
}
