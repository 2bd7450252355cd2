//! The sample period, which limits what a capture proves.

/// Common sample rates whose period is no whole number of nanoseconds, slowest first.
const ODD_RATES_MHZ: [u32; 8] = [3, 6, 12, 16, 24, 32, 48, 80];

/// What a file says of its sample period.
#[derive(Clone, Copy, Debug, Default)]
pub enum Period {
    /// This many ns, rounded up; 0 if its times are exact.
    Known(u64),
    /// It was sampled, and the period must be inferred from the times.
    #[default]
    Unknown,
    /// Nothing says that it was sampled, unless the times lie on the grid of an analyser's rate.
    Doubtful,
}

impl Period {
    /// The period of a sample rate, for times that were rounded to `tick_ns`.
    pub fn of_rate(hertz: u64, tick_ns: u64) -> Self {
        let exact = 1_000_000_000_u64.is_multiple_of(hertz.saturating_mul(tick_ns.max(1)));
        let rounding = if exact { 0 } else { tick_ns };
        Self::Known(1_000_000_000_u64.div_ceil(hertz).saturating_add(rounding))
    }
}

/// Reads a rate such as `500 kHz`, `1.5MHz` or `200000`.
pub fn hertz(text: &str) -> Option<u64> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches("hz").trim_end();
    let scale = [('k', 1e3), ('m', 1e6), ('g', 1e9)].into_iter().find(|s| number.ends_with(s.0));
    let number: f64 = number.trim_end_matches(['k', 'm', 'g']).trim_end().parse().ok()?;
    let hertz = (number * scale.map_or(1.0, |scale| scale.1)).round();
    (1.0..=1e12).contains(&hertz).then_some(hertz as u64)
}

/// The longest sample period in ns that could have given these times, or 0 if they are exact.
pub fn infer(period: Period, times: impl Iterator<Item = u64> + Clone) -> u64 {
    let gaps = || times.clone().zip(times.clone().skip(1)).map(|(a, b)| b.saturating_sub(a));
    let divisor = gaps().fold(0, |mut a, mut b| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    });
    if divisor == 0 {
        return 0;
    }
    // Times are rounded to a power of ten, which hides a period such as 41.67 ns.
    let tick = (0..19).map(|power| 10_u64.pow(power)).filter(|tick| divisor % tick == 0).max();
    let tick = tick.unwrap_or(1);
    let fits = |period: &f64| {
        let near = |gap: f64| (gap - (gap / period).round() * period).abs() <= tick as f64;
        *period >= 4.0 * divisor as f64 && gaps().all(|gap| near(gap as f64))
    };
    let odd = ODD_RATES_MHZ.into_iter().map(|mhz| 1000.0 / f64::from(mhz)).find(fits);
    let is_a_rate = 1_000_000_000_u64.is_multiple_of(divisor);
    match (odd, period) {
        (Some(period), _) => period.ceil() as u64 + tick,
        (None, Period::Doubtful) if !is_a_rate => 0,
        (None, _) => divisor,
    }
}
