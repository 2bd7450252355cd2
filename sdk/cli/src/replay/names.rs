//! The names of a capture's channels and vectors, and how a user may shorten them.

use std::collections::BTreeMap;

use anyhow::{Error, anyhow};
use lcdkit_codegen::text::one_line;

use crate::capture::Channel;

/// How many names an error lists.
const LISTED: usize = 64;

/// The channels `name[n]` of one name, from the lowest `n`.
pub struct Vector<'a> {
    pub name: &'a str,
    pub bits: Vec<usize>,
}

pub struct Names<'a> {
    pub channels: &'a [Channel],
    pub vectors: Vec<Vector<'a>>,
}

/// A name's letters and digits, in lower case.
pub fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A name, and what follows each of its marks that are among `marks`.
fn endings(name: &str, marks: fn(char) -> bool) -> impl DoubleEndedIterator<Item = &str> {
    let after = name.char_indices().filter(move |&(_, c)| marks(c));
    std::iter::once(name).chain(after.map(|(at, c)| &name[at + c.len_utf8()..]))
}

/// The indices of the names that `given` fits best: whole, as an ending after a scope, or as that
/// or any other ending but for letter case and punctuation.
fn select<'n>(names: impl Iterator<Item = &'n str> + Clone, given: &str) -> Vec<usize> {
    let loose = plain(given);
    let alike = |ending: &str| !loose.is_empty() && plain(ending) == loose;
    let rules: [&dyn Fn(&str) -> bool; 4] = [
        &|name| name == given,
        &|name| name.strip_suffix(given).is_some_and(|scopes| scopes.ends_with('.')),
        &|name| endings(name, |c| c == '.').any(alike),
        &|name| endings(name, |c| matches!(c, '_' | ' ' | '/' | '-')).any(alike),
    ];
    let fitting = |rule: &dyn Fn(&str) -> bool| -> Vec<_> {
        names.clone().enumerate().filter(|(_, name)| rule(name)).map(|(index, _)| index).collect()
    };
    rules.into_iter().map(fitting).find(|found| !found.is_empty()).unwrap_or_default()
}

impl<'a> Names<'a> {
    pub fn new(channels: &'a [Channel]) -> Self {
        let mut vectors = BTreeMap::<_, Vec<_>>::new();
        for (channel, Channel { name, .. }) in channels.iter().enumerate() {
            let parts = name.strip_suffix(']').and_then(|name| name.rsplit_once('['));
            if let Some((name, Ok(index))) = parts.map(|(name, n)| (name, n.parse::<i64>())) {
                vectors.entry(name).or_default().push((index, channel));
            }
        }
        let vector = |(name, mut bits): (_, Vec<(i64, usize)>)| {
            bits.sort_unstable();
            Vector { name, bits: bits.into_iter().map(|bit| bit.1).collect() }
        };
        let mut vectors: Vec<_> = vectors.into_iter().map(vector).collect();
        vectors.sort_by_key(|vector| vector.bits[0]);
        Self { channels, vectors }
    }

    /// The vectors that could be the data lines.
    pub fn buses(&self) -> impl Iterator<Item = &Vector<'a>> + Clone {
        self.vectors.iter().filter(|vector| matches!(vector.bits.len(), 4 | 8))
    }

    pub fn channels_called(&self, given: &str) -> Vec<usize> {
        select(self.channels.iter().map(|channel| &*channel.name), given)
    }

    pub fn buses_called(&self, given: &str) -> Vec<&Vector<'a>> {
        let buses: Vec<_> = self.buses().collect();
        select(buses.iter().map(|bus| bus.name), given).into_iter().map(|n| buses[n]).collect()
    }

    pub fn signal(&self, channel: usize) -> usize {
        self.channels[channel].signal
    }

    /// The shortest ending that selects a channel.
    pub fn short(&self, channel: usize) -> &'a str {
        let name = &*self.channels[channel].name;
        let selects = |ending: &&str| {
            let found = self.channels_called(ending);
            found.contains(&channel)
                && found.iter().all(|&n| self.signal(n) == self.signal(channel))
        };
        scoped_endings(name).find(selects).unwrap_or(name)
    }

    pub fn short_bus(&self, bus: &Vector<'a>) -> &'a str {
        let same = |other: &&Vector| self.signal(other.bits[0]) == self.signal(bus.bits[0]);
        let selects = |ending: &&str| {
            let found = self.buses_called(ending);
            !found.is_empty() && found.iter().all(same)
        };
        scoped_endings(bus.name).find(selects).unwrap_or(bus.name)
    }

    /// How many scopes two channels share.
    pub fn kinship(&self, one: usize, other: usize) -> usize {
        let scopes = |channel: usize| self.channels[channel].name.split('.');
        scopes(one).zip(scopes(other)).take_while(|(one, other)| one == other).count()
    }

    /// An error with these lines, and then the channels.
    pub fn error(&self, causes: &[String]) -> Error {
        let mut whole = vec![None; self.channels.len()];
        for vector in self.vectors.iter().filter(|vector| vector.bits.len() > 1) {
            vector.bits.iter().for_each(|&bit| whole[bit] = Some(vector));
        }
        let listed = (0..self.channels.len()).filter(|&channel| self.signal(channel) == channel);
        let listed = listed.filter_map(|channel| match whole[channel] {
            None => Some(self.channels[channel].name.clone()),
            Some(Vector { name, bits }) if bits[0] == channel => {
                let index = |bit: usize| &self.channels[bit].name[name.len() + 1..];
                let high = index(bits[bits.len() - 1]).trim_end_matches(']');
                Some(format!("{name}[{high}:{}", index(channel)))
            }
            Some(_) => None,
        });
        let mut names: Vec<_> = listed.take(LISTED + 1).collect();
        if let Some(last) = names.get_mut(LISTED) {
            *last = "...".into();
        }
        let channels = match names[..] {
            [] => "the capture has no channels".into(),
            _ => format!("the capture's channels are: {}", names.join(", ")),
        };
        let lines: Vec<_> = causes.iter().chain([&channels]).map(|line| one_line(line)).collect();
        anyhow!(lines.join("\n"))
    }
}

/// The endings of a name, shortest first. A dot within a name such as `P1.3` starts none.
fn scoped_endings(name: &str) -> impl Iterator<Item = &str> {
    let endings = endings(name, |c| c == '.').rev();
    endings.filter(|ending| ending.starts_with(|c: char| !c.is_ascii_digit()))
}
