//! A strict pin-level simulator of character LCDs.
