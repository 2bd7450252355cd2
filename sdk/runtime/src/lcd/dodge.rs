//! Keeps a steady timeout from cutting every try at the same transfer.

use core::future::poll_fn;
use core::mem;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;

#[derive(Clone, Copy, Default)]
pub struct Dodge {
    /// The transfers that have been cut short since one with a cell ended.
    pub cuts: u8,
    random: u16,
}

impl Dodge {
    /// Comes before each transfer.
    pub async fn hesitate(&mut self, delay: &mut impl DelayNs) {
        if self.cuts < 2 {
            return;
        }
        // Half of the transfers begin up to 4 ms late.
        self.random = self.random.wrapping_mul(25173).wrapping_add(13849);
        if let late @ 1.. = (self.random >> 11).saturating_sub(16) {
            delay.delay_ns(u32::from(late) << 18).await;
        }
        // A timeout that ended on the same tick as the wait gets its turn before the transfer.
        let mut has_yielded = false;
        poll_fn(|context| {
            if mem::replace(&mut has_yielded, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }
}
