//! sigrok's session file: a zip archive of metadata and raw samples.

use std::collections::BTreeMap;
use std::io::{BufReader, Read};

use anyhow::{Context, Result, bail, ensure};
use zip::ZipArchive;

use super::{End, Header, Levels, Opened, Period, Progress, Samples, Sink, foreign, period};

/// The most samples that are unpacked, in GiB.
const MAX_UNPACKED_GIB: u64 = 8;
const MAX_METADATA: u64 = 1 << 20;
/// Channels beyond these are left out.
const MAX_CHANNELS: usize = 64;
/// Samples are compared in blocks, since most blocks hold no edge.
const BLOCK: usize = 128;

const DAMAGED: &str = "the archive is truncated or damaged";

struct Session {
    archive: ZipArchive<BufReader<Progress>>,
    /// The archive's entries that hold the samples, in order.
    chunks: Vec<usize>,
    /// The bit of a sample that each channel is.
    bits: Vec<usize>,
    unit_size: usize,
    /// So many ns are so many samples.
    pace: (u64, u64),
}

pub fn open(file: BufReader<Progress>, period_ns: Option<u64>) -> Result<Opened> {
    let mut archive = ZipArchive::new(file).context(DAMAGED)?;
    let mut metadata = Vec::new();
    let has = |name: &str| archive.index_for_name(name).is_some();
    ensure!(has("metadata"), foreign::archive_advice(has));
    let entry = archive.by_name("metadata").context(DAMAGED)?;
    entry.take(MAX_METADATA).read_to_end(&mut metadata).context(DAMAGED)?;
    let metadata = String::from_utf8_lossy(&metadata);
    let device = metadata.lines().take_while(|line| line.trim() != "[device 2]");
    let keys: BTreeMap<_, _> =
        device.filter_map(|line| line.split_once('=')).map(|(k, v)| (k.trim(), v.trim())).collect();

    let name = keys.get("capturefile").context("the session has no logic channels")?;
    let hertz = keys.get("samplerate").and_then(|rate| period::hertz(rate));
    let (pace, period) = match (hertz, period_ns) {
        (Some(hertz), _) => ((1_000_000_000, hertz), Period::of_rate(hertz, 1)),
        (None, Some(ns)) => ((ns, 1), Period::Known(ns)),
        (None, None) => {
            bail!("the session's metadata gives no usable `samplerate`; give `--sample-period`")
        }
    };
    let unit_size = keys.get("unitsize").and_then(|size| size.parse().ok());
    let unit_size: usize = unit_size
        .filter(|size| (1..=64).contains(size))
        .context("the session's metadata gives no usable `unitsize`")?;
    let named = |bit| Some((bit, keys.get(&*format!("probe{}", bit + 1))?.to_string()));
    let (bits, names): (_, Vec<_>) = (0..MAX_CHANNELS.min(8 * unit_size)).filter_map(named).unzip();

    let chunks = chunks(&mut archive, name)?;
    Ok((Header::new(names, period), Box::new(Session { archive, chunks, bits, unit_size, pace })))
}

/// The entries `name-1`, `name-2` and so on or, in the first version of the format, `name`.
fn chunks(archive: &mut ZipArchive<BufReader<Progress>>, name: &str) -> Result<Vec<usize>> {
    let (mut numbered, mut size) = (BTreeMap::new(), 0_u64);
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).context(DAMAGED)?;
        let number = match String::from_utf8_lossy(entry.name_raw()).strip_prefix(name) {
            Some("") => Some(1),
            rest => rest.and_then(|rest| rest.strip_prefix('-')?.parse::<usize>().ok()),
        };
        if let Some(number) = number {
            numbered.insert(number, index);
            size = size.saturating_add(entry.size());
        }
    }
    ensure!(
        size <= MAX_UNPACKED_GIB << 30,
        "the samples unpack to {:.1} GiB, and the limit is {MAX_UNPACKED_GIB} GiB; \
         export the capture as VCD, which has no limit",
        size as f64 / f64::from(1 << 30)
    );
    if let Some(missing) = (1..=numbered.len().max(1)).find(|n| !numbered.contains_key(n)) {
        bail!("{DAMAGED}: part {missing} of the samples is missing");
    }
    Ok(numbered.into_values().collect())
}

/// The first sample of a block and each that differs from the one before, with their indices.
fn changes(block: &[u8], size: usize) -> impl Iterator<Item = (usize, &[u8])> {
    let flat = block[size..] == block[..block.len() - size];
    let next = move |&index: &usize| {
        let rest = block.get(index * size..).filter(|_| !flat)?;
        let same = rest.iter().zip(&rest[size..]).position(|(old, new)| old != new)?;
        Some(index + same / size + 1)
    };
    std::iter::successors(Some(0), next).map(move |index| (index, &block[index * size..][..size]))
}

impl Samples for Session {
    fn stream(mut self: Box<Self>, masks: &[u64], _: u64, sink: Sink<'_>) -> Result<End> {
        let (size, (ns, samples)) = (self.unit_size, self.pace);
        let time = |sample: u64| {
            u64::try_from(u128::from(sample) * u128::from(ns) / u128::from(samples))
                .unwrap_or(u64::MAX)
        };
        // For each byte of a sample that matters, the levels that each of its values stands for.
        let mut tables = BTreeMap::new();
        for (bit, mask) in self.bits.iter().zip(masks).filter(|(_, mask)| **mask != 0) {
            let table = tables.entry(bit / 8).or_insert([0; 256]);
            (0..256).filter(|value| value >> (bit % 8) & 1 != 0).for_each(|v| table[v] |= mask);
        }
        let tables: Vec<_> = tables.into_iter().collect();

        let (mut buffer, mut count, mut last) = (Vec::new(), 0, None);
        for &chunk in &self.chunks {
            let entry = self.archive.by_index(chunk).context(DAMAGED)?;
            // One byte more than it declares shows that it lies.
            let mut left = entry.size();
            let mut entry = entry.take(left + 1);
            while let read @ 1.. =
                entry.by_ref().take(1 << 16).read_to_end(&mut buffer).context(DAMAGED)?
            {
                left = left.checked_sub(read as u64).context(DAMAGED)?;
                let whole = buffer.len() / size * size;
                for block in buffer[..whole].chunks(BLOCK * size) {
                    for (index, sample) in changes(block, size) {
                        let index = count + index as u64;
                        let part =
                            |(byte, table): &(usize, [u64; 256])| table[usize::from(sample[*byte])];
                        let levels = tables.iter().map(part).fold(0, |all, part| all | part);
                        if last.replace(levels) != Some(levels)
                            && sink(time(index), Levels { high: levels, unknown: 0 }).is_break()
                        {
                            return Ok(End { at_ns: time(index), ..End::default() });
                        }
                    }
                    count += (block.len() / size) as u64;
                }
                buffer.drain(..whole);
            }
        }
        ensure!(buffer.is_empty(), "{DAMAGED}: it ends within a sample");
        Ok(End { at_ns: time(count), ..End::default() })
    }
}
