//! The C library: the runtime, instantiated once for modules and ports that are run-time values.
//!
//! `include/lcdkit.h` documents each function. It also states what a caller promises of each
//! pointer, which is "the header's contract" that the safety comments here rely on. Rust cannot call
//! these functions; it uses the `lcdkit` crate.
//!
//! Each bus, the clock and Unicode are reached through a pointer which only that firmware's own
//! constants or calls supply, so that the linker can drop them.
#![no_std]
// AVR is always built from source, by a compiler that allows this.
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

mod bus;
mod classic;
mod direct;
mod layout;
mod lcd;
mod memory;
mod module;
mod pointer;
mod port;
mod readers;
mod start;
mod status;
mod tables;
mod text;
mod timer;
mod unicode;

/// Only the archive is built to abort. Nothing reaches this: `cargo xtask firmware` checks that it
/// is optimised away.
#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
