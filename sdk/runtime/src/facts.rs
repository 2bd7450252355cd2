//! One view of a module, whether it is a type or a value.

use crate::module::{AnyModule, Array, Blank, Module};
use crate::spec::{MAX_CELLS, Run, Spec, Step};

/// A module's facts.
///
/// Each table has an accessor of its own so that, for a module type, firmware holds only the
/// tables that it indexes. The scalars of [`Facts::spec`] fold into the code.
pub trait Facts: Copy {
    /// Storage with an element for each cell.
    type Storage<T: Copy>: AsRef<[T]> + AsMut<[T]>;

    /// Everything.
    fn spec(&self) -> &Spec;

    /// See [`Rom::ranges`](crate::spec::Rom::ranges).
    fn ranges(&self) -> &[u32];

    /// See [`Rom::pairs`](crate::spec::Rom::pairs).
    fn pairs(&self) -> &[[u16; 3]];

    /// See [`Spec::waits`].
    #[inline(always)]
    fn waits(&self) -> &[[u32; 8]; 3] {
        &self.spec().waits
    }

    /// See [`Spec::ascii`].
    #[inline(always)]
    fn ascii(&self) -> &[u8; 16] {
        &self.spec().ascii
    }

    /// The runs in use.
    #[inline(always)]
    fn runs(&self) -> &[Run] {
        used(&self.spec().runs, self.spec().run_count)
    }

    /// The steps in use.
    #[inline(always)]
    fn steps(&self) -> &[Step] {
        used(&self.spec().steps, self.spec().step_count)
    }

    /// A mask with a bit for each controller.
    #[inline(always)]
    fn all(&self) -> u8 {
        if self.spec().controllers > 1 { 3 } else { 1 }
    }

    /// The index of a cell, if it is on the screen.
    #[inline(always)]
    fn cell(&self, row: u8, column: u8) -> Option<u8> {
        let spec = self.spec();
        (row < spec.rows && column < spec.columns)
            .then(|| row.wrapping_mul(spec.columns).wrapping_add(column))
    }

    /// The run that holds a cell, and the cell's offset in it.
    #[inline]
    fn locate(&self, cell: u8) -> Option<(&Run, u8)> {
        self.runs()
            .iter()
            .map(|run| (run, cell.wrapping_sub(run.cell)))
            .find(|(run, offset)| *offset < run.length)
    }
}

#[inline(always)]
pub(crate) const fn used<T>(items: &[T], count: u8) -> &[T] {
    match items.split_at_checked(count as usize) {
        Some((used, _)) => used,
        None => items,
    }
}

/// A [`Module`] type or an [`AnyModule`]. This trait is sealed.
pub trait Described: Facts {
    #[doc(hidden)]
    fn storage<T: Blank>() -> Self::Storage<T>;
}

impl<M: Module> Facts for M {
    type Storage<T: Copy> = M::Cells<T>;

    #[inline(always)]
    fn spec(&self) -> &Spec {
        &M::SPEC
    }

    #[inline(always)]
    fn ranges(&self) -> &[u32] {
        const { M::ROM.ranges }
    }

    #[inline(always)]
    fn pairs(&self) -> &[[u16; 3]] {
        const { M::ROM.pairs }
    }

    #[inline(always)]
    fn waits(&self) -> &[[u32; 8]; 3] {
        &const { M::SPEC.waits }
    }

    #[inline(always)]
    fn ascii(&self) -> &[u8; 16] {
        &const { M::SPEC.ascii }
    }

    #[inline(always)]
    fn runs(&self) -> &[Run] {
        used(&const { M::SPEC.runs }, const { M::SPEC.run_count })
    }

    #[inline(always)]
    fn steps(&self) -> &[Step] {
        used(&const { M::SPEC.steps }, const { M::SPEC.step_count })
    }
}

impl<M: Module> Described for M {
    #[inline(always)]
    fn storage<T: Blank>() -> M::Cells<T> {
        Array::blank()
    }
}

impl Facts for AnyModule<'_> {
    type Storage<T: Copy> = [T; MAX_CELLS];

    fn spec(&self) -> &Spec {
        AnyModule::spec(self)
    }

    fn ranges(&self) -> &[u32] {
        self.rom().ranges
    }

    fn pairs(&self) -> &[[u16; 3]] {
        self.rom().pairs
    }
}

impl Described for AnyModule<'_> {
    fn storage<T: Blank>() -> [T; MAX_CELLS] {
        Array::blank()
    }
}
