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
    /// `from` points to a `T` in this space, which is plain data with no padding. It need not be aligned.
    pub unsafe fn read<T: Copy>(self, from: *const T) -> T {
        #[cfg(target_arch = "avr")]
        if self.is_flash {
            // SAFETY: the caller's promise.
            return unsafe { flash::read(from) };
        }
        // SAFETY: the caller's promise.
        unsafe { from.read_unaligned() }
    }

    /// # Safety
    ///
    /// As for [`Space::read`], and it is aligned.
    pub unsafe fn read_aligned<T: Copy>(self, from: *const T) -> T {
        // SAFETY: the caller's promise.
        unsafe { if cfg!(target_arch = "avr") { self.read(from) } else { from.read() } }
    }

    /// A value where it is, or if that is flash, its copy in `room`.
    ///
    /// # Safety
    ///
    /// As for [`Space::read`], and the value does not change while `room` is lent.
    pub unsafe fn lend<T: Copy>(self, from: *const T, _room: &mut MaybeUninit<T>) -> &T {
        #[cfg(target_arch = "avr")]
        if self.is_flash {
            let (from, to) = (from.cast::<u8>(), _room.as_mut_ptr().cast::<u8>());
            // SAFETY: the caller's promise. Each byte of the value is written.
            unsafe {
                (0..size_of::<T>()).for_each(|at| to.add(at).write(flash::read(from.add(at))));
                return _room.assume_init_ref();
            }
        }
        // SAFETY: the caller's promise.
        unsafe { &*from }
    }
}

#[cfg(target_arch = "avr")]
mod flash {
    use core::arch::asm;
    use core::mem::MaybeUninit;

    /// # Safety
    ///
    /// `from` is the address of a `T` in flash.
    #[inline(always)]
    pub unsafe fn read<T: Copy>(from: *const T) -> T {
        if size_of::<T>() == 4 {
            let (low, high): (u16, u16);
            // SAFETY: the caller's promise. The instructions only read flash.
            return unsafe {
                asm!(
                    "lpm r22, Z+", "lpm r23, Z+", "lpm r24, Z+", "lpm r25, Z",
                    out("r23r22") low, out("r25r24") high, inout("Z") from => _,
                    options(pure, readonly, nostack),
                );
                core::mem::transmute_copy(&(u32::from(high) << 16 | u32::from(low)))
            };
        }
        let mut value = MaybeUninit::<T>::uninit();
        let (mut from, to) = (from.cast::<u8>(), value.as_mut_ptr().cast::<u8>());
        // SAFETY: the caller's promise. The instruction only reads flash, and each byte of the value
        // is written.
        unsafe {
            let mut copy = |index| {
                let byte;
                asm!("lpm r24, Z+", out("r24") byte, inout("Z") from, options(pure, readonly, nostack));
                to.add(index).write(byte);
            };
            // Without a loop, a number stays in registers.
            match size_of::<T>() {
                1 => copy(0),
                2 => _ = (copy(0), copy(1)),
                size => (0..size).for_each(copy),
            }
            value.assume_init()
        }
    }
}
