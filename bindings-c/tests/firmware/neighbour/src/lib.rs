#![no_std]

/// Panics if `divisor` is 0.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_divide(dividend: u32, divisor: u32) -> u32 {
    dividend / divisor
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
