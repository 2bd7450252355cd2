//! The async executor.

use embedded_hal_async::delay::DelayNs;

use super::{Doubt, Lcd, Watch};
use crate::bus::AsyncBus;
use crate::error::Error;
use crate::facts::Facts;
use crate::text::Text;

/// A cancelled wait counts for nothing. Waiting in slices lets a flush that is cancelled again and
/// again still get through a long one.
const SLICE_NS: u32 = 2_000_000;

impl<M: Facts, B: AsyncBus<D>, D: DelayNs, T: Text> Lcd<M, B, D, T> {
    /// As [`Lcd::flush`], awaiting waits and I2C transfers.
    ///
    /// The future may be dropped at any await, and the next flush goes on from there. If it was in
    /// an I2C transfer, the next flush recovers the display.
    pub async fn flush_async(&mut self) -> Result<(), Error<B::Error>> {
        self.watch = Watch::NEW;
        self.settle_doubt();
        let result = self.send_all_async().await.map_err(Error::Bus);
        self.watched(result)
    }

    /// As [`Lcd::recover`], awaiting waits and I2C transfers.
    pub async fn recover_async(&mut self) -> Result<(), Error<B::Error>> {
        self.recover_later();
        self.flush_async().await
    }

    async fn send_all_async(&mut self) -> Result<(), B::Error> {
        let mut batch = B::Batch::default();
        loop {
            match self.next() {
                Some(op) if self.link.append(&mut batch, op) => self.screen.sent(op),
                _ if B::is_open(&batch) => {
                    self.doubt = Doubt::Cancelled;
                    self.link.bus.transmit_async(&mut batch).await?;
                    self.doubt = Doubt::None;
                }
                Some(op) => {
                    while let ns @ 1.. = self.link.owed(op).min(SLICE_NS) {
                        self.link.delay.delay_ns(ns).await;
                        self.link.pace.pass(ns);
                    }
                    self.screen.sent(op);
                    let (bus, wire, delay) = self.link.wire(op);
                    bus.open_async(&mut batch, wire, delay)?;
                }
                None => return Ok(()),
            }
        }
    }
}
