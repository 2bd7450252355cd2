//! A short cut through long stretches of changed cells, for cores so slow that planning a write
//! takes longer than the controller does. It gives the writes and waits that the planner would.

use super::Lcd;
use crate::bus::Bus;
use crate::bus::strobe::Stream;
use crate::error::Error;
use crate::facts::Facts;
use crate::op::{Op, wait};
use crate::text::Text;
use crate::time::Pace;

impl<M: Facts, B: Bus, D, T: Text> Lcd<M, B, D, T> {
    /// If the planned `op` begins such a stretch, has `send` send it, and says so. The bus must be
    /// pins that wait by time, with no clock.
    #[doc(hidden)]
    #[inline]
    pub fn stream(
        &mut self,
        op: Op,
        send: impl FnOnce(&mut B, &mut Stream<'_>) -> Result<(), B::Error>,
    ) -> Result<bool, Error<B::Error>> {
        if !op.is(Op::DATA) || op.to == 3 {
            return Ok(false);
        }
        let (module, side) = (self.link.module, usize::from(op.to >> 1 & 1));
        let spec = module.spec();
        let busy_ns = self.link.time(wait::DATA).saturating_sub(spec.low_ns.into());
        let owed = [self.link.pace.0[side], self.link.pace.0[side ^ 1]];
        // With these waits two controllers take turns.
        let alternates = self.screen.lanes[side ^ 1].is_holding();
        if busy_ns > 0xFFFF || owed[0].max(owed[1]) > busy_ns || alternates && owed[0] >= owed[1] {
            return Ok(false);
        }
        let mut count = self.screen.stretch(&module, side, u8::MAX);
        if alternates {
            count = self.screen.stretch(&module, side ^ 1, count);
        }
        if count == 0 {
            return Ok(false);
        }

        let first = self.screen.skip(&module, side, count);
        let second = if alternates { self.screen.skip(&module, side ^ 1, count) } else { first };
        let mut stream = Stream {
            spec,
            cells: [self.screen.cells(first, count), self.screen.cells(second, count)],
            to: op.to,
            alternates,
            busy_ns: busy_ns as u16,
            owed_ns: [owed[0] as u16, owed[1] as u16],
        };
        let result = send(&mut self.link.bus, &mut stream);
        self.link.pace = Pace([stream.owed_ns[side].into(), stream.owed_ns[side ^ 1].into()]);
        result.map(|()| true).map_err(Error::Bus)
    }
}
