//! One view of a module, whether it is a type or a value.

use crate::module::{AnyModule, Array, Blank, Module};
use crate::op::DDRAM;
use crate::pace::Timing;
use crate::rows::{ROWS, Row};
use crate::spec::{Action, Dialect, MAX_CELLS, Run, Step};

/// The phases of a strobe. See [`Spec::setup_ns`](crate::spec::Spec::setup_ns) and the fields after it.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Strobe {
    pub setup_ns: u16,
    pub high_ns: u16,
    pub low_ns: u16,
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
    fn wait_ns(&self, timing: Timing, wait: u8) -> u32;
    fn run_count(&self) -> u8;
    /// For an index below the count.
    fn run(&self, index: u8) -> Run;
    fn step_count(&self) -> u8;
    /// For an index below the count.
    fn step(&self, index: u8) -> Step;
    fn action_count(&self) -> u8;
    /// For an index below the count.
    fn action(&self, index: u8) -> Action;

    of_dialect!(slots line_length line_steps line_shifts wakes pins);
    of_dialect!(function function_mask function_rotate color_address made_slots aliases);

    /// One of the rows that its scripts share with every module's.
    fn usual_row(index: u8) -> Option<Row> {
        ROWS.get(usize::from(index)).copied()
    }

    /// Whether a wait of its scripts may be given in milliseconds.
    fn has_millis(&self) -> bool {
        true
    }

    /// A mask with a bit for each controller.
    fn all(&self) -> u8 {
        if self.controllers() > 1 { 3 } else { 1 }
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

    /// The mask of the controller that holds a cell, and the instruction that addresses it.
    fn locate(&self, cell: u8) -> Option<(u8, u8)> {
        for run in self.runs() {
            let offset = cell.wrapping_sub(run.cell);
            if offset < run.length {
                return Some((1 + (run.controller & 1), DDRAM | run.address.wrapping_add(offset)));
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
            run_count: u8 = run_count, step_count: u8 = step_count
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

        fn wait_ns(&self, timing: Timing, wait: u8) -> u32 {
            $field!(self.waits)[timing as usize][usize::from(wait & 7)]
        }

        fn run(&self, index: u8) -> Run {
            $field!(self.runs)[usize::from(index & 7)]
        }

        fn step(&self, index: u8) -> Step {
            $field!(self.steps).get(usize::from(index)).copied().unwrap_or(Step::new(0, 0, 0, 0))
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

    fn action_count(&self) -> u8 {
        M::SCRIPT.len() as u8
    }

    fn action(&self, index: u8) -> Action {
        M::SCRIPT.get(usize::from(index)).copied().unwrap_or(Action::EMPTY)
    }

    fn has_millis(&self) -> bool {
        self.step_count() | self.action_count() != 0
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

    fn action_count(&self) -> u8 {
        self.script().len() as u8
    }

    fn action(&self, index: u8) -> Action {
        self.script().get(usize::from(index)).copied().unwrap_or(Action::EMPTY)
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
