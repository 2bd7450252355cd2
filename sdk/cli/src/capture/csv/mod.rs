//! CSV as Saleae Logic exports it, with a row for each change, or as sigrok does: its header.

mod cells;
mod i2c;
mod levels;

use anyhow::{Result, bail};

use super::{Header, Lines, Opened, Period, period};
use cells::{UNITS, fields, letters};
use levels::{Table, level};

/// How many lines of comments and titles may stand above the header.
const MAX_PREAMBLE: usize = 100;
/// How many bytes of the first rows show what the columns hold.
const PREVIEW: usize = 1 << 16;

/// What sigrok's comments say.
#[derive(Default)]
struct Comments {
    /// What its comments start with.
    marker: Option<String>,
    channels: Vec<String>,
    hertz: Option<u64>,
    /// libsigrok 0.5 counts time in sample periods that it has rounded down.
    rounds_down: bool,
}

/// What a time column's heading says of its unit.
#[derive(Clone, Copy)]
enum Unit {
    Nanoseconds(f64),
    Samples,
    Unsaid,
}

/// The unit that a heading such as `Time [s]` gives, if it heads a time column.
fn time_unit(heading: &str) -> Option<Unit> {
    let letters = letters(heading);
    let unit = letters.strip_prefix("timestamp").or(letters.strip_prefix("time"));
    let known =
        UNITS.iter().find(|known| unit == Some(known.0) || unit.unwrap_or(&letters) == known.1);
    match (known, unit) {
        (Some(known), _) => Some(Unit::Nanoseconds(known.2)),
        (None, Some("" | "samplerate")) => Some(Unit::Unsaid),
        _ => matches!(&*letters, "sample" | "samples").then_some(Unit::Samples),
    }
}

/// The commonest of the usual delimiters, or else the first mark that sigrok may have been given.
fn delimiter(line: &[u8]) -> u8 {
    let count = |delimiter: &u8| fields(line, *delimiter).count();
    let usual = b"|\t;,".iter().copied().max_by_key(count).filter(|usual| count(usual) > 1);
    usual.or_else(|| line.iter().copied().find(|byte| b"/: ".contains(byte))).unwrap_or(b',')
}

/// `None` if there is no header.
pub fn open(mut lines: Lines, period_ns: Option<u64>) -> Result<Option<Opened>> {
    let mut comments = Comments::default();
    for _ in 0..MAX_PREAMBLE {
        if !lines.advance()? {
            break;
        }
        let line = String::from_utf8_lossy(lines.line()).into_owned();
        if comments.read(&line) || line.starts_with("META ") {
            continue;
        }
        let delimiter = delimiter(lines.line());
        let text = |field| String::from_utf8_lossy(field).into_owned();
        let mut headings: Vec<_> = fields(lines.line(), delimiter).map(text).collect();
        while headings.last().is_some_and(String::is_empty) {
            headings.pop();
        }
        if let Some(layout) = i2c::Layout::of(&headings) {
            return i2c::open(lines, layout, delimiter).map(Some);
        }
        let count = |is: fn(&str) -> bool| headings.iter().filter(|heading| is(heading)).count();
        let levels = count(|heading| level(heading.as_bytes()).is_some());
        // sigrok leaves the headings out if it is asked to.
        let unlabelled = levels > 1 && count(|h| h.parse::<f64>().is_err()) == 0;
        let timed = count(|heading| time_unit(heading).is_some()) > 0;
        // A title has no time column either, but no levels follow it.
        let is_header = timed || comments.hertz.is_some() || {
            let next = lines.preview(256)?.into_iter().next().unwrap_or_default();
            let levels = fields(&next, delimiter).map(|field| level(field).map(drop));
            levels.collect::<Option<Vec<()>>>().is_some_and(|row| row.len() == headings.len())
        };
        let all_levels = levels == headings.len();
        if headings.len() > 1 && (is_header || all_levels) {
            if unlabelled {
                lines.hold();
            }
            let headings = if unlabelled { vec![String::new(); headings.len()] } else { headings };
            return table(lines, delimiter, headings, comments, period_ns).map(Some);
        }
    }
    Ok(None)
}

