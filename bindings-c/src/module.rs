//! A module that the caller passes.

use core::mem::{offset_of, transmute};
use core::ptr::NonNull;

use lcdkit::__private::{Facts, Strobe};
use lcdkit::Timing;
use lcdkit::checks::{HasBrightness, HasContrast};
use lcdkit::spec::{Dialect, Run, Spec};
use lcdkit_tape::{Entry, Wait};

use crate::pointer::Elements;

/// `LCDKIT_COMPILED_`: the version of a module that a dialect and a tape follow.
pub const COMPILED: u8 = 0x80;

/// Where those are.
pub const DIALECT: u16 = size_of::<Spec>() as u16;
pub const TAPE: u16 = DIALECT + size_of::<Dialect>() as u16;

/// Gives four bytes from an offset in a compiled module, lowest first. For a module of an earlier
/// version, it makes up the dialect and the tape.
pub type Reader = fn(&CModule, u16) -> u32;

/// A module without its ROM tables. It outlives the display and does not change.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct CModule {
    pub spec: NonNull<Spec>,
    read: Reader,
    /// The rows and columns, which each character needs, and which are slow to read from flash.
    #[cfg(target_arch = "avr")]
    size: [u8; 2],
}

/// A field of a module, or one at an offset from it. Only an AVR needs the reader for these.
macro_rules! fact {
    ($module:ident.$field:ident $(+ $offset:expr)? => $type:ty) => {{
        let offset = offset_of!(Spec, $field) as u8 $(+ $offset)?;
        if cfg!(target_arch = "avr") {
            $module.word(offset) as $type
        } else {
            // SAFETY: the field is within the module.
            unsafe { $module.spec.byte_add(offset.into()).cast::<$type>().read() }
        }
    }};
}

impl CModule {
    /// # Safety
    ///
    /// `spec` is a module, as the header's contract has it, and `read` is for where it is.
    #[inline(always)]
    pub unsafe fn new(spec: NonNull<Spec>, read: Reader) -> Self {
        #[cfg(target_arch = "avr")]
        {
            let [_, columns, rows, _] = Self { spec, read, size: [0; 2] }.word(0).to_le_bytes();
            Self { spec, read, size: [rows, columns] }
        }
        #[cfg(not(target_arch = "avr"))]
        Self { spec, read }
    }

    #[inline(never)]
    fn word(&self, offset: u8) -> u32 {
        (self.read)(self, offset.into())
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
            self.word(DIALECT as u8 + offset_of!(Dialect, $field) as u8) as u8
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
            core::array::from_fn(|index| self.word(DIALECT as u8 + 4 * index as u8).to_le());
        // SAFETY: a dialect is plain numbers with no padding.
        unsafe { transmute(words) }
    }

    fn entry(&self, place: u16) -> Entry {
        let [when, unless, how, byte] =
            (self.read)(self, TAPE.wrapping_add(place << 2)).to_le_bytes();
        Entry { when, unless, how, byte }
    }

    of_dialect!(slots made_slots aliases pins spi brightness color_address);
    of_dialect!(line_length line_stride line_count line_steps line_shifts);
}

// The runtime checks these when they are called.
impl HasContrast for CModule {}
impl HasBrightness for CModule {}
