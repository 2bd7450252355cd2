//! Dots add up to characters and characters to the active area, and each part fits in the next.

use crate::diagnostic::Report;
use crate::model::{Appearance, Size};
use crate::quantity::LENGTH;
use crate::value::Value;

/// What a datasheet's rounding may add to a sum, in µm.
const TOLERANCE: i64 = 20;

pub(super) fn lower(report: &mut Report, values: &Value) -> Appearance {
    for (axis, dots, cells) in [("width", 5, "geometry.columns"), ("height", 8, "geometry.rows")] {
        check(report, values, axis, dots, values.number(cells));
    }
    let read = |key: &str| {
        let table = values.get("mechanical")?.get(key)?;
        let (width, height) = (table.number("width")?, table.number("height")?);
        Some(Size { width_um: width as u32, height_um: height as u32 })
    };
    let colour = |key| {
        let [.., red, green, blue] = values.number(key)?.to_be_bytes();
        Some([red, green, blue])
    };
    // A picture is dark on yellow-green unless told otherwise, and a negative one white on blue.
    let negative = |colour| (values.text("display.mode") == Some("negative")).then_some(colour);
    Appearance {
        outline: read("outline"),
        viewing_area: read("viewing_area"),
        character_size: read("character_size"),
        character_pitch: read("character_pitch"),
        dot_size: read("dot_size"),
        dot_pitch: read("dot_pitch"),
        background: colour("display.background").or(negative([0x1F, 0x3F, 0xD8])),
        foreground: colour("display.foreground").or(negative([0xE6, 0xEE, 0xFF])),
    }
}

fn check(report: &mut Report, values: &Value, axis: &str, dots: i64, cells: Option<i64>) {
    let path = |key: &str| format!("mechanical.{key}.{axis}");
    let read = |key: &str| values.number(&path(key));
    let show = |um| LENGTH.show(um);
    // The size of `whole`: as given, or else as `count` of `part` make it.
    let mut add_up = |whole: &str, part: &str, count: Option<i64>, size: Option<i64>| {
        let pitch_key = format!("{part}_pitch");
        let (Some(count), Some(size), Some(pitch)) = (count, size, read(&pitch_key)) else {
            return read(whole);
        };
        let sum = (count - 1) * pitch + size;
        if size > pitch {
            let cause = format!("a {part}'s {axis} is {}, more than its pitch", show(size));
            let mend = "the pitch is the size plus the gap: check whether they are swapped";
            report.error(values.at(&path(&pitch_key)), cause, mend);
        } else if let Some(given) = read(whole).filter(|given| (given - sum).abs() > TOLERANCE) {
            let cause = format!(
                "{count} {part}s add up to {}, but `{}` is {}",
                show(sum),
                path(whole),
                show(given)
            );
            let mend = "correct the misprinted figure, and say so under `[corrected]`";
            let label = format!("{} x {} + {} = {}", count - 1, show(pitch), show(size), show(sum));
            let mistake = report.error(values.at(&path(whole)), cause, mend);
            mistake.also(values.at(&path(&pitch_key)), label);
        } else {
            return read(whole).or(Some(sum));
        }
        None
    };
    let character = add_up("character_size", "dot", Some(dots), read("dot_size"));
    let active = add_up("active_area", "character", cells, character);

    let mut inner = active.map(|size| ("the active area", size));
    for (key, name) in [("viewing_area", "the viewing area"), ("outline", "the outline")] {
        let Some(outer) = read(key) else { continue };
        if let Some((inner, size)) = inner.filter(|inner| inner.1 > outer) {
            let cause = format!("{name}'s {axis} is less than {inner}'s, {}", show(size));
            report.error(
                values.at(&path(key)),
                cause,
                "check both against the datasheet's drawing",
            );
        }
        inner = Some((name, outer));
    }
}
