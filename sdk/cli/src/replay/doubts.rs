//! Other wirings and other devices that a replay's user should hear of.

use lcdkit::spec::AdapterSpec;
use lcdkit_sim::Line::{self, *};
use lcdkit_sim::{Device, Replay};

use super::channels::{DATA, Wiring, as_data, map_flag, wired};
use super::guess::backpack::{self, Backpack};
use super::guess::{Guess, Search, Sense, Strobes};
use super::names::Names;
use crate::bus::lost_prefix;

/// The bits of the levels above those of the lines, which carry other vectors.
const SPARE_BITS: std::ops::Range<usize> = Cs as usize + 1..64;
/// How much of a text a note quotes.
const QUOTED: usize = 32;
/// More addresses than this that did not answer are a scan, and are only counted.
const SILENT_LISTED: usize = 3;

/// The channel of each bit of the levels that a replay streams.
pub struct Taps {
    channels: [Option<usize>; 64],
    /// The wiring, and the other vectors that could be its data lines, as bits.
    lines: Wiring,
    rivals: Vec<Wiring>,
}

fn quote(sense: &Sense) -> String {
    let words = sense.text.split_whitespace().collect::<Vec<_>>().join(" ");
    match words.char_indices().nth(QUOTED) {
        _ if words.is_empty() => "an initialisation".into(),
        Some((end, _)) => format!("the text `{}...`", &words[..end]),
        None => format!("the text `{words}`"),
    }
}

impl Taps {
    pub fn new(names: &Names, wiring: &Wiring) -> Self {
        let mut channels = [None; 64];
        wiring.iter().for_each(|&(line, channel)| channels[line as usize] = Some(channel));
        let lines = wiring.iter().map(|&(line, _)| (line, line as usize)).collect();
        let (mut rivals, mut spare) = (Vec::new(), SPARE_BITS);
        if let Some(enable) = wired(wiring, E1) {
            let unused = |&bit: &usize| {
                let used = wiring.iter().any(|wire| names.signal(wire.1) == bit);
                names.signal(bit) == bit && !used && !names.channels[bit].analogue
            };
            let mut buses: Vec<_> =
                names.buses().filter(|bus| bus.bits.iter().all(unused)).collect();
            buses.sort_by_cached_key(|bus| {
                let lcd = bus.name.to_lowercase().contains("lcd");
                std::cmp::Reverse((names.kinship(bus.bits[0], enable), lcd))
            });
            for bus in buses {
                if bus.bits.len() <= spare.len() {
                    let bits: Vec<_> = spare.by_ref().take(bus.bits.len()).collect();
                    bits.iter().zip(&bus.bits).for_each(|(&bit, &n)| channels[bit] = Some(n));
                    rivals.push(as_data(&bits));
                }
            }
        }
        Self { channels, lines, rivals }
    }

    /// The mask of each of `count` channels. A line's bit is its [`Line::mask`].
    pub fn masks(&self, count: usize) -> Vec<u64> {
        let mut masks = vec![0; count];
        for (bit, channel) in self.channels.iter().enumerate() {
            channel.iter().for_each(|&channel| masks[channel] |= 1 << bit);
        }
        masks
    }

    /// The bits of the parallel lines.
    pub fn parallel(&self) -> u64 {
        let lines = self.lines.iter().filter(|wire| !matches!(wire.0, Scl | Sda | Sck | Mosi | Cs));
        lines.fold(0, |all, wire| all | 1 << wire.1)
    }

    /// Notes on other orders of the lines, and on other vectors, that make sense too.
    pub fn notes(&self, names: &Names, strobes: &Strobes) -> Vec<String> {
        let flag = |guess: &Guess| {
            let channel = |&(line, bit): &(Line, usize)| Some((line, self.channels[bit]?));
            map_flag(names, &guess.wiring.iter().filter_map(channel).collect())
        };
        let (data, control): (Wiring, Wiring) =
            self.lines.iter().partition(|wire| DATA.contains(&wire.0));
        let used = Guess::of(strobes, self.lines.clone());
        let search = Search {
            pool: self.parallel(),
            eight_bit: Some(data.len() == 8),
            dual: wired(&control, E2).is_some(),
            fixed: control.clone(),
            buses: vec![data],
        };
        let better = |guess: &Guess| guess.sense.outdoes(&used.sense);
        let reordered = search.run(strobes).filter(better).or_else(|| {
            let anything = Search { fixed: Vec::new(), ..search };
            (!used.sense.is_convincing()).then(|| anything.run(strobes))?.filter(better)
        });
        let mut notes = Vec::from_iter(reordered.map(|guess| {
            let (text, flag) = (quote(&guess.sense), flag(&guess));
            format!("The lines may be swapped: another order gives {text}. Check the wires, or try `{flag}`.")
        }));
        for data in &self.rivals {
            let rival = Guess::of(strobes, [&control[..], data].concat());
            if rival.sense.is_convincing() && rival.sense.text != used.sense.text {
                let (text, flag) = (quote(&rival.sense), flag(&rival));
                notes.push(format!("Another vector carries {text}: try `{flag}`."));
            }
        }
        notes
    }
}

/// Notes on the I2C devices: which is the display, and which others are displays.
pub fn devices(replay: &Replay, adapter: Option<&AdapterSpec>, dual: bool) -> Vec<String> {
    let written = replay.sim().counts().writes > 0;
    let (listened, addresses) = (replay.address().filter(|_| written), replay.addresses());
    let mut notes = Vec::new();
    if let Some(address) = listened.filter(|_| addresses.len() > 1) {
        notes.push(format!("The display is taken to be at the I2C address {address:#04X}."));
    }
    let too = if written { " too" } else { "" };
    let mut displays = 0;
    for device @ &Device { address, .. } in replay.devices() {
        let (ours, flag) = (listened == Some(address), format!("--address {address:#04X}"));
        // Untidy traffic may be no display's by its strobes, and yet be one's by its text.
        let assumed = adapter.filter(|_| ours || device.backpack);
        let note = match backpack::find(device, assumed, dual) {
            Some(found) => other_backpack(&found, address),
            None if ours => continue,
            None if device.native && adapter.is_some() => format!(
                "{address:#04X} is a display{too}, which speaks I2C itself; give its module as `--module`."
            ),
            None if device.native || device.backpack => {
                format!("{address:#04X} is a display{too}; to replay it, give `{flag}`.")
            }
            None => continue,
        };
        notes.push(note);
        displays += 1;
    }
    if !written {
        if displays == 0 && !addresses.is_empty() {
            notes.push("No device on the I2C bus has the traffic of a character display.".into());
        }
        let silent = addresses.iter().filter(|address| !address.1).count();
        let listed = addresses.iter().filter(|address| address.1 || silent <= SILENT_LISTED);
        notes.extend(listed.map(|&(address, answered)| {
            let verdict = if answered { "was" } else { "was never" };
            format!("The I2C address {address:#04X} {verdict} acknowledged.")
        }));
        if silent > SILENT_LISTED {
            notes.push(format!("{silent} I2C addresses were called and did not answer."));
        }
        notes.extend(replay.address().and_then(lost_prefix));
    }
    notes
}

fn other_backpack(found: &Backpack, address: u8) -> String {
    let text = quote(&found.guess.sense);
    let (backpack, flag) = match found.built_in {
        true => (found.like.name().into(), format!("--bus {}", found.like.name().to_lowercase())),
        false => (format!("outputs {}", found.outputs()), "--guess".into()),
    };
    format!(
        "{address:#04X} is a display on a backpack ({backpack}), whose pin map gives \
         {text}: try `{flag} --address {address:#04X}`."
    )
}
