//! Working out a wiring from the traffic. Channels are the bits of a set of levels here.

pub mod backpack;
mod sense;
mod strobes;

use lcdkit_sim::Line::{self, *};

use super::channels::{DATA, Wiring, wired};
pub use sense::Sense;
pub use strobes::{Strobes, bits};

/// Among more channels than this, only whole vectors are tried as the data lines.
const MAX_LOOSE: usize = 18;
/// Each start is improved on this many strobes, and only the best few on all.
const GLANCE: usize = 40;
const FINALISTS: usize = 6;
/// In how many orders the channels are dealt to the data lines.
const ORDERS: usize = 5;

/// The bit of D0 to D7, RS and R/W, in the order of `Line`.
type Roles = [Option<usize>; 10];

pub struct Guess {
    pub wiring: Wiring,
    pub sense: Sense,
}

impl Guess {
    /// What the first controller makes of the strobes under this wiring.
    pub fn of(strobes: &Strobes, wiring: Wiring) -> Self {
        let latched = wired(&wiring, E1).map_or(&[][..], |enable| strobes.of(enable));
        Self { sense: read(latched, &roles(&wiring)), wiring }
    }
}

fn lines() -> impl Iterator<Item = Line> {
    DATA.into_iter().chain([Rs, Rw])
}

fn roles(wiring: &[(Line, usize)]) -> Roles {
    let mut roles = Roles::default();
    lines().for_each(|line| roles[line as usize] = wired(wiring, line));
    roles
}

fn read(latched: &[u64], roles: &Roles) -> Sense {
    let mut levels = vec![0; latched.len()];
    for (line, bit) in roles.iter().enumerate().filter_map(|(line, bit)| Some((line, (*bit)?))) {
        for (levels, word) in levels.iter_mut().zip(latched) {
            *levels |= ((word >> bit & 1) as u16) << line;
        }
    }
    Sense::of(&levels, roles[D0 as usize].is_some())
}

/// These channels as the data lines from `first` up, around those that are fixed.
fn dealt(channels: &[usize], first: Line, fixed: Roles) -> Option<Roles> {
    let (mut roles, mut channels) = (Roles::default(), channels.iter().copied());
    for line in first as usize..DATA.len() {
        roles[line] = Some(fixed[line].or_else(|| channels.next())?);
    }
    Some(roles)
}

/// What is known beforehand.
#[derive(Clone, Default)]
pub struct Search {
    /// The channels that may be any line.
    pub pool: u64,
    pub fixed: Wiring,
    /// Likely data lines, such as the bits of a vector.
    pub buses: Vec<Wiring>,
    pub eight_bit: Option<bool>,
    pub dual: bool,
}

/// A wiring of one controller that is being improved.
struct Trial {
    enable: usize,
    roles: Roles,
    /// The channels that may take a role.
    free: Vec<usize>,
    points: i32,
}

impl Search {
    /// The wiring that makes the most sense, if any makes enough.
    pub fn run(&self, strobes: &Strobes) -> Option<Guess> {
        let taken = self.fixed.iter().fold(0, |all, wire| all | 1 << wire.1);
        let enables = wired(&self.fixed, E1).map_or(self.pool & !taken, |enable| 1 << enable);
        let (mut trials, mut whole_buses) = (Vec::new(), Vec::new());
        for enable in bits(enables).filter(|&enable| strobes.of(enable).len() >= 4) {
            let latched = strobes.of(enable);
            let mut starts = self.starts(enable, strobes, self.pool & !taken & !(1 << enable));
            let is_bus =
                |trial: &&Trial| self.buses.iter().any(|bus| roles(bus)[..8] == trial.roles[..8]);
            whole_buses.extend(starts.iter().filter(is_bus).map(|trial| (enable, trial.roles)));
            starts.iter_mut().for_each(|t| self.climb(t, &latched[..latched.len().min(GLANCE)]));
            starts.sort_by_key(|trial| (-trial.points, trial.roles));
            starts.dedup_by_key(|trial| trial.roles);
            trials.extend(starts.into_iter().take(FINALISTS));
        }
        trials.sort_by_key(|trial| -trial.points);
        trials.truncate(FINALISTS);
        trials.iter_mut().for_each(|trial| self.climb(trial, strobes.of(trial.enable)));

        let best = |wirings: Vec<(usize, Roles)>| {
            let read =
                wirings.into_iter().map(|(e, roles)| (e, roles, read(strobes.of(e), &roles)));
            // A counter goes through the alphabet too.
            let counts = |e, roles: &Roles| {
                roles.iter().flatten().filter(|&&bit| strobes.counts(e, bit)).count() > 1
            };
            let read = read.filter(|(e, roles, sense)| sense.is_convincing() && !counts(*e, roles));
            read.min_by_key(|read| -read.2.points())
        };
        let climbed = trials.iter().map(|trial| (trial.enable, trial.roles)).collect();
        // A short text can always be bettered, so a vector keeps its order unless that is nonsense.
        let (enable, roles, sense) = match (best(whole_buses), best(climbed)) {
            (Some(bus), Some(other)) if !other.2.outdoes(&bus.2) => bus,
            (bus, other) => other.or(bus)?,
        };
        let mut wiring: Wiring =
            lines().zip(roles).filter_map(|(l, bit)| Some((l, bit?))).collect();
        wiring.push((E1, enable));
        if self.dual {
            self.add_second_enable(&mut wiring, strobes, &roles)?;
        }
        Some(Guess { wiring, sense })
    }

