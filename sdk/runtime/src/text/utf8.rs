//! UTF-8, a byte at a time.

/// What a malformed sequence stands for.
const INVALID: u32 = 0xFFFD;

/// A decoder that keeps an unfinished character from one call to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Utf8 {
    /// The bits so far.
    bits: [u8; 2],
    /// The bytes still to come.
    left: u8,
}

impl Utf8 {
    /// Ends an unfinished character if `next` cannot continue it, and gives what it stands for.
    pub fn interrupt(&mut self, next: u8) -> Option<u32> {
        (self.left != 0 && next & 0xC0 != 0x80).then(|| {
            self.left = 0;
            INVALID
        })
    }

    /// Takes a byte that [`Utf8::interrupt`] has seen, and gives the character that it ends.
    /// Surrogates pass, and overlong forms give values beyond Unicode: no ROM or glyph has either.
    pub fn push(&mut self, byte: u8) -> Option<u32> {
        let (mask, left) = match byte {
            0x00..=0x7F => return Some(byte.into()),
            0x80..=0xBF if self.left != 0 => {
                let so_far = u16::from_le_bytes(self.bits);
                // A lead of no bits leaves it to the second byte to show that the form is shortest.
                let is_overlong = so_far == 0 && byte < if self.left == 2 { 0xA0 } else { 0x90 };
                let so_far = if is_overlong { u16::MAX } else { so_far };
                let bits = u32::from(so_far) << 6 | u32::from(byte & 0x3F);
                (self.bits, self.left) = ((bits as u16).to_le_bytes(), self.left - 1);
                return (self.left == 0).then_some(bits);
            }
            0xC2..=0xDF => (0x1F, 1),
            0xE0..=0xEF => (0x0F, 2),
            0xF0..=0xF4 => (0x07, 3),
            _ => return Some(INVALID),
        };
        *self = Self { bits: [byte & mask, 0], left };
        None
    }
}
