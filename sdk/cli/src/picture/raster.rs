//! A module to scale, as a PNG.

use super::look::Size;
use super::{Look, Rgb, Screen};

/// Pixels from one dot to the next, unless that would pass `MAX_SIDE`.
const DOT_PIXELS: f64 = 8.0;
/// The most pixels on either side of a picture.
const MAX_SIDE: f64 = 3000.0;
/// The most that a side of the bezel measures, in mm.
const BEZEL_WIDTH: f64 = 6.0;

const BOARD: Rgb = [0x1B, 0x5E, 0x3B];
const BEZEL: Rgb = [0x1C, 0x1E, 0x21];

/// The bytes of a PNG file that shows `screen` on a module that looks like `look`. The file
/// records its scale, so it prints at life size.
pub fn png(screen: &Screen, look: &Look) -> Result<Vec<u8>, png::EncodingError> {
    let canvas = draw(screen, look);
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, canvas.width as u32, canvas.height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::Up);
    let per_metre = (canvas.scale * 1000.0).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    writer.finish()?;
    Ok(file)
}

fn draw(screen: &Screen, look: &Look) -> Canvas {
    let sizes = look.sizes(screen.columns(), screen.rows.len());
    let (ink, background) = look.colours(screen.backlight);
    let mut canvas = Canvas::new(sizes.outline, DOT_PIXELS / sizes.dot_pitch[0]);
    let centred = |size: Size| [0, 1].map(|axis| (sizes.outline[axis] - size[axis]) / 2.0);

    let bezel = [0, 1].map(|axis| {
        let window = sizes.viewing_area[axis];
        window + (0.6 * (sizes.outline[axis] - window)).min(2.0 * BEZEL_WIDTH)
    });
    canvas.fill(centred(bezel), bezel, BEZEL);
    canvas.fill(centred(sizes.viewing_area), sizes.viewing_area, background);

    let unlit = mix(background, ink, 0.08);
    let origin = centred(sizes.active_area);
    for (row, cells) in screen.rows.iter().enumerate() {
        for (column, cell) in cells.iter().enumerate() {
            // Each cell starts on a whole pixel, so that equal characters look equal.
            let corner = [0, 1].map(|axis| {
                let at = origin[axis] + [column, row][axis] as f64 * sizes.character_pitch[axis];
                (at * canvas.scale).round() / canvas.scale
            });
            for dot in (0..40).map(|index| [index % 5, index / 5]) {
                let at = [0, 1].map(|axis| corner[axis] + dot[axis] as f64 * sizes.dot_pitch[axis]);
                canvas.fill(at, sizes.dot, if cell.lit(dot[0], dot[1]) { ink } else { unlit });
            }
        }
    }
    canvas
}

/// `share` of the way from one colour to another.
pub(super) fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|i| (f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share).round() as u8)
}

struct Canvas {
    width: usize,
    height: usize,
    /// Pixels in a mm.
    scale: f64,
    pixels: Vec<Rgb>,
}

impl Canvas {
    fn new(size: Size, scale: f64) -> Self {
        let scale = scale.min(MAX_SIDE / size[0].max(size[1]));
        let [width, height] = size.map(|side| ((side * scale).round() as usize).max(1));
        Self { width, height, scale, pixels: vec![BOARD; width * height] }
    }

    /// Paints a rectangle, given in mm. A pixel on its edge gets the share that is covered.
    fn fill(&mut self, corner: Size, size: Size, colour: Rgb) {
        let scale = self.scale;
        let span = |axis: usize, limit: usize| {
            let (start, end) = (corner[axis] * scale, (corner[axis] + size[axis]) * scale);
            (start as usize..(end.ceil() as usize).min(limit))
                .map(move |pixel| (pixel, end.min(pixel as f64 + 1.0) - start.max(pixel as f64)))
        };
        for (y, down) in span(1, self.height) {
            for (x, across) in span(0, self.width) {
                let pixel = &mut self.pixels[y * self.width + x];
                let share = across * down;
                *pixel = if share < 1.0 { mix(*pixel, colour, share) } else { colour };
            }
        }
    }
}