    /// The wirings to start from: each channel that may be RS, with each bus and with the other
    /// channels in a few orders.
    fn starts(&self, enable: usize, strobes: &Strobes, pool: u64) -> Vec<Trial> {
        let latched = strobes.of(enable).iter();
        let (ever, always) = latched.fold((0, u64::MAX), |(a, b), word| (a | word, b & word));
        // Channels that never change are alike, so one of each level stands for all.
        let steady = bits(pool & !ever).take(1).chain(bits(pool & always).take(1));
        let free: Vec<_> = bits(pool & ever & !always).chain(steady).collect();
        let loose = free.len() <= MAX_LOOSE;
        let (fixed, still) = (roles(&self.fixed), strobes.still(enable));
        let may_be_rs = free.iter().copied().filter(|bit| still >> bit & 1 != 0).collect();
        let mut trials = Vec::new();
        for rs in fixed[Rs as usize].map_or(may_be_rs, |rs| vec![rs]) {
            let apart = |bus: &&Wiring| bus.iter().all(|wire| wire.1 != rs && wire.1 != enable);
            let mut orders: Vec<_> = self.buses.iter().filter(apart).map(|b| roles(b)).collect();
            let mut others: Vec<_> = free.iter().copied().filter(|&bit| bit != rs).collect();
            for round in (0..ORDERS).take_while(|_| loose) {
                orders
                    .extend([D4, D0].into_iter().filter_map(|first| dealt(&others, first, fixed)));
                // The channels' own order comes first, and then its reverse.
                match round {
                    0 => others.reverse(),
                    _ => others.sort_by_key(|bit| (bit + 1) * (7 + 12 * round) % 67),
                }
            }
            for mut roles in orders {
                (roles[Rs as usize], roles[Rw as usize]) = (Some(rs), fixed[Rw as usize]);
                let wide = roles[D0 as usize].is_some();
                let obeys =
                    fixed.iter().zip(roles).all(|(set, role)| set.is_none() || *set == role);
                if obeys && self.eight_bit.is_none_or(|eight_bit| eight_bit == wide) {
                    let free = if loose { free.clone() } else { Vec::new() };
                    trials.push(Trial { enable, roles, free, points: 0 });
                }
            }
        }
        trials
    }

    /// Gives a role another channel, or swaps two, for as long as that makes more sense.
    fn climb(&self, trial: &mut Trial, latched: &[u64]) {
        trial.points = read(latched, &trial.roles).points();
        let open = lines().filter(|&line| wired(&self.fixed, line).is_none());
        let open: Vec<_> = open.filter(|&l| l == Rw || trial.roles[l as usize].is_some()).collect();
        loop {
            let before = trial.points;
            for &line in &open {
                let choices = trial.free.iter().copied().map(Some);
                for choice in choices.chain((line == Rw).then_some(None)) {
                    let mut roles = trial.roles;
                    let holder = roles.iter().position(|&bit| bit.is_some() && bit == choice);
                    let old = std::mem::replace(&mut roles[line as usize], choice);
                    match holder {
                        Some(holder) if old == choice || old.is_none() && holder != Rw as usize => {
                            continue;
                        }
                        Some(holder) => roles[holder] = old,
                        None => {}
                    }
                    let points = read(latched, &roles).points();
                    if points > trial.points {
                        (trial.roles, trial.points) = (roles, points);
                    }
                }
            }
            if trial.points == before {
                return;
            }
        }
    }

    /// Traffic does not say which controller is the upper one, so the earlier channel is E1.
    fn add_second_enable(
        &self,
        wiring: &mut Wiring,
        strobes: &Strobes,
        roles: &Roles,
    ) -> Option<()> {
        let spare = bits(self.pool).filter(|&bit| wiring.iter().all(|wire| wire.1 != bit));
        let best = spare.max_by_key(|&bit| read(strobes.of(bit), roles).points());
        let second = wired(&self.fixed, E2).or(best)?;
        let first = wiring.last_mut()?;
        let open = [E1, E2].iter().all(|&line| wired(&self.fixed, line).is_none());
        let second =
            if open && second < first.1 { std::mem::replace(&mut first.1, second) } else { second };
        wiring.push((E2, second));
        Some(())
    }
}
