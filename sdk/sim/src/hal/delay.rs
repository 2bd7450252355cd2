//! Waiting on the virtual clock.

use super::between_pauses;
use crate::Sim;

/// A delay that advances the virtual clock by exactly what it is asked.
///
/// In its async form, half of the time passes between the two pauses and the rest after them.
#[derive(Clone, Debug)]
pub struct Delay(Sim);

impl Sim {
    /// A delay on this simulator's clock.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.advance_ns(ns.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        between_pauses(|| self.0.advance_ns((ns / 2).into())).await;
        self.0.advance_ns((ns - ns / 2).into());
    }
}
