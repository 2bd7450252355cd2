//! A name is an identifier in Rust and in C, and no other descriptor's.

use crate::diagnostic::Report;
use crate::text::quoted;
use crate::value::Value;

const MAX_LENGTH: usize = 40;

/// Names that generated code or files have already, or that a user's code is sure to need.
const RESERVED: &[&str] =
    &["all", "lcdkit", "readme", "self", "some", "none", "ok", "err", "option", "result", "roms"];

/// The built-in modules and adapters whose names a user's file may not take, folded. This list never
/// grows, or a new built-in would refuse a descriptor that an earlier release accepted.
pub(crate) const FIRST_BUILT_INS: &[&str] = &[
    "gb404a",
    "jhb4004a",
    "jhd404a",
    "jhd1804",
    "st7032i16x2",
    "usmpc4004a",
    "generic8x2",
    "generic16x1",
    "generic16x1split",
    "generic16x2",
    "generic16x4",
    "generic20x2",
    "generic20x4",
    "generic40x2",
    "hc595",
    "mcp23008",
    "pcf8574",
    "pcf8574mjkdz",
];

/// What two names have in common if they give the same identifier or file name in any language.
pub(crate) fn folded(name: &str) -> String {
    name.replace(['-', '_'], "").to_ascii_lowercase()
}

/// Why `name` cannot be one, and the mend.
pub(crate) fn fault(name: &str) -> Option<(String, String)> {
    let is_word = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphanumeric());
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic());
    let (cause, mend) = if !starts_well || !name.split(['-', '_']).all(is_word) {
        let mend = "start with a letter, then use ASCII letters and digits, \
                    with single hyphens or underscores between them";
        ("is not an identifier", mend.into())
    } else if name.len() > MAX_LENGTH {
        ("is too long", format!("keep it within {MAX_LENGTH} characters"))
    } else if RESERVED.contains(&folded(name).as_str())
        || syn::parse_str::<syn::Ident>(&name.replace('-', "_")).is_err()
    {
        ("is a reserved word", "use the part number, such as `MY1602`".into())
    } else {
        return None;
    };
    Some((format!("the name {} {cause}", quoted(name)), mend))
}

pub(super) fn check(report: &mut Report, values: &Value) {
    if let Some((cause, mend)) = values.text("name").and_then(fault) {
        report.error(values.at("name"), cause, mend);
    }
}