fn table(
    mut lines: Lines,
    delimiter: u8,
    mut names: Vec<String>,
    comments: Comments,
    period_ns: Option<u64>,
) -> Result<Opened> {
    let preview = lines.preview(PREVIEW)?;
    let column = |column| {
        let cells = preview.iter().filter_map(move |row| fields(row, delimiter).nth(column));
        cells.filter(|cell| !cell.is_empty())
    };
    let mut analogue = vec![false; names.len()];
    for row in preview.iter().filter(|row| !row.starts_with(b"#")) {
        let cells = analogue.iter_mut().zip(fields(row, delimiter));
        cells.for_each(|(analogue, cell)| *analogue |= !cell.is_empty() && level(cell).is_none());
    }
    let unlabelled_time =
        (names[0].is_empty() && names[1].is_empty() && analogue[0]).then_some((0, Unit::Unsaid));
    let labelled_time = names.iter().enumerate().find_map(|(n, name)| Some((n, time_unit(name)?)));
    let (columns, time) = (names.len(), labelled_time.or(unlabelled_time));

    let stated_ns = comments.hertz.map(|hertz| 1e9 / hertz as f64);
    let sample_ns = stated_ns.or(period_ns.map(|ns| ns as f64));
    let mut notes = Vec::new();
    let unit_ns = match (time, sample_ns) {
        (Some((_, Unit::Nanoseconds(unit_ns))), _) => comments.mend(unit_ns),
        // sigrok counts in the longest unit that is no longer than a sample.
        (Some((_, Unit::Unsaid)), Some(sample_ns)) if stated_ns.is_some() => {
            comments.mend(UNITS.iter().map(|u| u.2).find(|&u| u <= sample_ns).unwrap_or(1e-3))
        }
        (Some((at, Unit::Unsaid)), _) if column(at).take(1).any(|c| cells::date(c).is_some()) => {
            1e9
        }
        (Some((at, Unit::Unsaid)), _) => {
            let (_, name, unit_ns) = unsaid_unit(column(at), sample_ns)?;
            notes.push(format!("The time column names no unit, and is taken to be in {name}."));
            unit_ns
        }
        (_, Some(sample_ns)) => sample_ns,
        (_, None) => bail!("it has neither times nor a sample rate; give `--sample-period`"),
    };
    let time_column = time.map(|time| time.0);
    if let Some(column) = time_column {
        names.remove(column);
        analogue.remove(column);
    }
    // A column for the trigger may follow the channels.
    if names.len().wrapping_sub(comments.channels.len()) <= 1 {
        names.iter_mut().zip(comments.channels).for_each(|(name, stated)| *name = stated);
    }
    let named = names.into_iter().enumerate().map(|(index, name)| match &*name {
        "" | "logic" => format!("Channel {index}"),
        _ => name,
    });
    let period = comments.hertz.map_or(Period::Unknown, |hertz| Period::of_rate(hertz, 1));
    let mut header = Header { notes, ..Header::new(named, period) };
    header.channels.iter_mut().zip(analogue).for_each(|(channel, is)| channel.analogue = is);
    let comment = format!("{} ", comments.marker.as_deref().unwrap_or(";")).into();
    Ok((header, Box::new(Table { lines, delimiter, comment, time_column, unit_ns, columns })))
}

/// The unit of a time column that names none: seconds, unless its first times show otherwise.
fn unsaid_unit<'a>(
    times: impl Iterator<Item = &'a [u8]>,
    sample_ns: Option<f64>,
) -> Result<(&'static str, &'static str, f64)> {
    let times: Vec<_> = times.filter_map(|time| cells::nanoseconds(time, 1e9)).collect();
    let steps = times.windows(2).map(|pair| (pair[1] - pair[0]) as f64 / 1e9);
    let steps: Vec<_> = steps.filter(|&step| step > 0.0).collect();
    let shortest = steps.iter().copied().fold(f64::MAX, f64::min);
    // No host takes a millisecond for its quickest edge and 50 ms for the average one.
    if steps.is_empty() || shortest < 1e-3 || steps.iter().sum::<f64>() < 0.05 * steps.len() as f64
    {
        return Ok(UNITS[0]);
    }
    let Some(sample_ns) = sample_ns else {
        bail!(
            "the time column names no unit, and its steps of {shortest} and more cannot be \
             seconds; give `--sample-period`, or name the unit in the heading, as in `Time [us]`"
        );
    };
    // The shortest step is a sample or a few.
    Ok(UNITS.into_iter().rfind(|unit| shortest * unit.2 >= sample_ns / 2.0).unwrap_or(UNITS[0]))
}

impl Comments {
    /// Says whether the line is a comment, rather than a header whose first heading is empty.
    fn read(&mut self, line: &str) -> bool {
        if let Some((marker, _)) = line.split_once(" CSV generated by ") {
            self.marker = Some(marker.into()).filter(|marker: &String| !marker.is_empty());
        }
        let own = self.marker.as_deref().and_then(|marker| line.strip_prefix(marker));
        let Some(comment) = own.or(line.strip_prefix([';', '#'])) else { return false };
        self.rounds_down |= comment.contains("libsigrok 0.5");
        match comment.trim().split_once(": ") {
            Some(("Samplerate", rate)) => self.hertz = period::hertz(rate),
            Some((key, names)) if key.starts_with("Channels") => {
                self.channels = names.split(", ").map(Into::into).collect();
            }
            _ => {}
        }
        comment.starts_with(' ')
    }

    fn mend(&self, unit_ns: f64) -> f64 {
        let period = self.hertz.filter(|_| self.rounds_down).map(|hertz| 1e9 / hertz as f64);
        period.map_or(unit_ns, |period| period / (period / unit_ns).floor().max(1.0))
    }
}
