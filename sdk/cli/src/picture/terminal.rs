//! A screen in a frame, as text or as dots.

use std::env;
use std::io::{self, IsTerminal};

use unicode_width::UnicodeWidthChar;

use super::{Cell, Look, Rgb, Screen};

/// What a CGRAM slot shows as when its dots are those of no built-in glyph.
const SLOTS: [char; 8] = ['⓪', '①', '②', '③', '④', '⑤', '⑥', '⑦'];

/// The widest dot view, in terminal columns, that is drawn in half blocks rather than braille.
const HALF_BLOCK_LIMIT: usize = 100;

/// Whether standard output is a terminal whose user has not declined colour.
pub fn stdout_takes_colour() -> bool {
    io::stdout().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The screen's text in a frame, in the colours of `look` if there is one. With colour, the
/// cursor's cell is underlined.
pub fn text(screen: &Screen, look: Option<&Look>) -> String {
    // A wide character widens its whole column, so that the cells stay in a grid.
    let mut widths = Vec::new();
    for row in &screen.rows {
        widths.resize(widths.len().max(row.len()), 1);
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(&cell.printable()).max(*widest);
        }
    }
    let print = |(cell, column_width): (&Cell, &usize)| {
        let mut text = cell.printable();
        text += &" ".repeat(column_width - width(&text));
        if look.is_some() && cell.cursor {
            text = format!("\x1b[4m{text}\x1b[24m");
        }
        text
    };
    let lines = screen.rows.iter().map(|row| row.iter().zip(&widths).map(print).collect());
    frame(lines, widths.iter().sum(), look.map(|look| look.colours(screen.backlight)))
}

/// The screen's dots in a frame: half blocks, or braille for a module too wide for those.
pub fn dots(screen: &Screen, look: Option<&Look>) -> String {
    let dot_columns = screen.columns() * 6;
    let braille = dot_columns > HALF_BLOCK_LIMIT;
    let (across, down) = if braille { (2, 4) } else { (1, 2) };
    let mut lines = Vec::new();
    for row in &screen.rows {
        if !lines.is_empty() {
            lines.push(" ".repeat(dot_columns / across));
        }
        let lit =
            |x: usize, y: usize| u8::from(row.get(x / 6).is_some_and(|cell| cell.lit(x % 6, y)));
        let block = |x: usize, y: usize| {
            if !braille {
                return [' ', '▀', '▄', '█'][usize::from(lit(x, y) | (lit(x, y + 1) << 1))];
            }
            // Braille numbers the upper three dots of each side first, and then the lowest two.
            let order = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
            let bits = order.iter().rfold(0, |bits, (dx, dy)| (bits << 1) | lit(x + dx, y + dy));
            char::from_u32(0x2800 + u32::from(bits)).filter(|_| bits != 0).unwrap_or(' ')
        };
        for y in (0..8).step_by(down) {
            lines.push((0..dot_columns).step_by(across).map(|x| block(x, y)).collect());
        }
    }
    frame(lines, dot_columns / across, look.map(|look| look.colours(screen.backlight)))
}

fn frame(
    lines: impl IntoIterator<Item = String>,
    width: usize,
    colours: Option<(Rgb, Rgb)>,
) -> String {
    let (on, off) = colours.map_or_else(Default::default, |(ink, background)| {
        (format!("\x1b[38;5;{};48;5;{}m", ansi(ink), ansi(background)), "\x1b[0m")
    });
    let rule = "─".repeat(width);
    let body: String = lines.into_iter().map(|line| format!("│{on}{line}{off}│\n")).collect();
    format!("┌{rule}┐\n{body}└{rule}┘\n")
}

/// The nearest colour of the 6x6x6 cube, which more terminals have than 24-bit colour.
fn ansi(colour: Rgb) -> usize {
    let level = |value: u8| [48, 115, 155, 195, 235].iter().filter(|&&edge| value >= edge).count();
    16 + colour.iter().fold(0, |index, &value| index * 6 + level(value))
}

fn width(text: &str) -> usize {
    // The half-width voiced marks extend a grapheme, yet terminals give them a column.
    text.chars().map(|c| if matches!(c, 'ﾞ' | 'ﾟ') { 1 } else { c.width().unwrap_or(0) }).sum()
}

impl Cell {
    /// Text that takes at least one column, and that neither moves a terminal's cursor nor
    /// reorders its line.
    fn printable(&self) -> String {
        if let Ok(slot @ '\0'..='\x07') = self.text.parse() {
            return SLOTS[slot as usize].into();
        }
        let steers = |c: char| {
            c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        };
        let text = self.text.replace(steers, "\u{FFFD}");
        if width(&text) == 0 { format!(" {text}") } else { text }
    }
}
