//! UTF-8, a byte at a time.

/// What a malformed sequence stands for.
const INVALID: u32 = 0xFFFD;

/// A byte that is in no UTF-8, to take the place of a character that is broken off.
pub const BROKEN: u8 = 0xFF;

/// The bytes of a character that are still to come, as that many ones from the top.
#[derive(Clone, Copy, Debug, Default)]
pub struct Awaited(u8);

impl Awaited {
    fn is_any(self) -> bool {
        self.0 >= 0x80
    }

    /// Counts a byte, and says whether it continues a character.
    pub fn count(&mut self, byte: u8) -> bool {
        let before = core::mem::take(self);
        if byte >= 0x80 {
            if byte < 0xC0 && before.is_any() {
                self.0 = before.0 << 1;
                return true;
            }
            if matches!(byte, 0xC2..=0xF4) {
                self.0 = byte << 1;
            }
        }
        false
    }
}

/// A decoder that keeps an unfinished character from one call to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Utf8 {
    awaited: Awaited,
    /// The bits so far.
    bits: u16,
}

impl Utf8 {
    /// Ends an unfinished character if `next` cannot continue it, and says so.
    pub fn interrupt(&mut self, next: u8) -> bool {
        next & 0xC0 != 0x80 && core::mem::take(&mut self.awaited).is_any()
    }

    /// Takes a byte that [`Utf8::interrupt`] has seen, and gives the character that it ends.
    /// Surrogates pass, and overlong forms give values beyond Unicode: no ROM or glyph has either.
    pub fn push(&mut self, byte: u8) -> Option<u32> {
        if self.awaited.count(byte) {
            // A lead of no bits leaves it to the second byte to show that the form is shortest.
            if self.bits == 0 && byte < if self.awaited.0 < 0xC0 { 0xA0 } else { 0x90 } {
                self.bits = u16::MAX;
            }
            let bits = u32::from(self.bits) << 6 | u32::from(byte & 0x3F);
            self.bits = bits as u16;
            (!self.awaited.is_any()).then_some(bits)
        } else if self.awaited.is_any() {
            self.bits = (byte & if byte < 0xE0 { 0x1F } else { 0x0F }).into();
            None
        } else {
            Some(if byte < 0x80 { byte.into() } else { INVALID })
        }
    }
}
