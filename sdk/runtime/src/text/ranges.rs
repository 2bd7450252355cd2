//! Tables of ranges of characters, wherever they are stored.

/// Ranges of characters in ascending order, each with its first in the bits from 15 up.
pub trait Ranges {
    /// How many.
    fn count(&self) -> usize;

    /// One of them, or 0 beyond the last.
    fn range(&self, index: usize) -> u32;

    /// The last that starts no later than a character of 17 bits, or 0.
    fn search(&self, character: u32) -> u32 {
        let (mut low, mut high, mut found) = (0, self.count(), 0);
        while low < high {
            let middle = (low + high) / 2;
            let range = self.range(middle);
            if range <= character << 15 | 0x7FFF {
                (low, found) = (middle + 1, range);
            } else {
                high = middle;
            }
        }
        found
    }
}

impl Ranges for [u32] {
    fn count(&self) -> usize {
        self.len()
    }

    fn range(&self, index: usize) -> u32 {
        self.get(index).copied().unwrap_or(0)
    }
}
