//! The traits that generated module and adapter types implement.

use crate::spec::{Action, AdapterExtras, AdapterSpec, Dialect, Limits, Protocol, Rom, Spec};

/// A display module, as a zero-sized type. The generator implements this from a descriptor.
pub trait Module: Copy {
    /// The descriptor's name.
    const NAME: &'static str;
    /// What the driver needs to know.
    const SPEC: Spec;
    /// What the simulator judges by.
    const LIMITS: Limits;
    /// The character ROM.
    const ROM: Rom<'static>;
    /// Where its controller departs from the usual instruction set.
    const DIALECT: Dialect = Dialect::EMPTY;
    /// Its own start, recovery and settings, if it has any.
    const SCRIPT: &'static [Action] = &[];
    /// What else the simulator needs to know of such a controller.
    const PROTOCOL: Protocol<'static> = Protocol::EMPTY;
    /// An array with an element for each cell.
    type Cells<T: Copy>: Array<T>;
}

/// A backpack, as a zero-sized type. The generator implements this from a descriptor.
pub trait Adapter: Copy {
    /// The descriptor's name.
    const NAME: &'static str;
    /// The chip and its wiring.
    const SPEC: AdapterSpec;
    /// Further set-up writes, and a backlight's colours.
    const EXTRAS: AdapterExtras = AdapterExtras::EMPTY;
    /// Whether it has one enable line or two.
    #[doc(hidden)]
    type Enables;
}

/// Closes a trait to other crates.
pub trait Sealed {}

/// What new storage holds.
pub trait Blank: Copy {
    /// The value of each element.
    const BLANK: Self;
}

impl Blank for u16 {
    const BLANK: Self = 0;
}

/// An array of any length.
pub trait Array<T>: AsRef<[T]> + AsMut<[T]> {
    /// A new array.
    fn blank() -> Self
    where
        T: Blank;
}

impl<T: Copy, const N: usize> Array<T> for [T; N] {
    fn blank() -> Self
    where
        T: Blank,
    {
        // A constant of equal bytes is made in its place. A loop's result would be copied there.
        const { [T::BLANK; N] }
    }
}

/// A module chosen at run time. Mistakes that a module type catches at compile time are errors
/// with this one, and its buffer has room for the largest module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnyModule<'a> {
    name: &'a str,
    spec: &'a Spec,
    limits: &'a Limits,
    rom: Rom<'a>,
    dialect: &'a Dialect,
    script: &'a [Action],
    protocol: &'a Protocol<'a>,
}

impl<'a> AnyModule<'a> {
    /// The module with these facts.
    pub const fn new(name: &'a str, spec: &'a Spec, limits: &'a Limits, rom: Rom<'a>) -> Self {
        let (dialect, protocol) = (&Dialect::EMPTY, &Protocol::EMPTY);
        Self { name, spec, limits, rom, dialect, script: &[], protocol }
    }

    /// The same with a controller that departs from the usual instruction set.
    #[must_use]
    pub const fn with_dialect(self, dialect: &'a Dialect, script: &'a [Action]) -> Self {
        Self { dialect, script, ..self }
    }

    /// The same with what the simulator needs to know of such a controller.
    #[must_use]
    pub const fn with_protocol(self, protocol: &'a Protocol<'a>) -> Self {
        Self { protocol, ..self }
    }

    /// The module `M`.
    pub const fn of<M: Module>() -> Self {
        Self::new(M::NAME, &M::SPEC, &M::LIMITS, M::ROM)
            .with_dialect(&M::DIALECT, M::SCRIPT)
            .with_protocol(&M::PROTOCOL)
    }

    /// The descriptor's name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// What the driver needs to know.
    pub const fn spec(&self) -> &'a Spec {
        self.spec
    }

    /// What the simulator judges by.
    pub const fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// The character ROM.
    pub const fn rom(&self) -> Rom<'a> {
        self.rom
    }

    /// Where its controller departs from the usual instruction set.
    pub const fn dialect(&self) -> &'a Dialect {
        self.dialect
    }

    /// Its own start, recovery and settings, if it has any.
    pub const fn script(&self) -> &'a [Action] {
        self.script
    }

    /// Its controller's own instructions, and the limits of its SPI.
    pub const fn protocol(&self) -> &'a Protocol<'a> {
        self.protocol
    }
}

impl<M: Module> From<M> for AnyModule<'_> {
    fn from(_: M) -> Self {
        Self::of::<M>()
    }
}

/// A backpack chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnyAdapter<'a> {
    name: &'a str,
    spec: &'a AdapterSpec,
    extras: &'a AdapterExtras,
}

impl<'a> AnyAdapter<'a> {
    /// The backpack with these facts.
    pub const fn new(name: &'a str, spec: &'a AdapterSpec) -> Self {
        Self { name, spec, extras: &AdapterExtras::EMPTY }
    }

    /// The same with further set-up writes, or a backlight's colours.
    #[must_use]
    pub const fn with_extras(self, extras: &'a AdapterExtras) -> Self {
        Self { extras, ..self }
    }

    /// The backpack `A`.
    pub const fn of<A: Adapter>() -> Self {
        Self::new(A::NAME, &A::SPEC).with_extras(&A::EXTRAS)
    }

    /// The descriptor's name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// The chip and its wiring.
    pub const fn spec(&self) -> &'a AdapterSpec {
        self.spec
    }

    /// Further set-up writes, and a backlight's colours.
    pub const fn extras(&self) -> &'a AdapterExtras {
        self.extras
    }
}

impl<A: Adapter> From<A> for AnyAdapter<'_> {
    fn from(_: A) -> Self {
        Self::of::<A>()
    }
}
