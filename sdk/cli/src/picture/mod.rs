//! Pictures of a screen: a PNG of the module, and framed text or dots for a terminal.

mod look;
mod raster;
mod terminal;
#[cfg(test)]
mod tests;

pub use look::Look;
pub use raster::png;
pub use terminal::{dots, stdout_takes_colour, text};

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// What a display shows at one moment.
#[derive(Clone, Debug)]
pub struct Screen {
    pub rows: Vec<Vec<Cell>>,
    pub backlight: bool,
}

/// One character position.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// Its text, or one of U+0000 to U+0007 for a CGRAM slot whose dots are no known character.
    pub text: String,
    /// Rows from the top, with the left dot in bit 4 and the cursor drawn in.
    pub dots: [u8; 8],
    /// Whether a cursor is here.
    pub cursor: bool,
}

impl Screen {
    fn columns(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}

impl Cell {
    fn lit(&self, x: usize, y: usize) -> bool {
        x < 5 && (self.dots[y] >> (4 - x)) & 1 == 1
    }
}
