//! Reading constants, which on AVR may be in flash.

use core::mem::MaybeUninit;

/// Where a pointer points. Only AVR has an address space for each.
#[derive(Clone, Copy)]
pub struct Space {
    #[cfg(target_arch = "avr")]
    is_flash: bool,
}

impl Space {
    pub const RAM: Self = Self {
        #[cfg(target_arch = "avr")]
        is_flash: false,
    };

    /// The first 64 KiB of flash.
    pub const FLASH: Self = Self {
        #[cfg(target_arch = "avr")]
        is_flash: true,
    };

    /// # Safety
    ///
    /// `from` points to a byte in this space.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub unsafe fn byte(self, from: *const u8) -> u8 {
        #[cfg(target_arch = "avr")]
        if self.is_flash {
            let byte;
            // SAFETY: the caller's promise. The instruction only reads flash.
            unsafe {
                core::arch::asm!("lpm {}, Z", out(reg) byte, in("Z") from, options(pure, nomem, nostack));
            }
            return byte;
        }
        // SAFETY: the caller's promise.
        unsafe { from.read() }
    }

    /// # Safety
    ///
    /// `from` points to a `T` in this space, which is plain data with no padding.
    pub unsafe fn read<T: Copy>(self, from: *const T) -> T {
        if !cfg!(target_arch = "avr") {
            // SAFETY: the caller's promise.
            return unsafe { from.read() };
        }
        let mut value = MaybeUninit::<T>::uninit();
        let (from, to) = (from.cast::<u8>(), value.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller's promise, and each byte of the value is written.
        unsafe {
            (0..size_of::<T>()).for_each(|index| to.add(index).write(self.byte(from.add(index))));
            value.assume_init()
        }
    }
}
