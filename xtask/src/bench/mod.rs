//! Measures time and size, holds them to their budgets, and writes them into the manual.

mod budget;
mod c;
mod host;
mod page;
mod size;
mod speed;
mod uno;

use std::fs;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use lcdkit_codegen::write_file;

use crate::root;
use crate::tool::say;
use budget::{Budgets, Figures};

const BUDGETS: &str = "sdk/bench/budgets.json";
/// The pages that hold the tables.
const PAGES: [&str; 2] = ["docs/performance.md", "docs/benchmarks.md"];

#[derive(clap::Args)]
pub struct Args {
    /// What to measure [default: speed, size, c and uno; with --record, everything]
    parts: Vec<Part>,
    /// Print only what differs from the budgets, and fail if anything is worse
    #[arg(long, conflicts_with = "record")]
    check: bool,
    /// Make the results the new budgets, and write them into the manual
    #[arg(long)]
    record: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    /// Virtual time beside other drivers; needs only Rust
    Speed,
    /// Rust on Cortex-M0 beside other drivers
    Size,
    /// The C library on Cortex-M0 and the ATmega328P
    C,
    /// Sketches on an Arduino Uno
    Uno,
    /// The counts of the fault sweep; it has no budget
    Faults,
    /// The time and memory of `lcdkit replay`; it has no budget
    Replay,
}

/// What one part found.
#[derive(Default)]
struct Report {
    /// Markdown, by the name of its place in a page.
    blocks: Vec<(&'static str, String)>,
    figures: Figures,
    /// Promises that are broken, whatever the budgets say.
    failures: Vec<String>,
}

impl Report {
    /// Notes a figure that has a budget, and that may have a ceiling too.
    fn figure(&mut self, name: String, value: u64, ceiling: Option<u64>) {
        self.figures.ceilings.extend(ceiling.map(|ceiling| (name.clone(), ceiling)));
        self.figures.most.insert(name, value);
    }
}

pub fn run(args: &Args) -> Result<()> {
    let parts = match &args.parts[..] {
        [] if args.record => Part::value_variants(),
        [] => &[Part::Speed, Part::Size, Part::C, Part::Uno],
        parts => parts,
    };
    let read = |path| fs::read_to_string(root().join(path)).context(format!("cannot read {path}"));
    let mut budgets: Budgets = serde_json::from_str(&read(BUDGETS)?).context(BUDGETS)?;
    let (mut pages, mut failures) = ([read(PAGES[0])?, read(PAGES[1])?], Vec::new());
    for part in parts {
        let name = format!("{part:?}").to_lowercase();
        let report = match part {
            Part::Speed => speed::measure(),
            Part::Size => size::measure(),
            Part::C => c::measure(),
            Part::Uno => uno::measure(),
            Part::Faults => host::faults(),
            Part::Replay => host::replay(),
        };
        let report = report.with_context(|| format!("cannot measure `{name}`"))?;
        failures.extend(report.failures);
        let ceilings = budget::hold_ceilings(&report.figures, budgets.get(&name));
        ceilings.notes.iter().for_each(|note| say(format!("{name}: {note}")));
        failures.extend(ceilings.failures);
        if args.check {
            let verdict = budget::compare(&report.figures, budgets.get(&name));
            verdict.notes.iter().for_each(|note| say(format!("{name}: {note}")));
            let (count, worse) = (report.figures.most.len(), verdict.failures.len());
            say(format!("{name}: {count} figures, of which {worse} miss their budgets"));
            failures.extend(verdict.failures);
        } else if args.record {
            for (place, markdown) in &report.blocks {
                let index = pages.iter().position(|page| page::has(page, place)).unwrap_or(0);
                pages[index] =
                    page::replace(&pages[index], place, markdown).context(PAGES[index])?;
            }
            if !report.figures.most.is_empty() {
                budgets.insert(name, report.figures);
            }
        } else {
            report.blocks.iter().for_each(|(_, markdown)| say(markdown));
        }
    }
    ensure!(failures.is_empty(), "the benchmark falls short:\n  {}", failures.join("\n  "));
    if args.record {
        let budgets = serde_json::to_string_pretty(&budgets)? + "\n";
        for (path, contents) in PAGES.into_iter().zip(pages).chain([(BUDGETS, budgets)]) {
            let written = write_file(&root().join(path), contents.as_bytes());
            written.with_context(|| format!("cannot write {path}"))?;
            say(format!("wrote {path}"));
        }
    }
    Ok(())
}
