//! A module's sizes and colours, with defaults for those that its descriptor leaves out.

use super::Rgb;
use super::raster::mix;

/// Width and height in mm.
pub type Size = [f64; 2];

/// The dots of a cell, across and down.
const CELL: Size = [5.0, 8.0];

/// What a descriptor says of a module's appearance.
#[derive(Clone, Debug, Default)]
pub struct Look {
    pub dot: Option<Size>,
    pub dot_pitch: Option<Size>,
    pub character: Option<Size>,
    pub character_pitch: Option<Size>,
    pub viewing_area: Option<Size>,
    pub outline: Option<Size>,
    /// The colour of a dot that is on.
    pub ink: Option<Rgb>,
    /// The colour of the glass, with the backlight on.
    pub background: Option<Rgb>,
}

/// Sizes that are all known, each one large enough to hold the one before it.
pub(super) struct Sizes {
    pub dot: Size,
    pub dot_pitch: Size,
    pub character_pitch: Size,
    pub active_area: Size,
    pub viewing_area: Size,
    pub outline: Size,
}

impl Look {
    /// Derives each missing size from its neighbours, in the proportions of a common 16x2.
    pub(super) fn sizes(&self, columns: usize, rows: usize) -> Sizes {
        let dot_pitch = (self.dot_pitch)
            .or(self.character.map(|size| axes(|i| size[i] / (CELL[i] - 0.1))))
            .or(self.dot.map(|size| size.map(|side| side / 0.9)))
            .or(self.character_pitch.map(|size| axes(|i| size[i] / (CELL[i] + 1.0))))
            .unwrap_or([0.6, 0.7]);
        let dot = axes(|i| self.dot.map_or(dot_pitch[i] * 0.9, |dot| dot[i].min(dot_pitch[i])));
        let character = axes(|i| (CELL[i] - 1.0) * dot_pitch[i] + dot[i]);
        // A stated size holds what is inside it; a missing one leaves a margin of so many dots.
        let around = |stated: Option<Size>, inner: Size, margin: Size| {
            axes(|i| stated.map_or(inner[i] + margin[i] * dot_pitch[i], |s| s[i].max(inner[i])))
        };
        let character_pitch = around(self.character_pitch, character, [1.1, 1.1]);
        let gaps = [columns, rows].map(|cells| cells.saturating_sub(1) as f64);
        let active_area = axes(|i| gaps[i] * character_pitch[i] + character[i]);
        let mut viewing_area = around(self.viewing_area, active_area, [12.0, 7.0]);
        if let Some(outline) = self.outline {
            viewing_area = axes(|i| viewing_area[i].min(outline[i]).max(active_area[i]));
        }
        let outline = around(self.outline, viewing_area, [24.0, 24.0]);
        Sizes { dot, dot_pitch, character_pitch, active_area, viewing_area, outline }
    }

    /// The colours of a dot that is on, and of the glass.
    pub(super) fn colours(&self, backlight: bool) -> (Rgb, Rgb) {
        let ink = self.ink.unwrap_or([0x14, 0x20, 0x14]);
        let background = self.background.unwrap_or([0xB4, 0xD0, 0x32]);
        let dim = |colour| if backlight { colour } else { mix(colour, [0x18; 3], 0.55) };
        (dim(ink), dim(background))
    }
}

fn axes(side: impl Fn(usize) -> f64) -> Size {
    [side(0), side(1)]
}
