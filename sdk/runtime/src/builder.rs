//! Options, and the only ways to an initialised display.

use lcdkit_tape::occasion::RECOVER;

use crate::bus::{BlockingBus, Bus, Fits};
use crate::checks::{HasContrast, Initialised};
use crate::direct::Direct;
use crate::error::{Error, require};
use crate::glyph::Glyph;
use crate::lcd::Lcd;
use crate::link::{Link, Timer};
use crate::module::{Described, Facts, Timing};
use crate::text::{Ascii, Text, Unicode};

/// A display that is not initialised yet, from [`Lcd::builder`].
#[derive(Debug)]
#[must_use = "call `init` to get a display"]
pub struct Builder<M, B, D, T = Ascii> {
    link: Link<M, D>,
    bus: B,
    text: T,
}

impl<M: Facts, B, D> Lcd<M, B, D> {
    /// Begins with a module, its bus and a delay. A bus that does not fit the module is a compile
    /// error.
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn builder(module: M, bus: B, delay: D) -> Builder<M, B, D>
    where
        B: Fits<M>,
    {
        Builder { link: Link::new(module, delay), bus, text: Ascii::NEW }
    }
}

impl<M: Facts, B: Bus, D> Builder<M, B, D> {
    /// Maps text to the module's ROM, and draws what the ROM lacks from `glyphs`, where earlier
    /// sets win. Without this, all but ASCII shows as `?`.
    // Inlined, it is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn unicode(self, glyphs: &'static [&'static [Glyph]]) -> Builder<M, B, D, Unicode<M>>
    where
        M: Described,
    {
        let text = Unicode::new(self.link.module, glyphs, M::storage());
        Builder { link: self.link, bus: self.bus, text }
    }

    /// Initialises the display for use at the instruction level, with no buffer.
    pub fn init_direct(mut self) -> Result<Direct<M, B, D>, Error<B::Error>>
    where
        B: BlockingBus,
        D: Timer,
    {
        self.attach()?;
        Direct::started(self.link, self.bus)
    }

    /// As [`Builder::init_direct`], but sends nothing: the first call that has anything to send
    /// initialises the display, and each call tries that again until it has worked.
    pub fn init_direct_later(mut self) -> Result<Direct<M, B, D>, Error<B::Error>> {
        self.attach()?;
        Ok(Direct::new(self.link, self.bus))
    }
}

impl<M: Facts, B: Bus, D, T: Text> Builder<M, B, D, T> {
    /// How slow a controller to allow for. The default is [`Timing::Safe`].
    pub fn timing(mut self, timing: Timing) -> Self {
        self.link.timing = timing;
        self
    }

    /// Starts with this contrast in place of the descriptor's.
    pub fn contrast(mut self, contrast: u8) -> Self
    where
        M: HasContrast,
    {
        self.link.settings[0] = contrast;
        self
    }

    /// Fails unless the bus and the level suit the module.
    fn attach(&mut self) -> Result<(), Error<B::Error>> {
        self.link.tempo = self.bus.attach(&self.link.module).ok_or(Error::WrongBus)?;
        require(self.link.settings[0] <= self.link.module.level_max(), Error::OutOfRange)
    }

    /// Waits for the supply to settle, initialises the display, and leaves it on and blank. This
    /// works whatever state the display was in.
    // Inlined, the display is made in its place, with no `memcpy`.
    #[inline(always)]
    pub fn init(mut self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
        B: BlockingBus,
        D: Timer,
    {
        self.attach()?;
        // The buffer is made afterwards, so that it is made in its place and never copied.
        let Self { link, mut bus, text } = self;
        let link = link.after(|link| link.initialise(&mut bus))?;
        Ok(Lcd::new(link, bus, M::storage(), text, 0))
    }

    /// As [`Builder::init`], awaiting each wait.
    #[cfg(feature = "async")]
    pub async fn init_async(mut self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
        B: crate::bus::AsyncBus<D>,
        D: embedded_hal_async::delay::DelayNs,
    {
        self.attach()?;
        let due = self.bus.wiring().start(true);
        let mut lcd = Lcd::new(self.link, self.bus, M::storage(), self.text, due);
        lcd.flush_async().await?;
        Ok(lcd)
    }

    /// Sends nothing, and leaves initialisation to the first flush or polls. Use this with
    /// [`Lcd::poll`], or to keep trying a display that may be absent: on I2C they ask whether it
    /// is there before they wait for its supply.
    pub fn init_later(mut self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
    {
        self.attach()?;
        let due = self.bus.wiring().start(false);
        Ok(Lcd::new(self.link, self.bus, M::storage(), self.text, due))
    }

    /// As [`Builder::init_later`], for a display that may be showing something. The first flush is
    /// a recovery, which goes from the old picture to the new one and never blanks it.
    pub fn resume(mut self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
    {
        self.attach()?;
        Ok(Lcd::new(self.link, self.bus, M::storage(), self.text, RECOVER))
    }
}

/// Gives a builder the display's commonest methods under a bound that never holds, so that calling
/// one says to initialise first, not just that there is no such method.
macro_rules! refuse {
    ($($method:ident($($argument:ty),*);)*) => {
        impl<M, B, D, T> Builder<M, B, D, T> {
            $(
                #[doc(hidden)]
                pub fn $method(&mut self, $(_: $argument),*) where M: Initialised {}
            )*
        }
    };
}

refuse! {
    print(&str);
    write_fmt(core::fmt::Arguments<'_>);
    set_position(u8, u8);
    clear();
    flush();
    poll(u32);
}
