//! The recorded figures, and the rule by which new ones pass.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// How much larger than its budget another compiler's result may be.
const OTHER_COMPILER_PERCENT: u64 = 10;

/// How far a size may drift from its record.
const DRIFT_PERCENT: u64 = 3;

const MEND: &str = "`cargo xtask bench --record`";

/// The figures of each part.
pub type Budgets = BTreeMap<String, Figures>;

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Figures {
    /// The versions that the figures depend on. Virtual time depends on none.
    pub compilers: Vec<String>,
    /// For each, less is better.
    pub most: BTreeMap<String, u64>,
    /// What some of them are meant to stay under. These are in the code, and not recorded.
    #[serde(skip)]
    pub ceilings: BTreeMap<String, u64>,
}

#[derive(Default)]
pub struct Verdict {
    pub failures: Vec<String>,
    pub notes: Vec<String>,
}

pub fn compare(measured: &Figures, budget: Option<&Figures>) -> Verdict {
    let (none, mut verdict) = (Figures::default(), Verdict::default());
    let budget = budget.unwrap_or(&none);
    let is_same = measured.compilers == budget.compilers;
    let margin = match is_same {
        true if measured.compilers.is_empty() => 0,
        true => DRIFT_PERCENT,
        false => OTHER_COMPILER_PERCENT,
    };
    if !is_same {
        let (now, then) = (&measured.compilers, &budget.compilers);
        verdict.notes.push(format!("built by {now:?}, not {then:?}: allowing {margin} % more"));
    }
    for (name, &value) in &measured.most {
        match budget.most.get(name) {
            None => verdict.failures.push(format!("{name} has no budget; run {MEND}")),
            Some(&most) if value > most.saturating_add(most.saturating_mul(margin) / 100) => {
                verdict.failures.push(format!("{name} is {value}, over its budget of {most}"));
            }
            Some(&most) if is_same && value < most - most * margin / 100 => {
                verdict.notes.push(format!("{name} fell from {most} to {value}; run {MEND}"));
            }
            Some(_) => {}
        }
    }
    let gone = budget.most.keys().filter(|name| !measured.most.contains_key(*name));
    verdict.failures.extend(gone.map(|name| format!("{name} is no longer measured; run {MEND}")));
    verdict
}

/// A ceiling that the record meets must be met again. One that it misses is reported each time.
pub fn hold_ceilings(measured: &Figures, budget: Option<&Figures>) -> Verdict {
    let mut verdict = Verdict::default();
    for (name, &ceiling) in &measured.ceilings {
        let Some(value) = measured.most.get(name).filter(|&&value| value > ceiling) else {
            continue;
        };
        let recorded = budget.and_then(|budget| budget.most.get(name));
        let was_met = recorded.is_some_and(|&recorded| recorded <= ceiling);
        let list = if was_met { &mut verdict.failures } else { &mut verdict.notes };
        list.push(format!("{name} is {value}, over its ceiling of {ceiling}"));
    }
    verdict
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The failures and notes against a budget of 1000 for `flash`, from compiler `a`.
    fn counts(compiler: &str, name: &str, value: u64) -> (usize, usize) {
        let figures = |compiler: &str, name: &str, value| Figures {
            compilers: vec![compiler.into()],
            most: [(name.into(), value)].into(),
            ..Figures::default()
        };
        let verdict = compare(&figures(compiler, name, value), Some(&figures("a", "flash", 1000)));
        (verdict.failures.len(), verdict.notes.len())
    }

    #[test]
    fn a_size_may_drift_by_three_percent() {
        let verdicts = [969, 970, 1030, 1031].map(|n| counts("a", "flash", n));
        assert_eq!(verdicts, [(0, 1), (0, 0), (0, 0), (1, 0)]);
    }

    #[test]
    fn another_compiler_has_a_margin() {
        assert_eq!([900, 1100, 1101].map(|n| counts("b", "flash", n)), [(0, 1), (0, 1), (1, 1)]);
    }

    #[test]
    fn a_ceiling_that_was_met_must_be_met_again() {
        let figures = |value| Figures {
            most: [("flash".into(), value)].into(),
            ceilings: [("flash".into(), 1000)].into(),
            ..Figures::default()
        };
        let verdicts = [(1000, 1000), (1000, 1001), (1001, 1001)].map(|(then, now)| {
            let verdict = hold_ceilings(&figures(now), Some(&figures(then)));
            (verdict.failures.len(), verdict.notes.len())
        });
        assert_eq!(verdicts, [(0, 0), (1, 0), (0, 1)]);
    }

    #[test]
    fn a_figure_cannot_escape_by_a_new_name() {
        assert_eq!(counts("a", "rom", 1), (2, 0));
    }
}
