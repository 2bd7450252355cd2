//! Follows `extends`, `controller` and `rom`, and merges what they lead to.

use std::path::Path;

use crate::diagnostic::{Report, Span};
use crate::library;
use crate::parse::parse;
use crate::schema::Kind;
use crate::source::Origin;
use crate::text::{quoted, suggest};
use crate::value::{Data, Value};

/// The most `extends` in a row.
const MAX_DEPTH: usize = 16;

/// A descriptor and those that it extends.
pub(crate) struct Chain {
    pub kind: Kind,
    /// Each file's values, the descriptor's own last.
    pub layers: Vec<Value>,
    /// No file failed to load, so a key that no layer has is truly missing.
    pub complete: bool,
}

pub(crate) fn is_path(reference: &str) -> bool {
    reference.contains(['/', '\\', '.'])
}

fn unknown(report: &mut Report, span: Option<Span>, kinds: &[Kind], name: &str) {
    let names: Vec<_> = library::entries(kinds).map(|entry| entry.name.as_str()).collect();
    let cause = format!("unknown {} {}", kinds[0].name(), quoted(name));
    // A bare shape, such as 16x2, means the usual module and not one that has it in its name.
    let generic = format!("generic-{}", name.to_lowercase());
    let meant = if names.contains(&&*generic) { &generic } else { name };
    let mend = format!("{}\nfor a file, give a path that ends in `.toml`", suggest(meant, &names));
    report.error(span, cause, mend);
}

/// Where a command's argument leads: to a built-in, or else to a file.
pub(crate) fn locate(report: &mut Report, kinds: &[Kind], argument: &Path) -> Option<Origin> {
    let text = argument.to_string_lossy();
    if let Some(entry) = library::find(kinds, &text) {
        return Some(entry.origin.clone());
    }
    if is_path(&text) || argument.exists() {
        return Some(Origin::file(Path::new(""), argument));
    }
    unknown(report, None, kinds, &text);
    None
}

/// Where the reference `value` leads.
fn follow(report: &mut Report, kind: Kind, value: &Value) -> Option<Origin> {
    let text = value.text("")?;
    let origin = if is_path(text) {
        report.sources[value.span.file].origin.sibling(text)
    } else {
        library::find(&[kind], text).map(|entry| entry.origin.clone())
    };
    if origin.is_none() {
        unknown(report, Some(value.span), &[kind], text);
    }
    origin
}

/// Reads one file, which `from` refers to and which must be one of `kinds`.
fn open(
    report: &mut Report,
    origin: &Origin,
    kinds: &[Kind],
    from: Option<Span>,
) -> Option<(Kind, Value)> {
    let label = origin.label();
    match origin.read() {
        Ok(source) => report.sources.push(source),
        Err((cause, mend)) => {
            report.error(from, format!("cannot read `{label}`: {cause}"), mend);
            return None;
        }
    }
    let (kind, value) = parse(report, report.sources.len() - 1)?;
    if !kinds.contains(&kind) {
        let (found, wanted) = (kind.name(), kinds[0].name());
        report.error(
            from.unwrap_or(value.at("kind")),
            format!("`{label}` is of kind `{found}`, where `{wanted}` is needed"),
            match (from, kind) {
                (None, Kind::Module | Kind::Adapter) => {
                    format!("name another file; in Rust, this one is for `{found}!`")
                }
                _ => format!("name another file, or give this one `kind = \"{wanted}\"`"),
            },
        );
        return None;
    }
    Some((kind, value))
}

impl Chain {
    pub fn load(
        report: &mut Report,
        origin: Origin,
        kinds: &[Kind],
        from: Option<Span>,
    ) -> Option<Self> {
        let (kind, top) = open(report, &origin, kinds, from)?;
        let (mut layers, mut seen) = (vec![top], vec![origin]);
        let complete = loop {
            let Some(extends) = layers[0].get("extends") else { break true };
            let Some(origin) = follow(report, kind, extends) else { break false };
            if let Some(first) = seen.iter().position(|seen| seen.is_same_file(&origin)) {
                let ring = seen[first..].iter().chain([&seen[first]]);
                let ring: Vec<_> = ring.map(Origin::label).collect();
                let cause = format!("`extends` forms a cycle: {}", ring.join(" -> "));
                report.error(extends.span, cause, "remove one of these `extends`");
                break false;
            }
            if layers.len() > MAX_DEPTH {
                let cause = format!("`extends` is more than {MAX_DEPTH} deep");
                report.error(extends.span, cause, "extend a file nearer the base");
                break false;
            }
            let Some((_, base)) = open(report, &origin, &[kind], Some(extends.span)) else {
                break false;
            };
            layers.insert(0, base);
            seen.push(origin);
        };
        Some(Self { kind, layers, complete })
    }

