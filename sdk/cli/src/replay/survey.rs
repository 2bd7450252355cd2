//! Passes over a capture that find its wiring, before it is replayed.

use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;
use lcdkit::AnyModule;
use lcdkit_sim::{Line, Replay};

use super::PULLED_UP;
use super::channels::{Wiring, as_data, wired};
use super::guess::{Guess, Search, Strobes, backpack, bits};
use super::names::Names;
use crate::capture::{Levels, Source};

/// How many changes a guess may read before it makes do with what it has.
const MAX_CHANGES: u64 = 4_000_000;
/// How many changes, of how many channels, are tried as SCL and SDA.
const I2C_CHANGES: usize = 20_000;
const I2C_CHANNELS: usize = 6;
/// How many pairs of channels are compared in one pass, and in how many passes.
const PAIRS: usize = 32;
const MAX_PASSES: usize = 8;

/// Those of `pairs` whose two channels are the same from start to end.
pub fn same_signals(
    source: &Source,
    names: &Names,
    pairs: &[(usize, usize)],
) -> Result<Vec<(usize, usize)>> {
    let mut same = Vec::new();
    for pairs in pairs.chunks(PAIRS).take(if source.is_file() { MAX_PASSES } else { 0 }) {
        let mut masks = vec![0; names.channels.len()];
        for (bit, &(one, other)) in pairs.iter().enumerate() {
            masks[one] |= 1 << bit;
            masks[other] |= 1 << PAIRS << bit;
        }
        // A copy of a signal may follow it within one instant, so only an instant's end counts.
        let (mut alike, mut last) = (u64::MAX >> (64 - pairs.len()), (0, 0));
        source.survey(&masks, 0, &mut |at_ns, Levels { high, unknown }| {
            if at_ns != last.0 {
                alike &= !last.1;
            }
            last = (at_ns, (high ^ high >> PAIRS) | (unknown ^ unknown >> PAIRS));
            if alike == 0 { Break(()) } else { Continue(()) }
        })?;
        same.extend(bits(alike & !last.1).map(|bit| pairs[bit]));
    }
    Ok(same)
}

/// How many violations and strobes a whole capture has under a wiring.
pub fn trial(
    source: &Source,
    names: &Names,
    module: AnyModule,
    wiring: &Wiring,
) -> Result<[u64; 2]> {
    let mut masks = vec![0; names.channels.len()];
    wiring.iter().for_each(|&(line, channel)| masks[channel] |= u64::from(line.mask()));
    let mut replay = Replay::new(module, &Vec::from_iter(wiring.iter().map(|wire| wire.0)));
    source.survey(&masks, PULLED_UP, &mut |at_ns, Levels { high, unknown }| {
        replay.sample_with_unknown(at_ns, high as u32, unknown as u32);
        Continue(())
    })?;
    replay.finish(0);
    let violations = replay.sim().violation_counts().iter().map(|kind| kind.1).sum();
    Ok([violations, replay.sim().counts().strobes])
}

/// What the channels did at the start of a capture.
pub struct Survey {
    /// The channel of each bit.
    channels: Vec<usize>,
    strobes: Strobes,
    changes: Vec<(u64, u64)>,
    buses: Vec<Wiring>,
}

impl Survey {
    /// Watches `known` and as many others as fit: those that name a display, then the outermost.
    pub fn new(source: &Source, names: &Names, known: &[usize]) -> Result<Self> {
        let mut in_wide_vector = vec![false; names.channels.len()];
        let wide = names.vectors.iter().filter(|vector| vector.bits.len() > 16);
        wide.flat_map(|vector| &vector.bits).for_each(|&bit| in_wide_vector[bit] = true);
        let usable = |&n: &usize| !names.channels[n].analogue && names.signal(n) == n;
        let mut channels: Vec<_> = (0..names.channels.len()).filter(usable).collect();
        channels.sort_by_cached_key(|&channel| {
            let name = names.channels[channel].name.to_lowercase();
            let lcd = name.rsplit('.').next().is_some_and(|leaf| leaf.contains("lcd"));
            let known = known.iter().any(|&known| names.signal(known) == channel);
            (!known, in_wide_vector[channel], !lcd, name.matches('.').count())
        });
        channels.truncate(64);
        channels.sort_unstable();

        let mut masks = vec![0; names.channels.len()];
        channels.iter().enumerate().for_each(|(bit, &channel)| masks[channel] = 1 << bit);
        let (mut strobes, mut changes, mut count) = (Strobes::new(u64::MAX), Vec::new(), 0);
        let mut last = None;
        source.survey(&masks, u64::MAX, &mut |at_ns, levels| {
            if last.replace(levels.high) != Some(levels.high) {
                strobes.sample(levels.high);
                changes.extend((changes.len() < I2C_CHANGES).then_some((at_ns, levels.high)));
                count += 1;
            }
            if count < MAX_CHANGES { Continue(()) } else { Break(()) }
        })?;
        let mut survey = Self { channels, strobes, changes, buses: Vec::new() };
        let buses = names.buses().filter_map(|bus| survey.to_bits(names, &as_data(&bus.bits)));
        survey.buses = buses.collect();
        Ok(survey)
    }

