use super::{Cell, Look, Rgb, Screen, dots, png, text};

const INK: Rgb = [0xFF, 0xFF, 0xFF];
const GLASS: Rgb = [0x00, 0x00, 0xFF];

fn screen(rows: &[&[&str]]) -> Screen {
    let cell = |text: &&str| Cell { text: text.to_string(), ..Cell::default() };
    Screen {
        rows: rows.iter().map(|row| row.iter().map(cell).collect()).collect(),
        backlight: true,
    }
}

fn blank(columns: usize, rows: usize) -> Screen {
    screen(&vec![&vec![" "; columns][..]; rows])
}

/// The sizes in the JHB4004A's datasheet, in colours that are easy to tell apart.
fn datasheet() -> Look {
    Look {
        dot: Some([0.5, 0.55]),
        dot_pitch: Some([0.57, 0.62]),
        character: Some([2.78, 4.89]),
        character_pitch: Some([3.53, 6.09]),
        viewing_area: Some([147.0, 29.5]),
        outline: Some([190.0, 54.0]),
        ink: Some(INK),
        background: Some(GLASS),
    }
}

struct Picture {
    size: [usize; 2],
    pixels_per_mm: f64,
    pixels: Vec<Rgb>,
}

impl Picture {
    fn new(screen: &Screen, look: &Look) -> Self {
        let file = std::io::Cursor::new(png(screen, look).unwrap());
        let mut reader = ::png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self {
            size: [frame.width as usize, frame.height as usize],
            pixels_per_mm: f64::from(reader.info().pixel_dims.unwrap().xppu) / 1000.0,
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    /// The width and height in mm of the box around all pixels of a colour.
    fn extent(&self, colour: Rgb) -> [f64; 2] {
        let found = self.pixels.iter().enumerate().filter(|(_, pixel)| **pixel == colour);
        let places: Vec<_> = found.map(|(at, _)| [at % self.size[0], at / self.size[0]]).collect();
        [0, 1].map(|axis| {
            let along = places.iter().map(|place| place[axis]);
            (along.clone().max().unwrap() + 1 - along.min().unwrap()) as f64 / self.pixels_per_mm
        })
    }
}

/// Equal to within two pixels.
#[track_caller]
fn assert_near(found: [f64; 2], wanted: [f64; 2]) {
    assert!([0, 1].iter().all(|&i| (found[i] - wanted[i]).abs() < 0.15), "{found:?} {wanted:?}");
}

#[test]
fn a_picture_has_the_datasheets_sizes() {
    let mut screen = blank(40, 4);
    screen.rows[0][0].dots[0] = 0x10;
    screen.rows[3][39].dots[7] = 0x01;
    let picture = Picture::new(&screen, &datasheet());
    assert_near(picture.size.map(|side| side as f64 / picture.pixels_per_mm), [190.0, 54.0]);
    assert_near(picture.extent(GLASS), [147.0, 29.5]);
    assert_near(picture.extent(INK), [140.45, 23.16]);
}

#[test]
fn a_row_of_dots_is_as_wide_as_a_character() {
    let mut screen = blank(2, 1);
    screen.rows[0][1].dots[7] = 0x1F;
    let look = Look { outline: None, viewing_area: None, ..datasheet() };
    assert_near(Picture::new(&screen, &look).extent(INK), [2.78, 0.55]);
}

#[test]
fn a_picture_is_darker_without_its_backlight() {
    let light = |backlight| {
        let picture = Picture::new(&Screen { backlight, ..blank(2, 1) }, &Look::default());
        picture.pixels.as_flattened().iter().map(|&value| u64::from(value)).sum::<u64>()
    };
    assert!(light(false) < light(true));
}

#[test]
fn odd_sizes_give_a_bounded_picture() {
    for size in [[0.001, 0.001], [4e6, 0.001], [0.001, 4e6], [0.0, 0.0]].map(Some) {
        for look in [
            Look { dot: size, ..Look::default() },
            Look { outline: size, ..Look::default() },
            Look { character_pitch: size, ..datasheet() },
        ] {
            let picture = Picture::new(&blank(8, 1), &look);
            assert!(picture.size.iter().all(|side| (1..=3000).contains(side)), "{look:?}");
        }
    }
}

#[test]
fn wide_and_combining_text_keeps_the_frame_aligned() {
    let screen = screen(&[&["千", "x\u{304}", "⁻¹", "ﾞ"], &["a", "", "\u{301}", "\x1b"]]);
    assert_eq!(text(&screen, None), "┌──────┐\n│千x\u{304}⁻¹ﾞ│\n│a   \u{301} \u{FFFD}│\n└──────┘\n");
}

#[test]
fn a_slot_shows_as_its_number() {
    assert_eq!(text(&screen(&[&["\0", "\x07"]]), None), "┌──┐\n│⓪⑦│\n└──┘\n");
}

#[test]
fn colour_ends_inside_the_frame() {
    let mut screen = screen(&[&["a"]]);
    screen.rows[0][0].cursor = true;
    let line = "│\x1b[38;5;231;48;5;21m\x1b[4ma\x1b[24m\x1b[0m│";
    assert_eq!(text(&screen, Some(&datasheet())), format!("┌─┐\n{line}\n└─┘\n"));
}

#[test]
fn dots_are_half_blocks_or_braille() {
    let draw = |columns| {
        let mut screen = blank(columns, 1);
        screen.rows[0][0].dots = [0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10, 0x00];
        dots(&screen, None)
    };
    assert_eq!(draw(1), "┌──────┐\n│█▀▀▀▀ │\n│█▄▄▄  │\n│█     │\n│▀     │\n└──────┘\n");
    let rest = " ".repeat(117);
    assert!(draw(40).contains(&format!("\n│⣏⣉⠁{rest}│\n│⠇  {rest}│\n└")), "{}", draw(40));
}
