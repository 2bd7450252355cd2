//! Markdown tables, and their places in the page.

use anyhow::{Context, Result, ensure};

const BEGIN: &str = "<!-- cargo xtask bench --record: ";
const END: &str = "<!-- end -->";

pub struct Table(String);

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        Self(format!("| {} |\n|{}\n", headings.join(" | "), "---|".repeat(headings.len())))
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0 += &format!("| {} |\n", Vec::from_iter(cells).join(" | "));
    }

    pub fn markdown(self) -> String {
        self.0
    }
}

/// One figure as a multiple of another.
pub fn ratio(value: u64, of: u64) -> String {
    format!("{:.2}", value as f64 / of as f64)
}

/// Whether the page has this place.
pub fn has(page: &str, place: &str) -> bool {
    page.contains(&format!("{BEGIN}{place} -->"))
}

/// A figure's ceiling, marked if the figure is over it.
pub fn ceiling(value: u64, ceiling: Option<u64>, show: impl Fn(u64) -> String) -> String {
    ceiling.map_or(String::new(), |most| show(most) + if value > most { " ✗" } else { "" })
}

/// The page with new contents between the markers of a place.
pub fn replace(page: &str, place: &str, markdown: &str) -> Result<String> {
    let begin = format!("{BEGIN}{place} -->");
    let (before, rest) =
        page.split_once(&begin).with_context(|| format!("`{begin}` is missing"))?;
    let (old, after) = rest.split_once(END).unwrap_or((BEGIN, ""));
    ensure!(!old.contains(BEGIN), "`{begin}` has no `{END}`");
    Ok(format!("{before}{begin}\n\n{markdown}\n{END}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_place_changes() {
        let page = |b| format!("1\n{BEGIN}a -->old{END}\n2\n{BEGIN}b -->{b}{END}\n3\n");
        assert_eq!(replace(&page("old"), "b", "new\n").unwrap(), page("\n\nnew\n\n"));
    }

    #[test]
    fn a_lost_marker_costs_no_text() {
        for page in
            ["", &format!("{BEGIN}a -->text"), &format!("{BEGIN}a -->text{BEGIN}b -->{END}")]
        {
            assert!(replace(page, "a", "new").is_err(), "{page}");
        }
    }
}
