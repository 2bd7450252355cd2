//! Settling which channel is which line: by name, by `--map` or by the traffic.

use anyhow::{Error, Result};
use lcdkit::AnyModule;
use lcdkit::bus::Width;
use lcdkit::spec::SpiFraming;
use lcdkit_sim::Line::{self, *};

use super::channels::{Channels, DATA, Wiring, assignments, map_flag, wired};
use super::guess::{Guess, Search};
use super::survey::{Survey, same_signals, trial};
use crate::bus::Bus;
use crate::capture::Source;

/// How many candidates for a line, and how many wirings, an error lists.
const LISTED: usize = 4;
/// Fewer strobes than this say nothing against the lines' names.
const ENOUGH_STROBES: usize = 16;
/// With no initialisation, fewer than this do not settle the order of eight loose data lines.
const ENOUGH_FOR_EIGHT: usize = 160;

const TOO_LITTLE: &str = "there is too little traffic to tell the wiring; capture from reset";
const NO_BETTER: &str = "no other wiring is clearly better";
const NO_WIRING: &str = "no wiring of the channels gives a wake-up sequence or text";

/// A guessed wiring and whether it rests on text alone, or why there is none.
type Guessed = Result<(Wiring, bool), String>;

pub struct Finder<'a> {
    pub source: &'a Source,
    pub channels: Channels<'a>,
    pub module: AnyModule<'a>,
    pub bus: Option<&'a Bus>,
}

