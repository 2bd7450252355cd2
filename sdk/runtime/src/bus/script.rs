//! Scripts and settings on a link, for both levels of display.

use lcdkit_tape::instruction::{CONTROL, DISPLAY};
use lcdkit_tape::occasion::{COLOR, LIGHT};
use lcdkit_tape::{Wiring, Write, play};

use super::channel::{Channel, Outcome};
use super::traits::Bus;
use crate::error::{Error, require};
use crate::link::Link;
use crate::module::Facts;

impl<M: Facts, D> Link<M, D> {
    /// The next write of a script. `mode` has the bits of the function set that the user has flipped.
    pub(crate) fn play(
        &self,
        place: &mut u16,
        occasions: u8,
        wiring: Wiring,
        mode: u8,
    ) -> Option<Write> {
        let settings = self.module.has_own_writes().then_some(&self.settings);
        play(|place| self.module.entry(place), place, occasions, wiring, settings, mode)
    }

    /// Sends a script.
    pub(crate) fn perform<B: Channel<M, D>>(
        &mut self,
        bus: &mut B,
        occasions: u8,
        mode: u8,
    ) -> Outcome<B> {
        let mut place = 0;
        while let Some(write) = self.play(&mut place, occasions, bus.wiring(), mode) {
            bus.send_alone(self, write)?;
        }
        Ok(())
    }

    /// Initialises the display from any state, and leaves it on and blank.
    pub(crate) fn initialise<B: Channel<M, D>>(&mut self, bus: &mut B) -> Outcome<B> {
        let occasions = bus.wiring().start(true);
        self.perform(bus, occasions, 0)?;
        bus.send_alone(self, Write::command(0, CONTROL | DISPLAY))
    }

    /// Keeps a new contrast, or if it `is_brightness` that, and says whether it differs.
    pub(crate) fn set_level<E>(
        &mut self,
        level: u8,
        is_brightness: bool,
    ) -> Result<bool, Error<E>> {
        let highest = self.module.level_max();
        let has_it = highest > 0 && (!is_brightness || self.module.brightness() != 0);
        require(has_it && level <= highest, Error::OutOfRange)?;
        Ok(core::mem::replace(&mut self.settings[0], level) != level)
    }

    /// Keeps a new colour. Gives the occasion that sends it, and whether it differs.
    pub(crate) fn set_color<B: Bus>(&mut self, bus: &B, color: [u8; 3]) -> Outcome<B, (u8, bool)> {
        let is_own = self.module.color_address() != 0;
        require(is_own || bus.has_color(), Error::WrongBus)?;
        let ([level, old @ ..], [red, green, blue]) = (self.settings, color);
        self.settings = [level, red, green, blue];
        Ok((if is_own { COLOR } else { LIGHT }, (old[0], old[1], old[2]) != (red, green, blue)))
    }
}
