//! The parts of a display that are linked only once a call needs them.

use core::ptr::{self, NonNull};

use lcdkit::__private::{Cell, Dots, Facts, Op, REPLACEMENT, Sealed, Stage, Symbol, Wiring, plain};
use lcdkit::spec::Spec;
use lcdkit::{MakesGlyphs, Text};

use crate::module::CModule;
use crate::pointer::Elements;
use crate::status::{Failure, Outcome, require};

type Screen<C = Elements<Cell>> = lcdkit::__private::Screen<C, CText>;

/// The code of glyphs, the cursor, shifts, contrast and scrolling, and perhaps Unicode.
pub struct Layer {
    resolve: fn(&mut Screen),
    prepare: fn(&mut Screen, &CModule, Wiring, u8, u8) -> (Op, Stage),
    cursor: fn(&Screen, &CModule, u8) -> Option<u8>,
    scroll: fn(&mut Screen, &Spec),
    pub unicode: Option<NonNull<dyn MakesGlyphs>>,
}

impl Layer {
    pub const ASCII: Self = Self {
        resolve: Screen::resolve,
        prepare: Screen::prepare,
        cursor: Screen::cursor,
        scroll: Screen::scroll,
        unicode: None,
    };
}

/// A display's text layer. Only a `Display` has one, so the generic screen and module that its
/// methods are given are always a [`Screen`] and a [`CModule`].
pub struct CText(Option<&'static Layer>);

impl CText {
    pub const PLAIN: Self = Self(None);

    pub fn new(layer: &'static Layer) -> Self {
        Self(Some(layer))
    }

    /// Adds all but Unicode.
    pub fn extend(&mut self) {
        self.0.get_or_insert(const { &Layer::ASCII });
    }

    /// Fails unless Unicode is on.
    pub fn require_unicode(&self) -> Outcome {
        require(self.unicode().is_some(), Failure::NoUnicode)
    }

    #[inline(always)]
    fn unicode(&self) -> Option<&dyn MakesGlyphs> {
        // SAFETY: Unicode's storage outlives the display, and only this reaches it.
        Some(unsafe { self.0?.unicode?.as_ref() })
    }

    #[inline(always)]
    fn unicode_mut(&mut self) -> Option<&mut dyn MakesGlyphs> {
        // SAFETY: as in `unicode`.
        Some(unsafe { self.0?.unicode?.as_mut() })
    }
}

impl Sealed for CText {}

impl Text for CText {
    #[inline(always)]
    fn encode(&mut self, ascii: &[u8; 16], character: u32) -> Symbol {
        if let Some(text) = self.unicode_mut() {
            return text.encode(ascii, character);
        }
        Symbol::code(plain(ascii, character).unwrap_or(REPLACEMENT))
    }

    fn part(&mut self) {
        if let Some(text) = self.unicode_mut() {
            text.part();
        }
    }

    #[inline(always)]
    fn retag(&mut self, cell: usize, tag: u16) -> u16 {
        if let Some(text) = self.unicode_mut() { text.retag(cell, tag) } else { 0 }
    }

    #[inline(always)]
    fn resolve(&mut self, cells: &mut [Cell], defined: u8) -> [u8; 2] {
        if let Some(text) = self.unicode_mut() { text.resolve(cells, defined) } else { [0; 2] }
    }

    fn evicted(&mut self, controller: u8, vacated: bool) -> u8 {
        self.unicode_mut().map_or(0, |text| text.evicted(controller, vacated))
    }

    fn dots(&self, controller: u8, slot: u8) -> Option<Dots> {
        self.unicode()?.dots(controller, slot)
    }

    #[inline(always)]
    fn links_late() -> bool {
        true
    }

    #[inline(always)]
    fn resolve_screen<C: AsRef<[Cell]> + AsMut<[Cell]>>(screen: &mut Screen<C>) {
        if let Some(layer) = screen.text.0 {
            // SAFETY: as in `prepare`.
            (layer.resolve)(unsafe { &mut *ptr::from_mut(screen).cast() });
        }
    }

    #[inline(always)]
    fn prepare<C: AsRef<[Cell]> + AsMut<[Cell]>>(
        screen: &mut Screen<C>,
        module: &impl Facts,
        wiring: Wiring,
        contrast: u8,
        controller: u8,
    ) -> Option<(Op, Stage)> {
        let prepare = screen.text.0?.prepare;
        // SAFETY: they have these types already: see `CText`.
        let (screen, module) =
            unsafe { (&mut *ptr::from_mut(screen).cast(), &*ptr::from_ref(module).cast()) };
        Some(prepare(screen, module, wiring, contrast, controller))
    }

    #[inline(always)]
    fn cursor<C: AsRef<[Cell]> + AsMut<[Cell]>>(
        screen: &Screen<C>,
        module: &impl Facts,
        controller: u8,
    ) -> Option<u8> {
        let cursor = screen.text.0?.cursor;
        // SAFETY: as in `prepare`.
        unsafe {
            cursor(&*ptr::from_ref(screen).cast(), &*ptr::from_ref(module).cast(), controller)
        }
    }

    #[inline(always)]
    fn scroll<C: AsRef<[Cell]> + AsMut<[Cell]>>(screen: &mut Screen<C>, spec: &Spec) {
        if let Some(layer) = screen.text.0 {
            // SAFETY: as in `prepare`.
            (layer.scroll)(unsafe { &mut *ptr::from_mut(screen).cast() }, spec);
        }
    }
}

impl MakesGlyphs for CText {
    fn bar(&self, columns: u8) -> Symbol {
        self.unicode().map_or(Symbol::code(REPLACEMENT), |text| text.bar(columns))
    }

    fn substitutes(&self) -> u8 {
        self.unicode().map_or(0, |text| text.substitutes())
    }
}
