//! Numbers with units, held as whole numbers of the smallest unit.

use crate::text::quoted;

/// What a quantity measures.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Dimension {
    /// With its article.
    pub noun: &'static str,
    /// Ends the name of a generated constant.
    pub suffix: &'static str,
    /// Each unit and its size as a power of ten of the unit that `suffix` names, ascending.
    pub units: &'static [(&'static str, i32)],
    pub example: &'static str,
}

const fn dimension(
    noun: &'static str,
    suffix: &'static str,
    units: &'static [(&'static str, i32)],
    example: &'static str,
) -> Dimension {
    Dimension { noun, suffix, units, example }
}

pub(crate) const TIME: Dimension =
    dimension("a time", "NS", &[("ns", 0), ("us", 3), ("ms", 6), ("s", 9)], "37 us");
pub(crate) const FREQUENCY: Dimension =
    dimension("a frequency", "KHZ", &[("Hz", -3), ("kHz", 0), ("MHz", 3)], "270 kHz");
pub(crate) const LENGTH: Dimension =
    dimension("a length", "UM", &[("um", 0), ("mm", 3)], "0.55 mm");
pub(crate) const VOLTAGE: Dimension = dimension("a voltage", "MV", &[("mV", 0), ("V", 3)], "5 V");
pub(crate) const CURRENT: Dimension =
    dimension("a current", "UA", &[("uA", 0), ("mA", 3), ("A", 6)], "20 mA");
pub(crate) const TEMPERATURE: Dimension = dimension("a temperature", "C", &[("°C", 0)], "25 °C");
pub(crate) const WAVELENGTH: Dimension = dimension("a wavelength", "NM", &[("nm", 0)], "570 nm");
pub(crate) const MASS: Dimension = dimension("a mass", "MG", &[("mg", 0), ("g", 3)], "50 g");

pub(crate) const DIMENSIONS: &[&Dimension] =
    &[&TIME, &FREQUENCY, &LENGTH, &VOLTAGE, &CURRENT, &TEMPERATURE, &WAVELENGTH, &MASS];

/// One spelling for each unit, whatever its case and whichever micro or degree sign it has.
fn fold(unit: &str) -> String {
    let unit = unit.to_lowercase().replace(['µ', 'μ'], "u").replace('℃', "c").replace("sec", "s");
    unit.replace("deg", "").replace(['°', 'º'], "").split_whitespace().collect()
}

impl Dimension {
    /// How to write one.
    pub fn advice(&self) -> String {
        let units: Vec<_> = self.units.iter().map(|unit| unit.0).collect();
        format!("write {} in {}, such as \"{}\"", self.noun, units.join(", "), self.example)
    }

    /// The value of `text`, saturated, or the cause and the mend of its having none.
    pub fn parse(&self, text: &str) -> Result<i64, (String, String)> {
        let fail = |cause: &str| Err((format!("{} {cause}", quoted(text)), self.advice()));
        let text = text.trim();
        let negative = text.strip_prefix(['-', '−', '–']);
        let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(text);
        let unit = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        let number = &unsigned[..unsigned.len() - unit.len()];
        let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
        if whole.len() + fraction.len() == 0 || fraction.contains(['.', ',']) {
            return fail("does not start with a number");
        }
        if number.contains(',') && fraction.len() == 3 && !whole.trim_matches('0').is_empty() {
            let cause = "may be a decimal comma or a thousands separator";
            let mend = "write a decimal point, or leave the separator out";
            return Err((format!("the comma in {} {cause}", quoted(text)), mend.into()));
        }
        let folded = fold(unit);
        let Some((_, power)) = self.units.iter().find(|unit| fold(unit.0) == folded) else {
            return match unit.trim() {
                "" => fail("has no unit"),
                unit => fail(&format!("has the unit {}, which is not {}", quoted(unit), self.noun)),
            };
        };
        let digits = format!("{whole}{fraction}");
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(0);
        }
        let power = i64::from(*power) + whole.len() as i64 - significant.len() as i64;
        let Ok(power) = u32::try_from(power) else {
            return fail(&format!("is not a whole number of {}", &self.show(1)[2..]));
        };
        let value =
            significant.parse().unwrap_or(i64::MAX).saturating_mul(10i64.saturating_pow(power));
        Ok(if negative.is_some() { -value } else { value })
    }

    /// `value` in the unit that a datasheet would use.
    pub fn show(&self, value: i64) -> String {
        // Datasheets give a dot as 0.55 mm and a level as 0.6 V.
        let slack = if *self == LENGTH || *self == VOLTAGE { 10 } else { 1 };
        let mut units = self.units.iter().filter(|unit| unit.1 >= 0);
        let smallest = units.next().copied().unwrap_or(("", 0));
        let fits = |unit: &&(&str, i32)| {
            value.saturating_abs() >= 10i64.pow(unit.1 as u32) / slack || (value == 0 && slack > 1)
        };
        let (unit, power) = units.rfind(fits).copied().unwrap_or(smallest);
        format!("{} {unit}", value as f64 / 10f64.powi(power))
    }
}
