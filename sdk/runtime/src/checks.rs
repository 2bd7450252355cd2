//! The bounds that turn mistakes into compile errors. Generated code implements them.
//!
//! They are traits, not assertions in generic code, because `cargo check` and editors miss those.

/// The module has row `ROW`.
#[diagnostic::on_unimplemented(
    message = "row {ROW} is off the screen of `{Self}`",
    label = "no such row",
    note = "rows count from 0, so the last is `{Self}::ROWS - 1`",
    note = "if the module is a type parameter, use `set_position`, or add the bound `HasRow<{ROW}>`"
)]
pub trait HasRow<const ROW: u8> {}

/// The module has column `COLUMN`.
#[diagnostic::on_unimplemented(
    message = "column {COLUMN} is off the screen of `{Self}`",
    label = "no such column",
    note = "columns count from 0, so the last is `{Self}::COLUMNS - 1`",
    note = "if the module is a type parameter, use `set_position`, or add the bound `HasColumn<{COLUMN}>`"
)]
pub trait HasColumn<const COLUMN: u8> {}

/// The module has a parallel interface.
#[diagnostic::on_unimplemented(
    message = "`{Self}` speaks I2C itself, or SPI, and has no parallel pins",
    label = "this bus is for a parallel module",
    note = "use `I2cBus::new(i2c)`, or `SpiBus`"
)]
pub trait ParallelModule {}

/// The module speaks I2C itself.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is a parallel module and does not speak I2C",
    label = "this bus is for an I2C module",
    note = "use `Parallel` for pins, or `Backpack::i2c` if it has a backpack"
)]
pub trait I2cModule {}

/// The module has one controller.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has two controllers and needs two enable lines",
    label = "this bus has one enable line",
    note = "use `Parallel::dual(rs, e1, e2, data)`, or a backpack that has E2"
)]
pub trait OneController {}

/// Instructions set the module's contrast.
#[diagnostic::on_unimplemented(
    message = "software cannot set the contrast of `{Self}`",
    note = "its contrast is fixed, or follows the voltage on its VO pin"
)]
pub trait HasContrast {}

/// Instructions set the module's brightness.
#[diagnostic::on_unimplemented(
    message = "software cannot set the brightness of `{Self}`",
    note = "only a display that gives its own light has a brightness; a backlight is on or off"
)]
pub trait HasBrightness {}

/// The module or the backpack has a backlight of three colours.
#[diagnostic::on_unimplemented(message = "`{Self}` has no backlight whose colour can be set")]
pub trait HasColor {}

/// The module speaks SPI itself, with RS on a pin.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not speak SPI with an RS pin",
    label = "this bus is for such a module",
    note = "use `SpiBus::new(spi)` if it takes a start byte, or `Backpack::spi` for a shift register"
)]
pub trait SpiRsModule {}

/// The module speaks SPI itself, with RS in a start byte.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not speak SPI with a start byte",
    label = "this bus is for such a module",
    note = "use `SpiBus::with_rs(spi, rs)` if it has an RS pin, or `Backpack::spi` for a shift register"
)]
pub trait SpiStartModule {}

/// The backpack's chip is on I2C.
#[diagnostic::on_unimplemented(
    message = "the backpack `{Self}` is not on I2C",
    note = "use `Backpack::spi`"
)]
pub trait I2cAdapter {}

/// The backpack's chip is on SPI.
#[diagnostic::on_unimplemented(
    message = "the backpack `{Self}` is not on SPI",
    note = "use `Backpack::i2c`"
)]
pub trait SpiAdapter {}

/// Marks a backpack that has E1 only.
#[doc(hidden)]
#[derive(Debug)]
pub enum OneEnable {}

/// Marks a backpack that has E1 and E2.
#[doc(hidden)]
#[derive(Debug)]
pub enum TwoEnables {}

/// Enable lines that are enough for the module `M`.
#[doc(hidden)]
pub trait Enough<M> {}

impl<M: OneController> Enough<M> for OneEnable {}
impl<M> Enough<M> for TwoEnables {}

/// Implements [`HasRow`] or [`HasColumn`] for each position. Generated code calls it.
#[doc(hidden)]
#[macro_export]
macro_rules! __positions {
    ($module:ident $check:ident $($position:literal)*) => {$(
        #[diagnostic::do_not_recommend]
        impl $crate::checks::$check<$position> for $module {}
    )*};
}

/// Holds of nothing: it is the bound that refuses a display's methods to its builder.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "the `{Self}` display is not initialised yet",
    label = "this is still a builder",
    note = "call `.init()?` first, and use the display that it returns"
)]
pub trait Initialised {}

/// Glyph slot `SLOT` exists.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "there is no glyph slot {SLOT}",
    label = "no such slot",
    note = "a controller has eight slots, 0 to 7"
)]
pub trait HasSlot<const SLOT: u8> {}

macro_rules! slots {
    ($($slot:literal)*) => { $(#[diagnostic::do_not_recommend] impl<M> HasSlot<$slot> for M {})* };
}

slots!(0 1 2 3 4 5 6 7);

// What is chosen at run time is checked at run time.
macro_rules! unchecked {
    ($any:ty: $($check:ident)*) => { $(#[diagnostic::do_not_recommend] impl $check for $any {})* };
}

unchecked!(crate::AnyModule<'_>: ParallelModule I2cModule OneController HasContrast);
unchecked!(crate::AnyModule<'_>: HasBrightness HasColor SpiRsModule SpiStartModule);
unchecked!(crate::AnyAdapter<'_>: I2cAdapter SpiAdapter HasColor);
