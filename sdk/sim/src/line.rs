//! The wires of a module.

/// One wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// Data bit 0. D0 to D3 are left open on a 4-bit bus.
    D0,
    /// Data bit 1.
    D1,
    /// Data bit 2.
    D2,
    /// Data bit 3.
    D3,
    /// Data bit 4.
    D4,
    /// Data bit 5.
    D5,
    /// Data bit 6.
    D6,
    /// Data bit 7, and the busy flag.
    D7,
    /// Register select.
    Rs,
    /// Read or write. It is grounded unless wired.
    Rw,
    /// The enable of the first or only controller.
    E1,
    /// The enable of the second controller.
    E2,
    /// The I2C clock.
    Scl,
    /// The I2C data.
    Sda,
    /// The clock of a module's own SPI.
    Sck,
    /// Its data.
    Mosi,
    /// Its chip select, which is active low.
    Cs,
}

impl Line {
    /// Every line, in the order of a VCD file.
    pub const ALL: &[Self] = {
        use Line::*;
        &[Rs, Rw, E1, E2, D0, D1, D2, D3, D4, D5, D6, D7, Scl, Sda, Sck, Mosi, Cs]
    };

    /// This line's bit in a set of levels.
    pub const fn mask(self) -> u32 {
        1 << self as u32
    }

    /// Its name in a VCD file, such as `rs` or `d4`.
    pub const fn name(self) -> &'static str {
        [
            "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "rs", "rw", "e1", "e2", "scl", "sda",
            "sck", "mosi", "cs",
        ][self as usize]
    }
}

pub(crate) const LOW_NIBBLE: u32 = 0x0F;
pub(crate) const HIGH_NIBBLE: u32 = 0xF0;
pub(crate) const DATA: u32 = 0xFF;
pub(crate) const RS: u32 = Line::Rs.mask();
pub(crate) const RW: u32 = Line::Rw.mask();
pub(crate) const ENABLES: [u32; 2] = [Line::E1.mask(), Line::E2.mask()];
pub(crate) const SCL: u32 = Line::Scl.mask();
pub(crate) const SDA: u32 = Line::Sda.mask();
pub(crate) const SCK: u32 = Line::Sck.mask();
pub(crate) const MOSI: u32 = Line::Mosi.mask();
pub(crate) const CS: u32 = Line::Cs.mask();
