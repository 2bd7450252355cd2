//! One view of a module, whether it is a type or a value.

use lcdkit_tape::instruction::DDRAM;
use lcdkit_tape::{E1, E2, Entry, Wait};

use super::tape::{Tape, compile};
use super::traits::{AnyModule, Array, Blank, Module};
use crate::spec::{Dialect, MAX_CELLS, Run};

/// How slow a controller to allow for. Execution times grow as its oscillator slows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Timing {
    /// The slowest oscillator in the controller's datasheet, and a slowly rising supply.
    #[default]
    Safe = 0,
    /// The typical oscillator, which is what other drivers assume.
    Typical = 1,
    /// The whole temperature range.
    Wide = 2,
}

/// The phases of a strobe. See [`Spec::setup_ns`](crate::spec::Spec::setup_ns) and the fields after it.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Strobe {
    pub setup_ns: u16,
    pub high_ns: u16,
    pub low_ns: u16,
}

impl Strobe {
    /// The longest of them.
    pub fn longest_ns(self) -> u16 {
        self.setup_ns.max(self.high_ns).max(self.low_ns)
    }
}

/// Methods for the fields of the [`Dialect`] that every display reads.
macro_rules! of_dialect {
    ($($field:ident)*) => {$(
        fn $field(&self) -> u8 {
            self.dialect().$field
        }
    )*};
}

/// A module's facts, most of them fields of its `Spec`.
///
/// Each is given by value and alone. Those of a module type thus fold into the code, which holds
/// only the tables that it indexes, and those of any other module need not be in RAM.
#[allow(missing_docs)]
pub trait Facts: Copy {
    /// Storage with an element for each cell.
    type Storage<T: Copy>: AsRef<[T]> + AsMut<[T]>;

    fn columns(&self) -> u8;
    fn rows(&self) -> u8;
    fn controllers(&self) -> u8;
    fn two_lines(&self) -> bool;
    fn i2c_address(&self) -> u8;
    fn i2c_max_khz(&self) -> u16;
    fn level(&self) -> u8;
    fn level_max(&self) -> u8;
    fn strobe(&self) -> Strobe;
    fn read_high_ns(&self) -> u16;
    fn dialect(&self) -> Dialect;
    /// The byte of `Spec::ascii` that has the bit of `code`.
    fn ascii(&self, code: u8) -> u8;
    fn wait_ns(&self, timing: Timing, wait: Wait) -> u32;
    fn run_count(&self) -> u8;
    /// For an index below the count.
    fn run(&self, index: u8) -> Run;
    /// What is at a place of its tape.
    fn entry(&self, place: u16) -> Entry;

    of_dialect!(slots made_slots aliases pins spi brightness color_address);
    of_dialect!(line_length line_stride line_count line_steps line_shifts);

    /// Whether its tape may have settings and pauses.
    fn has_own_writes(&self) -> bool {
        true
    }

    /// The enables of all its controllers.
    fn all(&self) -> u8 {
        if self.controllers() > 1 { E1 | E2 } else { E1 }
    }

    /// Whether it has the pins that a parallel bus or a backpack drives.
    fn has_pins(&self) -> bool {
        self.i2c_address() == 0 && self.pins() != 0
    }

    fn runs(&self) -> impl Iterator<Item = Run> {
        (0..self.run_count()).map(|index| self.run(index))
    }

    /// The index of a cell, if it is on the screen.
    fn cell(&self, row: u8, column: u8) -> Option<u8> {
        (row < self.rows() && column < self.columns())
            .then(|| row.wrapping_mul(self.columns()).wrapping_add(column))
    }

    /// The enable of the controller that holds a cell, and the instruction that addresses it.
    fn locate(&self, cell: u8) -> Option<(u8, u8)> {
        for run in self.runs() {
            let offset = cell.wrapping_sub(run.cell);
            if offset < run.length {
                let to = if run.controller == 0 { E1 } else { E2 };
                return Some((to, DDRAM | run.address.wrapping_add(offset)));
            }
        }
        None
    }
}

