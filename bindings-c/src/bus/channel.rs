//! The bus that a display has: it forwards to the kind which the port names.

use lcdkit::__private::{Channel, Facts, ReadChannel, Sealed, Tempo, Transfer};
use lcdkit::Error;
use lcdkit::bus::{BacklightBus, Bus, ColorBus};
use lcdkit_tape::{Wiring, Write};

use super::callbacks::Gpio;
use super::kind::{CBus, CLink, Family, kind};
use super::kinds;
use crate::module::CModule;
use crate::port::{done, member};
use crate::status::{Failed, Failure, Outcome, Sent, require};
use crate::timer::CTimer;

/// Fails unless the port switches a backlight.
pub fn require_backlight(link: &CLink) -> Outcome {
    let port = link.timer.0;
    let carries =
        port.expander().is_some() || matches!(kind(port).family, Family::Own | Family::Timed);
    require(carries || member!(port, longer set_backlight).is_some(), Failure::WrongBus)
}

/// Fails unless the module or its backpack colours one.
pub fn require_color(link: &CLink) -> Outcome {
    let carries = link.timer.0.expander().is_some_and(|expander| expander.color_bits() != 0);
    require(carries || link.module.color_address() != 0, Failure::WrongBus)
}

/// Fails unless the port has pins with R/W.
pub fn require_readable(link: &CLink) -> Outcome {
    let is_gpio = matches!(kind(link.timer.0).family, Family::Gpio { .. });
    require(is_gpio && link.timer.0.can_read(), Failure::WrongBus)
}

/// Sets a backlight that has a pin of its own.
#[inline(never)]
fn light(link: &CLink) -> Sent {
    let (port, on) = (link.timer.0, link.backlight.into());
    member!(port, longer set_backlight)
        .map_or(Ok(()), |set| done(set(member!(port, user), on)).map_err(Error::Bus))
}

impl Sealed for CBus {}
impl BacklightBus for CBus {}
impl ColorBus<CModule> for CBus {}

impl Bus for CBus {
    type Error = Failed;
    type Batch = Option<Transfer>;

    /// Only `CBus::new` can tell, and it has more to report than a misfit.
    fn attach(&self, _: &impl Facts) -> Option<Tempo> {
        None
    }

    fn wiring(&self) -> Wiring {
        self.0
    }

    /// `require_color` has looked.
    fn has_color(&self) -> bool {
        true
    }
}

impl Channel<CModule, CTimer> for CBus {
    // A call of its own would add a twentieth to each write on an AVR.
    #[inline(always)]
    fn send(&mut self, link: &mut CLink, batch: &mut Self::Batch, write: Option<Write>) -> Sent {
        if write == Some(Write::LIGHT) {
            light(link)?;
        }
        (kind(link.timer.0).send)(link, batch, write)
    }

    fn send_due(
        &mut self,
        link: &mut CLink,
        batch: &mut Self::Batch,
        write: Option<Write>,
    ) -> Sent {
        match write {
            _ if kind(link.timer.0).family != Family::Timed => self.send(link, batch, write),
            Some(write) if write.is_light() => {
                light(link).and_then(|()| kinds::poll_timed_pins(link, write))
            }
            write => write.map_or(Ok(()), |write| kinds::poll_timed_pins(link, write)),
        }
    }

    fn admits(&self, link: &CLink, batch: &Self::Batch, write: Write) -> bool {
        let (port, Some(batch)) = (link.timer.0, batch) else { return false };
        match kind(port).family {
            Family::I2c => kinds::i2c(port).admits(link, batch, write),
            _ => kinds::expander(port).is_some_and(|bus| bus.admits(link, batch, write)),
        }
    }

    fn cost_ns(&self, link: &CLink, batch: &Self::Batch, write: Write) -> u32 {
        let (port, empty) = (link.timer.0, Transfer::default());
        let batch = batch.as_ref().unwrap_or(&empty);
        match kind(port).family {
            Family::Gpio { .. } => Gpio::<false>(port).cost_ns(link, &(), write),
            Family::Own | Family::Timed => kinds::own::<false>(port).cost_ns(link, &(), write),
            Family::Spi => kinds::spi(port, &link.module).cost_ns(link, &(), write),
            Family::ShiftRegister => {
                kinds::shift_register(port).map_or(0, |bus| bus.cost_ns(link, &(), write))
            }
            Family::I2c => kinds::i2c(port).cost_ns(link, batch, write),
            Family::Expander => {
                kinds::expander(port).map_or(0, |bus| bus.cost_ns(link, batch, write))
            }
        }
    }
}

impl ReadChannel<CModule, CTimer> for CBus {
    fn fetch(&mut self, link: &mut CLink, control: u8, awaits: bool, first_ns: u32) -> Sent<u8> {
        let port = link.timer.0;
        match kind(port).family {
            Family::Gpio { has_busy_flag: true } => {
                Gpio::<true>(port).fetch(link, control, awaits, first_ns)
            }
            _ => Gpio::<false>(port).fetch(link, control, awaits, first_ns),
        }
    }
}
