//! What a replay's verdict rests on, and what else may explain its screen.

use lcdkit::AnyModule;
use lcdkit_sim::{Nanos, ViolationKind};
use serde_json::{Value, json};

use super::Args;
use super::feed::Feed;
use crate::capture::End;

fn khz(args: &Args, module: AnyModule) -> u32 {
    args.oscillator_khz.unwrap_or(module.limits().profile_khz[1].into())
}

fn slowest_khz(args: &Args, feed: &Feed) -> Option<u64> {
    feed.replay.sim().slowest_oscillator_khz().filter(|_| !args.ignore_timing)
}

pub fn keys(args: &Args, module: AnyModule, feed: &Feed) -> Value {
    let unjudged = feed.replay.unjudged().into_iter().map(|(kind, count)| (kind.name(), count));
    json!({
        "oscillator_khz": khz(args, module),
        "slowest_oscillator_khz": slowest_khz(args, feed),
        "sample_period_ns": feed.resolution_ns,
        "writes": feed.replay.sim().counts().writes,
        "unjudged": unjudged.collect::<Value>(),
        "address": feed.replay.address(),
    })
}

/// Notes on how the times were judged.
pub fn timing(args: &Args, module: AnyModule, feed: &Feed) -> Vec<String> {
    let unjudged: Vec<_> = feed.replay.unjudged().iter().map(|(kind, _)| kind.name()).collect();
    let unjudged = (!unjudged.is_empty()).then(|| unjudged.join(", "));
    if args.ignore_timing {
        let broken = unjudged.map(|kinds| format!(" The traffic may break these limits: {kinds}."));
        let broken = broken.unwrap_or_default();
        return vec![format!(
            "Timing is not judged, and this is the screen that was meant.{broken}"
        )];
    }
    let (khz, limits) = (khz(args, module), module.limits());
    let (safe, fastest) = (limits.profile_khz[0], limits.fastest_khz);
    let mut notes = vec![match slowest_khz(args, feed) {
        Some(slowest) if slowest > fastest.into() => format!(
            "Judged at {khz} kHz. The traffic needs a controller of {slowest} kHz, and none is faster than {fastest} kHz."
        ),
        Some(slowest) => format!(
            "Judged at {khz} kHz. The traffic would survive a controller as slow as {slowest} kHz; the datasheet allows {safe} kHz."
        ),
        None => format!("Judged at {khz} kHz. No write depends on the controller's speed."),
    }];
    if let period @ Nanos(1..) = Nanos(feed.resolution_ns) {
        notes.push(format!(
            "Times are known to within {period}, and a smaller shortfall is not reported."
        ));
    }
    notes.extend(unjudged.map(|kinds| {
        format!("Not judged everywhere, since the capture is too coarse for them: {kinds}.")
    }));
    let lost = [ViolationKind::Busy, ViolationKind::PowerOn];
    if feed.replay.sim().violation_counts().iter().any(|(kind, _)| lost.contains(kind)) {
        notes.push("Writes were lost. `--ignore-timing` shows the screen that was meant.".into());
    }
    notes
}

/// Notes on what the capture leaves out.
pub fn coverage(feed: &Feed, end: &End) -> Vec<String> {
    let (replay, mut notes) = (&feed.replay, Vec::new());
    let written = replay.sim().counts().writes > 0;
    if let offset @ Nanos(1..) = Nanos(end.offset_ns) {
        notes.push(format!(
            "Times count from the first sample, which the capture has at -{offset}."
        ));
    }
    if let gaps @ 1.. = end.gaps {
        notes.push(format!("Pauses in the recording, in which traffic may be missing: {gaps}."));
    }
    if !written {
        notes.push(
            "Nothing was written to the display. Check the channels, `--bus` and `--address`."
                .into(),
        );
    } else if !replay.saw_init() {
        notes.push("The capture does not begin with an initialisation, so the display is taken to have been blank and on.".into());
    }
    if let unplaced @ 1.. = replay.unplaced_writes() {
        notes.push(format!(
            "Characters that came before any address, shown from the top left: {unplaced}."
        ));
    }
    if written && replay.sim().screen().controllers().iter().any(|chip| !chip.display_on()) {
        notes.push(match replay.saw_init() && !replay.switched_on() {
            true => "The display is off. A start was seen, and the display was never switched on, as 0x0C does.".into(),
            false => "The display is off.".into(),
        });
    }
    notes
}
