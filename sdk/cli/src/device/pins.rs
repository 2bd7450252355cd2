//! The `--pins` argument: which GPIO line is which pin of the module.

use std::path::Path;

use anyhow::{Result, bail};

use super::hal::Pin;
use super::system::chip_label;
use crate::bus::wrong_usage;

pub const DATA: [&str; 8] = ["d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7"];
const CONTROL: [&str; 5] = ["rs", "rw", "e1", "e2", "backlight"];

/// A pin's name, and its line.
pub type Wire = (&'static str, u32);

pub fn wire(text: &str) -> Result<Wire, String> {
    let (name, line) = text.split_once('=').ok_or("write PIN=LINE, such as rs=25")?;
    let name = name.trim().to_lowercase().replace("db", "d").replace('/', "");
    let name = if matches!(&*name, "e" | "en") { "e1" } else { &name };
    let known = CONTROL.into_iter().chain(DATA).find(|&known| known == name);
    let name = known.ok_or("the pins are rs, rw, e, e2, d0 to d7 and backlight")?;
    let line = line.trim().to_lowercase();
    let line = line.trim_start_matches("gpio").parse();
    Ok((name, line.map_err(|_| "a line is its number on the GPIO chip, such as 25 for GPIO25")?))
}

/// The chip that was given, or else that of a board's header. Before kernel 6.6.45, the first chip
/// of a Raspberry Pi 5 has the board's internal lines, which nothing may drive.
pub fn chip(given: Option<&Path>) -> Result<&Path> {
    let [first, fifth] = ["/dev/gpiochip0", "/dev/gpiochip4"].map(Path::new);
    let is_header = |chip| chip_label(chip).is_ok_and(|label| label == "pinctrl-rp1");
    let chip = given.unwrap_or(first);
    match given {
        _ if chip != first || is_header(first) || !is_header(fifth) => Ok(chip),
        None => Ok(fifth),
        Some(_) => bail!(
            "{} is internal to this Raspberry Pi 5; give {}, which has the header's pins",
            first.display(),
            fifth.display()
        ),
    }
}

pub struct Pins<'a> {
    pub chip: &'a Path,
    pub wires: &'a [Wire],
}

impl Pins<'_> {
    pub fn line(&self, name: &str) -> Option<u32> {
        self.wires.iter().find(|wire| wire.0 == name).map(|wire| wire.1)
    }

    /// Refuses wires that are missing, of no use or given twice.
    pub fn check(&self, needed: &[&str], optional: &[&str]) -> Result<()> {
        let missing: Vec<_> = needed.iter().filter(|name| self.line(name).is_none()).collect();
        if !missing.is_empty() {
            let example: Vec<_> = missing.iter().map(|name| format!("{name}=N")).collect();
            return Err(wrong_usage(format!(
                "`--pins` lacks {}, where N is a line's number on the GPIO chip",
                example.join(",")
            )));
        }
        for (index, &(name, line)) in self.wires.iter().enumerate() {
            if !needed.contains(&name) && !optional.contains(&name) {
                return Err(wrong_usage(format!(
                    "this module and bus have no use for the pin {name}"
                )));
            }
            if let Some((other, _)) =
                self.wires[..index].iter().find(|w| w.0 == name || w.1 == line)
            {
                let twice =
                    if *other == name { format!("the pin {name}") } else { format!("line {line}") };
                return Err(wrong_usage(format!("`--pins` has {twice} twice")));
            }
        }
        Ok(())
    }

    /// Takes a line as an output. A pin that is not wired does nothing.
    pub fn open(&self, name: &str, high: bool) -> Result<Pin> {
        let pin = self.line(name).map(|line| Pin::open(self.chip, line, high));
        Ok(pin.transpose()?.unwrap_or_default())
    }
}
