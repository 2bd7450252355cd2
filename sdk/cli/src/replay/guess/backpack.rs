//! Working out a backpack's pin map from the bytes that it was sent.

use lcdkit::spec::AdapterSpec;
use lcdkit::{AnyAdapter, adapters};
use lcdkit_sim::Device;
use lcdkit_sim::Line::{self, *};

use super::{Guess, Search, Strobes, bits};
use crate::replay::channels::{Wiring, wired};

const OUTPUTS: u64 = 0xFF;

/// A backpack under which a device's traffic makes sense.
pub struct Backpack {
    /// The built-in adapter with the same chip, and whether its pin map is the same too.
    pub like: AnyAdapter<'static>,
    pub built_in: bool,
    pub spec: AdapterSpec,
    pub guess: Guess,
}

fn pins(spec: &AdapterSpec, dual: bool) -> [(Line, u8); 8] {
    let [d4, d5, d6, d7] = spec.data;
    let (rw, e2) = match dual {
        true => (if spec.rw == spec.e2 { 0 } else { spec.rw }, spec.e2),
        false => (spec.rw, 0),
    };
    [(Rs, spec.rs), (Rw, rw), (E1, spec.e1), (E2, e2), (D4, d4), (D5, d5), (D6, d6), (D7, d7)]
}

fn wiring(spec: &AdapterSpec, dual: bool) -> Wiring {
    let pins = pins(spec, dual).into_iter().filter(|pin| pin.1 != 0);
    pins.map(|(line, mask)| (line, mask.trailing_zeros() as usize)).collect()
}

fn strobes(outputs: &[u8]) -> Strobes {
    let mut strobes = Strobes::new(OUTPUTS);
    outputs.iter().for_each(|&byte| strobes.sample(byte.into()));
    strobes
}

/// Whether an output mostly falls alone, as an enable does and as bits of other data do not.
fn may_be_enable(outputs: &[u8], bit: usize) -> bool {
    let falls = outputs.windows(2).filter(|pair| (pair[0] & !pair[1]) >> bit & 1 != 0);
    let alone = falls.clone().filter(|pair| (pair[0] ^ pair[1]).count_ones() <= 2).count();
    alone >= 4 && alone * 4 >= falls.count() * 3
}

/// The backpack that explains a device's traffic, unless `assumed` does so as well.
pub fn find(device: &Device, assumed: Option<&AdapterSpec>, dual: bool) -> Option<Backpack> {
    if device.controlled {
        return None;
    }
    let under = |spec: &AdapterSpec| Guess::of(&strobes(&device.outputs(spec)), wiring(spec, dual));
    let on_i2c = || adapters::ALL.iter().copied().filter(|adapter| adapter.spec().i2c_address != 0);
    let enough = |like: &AnyAdapter| !dual || like.spec().e2 != 0;
    let built_in = on_i2c().filter(enough).map(|like| {
        let spec = *like.spec();
        Backpack { like, built_in: true, spec, guess: under(&spec) }
    });
    let built_in = built_in.min_by_key(|found| -found.guess.sense.points());

    let mut chips: Vec<_> = on_i2c().collect();
    chips.sort_by_key(|like| (like.spec().chip, like.name().len()));
    chips.dedup_by_key(|like| like.spec().chip);
    let own = chips.into_iter().filter_map(|like| search(device, like, dual));
    let best = match (built_in, own.min_by_key(|found| -found.guess.sense.points())) {
        (Some(built_in), Some(own)) if !own.guess.sense.outdoes(&built_in.guess.sense) => built_in,
        (built_in, own) => own.or(built_in)?,
    };
    let assumed = assumed.map(under).map(|guess| guess.sense).unwrap_or_default();
    best.guess.sense.outdoes(&assumed).then_some(best)
}

/// The best pin map for the chip of `like`.
fn search(device: &Device, like: AnyAdapter<'static>, dual: bool) -> Option<Backpack> {
    let outputs = device.outputs(like.spec());
    let strobes = strobes(&outputs);
    let guesses = bits(OUTPUTS).filter(|&bit| may_be_enable(&outputs, bit)).filter_map(|enable| {
        let fixed = vec![(E1, enable)];
        Search { pool: OUTPUTS, fixed, eight_bit: Some(false), dual, ..Search::default() }
            .run(&strobes)
    });
    let mut guess = guesses.min_by_key(|guess| -guess.sense.points())?;
    if let Some((first, second)) = wired(&guess.wiring, E1).zip(wired(&guess.wiring, E2)) {
        // E2 takes the place of R/W, which says nothing of its number. Text starts at the top.
        let writes = |enable: usize| move |byte: &u8| byte >> enable & 1 != 0;
        let rs = wired(&guess.wiring, Rs)?;
        let mut data = outputs.iter().filter(|byte| writes(rs)(byte));
        if data.find(|byte| writes(first)(byte) != writes(second)(byte)).is_some_and(writes(second))
        {
            guess.wiring.retain(|wire| !matches!(wire.0, E1 | E2));
            guess.wiring.extend([(E1, second), (E2, first)]);
        }
    }

    let mask = |line| wired(&guess.wiring, line).map_or(0, |bit| 1 << bit);
    let mut spec = *like.spec();
    (spec.rs, spec.rw, spec.e1, spec.e2) = (mask(Rs), mask(Rw), mask(E1), mask(E2));
    spec.data = [D4, D5, D6, D7].map(mask);
    // An output that is left over and ends high is taken to light the backlight.
    let spare = guess.wiring.iter().fold(*outputs.last()?, |spare, wire| spare & !(1 << wire.1));
    (spec.backlight, spec.backlight_low) = (if spare.count_ones() == 1 { spare } else { 0 }, 0);
    Some(Backpack { like, built_in: false, spec, guess })
}

impl Backpack {
    /// Its keys under `[outputs]` in a descriptor.
    pub fn outputs(&self) -> String {
        let pins = pins(&self.spec, self.spec.e2 != 0).map(|(line, mask)| (line.name(), mask));
        let pins = pins.into_iter().chain([("backlight", self.spec.backlight)]);
        let keys = pins.filter(|pin| pin.1 != 0);
        let keys = keys.map(|(key, mask)| format!("{key} = {}", mask.trailing_zeros()));
        keys.collect::<Vec<_>>().join(", ")
    }
}
