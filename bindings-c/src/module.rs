//! A module that the caller passes.

use core::mem::offset_of;
use core::ptr::NonNull;

use lcdkit::__private::{Facts, Strobe};
use lcdkit::Timing;
use lcdkit::checks::{HasBrightness, HasContrast};
use lcdkit::spec::{Action, Dialect, Run, Spec, Step};

use crate::memory::Space;
use crate::pointer::Elements;
use crate::status::{Failure, Outcome, require};

/// The first version of every struct of the header.
pub const VERSION: u8 = 1;
/// The version of a module, an adapter or a port that has more after the first version's end.
pub const LONGER: u8 = 2;

/// Fails unless a struct that has two versions has one of them.
pub fn require_known(version: u8) -> Outcome {
    require(matches!(version, VERSION | LONGER), Failure::Version)
}

/// What follows a module of version 2.
#[repr(C)]
struct Tail {
    dialect: Dialect,
    action_count: u8,
    script: [Action; 0],
}

/// A module without its ROM tables.
#[derive(Clone, Copy)]
pub struct CModule {
    spec: NonNull<Spec>,
    space: Space,
    /// The rows and columns, which each character needs, and which are slow to read from flash.
    #[cfg(target_arch = "avr")]
    size: (u8, u8),
}

/// A field of a module, or an element of one of its arrays.
macro_rules! fact {
    ($module:ident $($place:tt)*) => {
        // SAFETY: the module is valid in its space, outlives the display and does not change.
        unsafe { $module.space.read(&raw const (*$module.spec.as_ptr())$($place)*) }
    };
}

impl CModule {
    /// # Safety
    ///
    /// `spec` is null or a module in `space`, as the header's contract has it.
    #[inline(always)]
    pub unsafe fn new(spec: *const Spec, space: Space) -> Outcome<Self> {
        let spec = NonNull::new(spec.cast_mut()).ok_or(Failure::Null)?;
        #[cfg(target_arch = "avr")]
        let module = Self { spec, space, size: (0, 0) };
        #[cfg(target_arch = "avr")]
        let module = Self { size: (fact!(module.rows), fact!(module.columns)), ..module };
        #[cfg(not(target_arch = "avr"))]
        let module = Self { spec, space };
        require_known(fact!(module.version)).map(|()| module)
    }

    pub fn cells(self) -> u8 {
        self.rows().wrapping_mul(self.columns())
    }

    /// The byte at an offset in the tail, or `usual` if there is no tail.
    #[inline(never)]
    fn tail_byte(&self, offset: u8, usual: u8) -> u8 {
        if fact!(self.version) != LONGER {
            return usual;
        }
        // SAFETY: a module of version 2 has a tail in its space, and callers keep within it.
        unsafe { self.space.read(self.spec.as_ptr().add(1).cast::<u8>().add(offset.into())) }
    }
}

macro_rules! scalars {
    ($($method:ident: $type:ty = $field:ident),*) => {$(
        fn $method(&self) -> $type {
            fact!(self.$field)
        }
    )*};
}

/// Reads one field of the dialect, not the whole.
macro_rules! of_dialect {
    ($($field:ident)*) => {$(
        fn $field(&self) -> u8 {
            self.tail_byte(offset_of!(Tail, dialect.$field) as u8, Dialect::EMPTY.$field)
        }
    )*};
}

impl Facts for CModule {
    type Storage<T: Copy> = Elements<T>;

    scalars! {
        controllers: u8 = controllers, run_count: u8 = run_count, step_count: u8 = step_count,
        i2c_address: u8 = i2c_address, i2c_max_khz: u16 = i2c_max_khz,
        level: u8 = contrast, level_max: u8 = contrast_max, read_high_ns: u16 = read_high_ns
    }

    #[cfg(not(target_arch = "avr"))]
    scalars!(rows: u8 = rows, columns: u8 = columns);

    #[cfg(target_arch = "avr")]
    fn rows(&self) -> u8 {
        self.size.0
    }

    #[cfg(target_arch = "avr")]
    fn columns(&self) -> u8 {
        self.size.1
    }

    fn two_lines(&self) -> bool {
        fact!(self.lines) > 1
    }

    fn strobe(&self) -> Strobe {
        let (setup_ns, high_ns) = (fact!(self.setup_ns), fact!(self.high_ns));
        Strobe { setup_ns, high_ns, low_ns: fact!(self.low_ns) }
    }

    #[inline(always)]
    fn ascii(&self, code: u8) -> u8 {
        fact!(self.ascii[usize::from(code >> 3 & 15)])
    }

    fn wait_ns(&self, timing: Timing, wait: u8) -> u32 {
        fact!(self.waits[(timing as usize).min(2)][usize::from(wait & 7)])
    }

    fn run(&self, index: u8) -> Run {
        let index = usize::from(index & 7);
        let (cell, length) = (fact!(self.runs[index].cell), fact!(self.runs[index].length));
        Run::new(cell, length, fact!(self.runs[index].controller), fact!(self.runs[index].address))
    }

    fn step(&self, index: u8) -> Step {
        fact!(self.steps[usize::from(index.min(11))])
    }

    fn dialect(&self) -> Dialect {
        if fact!(self.version) != LONGER {
            return Dialect::EMPTY;
        }
        // SAFETY: a module of version 2 has a tail in its space, which starts with this.
        unsafe { self.space.read(self.spec.as_ptr().add(1).cast()) }
    }

    of_dialect!(slots line_length line_steps line_shifts wakes pins);
    of_dialect!(function function_mask function_rotate color_address made_slots aliases);

    /// A constant of the runtime's would take RAM, so this reads a copy in flash.
    #[cfg(target_arch = "avr")]
    fn usual_row(index: u8) -> Option<lcdkit::__private::ScriptRow> {
        use lcdkit::__private::{ROWS, ScriptRow};
        #[unsafe(link_section = ".progmem.data.lcdkit_rows")]
        static STORED: [ScriptRow; ROWS.len()] = ROWS;
        let first = (&raw const STORED).cast::<ScriptRow>();
        // SAFETY: the row is within the table, which is in flash.
        (usize::from(index) < ROWS.len())
            .then(|| unsafe { Space::FLASH.read(first.add(index.into())) })
    }

    fn action_count(&self) -> u8 {
        self.tail_byte(offset_of!(Tail, action_count) as u8, 0)
    }

    fn action(&self, index: u8) -> Action {
        // SAFETY: a module that has this action has a tail, with the script at its end.
        unsafe {
            let tail = self.spec.as_ptr().add(1).cast::<Tail>();
            self.space.read((&raw const (*tail).script).cast::<Action>().add(index.into()))
        }
    }
}

impl CModule {
    /// Whether a ROM whose ranges add up to `sum` may be the module's. The generator puts that sum
    /// in the last step if the module leaves it free. The first release left it zero.
    pub fn may_have_rom(&self, sum: u32) -> bool {
        let Step { instruction, contrast_shift, contrast_mask, wait_ms, .. } =
            fact!(self.steps[11]);
        let own = u32::from_le_bytes([instruction, contrast_shift, contrast_mask, wait_ms]);
        own == sum || own == 0 || fact!(self.step_count) > 11
    }
}

// The runtime checks these when they are called.
impl HasContrast for CModule {}
impl HasBrightness for CModule {}
