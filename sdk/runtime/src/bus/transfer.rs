//! The bytes of one I2C transfer, and the time that they take.

use crate::op::Op;
use crate::pace::{Quarters, nanos};

/// The longest transfer. It fits the buffer of Arduino's Wire, and costs a frame under 5 % in
/// addressing.
const CAPACITY: usize = 32;

/// A transfer that is being put together.
#[derive(Debug, Default)]
pub struct Transfer {
    /// The 7-bit address that it goes to.
    pub address: u8,
    length: u8,
    bytes: [u8; CAPACITY],
}

impl Transfer {
    /// Whether it holds anything.
    pub fn is_open(&self) -> bool {
        self.length > 0
    }

    /// The bytes so far.
    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length.into()).unwrap_or_default()
    }

    /// Sets bits in the byte that is `back` from the end.
    pub(crate) fn mark(&mut self, back: u8, bits: u8) {
        if let Some(byte) = self.bytes.get_mut(usize::from(self.length.wrapping_sub(back))) {
            *byte |= bits;
        }
    }

    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(next) = self.bytes.get_mut(usize::from(self.length)) {
            *next = byte;
            self.length += 1;
        }
    }

    /// See [`Bus::fit`](super::Bus::fit), for a write of `count` bytes after `padding`.
    pub(crate) fn fit(&self, op: &mut Op, padding: u8, count: u8, byte: Quarters) -> bool {
        let added = padding + count;
        // The first write also sends the address.
        (op.padding, op.time) = (padding, Quarters::from(added + u8::from(!self.is_open())) * byte);
        usize::from(self.length + added) <= CAPACITY
    }

    /// The address and the bytes, leaving it empty.
    pub fn take(&mut self) -> (u8, &[u8]) {
        let length = core::mem::take(&mut self.length);
        (self.address, self.bytes.get(..length.into()).unwrap_or_default())
    }
}

/// The least time of a byte and its acknowledge at a clock. One under 12 kHz counts as that, so
/// that no write takes more than a span.
pub const fn byte_time(clock_khz: u16) -> Quarters {
    (9_000_000 >> 8) as Quarters / if clock_khz < 12 { 12 } else { clock_khz }
}

/// See [`Bus::longest_ns`](super::Bus::longest_ns). A clock that was not `stated` may be as slow as
/// I2C's standard 100 kHz.
pub fn longest_ns(time: Quarters, opens: bool, byte: Quarters, stated: bool) -> u32 {
    let slowest_ns = nanos(if stated { byte } else { byte.max(byte_time(100)) } + 1);
    // START and STOP take two bits.
    let framing_ns = if opens { slowest_ns / 4 } else { 0 };
    u32::from(time.checked_div(byte).unwrap_or(0)) * slowest_ns + framing_ns
}
