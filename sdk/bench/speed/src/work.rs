//! The screens that each driver shows, and the least time that they could take.

use std::collections::BTreeSet;

use crate::setup::{Bus, Setup};

pub type Rows = Vec<String>;

/// The characters in a line of a controller's memory. Rows this long follow on from each other.
const LINE: usize = 40;

const SMALL_DASHBOARD: [[&str; 2]; 2] =
    [["12:34:59  21.4 C", "Tank 99 l  Pump+"], ["12:35:00  21.5 C", "Tank 98 l  Pump+"]];

const LARGE_DASHBOARD: [[&str; 4]; 2] = [
    [
        "Boiler house 2                  12:34:59",
        "Flow  71.4 C    Return  48.9 C   1.8 bar",
        "Tank    99 l    Pump  1450 rpm   Valve 3",
        "Today 12.79 kWh                No alarms",
    ],
    [
        "Boiler house 2                  12:35:00",
        "Flow  71.5 C    Return  49.0 C   1.8 bar",
        "Tank    98 l    Pump  1475 rpm   Valve 3",
        "Today 12.80 kWh                No alarms",
    ],
];

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Init,
    Frame,
    Cell,
    Dashboard,
}

impl Step {
    pub const ALL: [Self; 4] = [Self::Init, Self::Frame, Self::Cell, Self::Dashboard];

    /// The two screens between which the step goes.
    pub fn screens(self, setup: &Setup) -> [Rows; 2] {
        let (rows, columns) = (setup.module.spec().rows, setup.module.spec().columns);
        // No cell matches the one above it, in the other half, or in the other frame.
        let frame = |frame: u8| -> Rows {
            let letter = |row, column| char::from(b'a' + (frame * 5 + row * 7 + column) % 26);
            (0..rows).map(|row| (0..columns).map(|column| letter(row, column)).collect()).collect()
        };
        let marked = |before: Rows, row: u8, column: usize| {
            let mut after = before.clone();
            after[usize::from(row)].replace_range(column..=column, "#");
            [before, after]
        };
        match self {
            Self::Init => marked(blank(setup), 0, 0),
            Self::Frame => [frame(0), frame(1)],
            Self::Cell => marked(frame(0), rows - 1, 7),
            Self::Dashboard if rows == 2 => SMALL_DASHBOARD.map(|it| it.map(String::from).into()),
            Self::Dashboard => LARGE_DASHBOARD.map(|it| it.map(String::from).into()),
        }
    }

    /// What the datasheet and the bus clock allow.
    pub fn limit_ns(self, setup: &Setup) -> u64 {
        let limits = setup.module.limits();
        let typical_khz = u64::from(limits.profile_khz[lcdkit::Timing::Typical as usize]);
        let scaled = |ns: u32| u64::from(ns) * u64::from(limits.reference_khz) / typical_khz;
        if self == Self::Init {
            let wakes = if let Bus::I2c(_) = setup.bus { 0 } else { limits.wake_ns.iter().sum() };
            return u64::from(limits.power_on_ns + wakes)
                + scaled(limits.clear_ns + limits.data_ns);
        }
        let [before, after] = self.screens(setup);
        let (mut busy, mut cells, mut addresses) = ([0; 2], 0, BTreeSet::new());
        for span in spans(&before, &after, 0) {
            let length = span.text.len() as u32;
            busy[usize::from(span.row / 2)] += limits.instruction_ns + length * limits.data_ns;
            cells += u64::from(length);
            // Both controllers can take one address together.
            addresses.insert((span.row % 2, span.column));
        }
        scaled(busy[0].max(busy[1])).max((cells + addresses.len() as u64) * setup.write_ns())
    }
}

pub fn blank(setup: &Setup) -> Rows {
    let spec = setup.module.spec();
    vec![" ".repeat(spec.columns.into()); spec.rows.into()]
}

/// Text that needs one address. It may run on into the controller's second row.
#[derive(Debug, PartialEq)]
pub struct Span {
    pub row: u8,
    pub column: u8,
    pub text: String,
}

/// What differs, joined across at most `bridge` cells that do not.
pub fn spans(before: &Rows, after: &Rows, bridge: usize) -> Vec<Span> {
    let columns = after[0].len();
    let run = if columns == LINE { 2 * LINE } else { columns };
    let (before, after) = (before.concat(), after.concat());
    let changed = (0..after.len()).filter(|&cell| before[cell..=cell] != after[cell..=cell]);
    let span = |cells: &[usize]| Span {
        row: (cells[0] / columns) as u8,
        column: (cells[0] % columns) as u8,
        text: after[cells[0]..=cells[cells.len() - 1]].into(),
    };
    let joined = |a: &usize, b: &usize| a / run == b / run && b - a <= bridge + 1;
    changed.collect::<Vec<_>>().chunk_by(joined).map(span).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(name: &str, step: Step) -> u64 {
        step.limit_ns(Setup::all().iter().find(|setup| setup.name() == name).unwrap())
    }

    #[test]
    fn limits_follow_from_the_datasheets() {
        assert_eq!(limit("40x4, 4-bit", Step::Frame), 81 * 38_000);
        assert_eq!(limit("16x2, 8-bit", Step::Cell), 2 * 37_000);
        assert_eq!(limit("16x2, 4-bit", Step::Init), (15_000 + 4_100 + 100 + 1_520 + 37) * 1000);
        assert_eq!(limit("JHD1804, 400 kHz", Step::Frame), 2 * 39_000 + 32 * 43_000);
        assert_eq!(limit("JHD1804, 100 kHz", Step::Frame), 34 * 90_000);
        assert_eq!(limit("40x4, PCF8574, 100 kHz", Step::Frame), 161 * 4 * 90_000);
    }

    #[test]
    fn spans_bridge_gaps_but_not_short_rows() {
        let [before, after] = [["....", "...."], ["a..b", "c..."]].map(|it| it.map(String::from));
        let texts = |bridge| {
            let spans = spans(&before.to_vec(), &after.to_vec(), bridge);
            spans.into_iter().map(|span| span.text).collect::<Vec<_>>()
        };
        assert_eq!(texts(1), ["a", "b", "c"]);
        assert_eq!(texts(2), ["a..b", "c"]);
    }
}
