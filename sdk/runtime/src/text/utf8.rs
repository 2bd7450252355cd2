//! UTF-8, a byte at a time.

/// What a malformed sequence stands for.
const INVALID: u32 = 0xFFFD;

/// A decoder that keeps an unfinished character from one call to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Utf8 {
    /// The bits so far. Bytes, so that this needs no alignment.
    bits: [u8; 2],
    /// The sequence's length in the high nibble and the bytes to come in the low one, or 0.
    state: u8,
}

impl Utf8 {
    /// Ends an unfinished character if `next` cannot continue it, and gives what it stands for.
    #[inline]
    pub fn interrupt(&mut self, next: u8) -> Option<u32> {
        (self.state != 0 && next & 0xC0 != 0x80).then(|| {
            self.state = 0;
            INVALID
        })
    }

    /// Takes a byte that [`Utf8::interrupt`] has seen, and gives the character that it ends.
    /// Surrogates and values beyond Unicode pass: no ROM or glyph has them.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<u32> {
        let (bits, state) = match byte {
            0x00..=0x7F => return Some(byte.into()),
            0x80..=0xBF if self.state != 0 => {
                let bits = u32::from(u16::from_le_bytes(self.bits)) << 6 | u32::from(byte & 0x3F);
                if self.state & 0x0F == 1 {
                    // An overlong form would fit a sequence one byte shorter.
                    let shorter = 5 * (self.state >> 4) - 4;
                    self.state = 0;
                    return Some(if bits >> (shorter & 31) == 0 { INVALID } else { bits });
                }
                (bits as u16, self.state - 1)
            }
            0xC2..=0xDF => (u16::from(byte & 0x1F), 0x21),
            0xE0..=0xEF => (u16::from(byte & 0x0F), 0x32),
            0xF0..=0xF4 => (u16::from(byte & 0x07), 0x43),
            _ => return Some(INVALID),
        };
        *self = Self { bits: bits.to_le_bytes(), state };
        None
    }
}
