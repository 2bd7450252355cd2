//! A module that the caller passes.

use core::mem::{offset_of, transmute};
use core::ptr::NonNull;

use lcdkit::__private::{Facts, Strobe};
use lcdkit::Timing;
use lcdkit::checks::{HasBrightness, HasContrast};
use lcdkit::spec::{Dialect, Run, Spec};
use lcdkit_tape::{Entry, Wait};

use crate::memory::Space;
use crate::pointer::Elements;

/// `LCDKIT_COMPILED_`: the version of a module that a dialect and a tape follow.
pub const COMPILED: u8 = 0x80;

/// Where those are.
pub const DIALECT: u16 = size_of::<Spec>() as u16;
pub const TAPE: u16 = DIALECT + size_of::<Dialect>() as u16;

/// Gives four bytes of a module's dialect or tape, lowest first, by their offset in a compiled one.
/// For a module of an earlier version, it makes them up.
pub type Reader = fn(&CModule, u16) -> u32;

/// A module without its ROM tables. It outlives the display and does not change.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct CModule {
    spec: NonNull<Spec>,
    read: Reader,
    /// The rows and columns, which each character needs, and which are slow to read from flash.
    #[cfg(target_arch = "avr")]
    size: [u8; 2],
    space: Space,
}

/// A field of a module, or one at an offset from it.
macro_rules! fact {
    ($module:ident.$field:ident $(+ $offset:expr)? => $type:ty) => {
        // SAFETY: the field is within the module.
        unsafe { $module.field::<$type>(offset_of!(Spec, $field) as u8 $(+ $offset)?) }
    };
}

impl CModule {
    /// # Safety
    ///
    /// `spec` is a module in that space, as the header's contract has it.
    #[inline(always)]
    pub unsafe fn new(spec: NonNull<Spec>, space: Space, read: Reader) -> Self {
        #[cfg(target_arch = "avr")]
        {
            let it = Self { spec, read, size: [0; 2], space };
            Self { size: [fact!(it.rows => u8), fact!(it.columns => u8)], ..it }
        }
        #[cfg(not(target_arch = "avr"))]
        Self { spec, read, space }
    }

    /// # Safety
    ///
    /// There is a `T` at this offset in the module.
    pub unsafe fn at<T: Copy>(&self, offset: u16) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.space.read(self.spec.as_ptr().byte_add(offset.into()).cast()) }
    }

    /// The same for a number, which is aligned.
    #[cfg_attr(target_arch = "avr", inline(never))]
    unsafe fn field<T: Copy>(&self, offset: u8) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.space.read_aligned(self.spec.as_ptr().byte_add(offset.into()).cast()) }
    }

    #[inline(never)]
    fn word(&self, offset: u16) -> u32 {
        (self.read)(self, offset)
    }

    pub fn version(&self) -> u8 {
        fact!(self.version => u8)
    }

    pub fn cells(&self) -> u8 {
        self.rows().wrapping_mul(self.columns())
    }

    pub fn step_count(&self) -> u8 {
        fact!(self.step_count => u8)
    }

    pub fn step(&self, index: u8) -> u32 {
        fact!(self.steps + 4 * index.min(11) => u32)
    }

    /// Whether a ROM whose ranges add up to `sum` may be the module's. The generator puts that sum
    /// in the last step if the module leaves it free. The first release left it zero.
    pub fn may_have_rom(&self, sum: u32) -> bool {
        self.step(11) == sum || self.step(11) == 0 || self.step_count() > 11
    }
}

macro_rules! scalars {
    ($($method:ident: $type:ty = $field:ident),*) => {$(
        fn $method(&self) -> $type {
            fact!(self.$field => $type)
        }
    )*};
}

/// Reads one field of the dialect, not the whole.
macro_rules! of_dialect {
    ($($field:ident)*) => {$(
        fn $field(&self) -> u8 {
            self.word(DIALECT + offset_of!(Dialect, $field) as u16) as u8
        }
    )*};
}

impl Facts for CModule {
    type Storage<T: Copy> = Elements<T>;

    scalars! {
        controllers: u8 = controllers, run_count: u8 = run_count,
        i2c_address: u8 = i2c_address, i2c_max_khz: u16 = i2c_max_khz,
        level: u8 = contrast, level_max: u8 = contrast_max, read_high_ns: u16 = read_high_ns
    }

    #[cfg(not(target_arch = "avr"))]
    scalars!(rows: u8 = rows, columns: u8 = columns);

    #[cfg(target_arch = "avr")]
    fn rows(&self) -> u8 {
        self.size[0]
    }

    #[cfg(target_arch = "avr")]
    fn columns(&self) -> u8 {
        self.size[1]
    }

    fn two_lines(&self) -> bool {
        fact!(self.lines => u8) > 1
    }

    // Inlined, it reads only the phases that are used.
    #[inline(always)]
    fn strobe(&self) -> Strobe {
        let (setup_ns, high_ns) = (fact!(self.setup_ns => u16), fact!(self.high_ns => u16));
        Strobe { setup_ns, high_ns, low_ns: fact!(self.low_ns => u16) }
    }

    fn ascii(&self, code: u8) -> u8 {
        fact!(self.ascii + (code >> 3 & 15) => u8)
    }

    fn wait_ns(&self, timing: Timing, wait: Wait) -> u32 {
        fact!(self.waits + ((timing as u8 & 3) << 5 | (wait.0 & 7) << 2) => u32)
    }

    fn run(&self, index: u8) -> Run {
        let [cell, length, controller, address] =
            fact!(self.runs + ((index & 7) << 2) => u32).to_le_bytes();
        Run::new(cell, length, controller, address)
    }

    fn dialect(&self) -> Dialect {
        let words: [u32; 5] =
            core::array::from_fn(|index| self.word(DIALECT + 4 * index as u16).to_le());
        // SAFETY: a dialect is plain numbers with no padding.
        unsafe { transmute(words) }
    }

    fn entry(&self, place: u16) -> Entry {
        let [when, unless, how, byte] = self.word(TAPE.wrapping_add(place << 2)).to_le_bytes();
        Entry { when, unless, how, byte }
    }

    of_dialect!(slots made_slots aliases pins spi brightness color_address);
    of_dialect!(line_length line_stride line_count line_steps line_shifts);
}

// The runtime checks these when they are called.
impl HasContrast for CModule {}
impl HasBrightness for CModule {}
