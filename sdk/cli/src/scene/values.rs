//! The values of the flags that draw.

use super::FULL;

/// A row, and the value of its bar unless its text has that.
pub type Bar = (u8, Option<i32>);
/// A character, and its rows unless it is to be itself again.
pub type OwnGlyph = (char, Option<[u8; 8]>);

/// Reads `46`, `46.5%` or `3/8`.
pub fn fraction(text: &str) -> Option<i32> {
    let (part, whole) = text.split_once('/').unwrap_or((text.trim_end_matches('%'), "100"));
    let [part, whole] = [part, whole].map(|number| number.trim().parse::<f64>().ok());
    let fraction = Some(part? / whole?).filter(|fraction| fraction.is_finite())?;
    Some((fraction.clamp(0.0, 1.0) * f64::from(FULL)).round() as i32)
}

pub fn bar(text: &str) -> Result<Bar, &'static str> {
    let (row, value) = match text.split_once('=') {
        Some((row, value)) => (row, fraction(value).map(Some)),
        None => (text, Some(None)),
    };
    row.trim().parse().ok().zip(value).ok_or("give a row and its value, such as 1=46% or 1=3/8")
}

pub fn place(text: &str) -> Result<(u8, u8), &'static str> {
    let number = |text: &str| text.trim().parse().ok();
    let place = text.split_once(',').and_then(|(row, column)| number(row).zip(number(column)));
    place.ok_or("give a row and a column, counted from 0, such as 1,15")
}

pub fn glyph(text: &str) -> Result<OwnGlyph, String> {
    let mut characters = text.chars();
    let character = characters.next().filter(|c| !c.is_control() && !c.is_whitespace());
    let rows = characters.as_str().trim_start_matches('\u{FE0F}').strip_prefix('=');
    let (character, rows) = character
        .zip(rows)
        .ok_or("give one character and its rows, such as @=0,10,31,31,14,4,0,0")?;
    if rows.is_empty() {
        return Ok((character, None));
    }
    let row = |text: &str| {
        let text = text.trim().to_lowercase();
        let dots = text.replace('#', "1").replace('.', "0");
        let number = match (text.strip_prefix("0x"), text.strip_prefix("0b")) {
            (Some(hex), _) => u8::from_str_radix(hex, 16),
            (_, Some(binary)) => u8::from_str_radix(binary, 2),
            _ if dots.len() == 5 => u8::from_str_radix(&dots, 2),
            _ => text.parse(),
        };
        let number = number.ok().filter(|&number| number < 32);
        number.ok_or(format!("`{text}` is no row of five dots, such as 14, 0x0E or .###."))
    };
    let mut rows = rows.split(',').map(row).collect::<Result<Vec<_>, _>>()?;
    let count = rows.len();
    rows.extend((count == 7).then_some(0));
    let rows = rows.try_into().map_err(|_| format!("a glyph has 7 or 8 rows, not {count}"))?;
    Ok((character, Some(rows)))
}
