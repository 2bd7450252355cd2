//! A module that the caller passes.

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
    pub unsafe fn new(spec: *const Spec, space: Space) -> Outcome<Self> {
        let module = Self { spec: NonNull::new(spec.cast_mut()).ok_or(Failure::Null)?, space };
        require_known(fact!(module.version)).map(|()| module)
    }

    pub fn cells(self) -> usize {
        usize::from(self.rows()) * usize::from(self.columns())
    }

    fn tail(&self) -> Option<*const Tail> {
        (fact!(self.version) == LONGER).then_some(self.spec.as_ptr().wrapping_add(1).cast())
    }
}

macro_rules! scalars {
    ($($method:ident: $type:ty = $field:ident),*) => {$(
        fn $method(&self) -> $type {
            fact!(self.$field)
        }
    )*};
}

impl Facts for CModule {
    type Storage<T: Copy> = Elements<T>;

    scalars! {
        columns: u8 = columns, rows: u8 = rows, controllers: u8 = controllers,
        i2c_address: u8 = i2c_address, i2c_max_khz: u16 = i2c_max_khz,
        level: u8 = contrast, level_max: u8 = contrast_max, read_high_ns: u16 = read_high_ns
    }

    fn two_lines(&self) -> bool {
        fact!(self.lines) > 1
    }

    fn strobe(&self) -> Strobe {
        let (setup_ns, high_ns) = (fact!(self.setup_ns), fact!(self.high_ns));
        Strobe { setup_ns, high_ns, low_ns: fact!(self.low_ns) }
    }

    fn ascii(&self, code: u8) -> u8 {
        fact!(self.ascii[usize::from(code >> 3 & 15)])
    }

    fn wait_ns(&self, timing: Timing, wait: u8) -> u32 {
        fact!(self.waits[(timing as usize).min(2)][usize::from(wait & 7)])
    }

    fn run(&self, index: u8) -> Option<Run> {
        (index < fact!(self.run_count).min(8)).then(|| fact!(self.runs[usize::from(index & 7)]))
    }

    fn step(&self, index: u8) -> Option<Step> {
        if index >= 12 || index >= fact!(self.step_count) {
            return None;
        }
        Some(fact!(self.steps[usize::from(index)]))
    }

    fn dialect(&self) -> Dialect {
        // SAFETY: a module of version 2 has a tail in its space.
        self.tail()
            .map_or(Dialect::EMPTY, |tail| unsafe { self.space.read(&raw const (*tail).dialect) })
    }

    fn action(&self, index: u8) -> Option<Action> {
        let tail = self.tail()?;
        // SAFETY: as in `dialect`, and the script has as many actions as its count says.
        unsafe {
            let first = (&raw const (*tail).script).cast::<Action>();
            (index < self.space.read(&raw const (*tail).action_count))
                .then(|| self.space.read(first.add(index.into())))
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