    fn to_bits(&self, names: &Names, wiring: &Wiring) -> Option<Wiring> {
        let bit = |channel| self.channels.iter().position(|&own| own == names.signal(channel));
        wiring.iter().map(|&(line, channel)| Some((line, bit(channel)?))).collect()
    }

    fn pool(&self) -> u64 {
        (0..self.channels.len()).fold(0, |pool, bit| pool | 1 << bit)
    }

    /// What a wiring of channels makes of the traffic.
    pub fn judge(&self, names: &Names, wiring: &Wiring) -> Option<Guess> {
        let sense = Guess::of(&self.strobes, self.to_bits(names, wiring)?).sense;
        Some(Guess { wiring: wiring.clone(), sense })
    }

    /// How many strobes of a wiring's first enable were kept.
    pub fn strobes(&self, names: &Names, wiring: &Wiring) -> usize {
        let enable = self.to_bits(names, wiring).and_then(|bits| wired(&bits, Line::E1));
        enable.map_or(0, |enable| self.strobes.of(enable).len())
    }

    /// The best wiring of a parallel bus. `known` has channels, as the answer has.
    pub fn parallel(&self, names: &Names, known: Search) -> Option<Guess> {
        let fixed = self.to_bits(names, &known.fixed)?;
        let search = Search { pool: self.pool(), fixed, buses: self.buses.clone(), ..known };
        let mut guess = search.run(&self.strobes)?;
        guess.wiring.iter_mut().for_each(|wire| wire.1 = self.channels[wire.1]);
        Some(guess)
    }

    /// The two channels that carry the most bytes for a display as SCL and SDA.
    pub fn i2c(&self, module: AnyModule) -> Option<Wiring> {
        let edges = |bit: usize| {
            self.changes.windows(2).filter(|pair| (pair[0].1 ^ pair[1].1) >> bit & 1 != 0).count()
        };
        let mut busiest: Vec<_> = bits(self.pool()).collect();
        busiest.sort_by_cached_key(|&bit| std::cmp::Reverse(edges(bit)));
        busiest.truncate(I2C_CHANNELS);
        let bytes = |(scl, sda): (usize, usize)| {
            let mut replay = Replay::new(module, &[Line::Scl, Line::Sda]);
            for &(at_ns, levels) in &self.changes {
                let level = |bit: usize, line: Line| (levels >> bit & 1) as u32 * line.mask();
                replay.sample(at_ns, level(scl, Line::Scl) | level(sda, Line::Sda));
            }
            replay.finish(0);
            let own = module.spec().i2c_address;
            let displays = replay.devices().filter(|device| {
                device.native
                    || device.controlled && own != 0 && device.address == own
                    || backpack::find(device, None, module.spec().controllers == 2).is_some()
            });
            let each = displays.map(|device| device.transfers.iter().flatten().count());
            (each.max().unwrap_or(0), scl, sda)
        };
        let pairs = busiest.iter().flat_map(|&scl| busiest.iter().map(move |&sda| (scl, sda)));
        let (count, scl, sda) = pairs.filter(|(scl, sda)| scl != sda).map(bytes).max()?;
        (count >= 8).then(|| vec![(Line::Scl, self.channels[scl]), (Line::Sda, self.channels[sda])])
    }
}
