//! The bytes of one I2C transfer, with the time that they take.

use crate::time::Pace;

/// The longest transfer. It fits the buffer of Arduino's Wire, and costs a frame under 5 % in
/// addressing.
const CAPACITY: usize = 32;

/// A transfer that is being put together.
#[derive(Debug, Default)]
pub struct Transfer {
    bytes: [u8; CAPACITY],
    length: u8,
}

impl Transfer {
    /// Whether it holds anything.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.length > 0
    }

    /// Whether `count` more bytes fit.
    #[inline]
    pub(crate) fn has_room(&self, count: u8) -> bool {
        usize::from(self.length + count) <= CAPACITY
    }

    /// The bytes so far.
    #[inline]
    pub(crate) fn bytes(&mut self) -> &mut [u8] {
        &mut self.bytes[..usize::from(self.length).min(CAPACITY)]
    }

    /// Adds a byte that takes `byte_ns`.
    pub(crate) fn push(&mut self, byte: u8, byte_ns: u32, pace: &mut Pace) {
        if let Some(next) = self.bytes.get_mut(usize::from(self.length)) {
            *next = byte;
            self.length += 1;
            pace.pass(byte_ns);
        }
    }

    /// The bytes, leaving it empty.
    #[inline]
    pub fn take(&mut self) -> &[u8] {
        let length = usize::from(core::mem::take(&mut self.length));
        &self.bytes[..length.min(CAPACITY)]
    }
}

/// The least time of a byte and its acknowledge at a clock, or 0 for a clock of 0.
#[inline(always)]
pub const fn byte_ns(clock_khz: u16) -> u32 {
    match 9_000_000_u32.checked_div(clock_khz as u32) {
        Some(ns) => ns,
        None => 0,
    }
}