/// A [`Module`] type or an [`AnyModule`]. This trait is sealed.
pub trait Described: Facts {
    #[doc(hidden)]
    fn storage<T: Blank>() -> Self::Storage<T>;

    /// See [`Rom::ranges`](crate::spec::Rom::ranges).
    #[doc(hidden)]
    fn ranges(&self) -> &[u32];

    /// See [`Rom::pairs`](crate::spec::Rom::pairs).
    #[doc(hidden)]
    fn pairs(&self) -> &[[u16; 3]];
}

/// The methods of [`Facts`], given a macro that yields a field of the module's `Spec`.
macro_rules! facts_from {
    ($field:ident) => {
        facts_from! { $field:
            columns: u8 = columns, rows: u8 = rows, controllers: u8 = controllers,
            i2c_address: u8 = i2c_address, i2c_max_khz: u16 = i2c_max_khz,
            level: u8 = contrast, level_max: u8 = contrast_max, read_high_ns: u16 = read_high_ns,
            run_count: u8 = run_count
        }

        fn two_lines(&self) -> bool {
            *$field!(self.lines) > 1
        }

        fn strobe(&self) -> Strobe {
            let (setup_ns, high_ns) = (*$field!(self.setup_ns), *$field!(self.high_ns));
            Strobe { setup_ns, high_ns, low_ns: *$field!(self.low_ns) }
        }

        fn ascii(&self, code: u8) -> u8 {
            $field!(self.ascii)[usize::from(code >> 3 & 15)]
        }

        fn wait_ns(&self, timing: Timing, wait: Wait) -> u32 {
            $field!(self.waits)[timing as usize][usize::from(wait.0 & 7)]
        }

        fn run(&self, index: u8) -> Run {
            $field!(self.runs)[usize::from(index & 7)]
        }
    };
    ($field:ident: $($method:ident: $type:ty = $name:ident),*) => {$(
        fn $method(&self) -> $type {
            *$field!(self.$name)
        }
    )*};
}

macro_rules! of_type {
    ($self:ident.$name:ident) => {
        &const { M::SPEC.$name }
    };
}

macro_rules! of_value {
    ($self:ident.$name:ident) => {
        &$self.spec().$name
    };
}

impl<M: Module> Facts for M {
    type Storage<T: Copy> = M::Cells<T>;

    facts_from!(of_type);

    fn dialect(&self) -> Dialect {
        M::DIALECT
    }

    fn has_own_writes(&self) -> bool {
        const { M::SPEC.step_count | M::DIALECT.function_mask != 0 || !M::SCRIPT.is_empty() }
    }

    fn entry(&self, place: u16) -> Entry {
        Tape::<M>::ENTRIES.get(usize::from(place)).copied().unwrap_or(Entry::END)
    }
}

impl<M: Module> Described for M {
    fn storage<T: Blank>() -> M::Cells<T> {
        Array::blank()
    }

    fn ranges(&self) -> &[u32] {
        const { M::ROM.ranges }
    }

    fn pairs(&self) -> &[[u16; 3]] {
        const { M::ROM.pairs }
    }
}

impl Facts for AnyModule<'_> {
    type Storage<T: Copy> = [T; MAX_CELLS];

    facts_from!(of_value);

    fn dialect(&self) -> Dialect {
        *AnyModule::dialect(self)
    }

    fn entry(&self, place: u16) -> Entry {
        compile(self, place)
    }
}

impl Described for AnyModule<'_> {
    fn storage<T: Blank>() -> [T; MAX_CELLS] {
        Array::blank()
    }

    fn ranges(&self) -> &[u32] {
        self.rom().ranges
    }

    fn pairs(&self) -> &[[u16; 3]] {
        self.rom().pairs
    }
}