impl Finder<'_> {
    fn dual(&self) -> bool {
        self.module.spec().controllers == 2
    }

    /// Whether the bus is I2C and whether it has eight bits, as far as the user has said.
    fn given(&self) -> (Option<bool>, Option<bool>) {
        match self.bus {
            Some(Bus::Gpio(width)) => (Some(false), Some(*width == Width::Eight)),
            // A shift register is replayed from its outputs.
            Some(Bus::SpiBackpack(_)) => (Some(false), Some(false)),
            Some(_) => (Some(true), None),
            None => ((self.module.spec().i2c_address != 0).then_some(true), None),
        }
    }

    /// Whether the bus is the module's own SPI, whose channels are never guessed.
    fn on_spi(&self) -> bool {
        let dialect = self.module.dialect();
        let is_likely = dialect.pins == 0 || self.channels.suggest_spi();
        self.bus.map_or(dialect.spi != SpiFraming::None as u8 && is_likely, |bus| {
            matches!(bus, Bus::Spi)
        })
    }

    fn lines(&self) -> Vec<Line> {
        if self.on_spi() {
            let rs = (self.module.dialect().spi == SpiFraming::RsPin as u8).then_some(Rs);
            return [Sck, Mosi]
                .into_iter()
                .chain(self.channels.has(Cs).then_some(Cs))
                .chain(rs)
                .collect();
        }
        let (i2c, eight_bit) = self.given();
        match i2c.unwrap_or_else(|| self.channels.suggest_i2c()) {
            true => vec![Scl, Sda],
            false => self.channels.parallel(eight_bit, self.dual()),
        }
    }

    /// The wiring that the names and `--map` give, or else the one that the traffic does if `guess`
    /// allows it, and notes that say which.
    pub fn find(&self, guess: bool) -> Result<(Wiring, Vec<String>)> {
        let (names, candidates) = (self.channels.names, self.distinct_candidates()?);
        let single =
            |(line, found): &(Line, Vec<usize>)| (found.len() == 1).then(|| (*line, found[0]));
        let named: Option<Wiring> = candidates.iter().map(single).collect();
        let guessed = guess.then(|| self.guess(named.as_ref(), false)).transpose()?;
        match (guessed, named) {
            (Some(Ok((wiring, by_text))), _) => {
                let flag = map_flag(names, &wiring);
                let mut notes =
                    vec![format!("The channels are guessed from the traffic: `{flag}`.")];
                notes.extend(by_text.then(|| {
                    "That rests on text alone. To be sure of it, capture from reset.".into()
                }));
                Ok((wiring, notes))
            }
            (guessed, Some(named)) => {
                let all = assignments(names, &named, |_| true).join(", ");
                let why = guessed.and_then(Result::err);
                let kept = why.map(|why| format!("The named lines are kept: {why}."));
                Ok((named, [format!("Channels: {all}.")].into_iter().chain(kept).collect()))
            }
            (guessed, None) => Err(self.error(&candidates, guessed.and_then(Result::err))),
        }
    }

    /// Each line's candidates, without those that only repeat its first.
    fn distinct_candidates(&self) -> Result<Vec<(Line, Vec<usize>)>> {
        let mut all: Vec<_> =
            self.lines().iter().map(|&l| (l, self.channels.candidates(l))).collect();
        let pairs = all.iter().flat_map(|(_, found)| found.iter().skip(1).map(|&n| (found[0], n)));
        let same = same_signals(self.source, self.channels.names, &pairs.collect::<Vec<_>>())?;
        for (_, found) in &mut all {
            let first = found.first().copied().unwrap_or_default();
            found.retain(|&other| !same.contains(&(first, other)));
        }
        Ok(all)
    }

    /// A wiring that makes more sense than `named`. What `--map` says holds, and with
    /// `trust_names` so do the names of the control lines.
    fn guess(&self, named: Option<&Wiring>, trust_names: bool) -> Result<Guessed> {
        let (names, (i2c, eight_bit)) = (self.channels.names, self.given());
        if self.on_spi()
            || named.is_some_and(|named| wired(named, Scl).is_some()) && !self.swappable()
        {
            return Ok(Err(NO_BETTER.into()));
        }
        let holds =
            |line: Line| self.channels.is_mapped(line) || trust_names && !DATA.contains(&line);
        let lines = self.channels.parallel(Some(true), self.dual()).into_iter();
        let only = |line| self.channels.candidates(line).first().map(|&channel| (line, channel));
        let fixed: Wiring = lines.filter(|&line| holds(line)).filter_map(only).collect();
        let known: Vec<_> = fixed.iter().chain(named.into_iter().flatten()).map(|w| w.1).collect();
        let survey = Survey::new(self.source, names, &known)?;

        let search = Search { fixed, eight_bit, dual: self.dual(), ..Search::default() };
        let parallel = if i2c == Some(true) { None } else { survey.parallel(names, search) };
        let by_name = named.and_then(|named| survey.judge(names, named));
        let is_sensible = by_name.as_ref().is_some_and(|named| named.sense.is_convincing());
        let on_pins = named.filter(|named| wired(named, E1).is_some());
        let is_slight = on_pins.is_some_and(|named| survey.strobes(names, named) < ENOUGH_STROBES);
        let reason = match named {
            Some(_) if is_slight && !is_sensible => TOO_LITTLE,
            Some(_) => NO_BETTER,
            None => NO_WIRING,
        };
        let Some(guess) = parallel else {
            let tries_i2c = !is_sensible && i2c != Some(false);
            let guess = tries_i2c.then(|| survey.i2c(self.module)).flatten();
            let guess = guess.filter(|guess| Some(guess) != named);
            return Ok(guess.map(|wiring| (wiring, false)).ok_or(reason.into()));
        };
        let is_better = by_name.as_ref().is_none_or(|Guess { sense: named, .. }| {
            let by_text = !is_slight && guess.sense.reads_far_better(named);
            guess.sense.outdoes(named) && (guess.sense.initialises() || by_text)
        });
        if is_better { self.confirm(&survey, guess, named) } else { Ok(Err(reason.into())) }
    }

    /// Holds a guess from the first strobes against the whole capture, and its times.
    fn confirm(&self, survey: &Survey, guess: Guess, named: Option<&Wiring>) -> Result<Guessed> {
        let (names, by_text) = (self.channels.names, !guess.sense.initialises());
        let is_vector = |channel| names.buses().any(|bus| bus.bits.contains(&channel));
        let is_loose = wired(&guess.wiring, D0)
            .is_some_and(|channel| !is_vector(channel) && !self.channels.is_mapped(D0));
        if by_text && is_loose && survey.strobes(names, &guess.wiring) < ENOUGH_FOR_EIGHT {
            return Ok(Err(TOO_LITTLE.into()));
        }
        if by_text || named.is_some() {
            let [violations, strobes] = trial(self.source, names, self.module, &guess.wiring)?;
            let before = named.map(|named| trial(self.source, names, self.module, named));
            match before.transpose()? {
                Some([before, _]) if violations > before => {
                    return Ok(Err(format!(
                        "`{}` reads better, but has {violations} violations against their {before}",
                        map_flag(names, &guess.wiring)
                    )));
                }
                // That enable is more likely a clock.
                None if violations >= 2 * strobes => return Ok(Err(NO_WIRING.into())),
                _ => {}
            }
        }
        Ok(Ok((guess.wiring, by_text)))
    }

    /// Whether SCL and SDA are only named so, and may be each other.
    fn swappable(&self) -> bool {
        !self.channels.is_mapped(Scl) && !self.channels.is_mapped(Sda)
    }

    /// Everything that is missing or ambiguous, and the ways out. `unguessed` says why `--guess` failed.
    fn error(&self, candidates: &[(Line, Vec<usize>)], unguessed: Option<String>) -> Error {
        let names = self.channels.names;
        let mut causes = Vec::new();
        let missing = candidates.iter().filter(|(_, found)| found.is_empty());
        let missing: Vec<_> = missing.map(|(line, _)| *line).collect();
        if let [first, ..] = missing[..] {
            let all: Vec<_> = missing.iter().map(|line| line.name().to_uppercase()).collect();
            let example = match names.buses().next().filter(|_| DATA.contains(&first)) {
                Some(bus) => format!("data={}", names.short_bus(bus)),
                None => format!("{}=CHANNEL", first.name()),
            };
            causes.push(format!(
                "no channel is {}; name each as in `--map {example}`",
                all.join(", ")
            ));
        }
        for (line, found) in candidates.iter().filter(|(_, found)| found.len() > 1) {
            let cause = self.ambiguity(*line, found);
            if !causes.contains(&cause) {
                causes.push(cause);
            }
        }
        if missing.is_empty() {
            let maps = self.alternatives(candidates);
            causes.push(format!("choose with `{}`", maps.join("` or `")));
        } else if self.on_spi() {
            causes.push("`--guess` does not find the lines of SPI".into());
        } else if let Some(why) = unguessed {
            causes.push(why);
        } else if let Ok(Ok((wiring, _))) = self.guess(None, true) {
            let map = map_flag(names, &wiring);
            causes.push(format!("the traffic suggests `{map}`, which `--guess` would find"));
        } else {
            causes.push("or let `--guess` work them out from the traffic".into());
        }
        names.error(&causes)
    }

    fn ambiguity(&self, line: Line, found: &[usize]) -> String {
        let names = self.channels.names;
        let bus = |channel: &usize| names.buses().find(|bus| bus.bits.contains(channel));
        let buses: Option<Vec<_>> = found.iter().take(LISTED).map(bus).collect();
        let (mut listed, line): (Vec<_>, _) = match buses.filter(|_| DATA.contains(&line)) {
            Some(buses) => {
                (buses.iter().map(|bus| names.short_bus(bus)).collect(), "the data".into())
            }
            None => {
                let listed = found.iter().take(LISTED).map(|&channel| names.short(channel));
                (listed.collect(), line.name().to_uppercase())
            }
        };
        let last = match found.len() {
            ..=LISTED => format!("`{}`", listed.pop().unwrap_or_default()),
            count => format!("{} more", count - LISTED),
        };
        let each = if found.len() == 2 { "both" } else { "each" };
        format!("`{}` and {last} may {each} be {line}", listed.join("`, `"))
    }

    /// A `--map` for each candidate of the first ambiguous line, with the others from its scope.
    fn alternatives(&self, candidates: &[(Line, Vec<usize>)]) -> Vec<String> {
        let names = self.channels.names;
        let ambiguous = candidates.iter().filter(|(_, found)| found.len() > 1);
        let anchors = ambiguous.min_by_key(|(line, _)| DATA.contains(line));
        let map = |(rank, &anchor): (usize, &usize)| {
            let nearest = |&(line, _): &(Line, _)| {
                let found = self.channels.candidates(line).into_iter().enumerate();
                let best = found.min_by_key(|&(index, channel)| {
                    (channel != anchor, usize::MAX - names.kinship(channel, anchor), index != rank)
                });
                Some((line, best?.1))
            };
            map_flag(names, &candidates.iter().filter_map(nearest).collect())
        };
        anchors
            .iter()
            .flat_map(|(_, found)| found.iter().take(LISTED).enumerate().map(map))
            .collect()
    }
}
