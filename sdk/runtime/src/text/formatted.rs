//! Formatted text, kept until its length is known.

use core::fmt::{self, Arguments, Write};

/// The longest row, in characters of three bytes.
const CAPACITY: usize = 240;

/// As much of a formatted text as a row can show.
pub struct Formatted {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Formatted {
    pub fn new(arguments: Arguments<'_>) -> Self {
        let mut formatted = Self { bytes: [0; CAPACITY], length: 0 };
        // A value that fails to format shows as far as it got.
        _ = formatted.write_fmt(arguments);
        formatted
    }
}

impl Write for Formatted {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for (place, byte) in self.bytes.iter_mut().skip(self.length).zip(text.bytes()) {
            *place = byte;
            self.length += 1;
        }
        Ok(())
    }
}

impl AsRef<[u8]> for Formatted {
    fn as_ref(&self) -> &[u8] {
        self.bytes.get(..self.length).unwrap_or_default()
    }
}

/// Formats, and gives each piece of the text to `sink`.
pub fn write_pieces(arguments: Arguments<'_>, sink: impl FnMut(&str)) {
    struct Pieces<F>(F);

    impl<F: FnMut(&str)> Write for Pieces<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0(text);
            Ok(())
        }
    }

    _ = Pieces(sink).write_fmt(arguments);
}
