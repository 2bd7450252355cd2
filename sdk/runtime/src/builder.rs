//! Options, and the only ways to an initialised display.

use crate::bus::{BlockingBus, Bus};
use crate::checks::{HasContrast, Initialised};
use crate::direct::Direct;
use crate::error::{Error, require};
use crate::facts::{Described, Facts};
use crate::glyph::Glyph;
use crate::lcd::Lcd;
use crate::link::Link;
use crate::op::Op;
use crate::screen::Cell;
use crate::start::{self, Start};
use crate::text::{Ascii, Text, Unicode};
use crate::time::{Pace, Timer, Timing};

/// A display that is not initialised yet, from [`Lcd::builder`].
#[derive(Debug)]
#[must_use = "call `init` to get a display"]
pub struct Builder<M, B, D, T = Ascii> {
    link: Link<M, B, D>,
    text: T,
}

impl<M: Facts, B: Bus, D> Builder<M, B, D> {
    #[inline(always)]
    pub(crate) fn new(module: M, bus: B, delay: D) -> Self {
        let contrast = module.spec().contrast;
        let (pace, timing) = (Pace::default(), Timing::default());
        Self {
            link: Link { module, bus, delay, pace, timing, contrast, filler: 0 },
            text: Ascii(()),
        }
    }

    /// Maps text to the module's ROM, and draws what the ROM lacks from `glyphs`, where earlier
    /// sets win. Without this, all but ASCII shows as `?`.
    #[inline(always)]
    pub fn unicode(self, glyphs: &'static [&'static [Glyph]]) -> Builder<M, B, D, Unicode<M>>
    where
        M: Described,
    {
        let text = Unicode::new(self.link.module, glyphs, M::storage());
        self.with_text(text)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn with_text<T: Text>(self, text: T) -> Builder<M, B, D, T> {
        Builder { link: self.link, text }
    }

    /// Initialises the display for use at the instruction level, with no buffer.
    #[inline(always)]
    pub fn init_direct(mut self) -> Result<Direct<M, B, D>, Error<B::Error>>
    where
        B: BlockingBus,
        D: Timer,
    {
        self.attach()?;
        let mut link = self.link;
        link.initialise(|link| link.start(Start::Cold))?;
        let mut direct = Direct::new(link.moved());
        direct.leave_address_zero()?;
        Ok(direct)
    }

    /// The instruction level, before its `reset`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn into_direct(mut self) -> Result<Direct<M, B, D>, Error<B::Error>> {
        self.attach()?;
        Ok(Direct::new(self.link))
    }
}

impl<M: Facts, B: Bus, D, T: Text> Builder<M, B, D, T> {
    /// How slow a controller to allow for. The default is [`Timing::Safe`].
    #[inline(always)]
    pub fn timing(mut self, timing: Timing) -> Self {
        self.link.timing = timing;
        self
    }

    /// Starts with this contrast in place of the descriptor's.
    #[inline(always)]
    pub fn contrast(mut self, contrast: u8) -> Self
    where
        M: HasContrast,
    {
        self.link.contrast = contrast;
        self
    }

    #[inline(always)]
    fn attach(&mut self) -> Result<(), Error<B::Error>> {
        let spec = self.link.module.spec();
        require(self.link.bus.attach(spec), Error::WrongBus)?;
        require(self.link.contrast <= spec.contrast_max, Error::OutOfRange)
    }

    /// Waits for the supply to settle, initialises the display, and leaves it on and blank. This
    /// works whatever state the display was in.
    #[inline(always)]
    pub fn init(mut self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
        B: BlockingBus,
        D: Timer,
    {
        self.attach()?;
        // The buffer is made afterwards, so that it is made in its place and never copied.
        let Self { mut link, text } = self;
        link.initialise(|link| {
            // The planner's own copy of the sequence.
            let mut index = 0;
            loop {
                let op =
                    start::nth(&link.module, link.bus.wiring(), Start::Cold, link.contrast, index);
                if op.to == 0 {
                    return Ok(());
                }
                link.send(Op { to: link.module.all(), ..op })?;
                index += 1;
            }
        })?;
        Ok(Lcd::new(link.moved(), M::storage(), text, true))
    }

    /// As [`Builder::init`], awaiting each wait.
    #[cfg(feature = "async")]
    pub async fn init_async(self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
        B: crate::bus::AsyncBus<D>,
        D: embedded_hal_async::delay::DelayNs,
    {
        let mut lcd = self.init_later()?;
        lcd.flush_async().await?;
        Ok(lcd)
    }

    /// Sends nothing, and leaves initialisation to the first flush or polls. Use this with
    /// [`Lcd::poll`], or to keep trying a display that may be absent.
    #[inline(always)]
    pub fn init_later(self) -> Result<Lcd<M, B, D, T>, Error<B::Error>>
    where
        M: Described,
    {
        self.init_in(M::storage())
    }

    /// As [`Builder::init_later`], in storage that is filled with `Cell::BLANK`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn init_in(mut self, cells: M::Storage<Cell>) -> Result<Lcd<M, B, D, T>, Error<B::Error>> {
        self.attach()?;
        Ok(Lcd::new(self.link, cells, self.text, false))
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
