//! The bytes of one I2C transfer, and the time that they take.

use embedded_hal::i2c::I2c;

use super::traits::Batch;
use crate::link::{Link, Tempo, nanos};

/// The longest transfer. It fits the buffer of Arduino's Wire, and costs a frame under 5 % in
/// addressing.
const CAPACITY: u8 = 32;

/// A transfer that is being put together.
#[derive(Debug)]
#[repr(C)]
pub struct Transfer<const N: usize = { CAPACITY as usize }> {
    /// The 7-bit address that it goes to.
    pub(super) address: u8,
    length: u8,
    bytes: [u8; N],
}

/// Room for one write. A longer transfer would link `memset`.
pub type Lone = Transfer<8>;

impl<const N: usize> Default for Transfer<N> {
    fn default() -> Self {
        Self { address: 0, length: 0, bytes: [0; N] }
    }
}

impl<const N: usize> Batch for Transfer<N> {
    fn is_open(&self) -> bool {
        self.length > 0
    }
}

impl<const N: usize> Transfer<N> {
    /// The bytes so far.
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length).min(N)]
    }

    /// Sets bits in the byte that is `back` from the end.
    pub(super) fn mark(&mut self, back: u8, bits: u8) {
        if let Some(byte) = self.bytes.get_mut(usize::from(self.length.wrapping_sub(back))) {
            *byte |= bits;
        }
    }

    pub(super) fn push(&mut self, byte: u8) {
        self.bytes[usize::from(self.length) % N] = byte;
        self.length = self.length.wrapping_add(1);
    }

    pub(super) fn has_room(&self, count: u8) -> bool {
        self.length.wrapping_add(count) <= CAPACITY
    }

    /// Counts the time of the bytes that `frame` adds, and of the address if they are the first.
    pub(super) fn add<M, D>(
        &mut self,
        link: &mut Link<M, D>,
        frame: impl FnOnce(&mut Link<M, D>, &mut Self),
    ) {
        let on_the_wire = |it: &Self| it.length.wrapping_add(it.is_open().into());
        let before = on_the_wire(self);
        frame(link, self);
        link.pace.pass(link.tempo.unit.wrapping_mul(on_the_wire(self).wrapping_sub(before).into()));
    }

    /// The address and the bytes, leaving it empty.
    pub(super) fn take(&mut self) -> (u8, &[u8]) {
        let length = core::mem::take(&mut self.length);
        (self.address, &self.bytes[..usize::from(length).min(N)])
    }

    /// Sends what it holds, if anything.
    pub(super) fn send<I: I2c>(&mut self, i2c: &mut I) -> Result<(), I::Error> {
        match self.take() {
            (_, []) => Ok(()),
            (address, bytes) => i2c.write(address, bytes),
        }
    }

    /// See [`Bus::longest_ns`](super::Bus::longest_ns), for `count` more bytes. A clock that was not
    /// `stated` may be as slow as I2C's standard 100 kHz.
    pub(super) fn longest_ns<M, D>(&self, link: &Link<M, D>, count: u8, stated: bool) -> u32 {
        let least = link.tempo.unit;
        let byte_ns = nanos(if stated { least } else { least.max(tempo(100, 0).unit) }) + 256;
        // START and STOP take two bits.
        u32::from(count) * byte_ns + if self.is_open() { 0 } else { byte_ns + byte_ns / 4 }
    }
}

/// The times of I2C at a clock, where a write arrives with the last of `lead` bytes. A byte and its
/// acknowledge take nine bits. A clock under 12 kHz counts as that, so that no write takes a span.
pub fn tempo(clock_khz: u16, lead: u8) -> Tempo {
    let unit = (9_000_000 >> 8) as u16 / clock_khz.max(12);
    Tempo { unit, lead: unit.wrapping_mul(lead.into()) }
}
