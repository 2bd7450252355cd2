//! The figures that the fault tests and the replay benchmark print. They have no budgets.

use std::{env, fs, thread};

use anyhow::{Result, ensure};

use super::Report;
use super::page::Table;
use crate::tool::{self, Run};

pub fn faults() -> Result<Report> {
    let printed = tool::cargo()
        .args(["test", "--quiet", "--package", "lcdkit", "--test", "driver", "faults::"])
        .args(["--", "--show-output"])
        .read()?;
    let mut sweeps: Vec<_> = printed.lines().filter_map(sweep).collect();
    ensure!(!sweeps.is_empty(), "the fault tests print no counts:\n{printed}");
    sweeps.sort_by_key(|row| row[0].to_lowercase());
    let mut table = Table::new(&["Fault", "Cases", "Buses", "Wrong at first", "Errors returned"]);
    sweeps.into_iter().for_each(|row| table.row(row));
    Ok(Report { blocks: vec![("faults", table.markdown())], ..Report::default() })
}

/// Reads `NAME: N cases on N buses, N wrong, N errors, all mended`.
fn sweep(line: &str) -> Option<[String; 5]> {
    let (name, counts) = line.strip_suffix(", all mended")?.split_once(": ")?;
    let counts = counts.split(' ').filter(|word| word.parse::<u64>().is_ok());
    [name].into_iter().chain(counts).map(String::from).collect::<Vec<_>>().try_into().ok()
}

pub fn replay() -> Result<Report> {
    let table = tool::cargo()
        .args(["bench", "--quiet", "--package", "lcdkit-cli", "--bench", "replay"])
        .read()?;
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(env::consts::ARCH, |(_, model)| model);
    let (cores, system) = (thread::available_parallelism()?, env::consts::OS);
    let markdown = format!("{table}\nMeasured on {cores} cores of {processor}, under {system}.\n");
    Ok(Report { blocks: vec![("replay", markdown)], ..Report::default() })
}
