//! Turns models into source code and pages.

pub mod rust;
