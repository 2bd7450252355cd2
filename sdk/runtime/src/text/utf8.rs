//! UTF-8, a byte at a time.

/// What a malformed sequence stands for.
const INVALID: u32 = 0xFFFD;

/// A decoder that keeps an unfinished character from one call to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Utf8 {
    /// The bits so far.
    bits: u16,
    /// What they must come to before the last byte, or the form is overlong.
    least: u16,
    /// The bytes still to come.
    left: u16,
}

impl Utf8 {
    /// Ends an unfinished character if `next` cannot continue it, and gives what it stands for.
    #[inline]
    pub fn interrupt(&mut self, next: u8) -> Option<u32> {
        (self.left != 0 && next & 0xC0 != 0x80).then(|| {
            self.left = 0;
            INVALID
        })
    }

    /// Takes a byte that [`Utf8::interrupt`] has seen, and gives the character that it ends.
    /// Surrogates and values beyond Unicode pass: no ROM or glyph has them.
    #[inline(always)]
    pub fn push(&mut self, byte: u8) -> Option<u32> {
        let (mask, least, left) = match byte {
            0x00..=0x7F => return Some(byte.into()),
            0x80..=0xBF if self.left != 0 => {
                let overlong = self.bits < self.least;
                let bits = u32::from(self.bits) << 6 | u32::from(byte & 0x3F);
                (self.bits, self.left) = (bits as u16, self.left - 1);
                return (self.left == 0).then_some(if overlong { INVALID } else { bits });
            }
            0xC2..=0xDF => (0x1F, 0, 1),
            0xE0..=0xEF => (0x0F, 0x20, 2),
            0xF0..=0xF4 => (0x07, 0x400, 3),
            _ => return Some(INVALID),
        };
        *self = Self { bits: (byte & mask).into(), least, left };
        None
    }
}