    /// The chain that this one's `controller` or `rom` names.
    pub fn part(&self, report: &mut Report, kind: Kind) -> Option<Self> {
        let reference = self.layers.iter().rev().find_map(|layer| layer.get(kind.name()))?;
        let origin = follow(report, kind, reference)?;
        Self::load(report, origin, &[kind], Some(reference.span))
    }

    /// The descriptor's own values.
    pub fn top(&self) -> &Value {
        &self.layers[self.layers.len() - 1]
    }

    /// Every layer laid over the one before, all of them over `controller`'s.
    pub fn merge(&self, report: &mut Report, controller: Option<&Self>) -> Value {
        let mut merged = Value { data: Data::Table(Default::default()), span: self.top().span };
        for layer in controller.iter().flat_map(|controller| &controller.layers) {
            lay(report, &mut merged, layer);
        }
        for key in ["description", "manufacturer", "datasheet", "notes", "extends"] {
            merged.table().and_then(|table| table.remove(key));
        }
        for layer in &self.layers {
            lay(report, &mut merged, layer);
        }
        for path in ["outputs", "rgb"] {
            if let Some(outputs) = merged.get_mut(path).and_then(Value::table) {
                outputs.retain(|_, output| output.text("") != Some("none"));
            }
        }
        merged
    }
}

/// Lays `upper` over `lower`, and mends what that makes untrue in `lower`.
fn lay(report: &mut Report, lower: &mut Value, upper: &Value) {
    let before = lower.clone();
    for remarks in ["corrected", "inferred"] {
        if let Some(remarks) = lower.get_mut(remarks).and_then(Value::table) {
            remarks
                .retain(|path, _| !upper.get(path).is_some_and(|new| new.hides(before.get(path))));
        }
    }
    let changed =
        |key: &str| upper.number(key).zip(before.number(key)).is_some_and(|(a, b)| a != b);
    if (changed("geometry.columns") || changed("geometry.rows"))
        && let Some(sizes) = lower.get_mut("mechanical").and_then(Value::table)
    {
        sizes.retain(|key, _| key.starts_with("dot_") || key.starts_with("character_"));
    }
    // An inherited E2 that shares R/W's output says nothing of a board with other wiring.
    if before.number("outputs.e2") == before.number("outputs.rw")
        && ["rs", "rw", "e1", "d4"].iter().any(|signal| changed(&format!("outputs.{signal}")))
        && let Some(outputs) = lower.get_mut("outputs").and_then(Value::table)
    {
        outputs.remove("e2");
    }
    // A whole start takes the place of inherited steps too.
    if let (Some(_), Some(init)) =
        (upper.get("init.start"), lower.get_mut("init").and_then(Value::table))
    {
        init.remove("steps");
    }
    lower.overlay(upper);
    slow_oscillator(report, lower, upper);

    for name in ["instruction", "data", "clear"] {
        let (time, wide) = (format!("timing.{name}"), format!("timing.wide.{name}"));
        if changed("timing.reference") && upper.get(&time).is_none() {
            let cause = format!("`timing.reference` changes, but `{time}` is inherited");
            let mend = format!("give `{name}` at this frequency too");
            let mistake = report.error(upper.at("timing.reference"), cause, mend);
            mistake.also(before.at(&time), "holds at another frequency");
        }
        // A part that is slower than its base is slower by as much at the ends of its range.
        let clocks = |value: &Value| Some(value.number(&time)? * value.number("timing.reference")?);
        if let (Some(old), Some(new), None) = (clocks(&before), clocks(lower), upper.get(&wide))
            && let Some(Value { data: Data::Number(ns), span }) = lower.get_mut(&wide)
            && new > old
        {
            let grown = (*ns as u128 * new as u128).div_ceil(old as u128);
            (*ns, *span) = (grown.try_into().unwrap_or(i64::MAX), upper.at(&time));
        }
    }
}

/// A part that is slower than its base's slowest oscillator cannot inherit that figure.
fn slow_oscillator(report: &mut Report, merged: &mut Value, upper: &Value) {
    let ends = ["max", "typical", "min"].map(|end| format!("timing.oscillator.{end}"));
    for (high, low) in ends.iter().zip(&ends[1..]) {
        let (limit, at) = (merged.number(high), merged.at(high));
        if let (Some(limit), None) = (limit, upper.get(low))
            && let Some(Value { data: Data::Number(khz), span }) = merged.get_mut(low)
            && *khz > limit
        {
            let cause = format!("`{high}` is below the inherited `{low}`, which is lowered to it");
            report.warning(at, cause, "give `min`, `typical` and `max`");
            (*khz, *span) = (limit, at);
        }
    }
}
