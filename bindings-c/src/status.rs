//! What a call returns.

use lcdkit::Error;

/// `lcdkit_status`.
pub type Status = u8;

/// `LCDKIT_ERROR_*`.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Failure {
    Bus = 1,
    Timeout = 2,
    WrongBus = 3,
    OffScreen = 4,
    OutOfRange = 5,
    Null = 6,
    Storage = 7,
    Version = 8,
    NotInitialised = 9,
    Reentered = 10,
    NoUnicode = 11,
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// What a call on a bus comes to.
pub type Sent<T = ()> = Result<T, Error<Failed>>;

/// A callback has failed.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

macro_rules! hal_errors {
    ($($hal:ident)*) => {$(
        impl embedded_hal::$hal::Error for Failed {
            fn kind(&self) -> embedded_hal::$hal::ErrorKind {
                embedded_hal::$hal::ErrorKind::Other
            }
        }
    )*};
}

hal_errors!(digital i2c spi);

impl From<Failed> for Failure {
    fn from(_: Failed) -> Self {
        Self::Bus
    }
}

impl From<Error<Failed>> for Failure {
    fn from(error: Error<Failed>) -> Self {
        match error {
            Error::Bus(Failed) => Self::Bus,
            Error::Timeout => Self::Timeout,
            Error::WrongBus => Self::WrongBus,
            Error::OffScreen => Self::OffScreen,
            _ => Self::OutOfRange,
        }
    }
}

/// An outcome's status.
pub fn status(outcome: Outcome) -> Status {
    outcome.map_or_else(|failure| failure as u8, |()| 0)
}

/// Fails with `failure` unless `holds`.
pub fn require(holds: bool, failure: Failure) -> Outcome {
    if holds { Ok(()) } else { Err(failure) }
}

/// The choice that a C constant stands for.
pub fn choose<T: Copy, const N: usize>(constant: u8, choices: [T; N]) -> Outcome<T> {
    choices.get(usize::from(constant)).copied().ok_or(Failure::OutOfRange)
}
