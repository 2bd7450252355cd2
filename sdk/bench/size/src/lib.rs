//! Stub hardware: each operation is one store that the compiler must keep.
#![no_std]

use core::convert::Infallible;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use embedded_hal::{delay, digital, i2c};

static REGISTERS: [AtomicU32; 4] = [const { AtomicU32::new(0) }; 4];

/// Pin `N` of a port that has set and clear registers.
pub struct Pin<const N: u8>;

impl<const N: u8> digital::ErrorType for Pin<N> {
    type Error = Infallible;
}

impl<const N: u8> digital::OutputPin for Pin<N> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        REGISTERS[0].store(1 << N, Relaxed);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        REGISTERS[1].store(1 << N, Relaxed);
        Ok(())
    }
}

/// A pin of the same port, for a driver whose pins must be of one type.
pub struct AnyPin(pub u8);

impl digital::ErrorType for AnyPin {
    type Error = Infallible;
}

impl digital::OutputPin for AnyPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        REGISTERS[0].store(1 << self.0, Relaxed);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        REGISTERS[1].store(1 << self.0, Relaxed);
        Ok(())
    }
}

pub struct Delay;

impl delay::DelayNs for Delay {
    #[inline(never)]
    fn delay_ns(&mut self, ns: u32) {
        REGISTERS[2].store(ns, Relaxed);
    }

    // The trait's own loops would be charged to the drivers that wait in these units.
    fn delay_us(&mut self, us: u32) {
        self.delay_ns(us);
    }

    fn delay_ms(&mut self, ms: u32) {
        self.delay_ns(ms);
    }
}

pub struct I2c;

impl i2c::ErrorType for I2c {
    type Error = Infallible;
}

impl i2c::I2c for I2c {
    fn transaction(&mut self, _: u8, _: &mut [i2c::Operation<'_>]) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline(never)]
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Infallible> {
        REGISTERS[3].store(address.into(), Relaxed);
        bytes.iter().for_each(|&byte| REGISTERS[3].store(byte.into(), Relaxed));
        Ok(())
    }
}

/// D4 to D7.
pub const DATA: (Pin<4>, Pin<5>, Pin<6>, Pin<7>) = (Pin, Pin, Pin, Pin);

/// Text that the compiler cannot see into.
#[inline(always)]
pub fn text() -> &'static str {
    core::hint::black_box("Hello")
}

/// With the feature `weigh`, ends the program in [`weighed`]. Otherwise it is no code at all.
#[inline(always)]
pub fn weigh<T>(_driver: &T) {
    if cfg!(feature = "weigh") {
        weighed(core::hint::black_box(size_of::<T>()));
    }
}

/// The emulator's trace shows `bytes` in R0 on entry.
#[inline(never)]
extern "C" fn weighed(bytes: usize) -> ! {
    loop {
        core::hint::black_box(bytes);
    }
}

/// The emulator's trace ends here.
#[inline(never)]
pub fn halt() -> ! {
    // The compiler drops all stores to a static that nothing can read, and the driver with them.
    core::hint::black_box(&REGISTERS);
    loop {
        REGISTERS[2].store(0, Relaxed);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        REGISTERS[1].store(0, Relaxed);
    }
}
