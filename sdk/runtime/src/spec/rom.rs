//! A character ROM's contents.

/// Which characters a ROM has, and at which codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rom<'a> {
    /// The characters that [`Spec::ascii`](super::Spec::ascii) does not cover, in ranges of
    /// consecutive characters at consecutive codes, in ascending order.
    ///
    /// | Bits | Hold |
    /// |---|---|
    /// | 0-7 | The first code |
    /// | 8-12 | The length of the range, less one |
    /// | 13-14 | A second cell: 0 for none, 1 for U+3099, 2 for U+309A |
    /// | 15-31 | The first character |
    ///
    /// A range at U+0000 is no character. It says that letters stand on the last row of dots.
    pub ranges: &'a [u32],
    /// Two characters and the code that shows both in one cell, such as `u`, U+0308 and that of `ü`.
    pub pairs: &'a [[u16; 3]],
    /// What each code shows, indexed by code; empty where it shows nothing. Only the simulator
    /// reads this.
    pub chart: &'a [&'a str],
}

impl Rom<'_> {
    /// A ROM with no characters.
    pub const EMPTY: Self = Self { ranges: &[], pairs: &[], chart: &[] };
}
