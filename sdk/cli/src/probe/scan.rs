//! Who answers at the addresses that displays have.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use embedded_hal::i2c::I2c as _;
use lcdkit::spec::Chip;
use lcdkit::{AnyAdapter, adapters, modules};

use crate::bus::Bus;
use crate::device::{Cause, Connection, Fault, I2c};

/// The addresses that straps can give a controller that speaks I2C itself. None may be read.
pub const OWN: std::ops::RangeInclusive<u8> = 0x3C..=0x3F;

pub enum Answer {
    Yes,
    /// A kernel driver has the address.
    Busy,
    /// The bus cannot send an address alone, and this one is not to be read.
    Unknown,
}

/// Whether a backpack's three jumpers can give it this address.
pub fn may_have(adapter: &AnyAdapter, address: u8) -> bool {
    let (spec, block) = (adapter.spec(), address & 0x78);
    let sibling = spec.chip == Chip::Pcf8574 as u8 && block == 0x38;
    spec.i2c_address != 0 && (block == spec.i2c_address & 0x78 || sibling)
}

/// Whether a display's text may go to this address.
pub fn takes_text(address: u8) -> bool {
    is_own(address) || adapters::ALL.iter().any(|adapter| may_have(adapter, address))
}

fn is_own(address: u8) -> bool {
    OWN.contains(&address) || modules::ALL.iter().any(|it| it.spec().i2c_address == address)
}

/// What usually has an address.
pub fn usually(address: u8) -> String {
    let colors = modules::ALL.iter().any(|module| module.dialect().color_address == address);
    let kinds = [
        (is_own(address), "a display that speaks I2C itself"),
        (adapters::ALL.iter().any(|adapter| may_have(adapter, address)), "a backpack"),
        (colors, "a backlight with colours"),
    ];
    let kinds: Vec<_> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
    if kinds.is_empty() { "the address that you gave".into() } else { kinds.join(", or ") }
}

/// Calls the usual addresses and `more`, and sends none of them a byte.
pub fn scan(connection: &Connection, more: &[u8]) -> Result<BTreeMap<u8, Answer>, Fault> {
    let mut addresses: BTreeSet<_> = (0..0x80).filter(|&address| takes_text(address)).collect();
    addresses.extend(
        modules::ALL
            .iter()
            .map(|module| module.dialect().color_address)
            .chain(more.iter().copied()),
    );
    let _turn = connection.turn(&Bus::I2c, || true)?;
    let (mut i2c, mut answers) = (I2c::open(&connection.device)?, BTreeMap::new());
    for address in addresses.into_iter().filter(|&address| address != 0) {
        let mut called = i2c.write(address, &[]);
        let is_expander = takes_text(address) && !is_own(address) && !more.contains(&address);
        if is_expander && called.as_ref().is_err_and(|fault| fault.cause == Cause::Unsupported) {
            called = i2c.read(address, &mut [0]);
            // A bus that refuses this too can carry nothing to a display.
            if called.as_ref().is_err_and(|fault| fault.cause == Cause::Unsupported) {
                return called.map(|()| answers);
            }
        }
        let answer = match called.as_ref().map_err(|fault| fault.cause) {
            Ok(()) => Answer::Yes,
            Err(Cause::NoAcknowledge | Cause::TimedOut) => continue,
            Err(Cause::Busy) => Answer::Busy,
            Err(Cause::Unsupported) => Answer::Unknown,
            Err(Cause::Other) => return called.map(|()| answers),
        };
        answers.insert(address, answer);
    }
    Ok(answers)
}
