//! A module that the caller passes.

use lcdkit::__private::Facts;
use lcdkit::checks::HasContrast;
use lcdkit::spec::Spec;

use crate::pointer::Elements;
use crate::status::{Failure, Outcome, require};

/// The version of every struct of the header.
pub const VERSION: u8 = 1;

/// A module without its ROM tables.
#[derive(Clone, Copy)]
pub struct CModule(&'static Spec);

impl CModule {
    #[inline(always)]
    pub fn new(spec: Option<&'static Spec>) -> Outcome<Self> {
        let spec = spec.ok_or(Failure::Null)?;
        require(spec.version == VERSION, Failure::Version)?;
        Ok(Self(spec))
    }

    #[inline(always)]
    pub fn cells(self) -> usize {
        usize::from(self.0.rows) * usize::from(self.0.columns)
    }
}

impl Facts for CModule {
    type Storage<T: Copy> = Elements<T>;

    #[inline(always)]
    fn spec(&self) -> &Spec {
        self.0
    }

    fn ranges(&self) -> &[u32] {
        &[]
    }

    fn pairs(&self) -> &[[u16; 3]] {
        &[]
    }
}

impl HasContrast for CModule {}
